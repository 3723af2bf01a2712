"""Generated plants, whose intervals a separate support-state program has proven."""

from typing import Any

from peers import DATA, Case, analyze, needs_data

# Each takes a few seconds at most.
TOLERANCES = {
    "plant-2.xml": 1e-9,
    "plant-3.xml": 1e-4,
    "plant-4.xml": 1e-4,
    "plant-large.xml": 1e-3,
    "plant-harsh.xml": 0.1,
}


def core_damage(file: str, *settings: str) -> dict[str, Any]:
    return analyze([DATA / "plants" / file], "targets=core-damage", *settings)["core-damage"]


@needs_data
class GeneratedPlants(Case):
    def assert_proven(self, value: float, bounds: dict[str, float], tolerance: float) -> None:
        self.assertTrue(bounds["lower"] <= value <= bounds["upper"], (value, bounds))
        self.assertLessEqual(bounds["upper"] - bounds["lower"], tolerance * value)

    def assert_overlap(self, bounds: dict[str, float], lower: str, upper: str) -> None:
        self.assertLessEqual(bounds["lower"], float(upper))
        self.assertGreaterEqual(bounds["upper"], float(lower))

    def test_the_frequency_of_core_damage(self) -> None:
        for row in self.expected("plants/expected.tsv", 5):
            with self.subTest(row["file"]):
                tolerance = TOLERANCES[row["file"]]
                result = core_damage(row["file"], f"tolerance={tolerance}")
                value = result["value"]
                bounds = {"lower": value, "upper": value} if result["exact"] else result["bounds"]
                self.assert_proven(value, bounds, tolerance)
                self.assert_overlap(bounds, row["lower"], row["upper"])

    def test_every_sequence_at_once(self) -> None:
        (row,) = (each for each in self.expected("plants/expected.tsv", 5)
                  if each["file"] == "plant-4.xml")
        results = analyze([DATA / "plants" / row["file"]], "tolerance=1e-3", "compare=true")
        total = results["core-damage"]
        self.assert_proven(total["value"], total["bounds"], 1e-3)
        self.assert_overlap(total["bounds"], row["lower"], row["upper"])
        # No cutoff was given. Sequences far below the chosen one must not drive it further down.
        self.assertAlmostEqual(total["classical"]["value"] / float(row["lower"]), 1, delta=2e-3)
        self.assertEqual(min(each["classical"]["value"] for each in results.values()), 0)

    def test_its_value_given_an_event(self) -> None:
        tolerance = 1e-3
        result = core_damage("plant-4.xml", f"tolerance={tolerance}", "importance=true")
        by_event = {each["event"]: each for each in result["importance"]}
        for row in self.expected("plants/importance.tsv", 10):
            with self.subTest(row["event"]):
                own = by_event[row["event"]]
                bounds = own["bounds"]["given_failed"]
                self.assert_proven(own["given_failed"], bounds, tolerance**0.5)
                self.assert_overlap(bounds, row["given_failed_lower"], row["given_failed_upper"])
