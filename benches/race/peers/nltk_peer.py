"""`nltk_peer.py GRAMMAR INPUT` prints the natural logarithm of the best tree's probability, by NLTK's Viterbi parser."""

import math
import sys
from pathlib import Path

from nltk import PCFG, ViterbiParser  # type: ignore[import-untyped, import-not-found, unused-ignore]

if __name__ == "__main__":
    parser = ViterbiParser(PCFG.fromstring(Path(sys.argv[1]).read_text("utf-8")), max_time=None)
    [tree] = parser.parse(Path(sys.argv[2]).read_text("utf-8").split())
    print(math.log(tree.prob()))
