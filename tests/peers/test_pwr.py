"""The Generic PWR, as SAPHIRE exports it."""

import math
import re
from typing import Any

from peers import CLASSICAL, DATA, ROOT, Case, analyze, analyze_converted, needs_data, sequences_of


def total_of(results: dict[str, Any]) -> float:
    return math.fsum(each["value"] for each in sequences_of(results).values())


def by_number(by_name: dict[str, Any]) -> dict[str, Any]:
    """Conversion gives the number of a sequence a prefix."""
    return {re.split("[:_]", name)[-1]: each for name, each in by_name.items()}


@needs_data
class Pwr(Case):
    def exact_frequencies(self) -> dict[str, dict[str, float]]:
        """By file and sequence."""
        files: dict[str, dict[str, float]] = {}
        for row in self.expected("pwr/exact.tsv", 1352):
            files.setdefault(row["file"], {})[row["target"]] = float(row["frequency"])
        self.assertEqual(len(files), 64)
        return files

    def assert_all_exact(self, results: dict[str, Any], expected: dict[str, float]) -> None:
        self.assertEqual(results.keys(), expected.keys())
        for name, frequency in expected.items():
            self.assert_exact(results[name], frequency, 1e-11)

    def test_the_exact_frequency_of_each_sequence(self) -> None:
        for file, expected in self.exact_frequencies().items():
            with self.subTest(file):
                self.assert_all_exact(sequences_of(analyze([DATA / "pwr" / file])), expected)

    def test_the_same_after_conversion(self) -> None:
        for file, expected in self.exact_frequencies().items():
            with self.subTest(file):
                results = sequences_of(analyze_converted(DATA / "pwr" / file))
                self.assertEqual(len(by_number(results)), len(expected))
                self.assert_all_exact(by_number(results), by_number(expected))

    def test_the_classical_totals_that_saphsolve_published(self) -> None:
        settings = (*CLASSICAL, "cut_sets.cutoff=1e-20", "cut_sets.list=0")
        for row in self.expected("pwr/published.tsv", 64):
            with self.subTest(row["file"]):
                results = analyze([DATA / "pwr" / row["file"]], *settings)
                counts = [int(each["cut_sets"]["count"]) for each in sequences_of(results).values()]
                self.assertAlmostEqual(sum(counts), int(row["cut_sets"]), delta=19)
                self.assert_near(total_of(results), row["frequency"], 1e-4)

    def test_the_manuals_table_of_mcs_bdd(self) -> None:
        page = (ROOT / "docs/verification.md").read_text(encoding="utf-8")
        rows = re.findall(r"^\| ([\w-]+)" + 3 * r" \| (\d\.\d{4}e-\d+)" + r" \|$", page, re.M)
        self.assertEqual(len(rows), 5)
        for name, *printed in rows:
            with self.subTest(name):
                source = [DATA / f"pwr/{name}.JSInp"]
                compared = analyze(source, "compare=true")
                listed = analyze(source, "method=mcs-bdd")
                sequences = sequences_of(compared).values()
                classical = math.fsum(each["classical"]["value"] for each in sequences)
                totals = total_of(compared), total_of(listed), classical
                self.assertEqual([float(f"{x:.4e}") for x in totals], list(map(float, printed)))

    def test_mcs_bdd_follows_an_exact_value_that_is_above_the_classical_one(self) -> None:
        file, name = "EQK-BIN6-4.JSInp", "EQK-BIN6:1045"
        exact = self.exact_frequencies()[file][name]
        source = [DATA / "pwr" / file]
        classical = analyze(source, f"targets={name}", *CLASSICAL)[name]["value"]
        self.assertEqual(f"{1 - classical / exact:.2%}", "0.02%")
        listed = analyze(source, f"targets={name}", "method=mcs-bdd")[name]["value"]
        self.assert_near(listed, exact, 1e-7)

    def test_mcs_bdd_lies_between_the_exact_and_the_classical_value(self) -> None:
        source = [DATA / "pwr/MLOCA-1.JSInp"]
        compared = analyze(source, "compare=true")
        listed = analyze(source, "method=mcs-bdd")
        self.assertEqual(listed.keys(), compared.keys())
        for name, result in listed.items():
            with self.subTest(name):
                # The file's cutoff of 1e-20 drops a little from each list.
                self.assertGreaterEqual(result["value"], compared[name]["value"] * 0.9999 - 1e-16)
                self.assertLessEqual(result["value"], compared[name]["classical"]["value"] * 1.0001)
