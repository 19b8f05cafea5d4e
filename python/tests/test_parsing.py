"""Grammars, forests and trees, with their errors and their pickles."""

import copy
import itertools
import math
import pickle
import subprocess
import sys
from xml.etree import ElementTree

import pytest

import gramlab
from gramlab import Grammar, Limits

SUMS = Grammar("E -> E+E | a")


def pickled(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize(
    ("grammar", "input", "count"),
    [
        ("E -> E+E | a", "a+a+a+a", 5),
        ("E -> E+E | a", ["a", "+", "a", "+", "a"], 2),
        ("E -> E+E | a", "a+", 0),
        ("E -> E+E | a", ["a", "-", "a"], 0),
        ("E -> E+E | a", ["a+a"], 0),
        ("E -> E+E | a", ["'a'"], 0),
        ("S -> aS | ε", [], 1),
        ("S -> S | a", "a", math.inf),
        ("N = /[0-9]+/\ns -> N N", ("N", "N"), 1),
    ],
)
def test_counts(grammar, input, count):
    assert Grammar(grammar).count(input) == count
    assert type(Grammar(grammar).count(input)) is type(count)
    assert Grammar(grammar).accepts(input) is (count != 0)


def test_a_count_may_have_more_digits_than_python_reads():
    # Each variable has the square of the next one's trees, and the last has two.
    rules = [f"v{level} -> v{level + 1} v{level + 1}" for level in range(15)]
    forest = Grammar("\n".join([*rules, "v15 -> ε | e", "e -> ε"])).parse("")
    assert forest.count == 2**2**15
    assert "digits" in repr(forest)


def test_trees_are_built_lazily_and_each_iterator_starts_afresh():
    forest = Grammar("S -> S | a").parse("a")
    one = iter(forest)
    assert len(set(itertools.islice(one, 10))) == 10
    assert next(iter(forest)) == forest.first() != next(one)


def test_spans_index_the_input():
    grammar = Grammar("s -> 'é' t\nt -> '😀' 'New York'")
    text = " é 😀  New York"
    tree = grammar.parse(text).first()
    assert [node.span for node in tree.walk()] == [(1, 14), (1, 2), (3, 14), (3, 4), (6, 14)]
    assert tree.children[1].text == "😀  New York"

    tree = grammar.parse(iter(["é", "😀", "New York"])).first()
    assert [node.span for node in tree.walk()] == [(0, 3), (0, 1), (1, 3), (1, 2), (2, 3)]
    assert tree.children[1].text == "😀 New York"


def test_operators_have_no_nodes():
    tree = Grammar("N = /[0-9]+/\nlist -> N (',' N)* ';'?").parse("1, 22").first()
    assert [(child.name, child.text) for child in tree.children] == [("N", "1"), (",", ","), ("N", "22")]
    assert all(child.is_terminal and child.children == [] for child in tree.children)


def test_a_tree_draws_itself_and_keeps_text_as_text():
    tree = Grammar("s -> '<b>' t\nt -> '&' u\nu ->").parse("<b> &").first()

    def labels(tree):
        picture = ElementTree.fromstring(tree._repr_svg_())
        return {element.text for element in picture.findall(".//{*}text")}

    assert labels(tree) == {"s", "<b>", "t", "&", "u", "ε"}
    assert labels(pickled(tree.children[1])) == {"t", "&", "u", "ε"}
    assert str(SUMS.parse("a+a").first()) == "  E\n┌─┼─┐\nE + E\n│   │\na   a"
    assert repr(tree) == "<Tree s '<b> &'>"


def test_no_tree_is_too_deep():
    depth = 5 * sys.getrecursionlimit()
    tree = Grammar("S -> aS | b").parse("a" * depth + "b").first()
    assert len(list(tree.walk())) == 2 * depth + 2
    assert {pickled(tree), copy.deepcopy(tree)} == {tree}
    assert "Too large" in tree._repr_svg_()
    assert len(str(tree).splitlines()) < 300


def test_a_probability_too_small_for_a_float_keeps_its_logarithm():
    forest = Grammar("S -> 'a' S [0.001] | 'a' [0.999]").parse(["a"] * 200)
    expected = 199 * math.log(0.001) + math.log(0.999)
    assert forest.best().log_probability == pytest.approx(expected)
    assert forest.total_log_probability == pytest.approx(expected)
    assert forest.best().children[1].log_probability == pytest.approx(expected - math.log(0.001))
    assert forest.k_best(0) == []
    assert forest.k_best(10**30) == list(forest)
    with pytest.raises(gramlab.GrammarError, match="no probabilities"):
        SUMS.parse("a").best()


@pytest.mark.parametrize(
    ("input", "line", "column", "position", "expected"),
    [
        ("é +\n é é", 2, 4, 7, ("+",)),
        ("é +", 1, 4, 3, ("é",)),
        (["é", "+", "+"], 1, 5, 2, ("é",)),
        (["é", "minus"], 1, 3, 1, ()),
    ],
)
def test_a_rejection_has_its_place(input, line, column, position, expected):
    with pytest.raises(gramlab.ParseError) as caught:
        Grammar("e -> e '+' e | 'é'").parse(input)
    for error in (caught.value, pickled(caught.value)):
        assert (error.line, error.column, error.position, error.expected) == (
            line,
            column,
            position,
            expected,
        )
        assert str(error).startswith(error.message)


def test_a_file_has_its_errors_and_warnings(tmp_path):
    path = tmp_path / "bad.cfg"
    with pytest.raises(FileNotFoundError):
        Grammar.load(path)

    path.write_text("s -> 'a' t\nt -> ('b'")
    with pytest.raises(gramlab.GrammarError) as caught:
        Grammar.load(path)
    assert (caught.value.file, caught.value.line) == (str(path), 2)

    path.write_text("Expr -> 'x' | '(' Exrp ')'")
    with pytest.warns(gramlab.GrammarWarning, match="Exrp") as warnings:
        Grammar.load(str(path))
    assert warnings[0].filename == __file__


def test_a_limit_is_named_as_python_sets_it():
    grammar = Grammar("S -> SS | a", limits=Limits(max_digits=20))
    for limited in (grammar, pickled(grammar), grammar.cnf()):
        with pytest.raises(gramlab.LimitError, match=r"Limits\(max_digits="):
            limited.count("a" * 60)


def test_a_tree_that_python_has_no_room_for_is_refused():
    # The engine holds these 2¹⁶ nodes in less than the limit, and Python would not.
    rules = [f"v{level} -> v{level + 1} v{level + 1}" for level in range(15)]
    forest = Grammar("\n".join([*rules, "v15 -> ε"]), limits=Limits(max_memory=3_000_000)).parse("")
    with pytest.raises(gramlab.LimitError, match=r"(?s)to Python.*Limits\(max_memory="):
        forest.first()


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce this ulimit")
def test_the_default_memory_stays_within_a_ulimit():
    # A grammar's text may take 1/64 of the memory, so this one passes only the lowered limit.
    script = """
import resource, gramlab
resource.setrlimit(resource.RLIMIT_AS, (600 << 20, 600 << 20))
try:
    gramlab.Grammar("S -> a" + " " * 5_000_000)
except gramlab.LimitError as error:
    print(error)
"""
    assert "max_memory" in subprocess.check_output([sys.executable, "-c", script], text=True)


@pytest.mark.parametrize(
    ("call", "exception"),
    [
        (lambda: Grammar(b"S -> a"), TypeError),
        (lambda: Grammar("S -> a", format="peg"), ValueError),
        (lambda: Grammar("S -> 'a' [-1]"), gramlab.GrammarError),
        (lambda: Limits(timeout=-1), ValueError),
        (lambda: Limits(max_memory=1e9), TypeError),
        (lambda: Limits(max_size=10**30), ValueError),
        (lambda: Grammar("S -> a", limits={"timeout": 1}), TypeError),
        (lambda: SUMS.generate(max_length=-1), ValueError),
        (lambda: SUMS.generate_random(seed=-1), ValueError),
        (lambda: SUMS.recover(["a"]), TypeError),
        (lambda: SUMS.parse(b"a"), TypeError),
        (lambda: SUMS.parse([1]), TypeError),
        (lambda: SUMS.accepts(None), TypeError),
        (lambda: SUMS.equiv("E -> a"), TypeError),
        (lambda: SUMS.transform("cfn"), ValueError),
        (lambda: SUMS.generate_random(length=2), gramlab.Error),
        (lambda: bool(SUMS.ambiguity()), TypeError),
    ],
)
def test_a_wrong_call_raises(call, exception):
    with pytest.raises(exception):
        call()


def test_a_pickled_grammar_parses_as_before():
    # Only Lark's second try, with every tokenization, accepts `ab`.
    overlapping = Grammar('start: A "b" | B "c"\nA: "a"\nB: "ab"\n', format="lark")
    precedence = Grammar("%left '+'\ne -> e '+' e | 'a'")
    for grammar, text in ((overlapping, "ab"), (precedence, "a+a+a")):
        assert pickled(grammar) == grammar
        assert str(pickled(grammar)) == str(grammar)
        assert pickled(grammar).count(text) == grammar.count(text) == 1


def test_a_pickled_forest_has_the_same_trees():
    forest = SUMS.parse("a+a+a")
    assert list(pickled(forest)) == list(forest)
    assert repr(forest) == "<Forest of 2 trees>"
