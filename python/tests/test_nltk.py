"""Holds trees and probabilities to NLTK's own, and tests the conversions."""

import math
import random
import subprocess
import sys

import nltk
import pytest

import gramlab

VARIABLES = [nltk.Nonterminal(name) for name in ("S", "NP-SBJ", "a", "PRP$")]
WORDS = ["a", "New York", "''"]


def random_pcfg(dice):
    """Make a grammar without empty rules or cycles, since NLTK's parsers miss trees of those."""
    productions = []
    for index, lhs in enumerate(VARIABLES):
        right_sides = [(dice.choice(WORDS),)]
        for _ in range(dice.randint(1, 3)):
            right_sides.append(tuple(dice.choices(VARIABLES + WORDS, k=dice.randint(2, 3))))
        if later := VARIABLES[index + 1 :]:
            right_sides.append((dice.choice(later),))
        weights = {rhs: dice.uniform(0.1, 1) for rhs in right_sides}
        total = sum(weights.values())
        for rhs, weight in weights.items():
            productions.append(nltk.ProbabilisticProduction(lhs, rhs, prob=weight / total))
    return nltk.PCFG(VARIABLES[0], productions)


def probability(pcfg, tree):
    of_rule = {(rule.lhs(), rule.rhs()): rule.prob() for rule in pcfg.productions()}
    return math.prod(of_rule[rule.lhs(), rule.rhs()] for rule in tree.productions())


@pytest.mark.parametrize("seed", range(40))
def test_trees_and_probabilities_are_those_of_nltk(seed):
    dice = random.Random(seed)
    pcfg = random_pcfg(dice)
    grammar = gramlab.Grammar.from_nltk(pcfg)
    sentences = [list(sentence.terminals) for sentence in grammar.generate(max_length=4)]
    inputs = dice.sample(sentences, min(4, len(sentences)))
    inputs += [dice.choices(grammar.terminals, k=length) for length in (2, 3, 5)]

    for words in inputs:
        expected = list(nltk.ChartParser(pcfg).parse(words))
        assert grammar.count(words) == len(expected)
        assert grammar.accepts(words) == bool(expected)
        if not expected:
            continue
        forest = grammar.parse(words)
        assert sorted(repr(tree.to_nltk()) for tree in forest) == sorted(map(repr, expected))

        probabilities = sorted((probability(pcfg, tree) for tree in expected), reverse=True)
        assert math.exp(forest.total_log_probability) == pytest.approx(sum(probabilities), rel=1e-9)
        best = [math.exp(tree.log_probability) for tree in forest.k_best(5)]
        assert best == pytest.approx(probabilities[:5], rel=1e-9)

        [viterbi] = nltk.ViterbiParser(pcfg).parse(words)
        assert forest.best().log_probability == pytest.approx(math.log(viterbi.prob()))
        is_tied = len(probabilities) > 1 and math.isclose(probabilities[0], probabilities[1])
        assert is_tied or forest.best().to_nltk() == nltk.Tree.convert(viterbi)


def test_a_grammar_comes_back_from_nltk_as_it_went():
    for original in (random_pcfg(random.Random(0)), nltk.CFG.fromstring("S -> 'a' S B |\nB -> 'b'")):
        back = gramlab.Grammar.from_nltk(original).to_nltk()
        assert type(back) is type(original)
        assert back.start() == original.start()
        assert back.productions() == original.productions()


def test_the_start_symbol_need_not_come_first():
    cfg = nltk.CFG.fromstring("%start S\nA -> 'a'\nS -> A A")
    assert gramlab.Grammar.from_nltk(cfg).accepts("a a")


def test_an_empty_rule_is_a_tree_without_children():
    tree = gramlab.Grammar("S -> aA\nA -> ε").parse("a").first()
    assert tree.to_nltk() == nltk.Tree("S", ["a", nltk.Tree("A", [])])


def test_a_deep_tree_is_converted():
    depth = 3 * sys.getrecursionlimit()
    tree = gramlab.Grammar("S -> aS | b").parse("a" * depth + "b").first().to_nltk()
    for _ in range(depth):
        tree = tree[1]
    assert tree == nltk.Tree("S", ["b"])


def test_what_cannot_be_converted_is_refused():
    with pytest.raises(TypeError, match="not str"):
        gramlab.Grammar.from_nltk("S -> 'a'")
    with pytest.raises(TypeError, match="features"):
        gramlab.Grammar.from_nltk(nltk.grammar.FeatureGrammar.fromstring("S[N=?n] -> 'a'"))

    grammar = gramlab.Grammar("%left '+'\ne -> e '+' e | 'a'")
    with pytest.raises(gramlab.GrammarError, match="precedence"):
        grammar.to_nltk()
    assert len(list(nltk.ChartParser(grammar.transform().to_nltk()).parse("a+a+a"))) == 1


def test_only_the_conversions_need_nltk():
    script = """
import sys
sys.modules["nltk"] = None
import gramlab
tree = gramlab.Grammar("S -> 'a' [1.0]").parse("a").best()
try:
    tree.to_nltk()
except ImportError as error:
    print(error)
"""
    assert "pip install nltk" in subprocess.check_output([sys.executable, "-c", script], text=True)
