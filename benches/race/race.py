"""Runs gramlab and its peers in turn on the same inputs, checks every answer, and prints the ratios."""

import argparse
import csv
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, replace
from pathlib import Path

import antlr
import treebank
from workloads import LAYERED, Workload, arithmetic, workloads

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


def build_bison_peers() -> None:
    for name, kind in (("layered", "lalr"), ("layered", "glr"), ("json", "lalr"), ("json", "glr")):
        rules = (HERE / f"peers/{name}.y").read_text()
        (WORK / "peer.y").write_text(("%glr-parser\n" if kind == "glr" else "") + rules)
        steps = [["bison", "-Wall", "-Werror", f"--header={name}.h", "-o", "peer.c", "peer.y"]]
        sources = ["peer.c"]
        if name == "json":
            steps.append(["flex", "-Cf", "-8", "-o", "lexer.c", str(HERE / "peers/json.l")])
            sources.append("lexer.c")
        for step in [*steps, ["gcc", "-O3", "-o", f"{name}-{kind}", *sources]]:
            subprocess.run(step, cwd=WORK, check=True)


def expect(result: Result, answer: str, who: str) -> Result:
    if result.output != answer:
        sys.exit(f"{who} answered {result.output[:80]!r}, not {answer[:80]!r}")
    return result


def print_row(name: str, own: Result, peers: dict[str, Result], notes: str = "") -> None:
    against = "<br>".join(f"{peer}: {result}" for peer, result in peers.items())
    ratios = "<br>".join(f"{result.seconds / own.seconds:,.1f}×" for result in peers.values())
    print(f"| {name} | {own} | {against} | {ratios} | {notes or ' | '} |", flush=True)


def race(work: Workload) -> None:
    kept_peers = {peer: command for peer, command in work.peers.items() if peer not in SETTINGS.skipped_peers}
    work = replace(work, peers=kept_peers)
    grammar, text = WORK / "grammar.txt", WORK / "input.txt"
    grammar.write_text(work.grammar, "utf-8")
    text.write_text(work.text(work.size), "utf-8")
    command = ["gramlab", *(["count"] if work.count else ["parse", "--recognize"]), str(grammar), "-f", "{}", *work.flags]
    backends = [] if work.flags else ["earley", "cyk"] if text.stat().st_size < 10_000 else ["earley"]
    # A backend that needs more than a second is not the best, and is stopped.
    forced = [[*command, "--backend", backend, "--timeout", "1"] for backend in backends]

    def checked(result: Result, size: int) -> Result:
        return expect(result, str(work.count(size)) if work.count else "accepted", f"gramlab on {work.name}")

    own, *others = measure(text, command, *forced, *work.peers.values())
    checked(own, work.size)
    best = min((checked(run, work.size).seconds for run in others[: len(forced)] if run.output), default=None)
    answer = own.output if work.count else "1"
    peers = {peer: expect(run, answer, peer) for peer, run in zip(work.peers, others[len(forced) :])}
    text.write_text(work.text(work.growth * work.size), "utf-8")
    grown = checked(measure(text, command)[0], work.growth * work.size)
    against_best = f"{own.seconds / best:.2f}" if best else ""
    print_row(work.name, own, peers, f"{work.growth}×: {grown} | {against_best}")


def race_lines(grammar: Path, sentences: Path) -> None:
    """A line is a sentence, or as in NLTK's test sets its number of trees, a colon and the sentence."""
    lines = [line for line in sentences.read_text("latin-1").splitlines() if line.strip() and line[0] != "#"]
    text, rules = WORK / "input.txt", WORK / "grammar.json"
    text.write_text("".join(re.sub(r"^\d+ : ", "", line) + "\n" for line in lines), "utf-8")
    subprocess.run([*PROGRAMS["gramlab"], "convert", grammar, "--to", "json", "-o", rules], check=True)
    own, peer = measure(text, ["gramlab", "count", str(grammar), "--lines"], ["marpa", str(rules), "{}"])
    if published := re.findall(r"(?m)^(\d+) : ", "\n".join(lines)):
        expect(own, "\n".join(published), "gramlab")
    expect(peer, own.output, "Marpa::R2")
    print_row(f"count {len(lines)} sentences of {grammar.name}", own, {"Marpa::R2": peer})


def race_cores() -> None:
    """`--lines` on one thread and on two, by the wall clock, and its memory on ten times the lines."""
    text, line, lines = WORK / "input.txt", arithmetic(40) + "\n", 400_000
    text.write_text(line * lines, "utf-8")
    words = ["count", LAYERED, "--lines"]

    def wall_time(threads: int) -> float:
        began = time.perf_counter()
        _, output = run_once(["env", f"RAYON_NUM_THREADS={threads}", *PROGRAMS["gramlab"], *words], text)
        seconds = time.perf_counter() - began
        if output.split() != ["1"] * lines:
            sys.exit("gramlab miscounted a line")
        return seconds

    one, two = (min(times) for times in zip(*((wall_time(1), wall_time(2)) for _ in range(7))))
    [small] = measure(text, ["gramlab", *words])
    text.write_text(line * 10 * lines, "utf-8")
    [large] = measure(text, ["gramlab", *words])
    print(
        f"\n`--lines` on {lines:,} lines of arithmetic: {1000 * one:,.0f} ms on one thread and {1000 * two:,.0f} ms"
        f" on two, {one / two:.2f} times as fast; {small.megabytes:,.0f} MB, and {large.megabytes:,.0f} MB on ten"
        " times the lines."
    )


