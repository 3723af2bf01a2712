"""Runs the named tests. A skipped case shows in the exit status, which unittest's own hides."""

import sys
import unittest

SKIPPED = 77


def main() -> int:
    result = unittest.main(module=None, exit=False, verbosity=2).result
    if not result.wasSuccessful():
        return 1
    if result.skipped:
        return SKIPPED
    return 0 if result.testsRun > 0 else 1


if __name__ == "__main__":
    sys.exit(main())
