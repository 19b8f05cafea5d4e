"""Runs gramlab and its peers in turn on the same inputs, checks every answer, and prints the ratios."""

import argparse
import json
import os
import re
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import antlr
import jobs
import treebank
from measuring import (
    HERE,
    PROGRAMS,
    SETTINGS,
    WORK,
    Result,
    expect,
    measure,
    print_head,
    print_row,
    run_once,
    run_with_peak,
)
from workloads import LAYERED, Workload, arithmetic, workloads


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
    print_row(work.name, own, peers, f"{work.growth}×: {grown}", against_best)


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
        f"| count {lines:,} lines on two threads, by the clock | {1000 * two:,.1f} ms, {small.megabytes:,.0f} MB"
        f" | itself on one thread: {1000 * one:,.1f} ms | {one / two:.1f}× | 10×: {large.megabytes:,.0f} MB |  |",
        flush=True,
    )


def race_job(job: jobs.Job) -> None:
    def run(size: int) -> Result:
        [result] = measure(Path(os.devnull), ["gramlab", *job.arguments(size)])
        if not job.is_right(result.output, size):
            sys.exit(f"gramlab answered {result.output[:80]!r} to: {job.name.format(size)}")
        return result

    print_row(job.name.format(job.size), run(job.size), {}, f"10×: {run(10 * job.size)}")


def race_best(grammar: Path, sentence: Path, longer: Path | None = None) -> None:
    command = ["gramlab", "parse", str(grammar), "-f", "{}", "--best", "--trees", "1", "--format", "json"]
    own, peer = measure(sentence, command, ["nltk", str(grammar), "{}"])
    treebank.compare(own.output, peer.output)
    larger = ""
    if longer:
        [grown] = measure(longer, command)
        treebank.best_of(grown.output)
        larger = f"{treebank.length_of(longer)} words: {grown}"
    print_row(f"best tree of {treebank.length_of(sentence)} words, {grammar.name}", own, {"NLTK": peer}, larger)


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


def race_ambiguity(grammars: list[Path]) -> None:
    """Runs each grammar once. Both backends must find several trees for each witness."""
    decided: list[Result] = []
    witnesses = 0
    for grammar in grammars:
        result = run_with_peak([*PROGRAMS["gramlab"], "ambiguity", str(grammar), "--format", "json"], grammar)
        answer = json.loads(result.output or "{}")
        if answer.get("verdict") in ("ambiguous", "unambiguous"):
            decided.append(result)
        if answer.get("verdict") == "ambiguous":
            witnesses += 1
            count = ["count", str(grammar), "--tokens", "--backend", "both", "--", " ".join(answer["sentence"])]
            if run_once([*PROGRAMS["gramlab"], *count], grammar)[1] in ("", "0", "1"):
                sys.exit(f"the witness for {grammar} does not have several trees")
    peak = max((result.megabytes for result in decided), default=0)
    total = Result(sum(result.seconds for result in decided), peak, "")
    print_row(f"decide {len(decided)} of {len(grammars)} grammars, and find {witnesses} ambiguous", total, {})


def race_generated(skip_build_time: bool) -> None:
    command = [sys.executable, "-B", str(HERE / "generated/compare.py"), "--rounds", str(SETTINGS.runs)]
    if skip_build_time:
        command.append("--skip-build-time")
    subprocess.run(command, check=True)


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
    files.add_argument(
        "--antlr",
        nargs=3,
        action="append",
        default=[],
        metavar=("GRAMMAR.g4", "START", "INPUT"),
        help="race ANTLR's generated Java; may be repeated",
    )
    files.add_argument("--ambiguity", nargs="+", type=Path, metavar="GRAMMAR", help="decide these grammars")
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
    print_head()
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
    for grammar, start, text in args.antlr:
        race_antlr(antlr.Example(Path(grammar), start, Path(text)))
    if args.ambiguity:
        race_ambiguity(args.ambiguity)
    for job in jobs.JOBS:
        if is_chosen(job.name):
            race_job(job)
    if is_chosen("lines on two cores"):
        race_cores()
    if is_chosen("generated parsers"):
        race_generated(args.skip_build_time)


if __name__ == "__main__":
    main()
