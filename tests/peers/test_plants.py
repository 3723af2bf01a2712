"""Whole plants as their own tools export them."""

import csv
import re
import tempfile
import unittest
from pathlib import Path
from typing import Any

from peers import BINARY, DATA, analyze, needs_data, run


def converted_results(source: Path, *settings: str) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "converted.xml"
        run(BINARY, "convert", source, "-o", copy)
        return analyze([copy], *settings)


def sequence_values(results: dict[str, Any]) -> dict[str, float]:
    """By the number of the sequence, which conversion gives a prefix."""
    return {
        re.split("[:_]", name)[-1]: result["value"]
        for name, result in results.items()
        if result["scope"] == "sequence"
    }


@needs_data
class Plants(unittest.TestCase):
    def test_a_saphsolve_file_converts_to_the_same_exact_values(self) -> None:
        source = DATA / "pwr/LOOPGR-1.JSInp"
        before = sequence_values(analyze([source]))
        after = sequence_values(converted_results(source))
        self.assertGreater(len(before), 10)
        self.assertEqual(before.keys(), after.keys())
        for number, value in before.items():
            self.assertAlmostEqual(after[number], value, delta=1e-11 * value)

    def test_an_ftap_file_converts_to_its_known_exact_values(self) -> None:
        with open(DATA / "mhtgr/expected.tsv", encoding="utf-8") as table:
            rows = list(csv.DictReader(table, delimiter="\t"))
        results = converted_results(DATA / "mhtgr/DEP-MFT.ftp")
        self.assertEqual(len(rows), 32)
        for row in rows:
            with self.subTest(row["target"]):
                # A target with one initiator becomes a sequence of it, and no consequence.
                [value] = [
                    result["value"]
                    for name, result in results.items()
                    if name == row["target"]
                    or (row["target"] not in results and name.endswith(":" + row["target"]))
                ]
                self.assertAlmostEqual(value, float(row["exact_frequency"]), delta=1e-9 * value)

    def test_a_model_without_probabilities_has_cut_sets_by_order(self) -> None:
        by_engine = [
            analyze([DATA / "mhtgr/LOOP.ftp"], "cut_sets.max_order=4", f"cut_sets.engine={engine}")
            for engine in ("bdd", "truncated-bdd", "zbdd")
        ]
        counts = [[each["cut_sets"]["by_order"] for each in found.values()] for found in by_engine]
        self.assertEqual(counts[0], counts[1])
        self.assertEqual(counts[0], counts[2])
        self.assertEqual(len(counts[0]), 67)
        self.assertEqual({each["value"] for each in by_engine[0].values()}, {None})
        self.assertEqual(by_engine[0]["RW-AA"]["cut_sets"]["items"][0]["events"], ["CRW-IE"])

    def test_mcs_bdd_lies_between_the_exact_and_the_classical_value(self) -> None:
        source = [DATA / "pwr/MLOCA-1.JSInp"]
        compared = analyze(source, "compare=true")
        for name, result in analyze(source, "method=mcs-bdd").items():
            with self.subTest(name):
                # The file's cutoff of 1e-20 drops a little from each list.
                self.assertGreaterEqual(result["value"], compared[name]["value"] * 0.9999 - 1e-16)
                self.assertLessEqual(result["value"], compared[name]["classical"]["value"] * 1.0001)
