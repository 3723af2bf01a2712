"""The Generic MHTGR, as CAFTA exports it and as a SAPHIRE project."""

import json
from typing import Any

from peers import CLASSICAL, DATA, Case, analyze, analyze_converted, needs_data, sequences_of

FTAP = DATA / "mhtgr/DEP-MFT.ftp"
PROJECT = DATA / "mhtgr-mard/MHTGR.MARD"


def after_conversion(results: dict[str, Any], target: str) -> dict[str, Any]:
    """A target with one initiator becomes a sequence of it, and no consequence."""
    if target in results:
        return results[target]
    [result] = [each for name, each in results.items() if name.endswith(":" + target)]
    return result


@needs_data
class Mhtgr(Case):
    def test_the_exact_frequencies_before_and_after_conversion(self) -> None:
        before = analyze([FTAP])
        after = analyze_converted(FTAP)
        for row in self.expected("mhtgr/expected.tsv", 32):
            with self.subTest(row["target"]):
                self.assert_exact(before[row["target"]], row["exact_frequency"])
                self.assert_exact(after_conversion(after, row["target"]), row["exact_frequency"])

    def test_the_classical_results_that_ftrex_published(self) -> None:
        rows = self.expected("mhtgr/expected.tsv", 32)
        targets = "targets=" + json.dumps([row["target"] for row in rows])
        results = analyze([FTAP], targets, *CLASSICAL, "cut_sets.cutoff=1e-10")
        for row in rows:
            with self.subTest(row["target"]):
                result = results[row["target"]]
                self.assertEqual(result["cut_sets"]["count"], row["published_cut_sets"])
                self.assert_near(result["value"], row["published_frequency"], 1e-6)

    def test_the_exact_frequencies_of_the_project(self) -> None:
        results = sequences_of(analyze([PROJECT]))
        rows = self.expected("mhtgr-mard/expected.tsv", 241)
        self.assertEqual(results.keys(), {row["target"] for row in rows})
        for row in rows:
            with self.subTest(row["target"]):
                self.assert_exact(results[row["target"]], row["exact"], 1e-6)

    def test_the_classical_frequencies_that_saphire_left_in_the_project(self) -> None:
        results = analyze([PROJECT], *CLASSICAL, "cut_sets.cutoff=1e-12")
        rows = [row for row in self.expected("mhtgr-mard/expected.tsv", 241) if row["published"]]
        self.assertEqual(len(rows), 156)
        for row in rows:
            with self.subTest(row["target"]):
                self.assert_near(results[row["target"]]["value"], row["published"], 6e-3)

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