def race_best(grammar: Path, sentence: Path, longer: Path | None = None) -> None:
    command = ["gramlab", "parse", str(grammar), "-f", "{}", "--best", "--trees", "1", "--format", "json"]
    own, peer = measure(sentence, command, ["nltk", str(grammar), "{}"])
    treebank.compare(own.output, peer.output)
    notes = ""
    if longer:
        [grown] = measure(longer, command)
        treebank.best_of(grown.output)
        notes = f"{treebank.length_of(longer)} words: {grown} | "
    print_row(f"best tree of {treebank.length_of(sentence)} words, {grammar.name}", own, {"NLTK": peer}, notes)


def race_check(grammar: Path) -> None:
    own, peer = measure(grammar, ["gramlab", "check", "{}"], ["bison", "-o", str(WORK / "out.c"), "{}"])
    print_row(f"check {grammar.name}", own, {"Bison": peer})


def race_antlr(example: antlr.Example) -> None:
    command = ["gramlab", "parse", str(example.grammar), "-f", "{}", "--start", example.start, "--first"]
    java = ["java", *antlr.build_peer(example, WORK), "{}"]
    own, peer = measure(example.text, [*command, "--format", "sexp", "--timeout", "30"], java)
    name = f"first tree of {example.text.name}, {example.text.stat().st_size / 1000:,.1f} kB"
    if own.output:
        antlr.compare(example, own.output, peer.output)
        print_row(name, own, {"ANTLR, Java": peer})
    else:
        print(f"| {name} | no tree after {own} | ANTLR, Java: {peer} |  |  |  |", flush=True)


def race_ambiguity(folder: Path) -> None:
    """The folder's `expected.tsv` has each grammar's `file` and its `verdict`. Each grammar is run once."""
    with (folder / "expected.tsv").open(encoding="utf-8", newline="") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    decided: list[Result] = []
    unknown: list[str] = []
    for row in rows:
        grammar = folder / row["file"]
        result = run_with_peak([*PROGRAMS["gramlab"], "ambiguity", str(grammar), "--format", "json"], grammar)
        verdict = json.loads(result.output or "{}").get("verdict", "unknown")
        if verdict == "unknown":
            unknown.append(grammar.name)
        else:
            decided.append(expect(replace(result, output=verdict), row["verdict"], f"gramlab on {grammar.name}"))
    peak = max((result.megabytes for result in decided), default=0)
    total = Result(sum(result.seconds for result in decided), peak, "")
    name = f"decide the ambiguity of {len(decided)} of {len(rows)} grammars"
    print_row(f"{name}; unknown: {', '.join(unknown)}" if unknown else name, total, {})


def race_generated(skip_build_time: bool) -> None:
    """These rows have a table of their own, since not all of them are times."""
    print(flush=True)
    command = [sys.executable, "-B", str(HERE / "generated/compare.py"), "--rounds", str(SETTINGS.runs)]
    subprocess.run([*command, "--skip-build-time"] if skip_build_time else command, check=True)


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    choice = parser.add_argument_group("what is run")
    choice.add_argument(
        "--only",
        action="append",
        metavar="TEXT",
        help="of the rows that need no files, run only those with this in their name; may be repeated. The last"
        " rows are 'lines on two cores' and 'generated parsers', and 'none' fits no row",
    )
    choice.add_argument("--skip-peer", action="append", default=[], metavar="NAME", help="such as Lark; may be repeated")
    choice.add_argument("--skip-build-time", action="store_true", help="make no clean builds of the generated parsers")
    choice.add_argument("--runs", type=int, default=SETTINGS.runs, metavar="N", help="the most runs of each entrant")
    choice.add_argument("--gramlab", type=Path, metavar="PROGRAM", help="race this in place of the release build")
    files = parser.add_argument_group("more rows, from files")
    files.add_argument("--count", nargs=2, type=Path, metavar=("GRAMMAR", "SENTENCES"), help="race Marpa::R2")
    files.add_argument("--check", type=Path, metavar="GRAMMAR.y", help="race Bison's own analysis")
    files.add_argument("--best", nargs=2, type=Path, metavar=("PCFG", "SENTENCE"), help="race NLTK")
    files.add_argument("--antlr", type=Path, metavar="FOLDER", help="race ANTLR on the large examples of its expected.tsv")
    files.add_argument("--examples", nargs="+", default=[], metavar="NAME", help="with --antlr, take these examples")
    files.add_argument("--ambiguity", type=Path, metavar="FOLDER", help="decide the grammars of its expected.tsv")
    return parser.parse_args()


def main() -> None:
    args = read_arguments()
    SETTINGS.runs = args.runs
    SETTINGS.skipped_peers = tuple(args.skip_peer)
    if args.gramlab:
        PROGRAMS["gramlab"] = [str(args.gramlab.resolve())]

    def is_chosen(name: str) -> bool:
        return not args.only or any(text in name for text in args.only)

    WORK.mkdir(parents=True, exist_ok=True)
    chosen = [work for work in workloads() if is_chosen(work.name)]
    if any(peer.startswith("Bison") for work in chosen for peer in work.peers):
        build_bison_peers()
    print("| Work | gramlab | Peer | Peer ÷ gramlab | gramlab on a larger input | `auto` ÷ best backend |")
    print("|---|---|---|---|---|---|")
    for work in chosen:
        race(work)
    if is_chosen("best tree with a treebank grammar"):
        race_best(*treebank.write_files(WORK))
    if args.best:
        race_best(*args.best)
    if args.count:
        race_lines(*args.count)
    if args.check:
        race_check(args.check)
    if args.antlr:
        for example in antlr.examples(args.antlr, args.examples):
            race_antlr(example)
    if args.ambiguity:
        race_ambiguity(args.ambiguity)
    if is_chosen("lines on two cores"):
        race_cores()
    if is_chosen("generated parsers"):
        race_generated(args.skip_build_time)


if __name__ == "__main__":
    main()
