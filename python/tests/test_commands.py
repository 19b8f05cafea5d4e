"""The other commands as calls."""

import itertools
import pickle
import re

import pytest

import gramlab
from gramlab import Grammar

SUMS = Grammar("E -> E+E | a")


def survives_pickling(result):
    copy = pickle.loads(pickle.dumps(result))
    return copy == result and str(copy) == str(result)


def test_ambiguity():
    result = SUMS.ambiguity()
    assert (result.verdict, result.text, result.cause) == ("ambiguous", "a+a+a", "symmetric-recursion")
    assert set(result.trees) == set(SUMS.parse(result.terminals))
    assert survives_pickling(result)

    numbers = Grammar("N = /[0-9]+/\ne -> e '-' e | N")
    assert numbers.count(numbers.ambiguity().text) == 2
    assert Grammar("S -> aSb | ε").ambiguity().verdict == "unambiguous"


def test_a_result_is_neither_made_nor_changed_by_its_user():
    sentence = next(SUMS.generate())
    assert repr(sentence) == "<Sentence text='a' terminals=('a',)>"
    assert {sentence, next(SUMS.generate())} == {sentence}
    with pytest.raises(AttributeError):
        sentence.text = "b"

    for name in gramlab.__all__:
        value = getattr(gramlab, name)
        if isinstance(value, type) and not issubclass(value, Grammar | gramlab.Limits | Exception):
            with pytest.raises(TypeError, match=name):
                value()


def test_disambiguate():
    repaired = SUMS.disambiguate()
    assert repaired.count("a+a+a+a") == 1
    assert repaired.ambiguity().proof is not None

    inherent = Grammar("S -> AC | DB\nA -> aAb | ε\nC -> cC | ε\nD -> aD | ε\nB -> bBc | ε")
    with pytest.raises(gramlab.Error):
        inherent.disambiguate(timeout=1)
    with pytest.warns(gramlab.GrammarWarning):
        assert inherent.disambiguate(partial=True, timeout=1).accepts("aabbc")


def test_equiv():
    different = SUMS.equiv(Grammar("E -> a | a+a"))
    assert (different.verdict, different.text, different.accepted_by) == ("different", "a+a+a", "left")
    assert survives_pickling(different)

    same = Grammar("S -> (S)S | ε").equiv(Grammar("T -> TT | (T) | ε"), steps=True, timeout=120)
    assert same.verdict == "equivalent"
    assert "(1) " in str(same)


def test_transformations_and_check():
    grammar = Grammar("S -> aSb | A\nA -> ε")
    assert "cnf" in grammar.cnf().check().forms
    assert "gnf" in grammar.transform("unit", "gnf").check().forms
    assert "no-unit" in grammar.simplify().check().forms
    assert grammar.cnf().accepts("")
    assert not grammar.cnf(drop_empty=True).accepts("")

    report = grammar.check()
    assert (report.nullable, report.first["S"], sorted(report.follow["A"])) == (["S", "A"], ["a"], ["$", "b"])
    assert report.classes["ll1"]
    assert not report.classes["lr0"]
    assert "left-recursive" in "".join(SUMS.check().findings)
    assert survives_pickling(report)


def test_convert():
    for format in ("text", "json", "bison", "lark"):
        assert Grammar(SUMS.convert(format), format=format).count("a + a + a") == 2
    with pytest.warns(gramlab.GrammarWarning, match="probabilit"):
        Grammar("S -> 'a' [0.5] | 'b' [0.5]").convert("lark")


def test_generate():
    grammar = Grammar("S -> aSb | c | ε")
    assert [sentence.text for sentence in grammar.generate(max_length=3)] == ["", "c", "ab", "acb"]
    assert next(grammar.generate_random(length=5)).terminals == tuple("aacbb")

    def sample(seed):
        return list(itertools.islice(grammar.generate_random(seed=seed), 20))

    assert sample(1) == sample(1) != sample(2)
    assert all(grammar.accepts(str(sentence)) for sentence in sample(1))
    assert {name for sentence in grammar.generate_cover() for name in sentence.terminals} == set("abc")


def test_recover():
    grammar = Grammar("s -> '(' 'é' ')' ';'")
    assert grammar.recover("(é);").errors == []
    recovered = pickle.loads(pickle.dumps(grammar.recover("(é;")))
    [error] = recovered.errors
    assert error.position == 2
    assert "insert `)`" in error.mend
    assert [(leaf.name, leaf.span) for leaf in recovered.tree.walk() if leaf.is_inserted] == [(")", (2, 2))]


def test_fuzz_a_transformation():
    passed = gramlab.fuzz_transform(Grammar.cnf, forms=["cnf"], runs=10)
    assert passed
    assert passed.runs == 10
    assert gramlab.fuzz_transform(str, forms="cnf", runs=50).kind == "form"
    assert gramlab.fuzz_transform(lambda grammar: None).kind == "crash"

    lossy = gramlab.fuzz_transform(lambda grammar: grammar.cnf(drop_empty=True))
    assert not lossy
    assert (lossy.kind, lossy.terminals) == ("language", ())
    assert lossy.grammar.accepts("")
    assert not lossy.output.accepts("")
    assert survives_pickling(lossy)


def test_fuzz_a_parser():
    assert gramlab.fuzz_parser(SUMS, SUMS.accepts, runs=30)
    assert gramlab.fuzz_parser(SUMS, re.compile(r"\s*a\s*(\+\s*a\s*)?").fullmatch).text == "a+a+a"

    crashed = gramlab.fuzz_parser(SUMS, lambda text: 1 / 0)
    assert crashed.kind == "crash"
    assert "ZeroDivisionError" in str(crashed)


def test_a_parser_is_fuzzed_within_a_length():
    def accepts_up_to_ten(text):
        return re.fullmatch("a{0,9}b", text)

    grammar = Grammar("S -> aS | b")
    assert gramlab.fuzz_parser(grammar, accepts_up_to_ten, runs=40).kind == "rejects"
    assert gramlab.fuzz_parser(grammar, accepts_up_to_ten, max_length=10, runs=40)
    with pytest.raises(gramlab.GrammarError, match="shortest sentence"):
        gramlab.fuzz_parser(grammar, accepts_up_to_ten, max_length=0)
