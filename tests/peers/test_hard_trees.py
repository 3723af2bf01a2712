"""The two public fault trees that have no small BDD."""

import xml.etree.ElementTree as ElementTree
from functools import cache
from typing import Any

from peers import DATA, Case, analyze, needs_data

FILES = {"nus9601.xml": DATA / "aralia/nus9601.xml", "zz831.xml": DATA / "hard/zz831.xml"}


@cache
def with_importance(file: str) -> dict[str, Any]:
    [result] = analyze([FILES[file]], "importance=true").values()
    return result


def occurs(top: str, formulas: dict[str, ElementTree.Element], failed: set[str]) -> bool:
    """Evaluates a tree whose gates are each one and, or or atleast."""

    @cache
    def holds(name: str) -> bool:
        if name not in formulas:
            return name in failed
        formula = formulas[name]
        least = {"and": len(formula), "or": 1}.get(formula.tag) or int(formula.attrib["min"])
        return sum(holds(each.attrib["name"]) for each in formula) >= least

    return holds(top)


@needs_data
class HardTrees(Case):
    def test_nus9601_has_its_nine_published_digits(self) -> None:
        self.assertEqual(f"{with_importance('nus9601.xml')['value']:.8e}", "9.94453321e-06")

    def test_the_probability_and_its_value_given_an_event(self) -> None:
        for row in self.expected("hard/expected.tsv", 11):
            with self.subTest(row["file"], event=row["event"]):
                result = with_importance(row["file"])
                self.assert_exact(result, row["value"])
                [own] = [each for each in result["importance"] if each["event"] == row["event"]]
                self.assert_near(own["given_failed"], row["given_failed"], 1e-9)

    def test_the_leading_cut_sets_of_nus9601_are_minimal_cut_sets(self) -> None:
        source = FILES["nus9601.xml"]
        result = analyze([source], "method=rare-event", "cut_sets.cutoff=1e-8")["r1"]
        sets = {frozenset(item["events"]) for item in result["cut_sets"]["items"]}
        # As release 1.0 found. Every event has the probability 0.01.
        self.assertEqual(sorted(map(len, sets)), 10 * [3] + 2 * [4])
        self.assert_near(result["value"], 1.002e-5, 1e-12)
        gates = ElementTree.parse(source).iter("define-gate")
        formulas = {gate.attrib["name"]: gate[0] for gate in gates}
        for events in map(set, sets):
            with self.subTest(sorted(events)):
                self.assertTrue(occurs("r1", formulas, events))
                for event in events:
                    self.assertFalse(occurs("r1", formulas, events - {event}))
