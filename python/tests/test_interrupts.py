"""Long work lets other threads run, and stops on Ctrl-C.

The signal comes from a Python thread, which could not send it if the work held the interpreter's lock.
Each piece of work would take many minutes.
"""

import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest

import gramlab
from gramlab import Grammar, Limits

# If Ctrl-C fails to cancel the work, these limits end it.
PATIENT = Limits(timeout=600, max_memory=8 << 30)
PAIRS = Grammar("S -> SS | a", limits=PATIENT)


@contextmanager
def interrupted():
    # A process that was started in the background ignores the signal by default.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            yield
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)


def spin(_):
    while True:
        pass


@pytest.mark.parametrize(
    "work",
    [
        lambda: PAIRS.count("a" * 4000),
        lambda: PAIRS.parse(["a"] * 4000),
        lambda: Grammar("S -> S S [0.5] | 'a' [0.5]", limits=PATIENT).parse(["a"] * 30).k_best(10**9),
        lambda: list(PAIRS.parse("a" * 40)),
        lambda: gramlab.fuzz_parser(PAIRS, spin),
        lambda: gramlab.fuzz_parser(PAIRS, PAIRS.accepts, runs=10**9),
    ],
)
def test_ctrl_c_stops_the_work(work):
    with interrupted():
        work()
    assert PAIRS.count("aaa") == 2


def test_a_forest_outlives_ctrl_c():
    # The only tree has 2⁴⁰ leaves. A forest that stayed cancelled would fail at once on the second try.
    rules = [f"v{level} -> v{level + 1} v{level + 1}" for level in range(40)]
    forest = Grammar("\n".join([*rules, "v40 -> ε"]), limits=PATIENT).parse("")
    for _ in range(2):
        with interrupted():
            forest.first()
    assert forest.count == 1


def test_threads_share_a_grammar_and_a_forest():
    forest = PAIRS.parse("a" * 6)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(PAIRS.count, ["a" * length for length in range(7)])) == [0, 1, 1, 2, 5, 14, 42]
        assert list(pool.map(list, [forest] * 4)) == [list(forest)] * 4
