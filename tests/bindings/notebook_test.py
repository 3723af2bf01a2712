"""The Python binding as a notebook uses it. Expected values are closed forms."""

import io
import json
import os
import random
import signal
import tempfile
import threading
import unittest
from pathlib import Path

import numpy
import pandas
from python_test import MODELS, PUMPS, Case, pumps

import ftbdd
from ftbdd import Analysis, Connective, Control, CsvTable, EventKind, Manager, Model, Settings


def hard_model() -> Model:
    """A random DNF that no engine finishes."""
    model, chance = Model(), random.Random(1)
    events = [model.add_basic_event(f"e{at}", 0.05) for at in range(200)]
    model.add_gate("hard", Connective.OR, [a & b & c for a, b, c in
                                           (chance.sample(events, 3) for _ in range(800))])
    model.add_gate("easy", events[0] & events[1])
    return model


class Notebook(Case):
    def test_results_are_a_sequence_and_have_names(self) -> None:
        results = Analysis(Model(MODELS / "plant.xml")).run()
        self.assertTrue("core-damage" in results and "nothing" not in results)
        self.assertEqual([each.name for each in results[1:3]], ["LOOP:S2", "LOOP:S3"])
        self.assertEqual(results[::-1], list(reversed(results)))
        self.assertEqual(results.index(results["LOOP:S3"]), results.names.index("LOOP:S3"))
        self.assertTrue(results[-1] in results and results.get("nothing") is None)
        self.assertRaises(IndexError, results.__getitem__, len(results))

    def test_tables_go_into_pandas(self) -> None:
        analysis = Analysis(pumps(), {"importance": True, "cut_sets": True, "time.steps": 2})
        results = analysis.run()
        self.near(results.to_pandas().set_index("name").value["débit"], PUMPS)
        importance = pandas.DataFrame(results[0].table("importance")).set_index("event")
        self.near(importance.raw["valve"], 1 / PUMPS)
        sets = results.to_pandas("cut_sets")
        self.assertEqual((list(sets.target), list(sets.order)), (["débit"] * 2, [1, 2]))
        self.assertEqual(list(results[0].to_pandas("time").time), [0, 4380, 8760])
        self.assertRaises(ftbdd.NotFoundError, results.table, "gates")
        self.assertRaisesRegex(ValueError, "importance", results.table, "importanse")
        analysis.configure({})
        analysis.add_scenario("fire", pandas.Series({"valve": 0.5, "pump-b": 0}))
        self.near(analysis.run_scenarios().to_pandas("scenarios").value[0], 0.5)

    def test_numpy_values_are_accepted(self) -> None:
        model = Model()
        events = [model.add_basic_event(name, value) for name, value in
                  zip(numpy.array(["a", "b", "c"]), numpy.full(3, 0.5, numpy.float32))]
        model.add_event("on", EventKind.HOUSE, numpy.True_)
        model.add_gate("top", model.add_gate(None, Connective.AT_LEAST, events,
                                             min=numpy.int64(2)) & "on")
        analysis = Analysis(model, {"time.points": numpy.linspace(1, 9, 3), "gates": numpy.True_,
                                    "cut_sets.list": numpy.int32(1)})
        self.near(analysis.run()[numpy.int64(0)].value, 0.5)
        analysis.set_probability("a", numpy.True_)
        self.near(analysis.run()[0].value, 0.75)
        self.near(Manager().variable(numpy.int8(1)).probability(numpy.array([0.25])), 0.25)

    def test_operators_build_formulas(self) -> None:
        model = Model()
        a, b, c = (model.add_basic_event(name, p) for name, p in zip("abc", (0.1, 0.2, 0.3)))
        self.assertIn("(a | (b & ~c))", repr(a | b & ~c))
        model.add_gate("top", a | b & ~c)
        model.add_gate("odd", ~("a" & b) ^ c)
        results = Analysis(model).run()
        self.assertEqual(sorted(results.names), ["odd", "top"])
        self.near(results["top"].value, 0.1 + 0.9 * 0.2 * 0.7)
        self.near(results["odd"].value, 0.98 * 0.7 + 0.02 * 0.3)
        self.assertRaises(TypeError, lambda: a & 0.5)
        self.assertRaises(ValueError, lambda: a & pumps().refer("valve"))

    def test_objects_show_themselves(self) -> None:
        model = pumps()
        analysis = Analysis(model)
        results = analysis.run()
        for shown, words in ((model, "2 gates, 3 basic events"), (analysis, "8760 hours"),
                             (results, results.report().strip()), (results[0], "0.0015994, exact"),
                             (Settings({"limits.seconds": 5}), ": limits.seconds=5>")):
            self.assertIn(words, repr(shown))
        self.assertIn("&lt;table", results._repr_html_())
        results.close()
        self.assertIn("closed", repr(results))

    def test_write_goes_by_the_extension(self) -> None:
        results = Analysis(pumps(), {"importance": True}).run()
        with tempfile.TemporaryDirectory() as folder:
            def written(source, name, **options):
                source.write(Path(folder, name), **options)
                return Path(folder, name).read_text("utf-8")

            self.near(json.loads(written(results, "r.JSON"))["results"][0]["value"], PUMPS)
            self.assertIn("<html", written(results, "r.html"))
            self.assertIn(",raw,", written(results, "r.csv", table=CsvTable.IMPORTANCE))
            self.assertEqual(written(results, "r.log"), results.report())
            self.assertEqual(written(results, "t.html", format=ftbdd.Format.TEXT), results.report())
            self.assertIn("<opsa-mef", written(pumps(), "m.xml"))

    def test_the_stop_button_ends_a_run_and_keeps_what_was_found(self) -> None:
        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        for control in (None, Control()):
            analysis = Analysis(hard_model(), {"limits.seconds": 60})
            analysis.control = control
            threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
            self.assertRaises(KeyboardInterrupt, analysis.run)
            self.assertEqual(analysis.partial_results.run.integer(ftbdd.Field.RUN_STATUS),
                             ftbdd.Status.CANCELLED)
            analysis.configure({"targets": "easy"})
            self.near(analysis.run()[0].value, 0.0025)

    def test_the_self_test(self) -> None:
        record = io.BytesIO()
        ftbdd.self_test(record, ftbdd.Format.JSON)
        self.assertTrue(json.loads(record.getvalue())["passed"])


if __name__ == "__main__":
    unittest.main()
