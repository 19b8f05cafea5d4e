"""Converts rules from and to NLTK's. NLTK is imported only when a conversion needs it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._native import RuleData, SymbolData


def import_nltk() -> Any:
    try:
        import nltk
    except ImportError as error:
        raise ImportError("this conversion needs NLTK: pip install nltk", name="nltk") from error
    return nltk


def rules_of(grammar: Any) -> list[RuleData]:
    """List the rules of an `nltk.CFG` or an `nltk.PCFG`."""
    nltk = import_nltk()
    if not isinstance(grammar, nltk.CFG):
        raise TypeError(f"expected an nltk.CFG or an nltk.PCFG, not {type(grammar).__name__}")
    if isinstance(grammar, nltk.grammar.FeatureGrammar):
        raise TypeError("a FeatureGrammar has features, which a context-free grammar cannot hold")

    def convert(symbol: Any) -> SymbolData:
        is_terminal = not isinstance(symbol, nltk.Nonterminal)
        name = symbol if is_terminal else symbol.symbol()
        if not isinstance(name, str):
            raise TypeError(f"the name of a symbol must be a string, and {name!r} is not")
        return {"name": name, "is_terminal": is_terminal}

    return [
        {
            "lhs": convert(rule.lhs())["name"],
            "rhs": [convert(symbol) for symbol in rule.rhs()],
            "probability": rule.prob() if isinstance(rule, nltk.ProbabilisticProduction) else None,
        }
        for rule in grammar.productions()
    ]


def grammar_of(start: str, rules: list[RuleData]) -> Any:
    """Make an `nltk.PCFG` if some rule has a probability, and otherwise an `nltk.CFG`."""
    nltk = import_nltk()
    has_probabilities = any(rule["probability"] is not None for rule in rules)
    productions = []
    for rule in rules:
        lhs = nltk.Nonterminal(rule["lhs"])
        rhs = [
            item["name"] if item["is_terminal"] else nltk.Nonterminal(item["name"]) for item in rule["rhs"]
        ]
        if has_probabilities:
            probability = 1.0 if rule["probability"] is None else rule["probability"]
            productions.append(nltk.ProbabilisticProduction(lhs, rhs, prob=probability))
        else:
            productions.append(nltk.Production(lhs, rhs))
    grammar_class = nltk.PCFG if has_probabilities else nltk.CFG
    return grammar_class(nltk.Nonterminal(start), productions)
