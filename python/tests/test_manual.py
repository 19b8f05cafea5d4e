"""Runs the code of the manual's page, and of the package's docstring."""

import doctest
import re
from pathlib import Path

from dask.distributed import Client, LocalCluster

import gramlab

PAGE = Path(__file__).parents[2] / "docs" / "python.md"


def test_the_sessions_print_what_the_page_shows():
    results = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")
    assert results.attempted > 0
    assert results.failed == 0


def test_the_docstring_of_the_package_is_true():
    results = doctest.testmod(gramlab)
    assert results.attempted > 0
    assert results.failed == 0


def test_the_recipe_parses_a_corpus_on_a_cluster(tmp_path):
    [code] = re.findall(r"```python\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)
    recipe = {"__name__": "recipe"}
    exec(code, recipe)  # noqa: S102
    grammar = gramlab.Grammar("S -> S 'a' [0.1] | 'a' S [0.3] | 'a' [0.6]")
    sentences = [["a"] * length for length in range(1, 12)]

    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path),
    )
    with cluster, Client(cluster) as client:
        *trees, error = recipe["parse_corpus"](client, grammar, [*sentences, ["a", "b"]], batch_size=5)

    expected = [grammar.parse(words).best() for words in sentences]
    assert trees == expected
    assert [tree.log_probability for tree in trees] == [tree.log_probability for tree in expected]
    assert isinstance(error, gramlab.ParseError)
    assert error.position == 1
