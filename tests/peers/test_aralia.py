"""The Aralia fault trees against their known probabilities."""

import csv
import unittest

from peers import DATA, analyze, needs_data


@needs_data
class Aralia(unittest.TestCase):
    def test_both_engines_give_the_known_probability(self) -> None:
        with (DATA / "aralia/expected.tsv").open() as lines:
            rows = {row["file"]: row for row in csv.DictReader(lines, delimiter="\t")}
        for file in "baobab3.xml", "das9209.xml", "das9601.xml", "edf9202.xml", "isp9605.xml":
            known = float(rows[file]["probability"])
            for engine in "bdd", "elimination":
                with self.subTest(file=file, engine=engine):
                    results = analyze([DATA / "aralia" / file], f"engine={engine}")
                    value = results[rows[file]["target"]]["value"]
                    self.assertAlmostEqual(value, known, delta=1e-9 * known)
