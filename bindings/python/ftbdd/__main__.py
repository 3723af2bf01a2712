"""The command `ftbdd`, and `python -m ftbdd`: hands over to the program inside the package."""

import os
import subprocess
import sys

from ._library import BUNDLE


def main() -> None:
    program = BUNDLE / "bin" / ("ftbdd.exe" if sys.platform == "win32" else "ftbdd")
    if not program.exists():
        sys.exit("ftbdd: this package holds only the binding; run `pip install .` at the top of "
                 "the checkout to get the command too")
    if sys.platform == "win32":
        sys.exit(subprocess.call([program, *sys.argv[1:]]))
    os.execv(program, ["ftbdd", *sys.argv[1:]])


if __name__ == "__main__":
    main()
