"""Runs the entrants of the race, measures them, and prints a row of the table."""

import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

HERE = Path(__file__).resolve().parent
TARGET = HERE.parent.parent / "target"
WORK = TARGET / "race"
PROGRAMS = {
    "gramlab": [str(TARGET / "release/gramlab")],
    "textbook-cyk": [str(TARGET / "release/textbook-cyk")],
    "gearley-peer": [str(WORK / "release/gearley-peer")],
    "lark": [sys.executable, str(HERE / "peers/lark_peer.py")],
    "nltk": [sys.executable, str(HERE / "peers/nltk_peer.py")],
    "marpa": ["/usr/bin/perl", str(HERE / "peers/marpa.pl")],
    "bison": ["bison"],
    "java": ["java"],
}


@dataclass
class Settings:
    """What the command line has chosen for all rows."""

    runs: int = 15
    skipped_peers: tuple[str, ...] = ()


SETTINGS = Settings()


@dataclass(frozen=True)
class Result:
    seconds: float
    megabytes: float
    output: str

    def __str__(self) -> str:
        return f"{1000 * self.seconds:,.1f} ms, {self.megabytes:,.0f} MB"


def run_once(command: list[str], stdin: Path) -> tuple[float, str]:
    with stdin.open("rb") as source, tempfile.TemporaryFile() as sink:
        child = subprocess.Popen(command, stdin=source, stdout=sink, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode not in (0, 1, 3):
            sys.exit(f"{command} ended with status {child.returncode}")
        sink.seek(0)
        return usage.ru_utime + usage.ru_stime, sink.read().decode().strip()


def run_with_peak(command: list[str], stdin: Path) -> Result:
    # A child's peak memory starts at its parent's, so a small program must be the parent.
    seconds, output = run_once(["/usr/bin/time", "-qf", "%M", "-o", str(WORK / "peak"), *command], stdin)
    return Result(seconds, int((WORK / "peak").read_text()) / 1024, output)


def measure(path: Path, *entrants: list[str]) -> list[Result]:
    """For each entrant, the least CPU time of the whole process over several runs, and its peak memory.

    The entrants take turns, because the speed of a shared machine drifts from second to second.
    """
    commands = [
        PROGRAMS.get(name, [str(WORK / name)]) + [str(path) if word == "{}" else word for word in words]
        for name, *words in entrants
    ]
    first = [run_with_peak(command, path) for command in commands]
    times = [[result.seconds] for result in first]
    for _ in range(SETTINGS.runs - 1):
        for command, runs in zip(commands, times):
            if sum(runs) < 2:
                runs.append(run_once(command, path)[0])
    return [replace(result, seconds=min(runs)) for result, runs in zip(first, times)]


def expect(result: Result, answer: str, who: str) -> Result:
    if result.output != answer:
        sys.exit(f"{who} answered {result.output[:80]!r}, not {answer[:80]!r}")
    return result


def print_head() -> None:
    print("| Work | gramlab | Peer | Peer ÷ gramlab | gramlab on a larger input | `auto` ÷ best backend |")
    print("|---|---|---|---|---|---|")


def print_row(name: str, own: Result, peers: dict[str, Result], larger: str = "", against_best: str = "") -> None:
    against = "<br>".join(f"{peer}: {result}" for peer, result in peers.items())
    ratios = "<br>".join(f"{result.seconds / own.seconds:,.1f}×" for result in peers.values())
    print(f"| {name} | {own} | {against} | {ratios} | {larger} | {against_best} |", flush=True)
