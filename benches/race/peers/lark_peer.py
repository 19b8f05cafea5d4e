"""`lark_peer.py GRAMMAR INPUT` parses the file with Lark's LALR(1) parser and prints 1."""

import sys
from pathlib import Path

from lark import Lark

if __name__ == "__main__":
    Lark(sys.argv[1], parser="lalr").parse(Path(sys.argv[2]).read_text("utf-8"))
    print(1)
