"""Sparse scenarios, pairs, and orders that are kept."""

import csv
import json

from harness import PLANT, CommandLineTest, formula, mef, sets
from jsonschema import Draft7Validator


class Batches(CommandLineTest):
    def test_sparse_scenarios_have_a_weighted_total(self) -> None:
        fires = self.write("fires.csv", "Scenario,Frequency,Event,Value\nroom 1,0.5,b,\n,,c,0.5\n"
                                        "room 2,0.25,?,working\nquiet,2,,\n")
        arguments = ("what-if", self.small, "--scenarios", fires, *sets("importance=true"))
        report = self.document(*arguments)
        for row, value in zip(report["scenarios"], (0.55, 0, 0.154), strict=True):
            self.assert_close(row["results"][0]["value"], value)
        (total,) = report["weighted_totals"]
        self.assert_close(total["value"], 0.5 * 0.55 + 2 * 0.154)
        table = self.ftbdd(*arguments, "--format", "csv", "--table", "importance").stdout
        (row,) = (row for row in csv.DictReader(table.splitlines()) if row["event"] == "a")
        self.assert_close(float(row["mif"]), 0.5 * 0.5 + 2 * 0.94)

    def test_a_bad_scenario_has_its_line(self) -> None:
        for rows, words in (("s,1,zz,1", "2: .*'zz'"), ("s,1,z*,1", "2: .*matches no"),
                            ("s,-1,a,1", "2: .*frequency"), ("s,1,a,1\ns,2,b,1", "3: .*frequency"),
                            ("s,1,a,1\ns,,a,0", "2: .*two different"), ("s,1,top,.5", "2: .*top")):
            table = self.write("bad.csv", f"scenario,frequency,event,value\n{rows}\n")
            failure = self.ftbdd("what-if", self.small, "--scenarios", table, status=1)
            self.assertRegex(failure.stderr, "bad.csv:" + words)

    def test_an_event_keeps_a_column_that_bears_its_name(self) -> None:
        model = self.write("m.xml", mef({"top": formula("and", "event", "frequency")},
                                        {"event": 0.1, "frequency": 0.2}))
        table = self.write("s.csv", "scenario,event,frequency\none,failed,0.5\n")
        (row,) = self.document("what-if", model, "--scenarios", table)["scenarios"]
        self.assert_close(row["results"][0]["value"], 0.5)

    def test_pairs(self) -> None:
        report = self.document("pairs", self.small, "--component", "*", "--factor", "5")
        Draft7Validator(json.loads(self.ftbdd("schema", "results").stdout)).validate(report)
        pairs = report["results"][0]["pairs"]
        self.assertEqual({(pair["first"], pair.get("second")) for pair in pairs},
                         {("a", None), ("b", "c")})
        self.assert_close(pairs[0]["ratio"], 1 / 0.154)


class Orders(CommandLineTest):
    def far_pairs(self, count: int) -> str:
        """Small only if each a stands beside its b, and a depth-first walk meets all a first."""
        pairs = [formula("and", f"a{at}", f"b{at}") for at in range(count)]
        every = [formula("and", *(f"{letter}{at}" for at in range(count)), letter)
                 for letter in "ab"]
        events = {f"{letter}{at}": 0.1 for letter in "ab" for at in ["", *range(count)]}
        return self.write("far.xml", mef({"top": formula("xor", formula("or", *every),
                                                         formula("or", *pairs))}, events))

    def diagram(self, model: str, *assignments: str) -> dict:
        report = self.document("analyze", model, *sets("engine=bdd", *assignments))
        return report["results"][0]["diagram"] | {"value": report["results"][0]["value"]}

    def test_a_list_is_followed_and_new_events_find_a_place(self) -> None:
        model = self.far_pairs(12)
        apart = self.write("apart.txt", "".join(f"{x}{at}\n" for x in "ab" for at in range(12)))
        beside = self.write("beside.txt", "".join(f"a{at}\nb{at}\n" for at in range(11)) + "old\n")
        large, small = (
            self.diagram(model, "ordering.plugin=fixed", f"ordering.options.file={each}")
            for each in (apart, beside))
        self.assertGreater(large["nodes"], 2 ** 12)
        self.assertLess(small["nodes"], 500)
        self.assert_close(small["value"], large["value"])
        self.ftbdd("analyze", model, *sets("ordering.plugin=fixed", "ordering.options.file=no"),
                   status=1)

    def test_the_order_that_won_is_used_again(self) -> None:
        for model in (self.far_pairs(12), PLANT):
            self.ftbdd("analyze", model, *sets("engine=bdd"), "--table", "order", "-o", "order.csv")
            won = self.diagram(model)
            for assignments in (["ordering.plugin=fixed", "ordering.options.file=order.csv"],
                                [f"ordering.plugin={won['order']}"]):
                self.assertEqual(self.diagram(model, *assignments)["nodes"], won["nodes"])
