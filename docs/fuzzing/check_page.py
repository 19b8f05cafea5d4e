"""Checks that the commands in fuzzing.md print what the page shows.

    check_page.py GRAMLAB

The commands run in a copy of this folder, and each `diff` on the page is applied to the copy of cnf.py.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

FOLDER = Path(__file__).resolve().parent


def apply_diff(diff: str, program: Path) -> None:
    lines = diff.splitlines(keepends=True)
    old = "".join(line[1:] for line in lines if not line.startswith("+"))
    new = "".join(line[1:] for line in lines if not line.startswith("-"))
    text = program.read_text(encoding="utf-8")
    if old not in text:
        sys.exit(f"this does not apply:\n{diff}")
    program.write_text(text.replace(old, new), encoding="utf-8")


def check_session(session: str, folder: Path) -> None:
    """A line `…` stands for any lines."""
    environment = {**os.environ, "PATH": f"{folder}{os.pathsep}{os.environ['PATH']}"}
    for example in re.split(r"(?m)^\$ ", session)[1:]:
        command, _, shown = example.partition("\n")
        printed = subprocess.run(
            ["sh", "-c", command], cwd=folder, env=environment, stdout=subprocess.PIPE, encoding="utf-8", check=False
        ).stdout
        pattern = "(.*\n)*".join(map(re.escape, re.split(r"(?m)^…\n", shown)))
        if not re.fullmatch(pattern, printed):
            sys.exit(f"$ {command}\nprints\n{printed}")


def main() -> None:
    page = FOLDER.with_suffix(".md").read_text(encoding="utf-8")
    blocks = re.findall(r"(?ms)^```(shell-session|diff)\n(.*?)^```", page)
    if not blocks:
        sys.exit("the page has no commands")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copy(FOLDER / "cnf.py", folder)
        (folder / "gramlab").symlink_to(Path(sys.argv[1]).resolve())
        for language, block in blocks:
            if language == "diff":
                apply_diff(block, folder / "cnf.py")
            else:
                check_session(block, folder)


if __name__ == "__main__":
    main()
