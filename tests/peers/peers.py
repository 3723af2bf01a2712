"""Runs the command line that FTBDD names, and finds the public models."""

import csv
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any, Iterable

ROOT = Path(__file__).resolve().parents[2]
BINARY = os.environ.get("FTBDD", str(ROOT / "build/bin/ftbdd"))
DATA = Path(os.environ.get("FTBDD_PUBLIC_DATA", ROOT.parent / "shared/data"))

needs_data = unittest.skipUnless(DATA.is_dir(), "the public models are absent")

CLASSICAL = ("success=delete-term", "method=mcub")


def run(*command: object) -> str:
    words = [str(word) for word in command]
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise RuntimeError(f"status {done.returncode}: {done.stderr[-1000:]}")
    return done.stdout


def analyze(files: Iterable[Path], *settings: str) -> dict[str, Any]:
    """The results and the totals, by name."""
    options = [word for setting in settings for word in ("--set", setting)]
    document = json.loads(run(BINARY, "analyze", *files, "--format", "json", *options))
    return {result["name"]: result for result in document["results"] + document["totals"]}


def analyze_converted(source: Path) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "converted.xml"
        run(BINARY, "convert", source, "-o", copy)
        return analyze([copy])


def sequences_of(results: dict[str, Any]) -> dict[str, Any]:
    return {name: result for name, result in results.items() if result["scope"] == "sequence"}


class Case(unittest.TestCase):
    def expected(self, table: str, count: int) -> list[dict[str, str]]:
        """The rows of a table beside the models. The count is the one that the manual gives."""
        with (DATA / table).open(encoding="utf-8") as lines:
            rows = list(csv.DictReader(lines, delimiter="\t"))
        self.assertEqual(len(rows), count, table)
        return rows

    def assert_near(self, found: float, expected: Any, share: float, name: str = "") -> None:
        """To a share of the expected value, so that a zero must be exact."""
        self.assertAlmostEqual(found, float(expected), delta=share * float(expected), msg=name)

    def assert_exact(self, result: dict[str, Any], expected: Any, share: float = 1e-9) -> None:
        self.assertTrue(result["exact"], result["name"])
        self.assert_near(result["value"], expected, share, result["name"])
