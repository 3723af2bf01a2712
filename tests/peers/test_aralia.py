"""The Aralia fault trees against their known probabilities and counts of cut sets."""

from peers import DATA, Case, analyze, needs_data

TOO_WIDE_TO_ELIMINATE = {"das9701.xml", "edf9203.xml"}
# Their modules have one gate each, which leaves nothing to eliminate.
ALL_MODULES = {"das9205.xml", "das9209.xml"}


@needs_data
class Aralia(Case):
    def test_the_probability_and_the_number_of_cut_sets(self) -> None:
        for row in self.expected("aralia/expected.tsv", 42):
            with self.subTest(row["file"]):
                result = analyze([DATA / "aralia" / row["file"]], "cut_sets.list=0")[row["target"]]
                self.assert_exact(result, row["probability"])
                self.assertEqual(result["cut_sets"]["count"], row["cut_sets"])

    def test_the_probability_by_elimination(self) -> None:
        rows = self.expected("aralia/expected.tsv", 42)
        rows = [row for row in rows if row["file"] not in TOO_WIDE_TO_ELIMINATE]
        self.assertEqual(len(rows), 40)
        for row in rows:
            with self.subTest(row["file"]):
                results = analyze([DATA / "aralia" / row["file"]], "engine=elimination")
                result = results[row["target"]]
                self.assert_exact(result, row["probability"], 5e-13)
                is_eliminated = result["diagram"]["order"].startswith("elimination")
                self.assertEqual(is_eliminated, row["file"] not in ALL_MODULES)
