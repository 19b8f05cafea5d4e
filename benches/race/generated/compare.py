#!/usr/bin/env python3
"""Builds the parsers that gramlab and LALRPOP generate, checks that their trees agree, and prints the ratios."""

import argparse
import os
import resource
import shutil
import statistics
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import inputs

HERE = Path(__file__).resolve().parent
WORK = HERE.parents[2] / "target" / "race" / "generated"


@dataclass(frozen=True)
class Outcome:
    """What one process printed, and the CPU time that it and its children took."""

    words: list[str]
    seconds: float


def run(*command: str | Path) -> Outcome:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, cwd=HERE).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return Outcome(output.split(), after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)


def cargo_build(package: str, target: Path, *options: str) -> float:
    command = ["cargo", "build", "--quiet", "--release", "--package", package]
    return run(*command, "--target-dir", target, *options).seconds


def build(name: str, package: str, *options: str) -> Path:
    """Builds an entrant, and returns a stripped copy of it."""
    cargo_build(package, WORK / "build", *options)
    run("strip", "-o", WORK / name, WORK / "build" / "release" / package)
    return WORK / name


def clean_build_seconds(package: str) -> float:
    target = WORK / "clean"
    shutil.rmtree(target, ignore_errors=True)
    seconds = cargo_build(package, target)
    shutil.rmtree(target)
    return seconds


def input_file(name: str, make: Callable[[], str]) -> Path:
    path = WORK / name
    path.write_text(make())
    return path


def race(entrants: list[Path], mode: str, path: Path, rounds: int) -> list[list[Outcome]]:
    """Runs the entrants in turn, because the speed of a shared machine drifts. All must build the same tree."""
    outcomes: list[list[Outcome]] = [[] for _ in entrants]
    for _ in range(rounds):
        for entrant, own in zip(entrants, outcomes, strict=True):
            own.append(run(entrant, mode, path))
    if len({outcome.words[0] for own in outcomes for outcome in own}) != 1:
        sys.exit(f"the entrants build different trees of {path}")
    return outcomes


def least_milliseconds(entrants: list[Path], mode: str, path: Path, rounds: int) -> list[float]:
    return [1000 * min(outcome.seconds for outcome in own) for own in race(entrants, mode, path, rounds)]


def first_use_microseconds(entrants: list[Path], path: Path, rounds: int) -> list[float]:
    outcomes = race(entrants, "first", path, rounds)
    return [statistics.median(int(outcome.words[1]) for outcome in own) / 1000 for own in outcomes]


def peak_megabytes(entrant: Path, path: Path) -> float:
    # A child's peak memory starts at its parent's, so a small program must be the parent.
    run("/usr/bin/time", "-qf", "%M", "-o", WORK / "peak", entrant, "program", path)
    return int((WORK / "peak").read_text()) / 1024


def print_row(work: str, unit: str, figures: list[float], peer_name: str = "LALRPOP") -> None:
    """Prints a row of the race's table."""
    own, peer = figures
    cells = f"{own:,.1f} {unit} | {peer_name}: {peer:,.1f} {unit} | {peer / own:.2f}×"
    print(f"| generated parser: {work} | {cells} |  |  |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=15, help="runs of each entrant on each input")
    parser.add_argument("--skip-build-time", action="store_true", help="leave out the two clean builds")
    options = parser.parse_args()

    WORK.mkdir(parents=True, exist_ok=True)
    os.environ.setdefault("CARGO_INCREMENTAL", "0")
    gramlab = build("gramlab", "with-gramlab")
    with_conflict = build("gramlab-conflict", "with-gramlab", "--features", "conflict")
    both = [gramlab, build("lalrpop", "with-lalrpop")]
    json = input_file("large.json", lambda: inputs.json_text(5_000_000))
    program = input_file("large.program", lambda: inputs.program(2_000_000))
    lines = input_file("tiny.programs", lambda: inputs.tiny_programs(100_000))
    line = input_file("tiny.program", lambda: "let x = 1 + 2 * y;")

    rounds: int = options.rounds
    print_row("5 MB of JSON to the user's tree", "ms", least_milliseconds(both, "json", json, rounds))
    print_row("2 MB of a small language", "ms", least_milliseconds(both, "program", program, rounds))
    print_row("100,000 tiny inputs", "ms", least_milliseconds(both, "lines", lines, rounds))
    print_row("peak memory on the 2 MB", "MB", [peak_megabytes(entrant, program) for entrant in both])
    print_row(
        "the 2 MB with a rule that is not LALR(1)",
        "ms",
        least_milliseconds([with_conflict, gramlab], "program", program, rounds),
        "itself without the rule",
    )
    print_row("first use", "µs", first_use_microseconds(both, line, rounds))
    print_row("stripped binary", "kB", [entrant.stat().st_size / 1000 for entrant in both])
    if not options.skip_build_time:
        packages = ["with-gramlab", "with-lalrpop"]
        print_row("clean release build, CPU time", "s", [clean_build_seconds(name) for name in packages])


if __name__ == "__main__":
    main()
