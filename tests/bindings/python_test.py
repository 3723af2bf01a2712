"""Tests the installed Python binding. Expected values are closed forms."""

import copy
import gc
import io
import itertools
import json
import math
import os
import signal
import subprocess
import sys
import tempfile
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import ftbdd
from ftbdd import (Analysis, Connective, Control, CsvTable, EventKind, Field, Format, Item, Manager,
                   Model, Sets, Settings, Statistic, Status, StepKind)

MODELS = Path(__file__).resolve().parents[1] / "models"
PUMPS = 0.001 + 0.999 * 0.02 * 0.03


def pumps() -> Model:
    model = Model()
    model.add_gate("débit", Connective.OR, ["valve", "both"])
    model.add_gate("both", Connective.AND, ["pompe-α", "pump-b"])
    for name, probability in {"pompe-α": 0.02, "pump-b": 0.03, "valve": 0.001}.items():
        model.add_basic_event(name, probability)
    return model


def pair() -> Model:
    """Two events, both of which the gate needs."""
    model = Model()
    model.add_gate("top", Connective.AND, [model.add_basic_event(name, 0.5) for name in "ab"])
    return model


def two_stages(first: float, second: float) -> float:
    """The probability that two exponential stages have ended after 100 hours."""
    return 1 - (first * math.exp(-100 * second) - second * math.exp(-100 * first)) / (
        first - second)


class Case(unittest.TestCase):
    def near(self, value: float, expected: float) -> None:
        self.assertAlmostEqual(value, expected, delta=1e-10 * expected)


class Analyses(Case):
    def test_builds_walks_and_requantifies(self) -> None:
        analysis = Analysis(pumps(), {"cut_sets.list": 1, "importance": True})
        results = analysis.run()
        top = results["débit"]
        self.near(top.value, PUMPS)
        self.assertEqual((top.name, top.is_exact, top.is_frequency), ("débit", True, False))
        self.assertEqual((top.cut_set_count, top.numbers(Field.ORDER_COUNT)), (2, [0, 1, 1]))
        self.near(top.cut_set_value, PUMPS)
        self.assertEqual([each.events for each in top.cut_sets()], [("valve",)])
        values = {frozenset(each.events): each.value for each in top.cut_sets(Sets.ALL)}
        self.near(values[frozenset({"pompe-α", "pump-b"})], 0.0006)
        self.near(top.importance()["valve"].mif, 1 - 0.0006)
        self.near(top.importance()["valve"].raw, 1 / PUMPS)
        self.assertFalse(top.has(Field.CURVE_TIME))

        analysis.set_probability("pompe-α", 1)
        again = analysis.run()
        self.near(again[0].value, 0.001 + 0.999 * 0.03)
        self.assertEqual((results.rebuilt, again.rebuilt), (True, False))
        analysis.set_probability("valve", 0.5)
        analysis.reset_probability("pompe-α")
        self.assertEqual(list(map(analysis.get_probability, ("pompe-α", "valve"))), [0.02, 0.5])
        analysis.reset()
        self.near(analysis.run()[-1].value, PUMPS)

    def test_loads_a_file_and_swaps_plugins(self) -> None:
        model = Model(MODELS / "plant.xml")
        for plugin in ("depth-first", "weighted"):
            results = Analysis(model, {"ordering": {"plugin": plugin}}).run()
            self.near(results["LOOP:S5"].value, 0.03 * (1e-6 + (1 - 1e-6) * 1.5e-3**2))
            self.near(sum(each.value for each in results.targets), 0.03)
            self.assertIn(plugin, results["LOOP:S3"].text(Field.DIAGRAM_ORDER))
            self.assertIn("core-damage", [each.name for each in results.totals])

    def test_expressions(self) -> None:
        model = Model()
        model.add_parameter("rate", 1e-3, "hours-1")
        law = model.add_expression("exponential", model.add_named_expression("parameter", "rate"),
                                   model.add_expression("system-mission-time"))
        fans = [model.add_basic_event(f"fan-{index}", law) for index in range(3)]
        model.add_gate("top", Connective.CARDINALITY, fans, min=1, max=2)
        analysis = Analysis(model)
        analysis.set_parameter("rate", 2e-3)
        analysis.set_mission_time(100)
        self.near(analysis.run()[0].value, 3 * math.exp(-0.2) * (1 - math.exp(-0.2)))
        analysis.reset_parameter("rate")
        self.assertEqual((analysis.get_parameter("rate"), analysis.get_mission_time()), (1e-3, 100))

    def test_takes_a_model(self) -> None:
        model = pumps()
        model.set_limits({"limits.seconds": 1e-9})
        self.assertRaises(ftbdd.LimitError, model.load_file, MODELS / "plant.xml")
        model.set_limits(None)
        analysis = Analysis(model, take_model=True)
        self.assertEqual([each.numbers(Field.MODEL_GATES)
                          for each in (model.check(), analysis.list_model())], [[0], [2]])

    def test_listed_sequences(self) -> None:
        model = pumps()
        model.add_sequence("tree", "S", [~model.refer("valve"), "both"])
        model.add_initiator("I", None, 2.0)
        model.add_to_initiator_group("transients", "I", tree="tree")
        model.add_consequence("late", "I", "S")
        model.add_to_consequence_group("damage", "late")
        results = Analysis(model, {"cut_sets.prime_implicants": True}).run()
        self.near(results["damage"].value, 2 * 0.999 * 0.0006)
        self.assertIn("/valve", next(results["I:S"].cut_sets()).events)

    def test_steps_and_phases(self) -> None:
        model = pumps()
        model.add_event("isolated", EventKind.HOUSE, False)
        fails = model.add_gate(None, Connective.OR, ["isolated", "valve"])
        path = model.add_step("tree", StepKind.PATH, "failure", [
            model.add_step("tree", StepKind.COLLECT_FORMULA, None, [fails]),
            model.add_step("tree", StepKind.SEQUENCE, "S")])
        model.add_event_tree("tree", model.add_step("tree", StepKind.FORK, "flow", [path]))
        model.add_functional_event("tree", "flow")
        model.add_routine(Item.SEQUENCE, "tree", "S")
        model.add_initiator("I", "tree")
        isolate = model.add_step(None, StepKind.SET_HOUSE_EVENT, "isolated", [True])
        model.add_alignment("year", {model.add_step(None, StepKind.PATH, "test", [isolate]): 0.25,
                                     model.add_step(None, StepKind.PATH, "power"): 0.75})
        self.near(Analysis(model, {"alignment": "year"}).run()["I:S"].value, 0.25 + 0.75 * 0.001)

    def test_cut_set_lists_and_substitutions(self) -> None:
        model = pumps()
        model.add_cut_set("list", ["pompe-α", "pump-b"])
        model.add_substitution("rule", "both", ["pump-b"], "valve")
        results = Analysis(model, {"targets": ["list"], "method": "rare-event"}).run()
        self.near(results[0].value, 0.02 * 0.001)

    def test_overlays(self) -> None:
        model = pumps()
        model.add_basic_event("recovery", 0.5)
        model.add_sequence("tree", "S", ["valve"])
        model.add_initiator("I", "tree")
        model.add_flag("valve", ftbdd.Flag.EXCHANGE, replacement="pump-b", initiators="I")
        model.add_exclusion("both")
        model.add_recovery_rule("rule", ["I", "pump-?"], unwanted="valve", added=["recovery"])
        model.add_end_state("damage", "I:*")
        model.add_distribution("recovery", "uniform", 0.1, "class")
        results = Analysis(model).run()
        self.near(results["damage"].value, 0.5 * 0.03)
        self.assertEqual(results.run.number(Field.RULE_MATCHED), 1)

    def test_a_monitor(self) -> None:
        analysis = Analysis(pumps(), {"changeable": ["both"]})
        results = analysis.run()
        clone = analysis.clone()
        analysis.close()
        clone.set_flag("both", False)
        self.near(clone.run()[0].value, 0.001)
        self.assertFalse(clone.run().rebuilt)
        clone.reset_flag("both")
        self.near(clone.run()[0].value, PUMPS)
        with ThreadPoolExecutor(4) as pool:
            self.assertEqual(len(set(pool.map(lambda _: results.report(), range(200)))), 1)

    def test_batches_and_workers(self) -> None:
        analysis = Analysis(pumps())
        workers, jobs = [analysis.clone() for _ in range(2)], []

        def send(worker, job):
            jobs.append(job)
            return workers[worker].do_job(job)

        analysis.add_scenario("fire", {"p*": 1}, 0.25)
        analysis.load_scenarios_buffer(b"scenario,frequency,event,value\nflood,2,valve,0\n")
        total = analysis.run_scenarios()[0]
        self.near(total.scenarios()["flood"], 0.0006)
        self.near(total.value, 0.25 + 2 * 0.0006)
        worst = analysis.run_pairs(["pompe-α", "pump-b"], 100)[0].pairs()
        self.assertEqual([(pair.first, pair.second, pair.value) for pair in worst],
                         [("pompe-α", "pump-b", 1)])
        analysis.clear_scenarios()
        for step in range(5000):
            analysis.add_scenario(f"s{step}", {"valve": step / 5000}, 1)
        analysis.set_workers(2, send)
        self.near(analysis.run_scenarios()[0].value, 3 + 0.9994 * 4999 / 2)
        self.assertTrue(jobs)
        analysis.set_workers(1, lambda worker, job: {}["no route"])
        self.assertRaises(KeyError, analysis.run_scenarios)

    def test_reads_back_and_replaces(self) -> None:
        model = pumps()
        top = model.definitions()["débit"]
        self.assertEqual(top.connective, Connective.OR)
        self.assertEqual([(each.name, negated) for each, negated in top.arguments],
                         [("valve", False), ("both", False)])
        self.assertEqual(top.arguments[0][0].expression.number, 0.001)
        model.remove(Item.EVENT, "both")
        model.add_gate("both", Connective.OR, ["pompe-α", "pump-b"])
        self.near(Analysis(model).run()[0].value, 1 - 0.999 * 0.98 * 0.97)

    def test_groups(self) -> None:
        models = [pair() for _ in range(7)]
        both = ["a", "b"]
        models[0].add_group_table("g", both, {0: 0.9, 1: 0.03, 3: 0.07})
        models[1].add_group_by_count("g", both, [0.7, 0.2, 0.1])
        models[2].add_group_chain("g", both, [(0, 1), (1, 0), (2, 0)], [(0, 1, 0.02), (1, 2, 0.01)],
                                  by_count=True)
        models[3].add_group_load_sharing("g", both, [0.01, 0.03])
        models[4].add_group_shared_repair("g", both, failure_rate=0.1, repair_rate=0.5)
        models[5].add_group_standby("g", both, active=1, failure_rate=0.02, standby_rate=0.005)
        models[6].add_group_callback("g", both, lambda time: [1 - time / 500, 0, 0, time / 500])
        models.append(Model())
        models[7].add_gate("top", Connective.AND, both)
        models[7].add_ccf_group("g", "beta-factor", both, 0.2, {2: 0.1})
        analyses = [Analysis(model, {"mission_time": 100}) for model in models]
        models.clear()
        gc.collect()
        expected = [0.07, 0.1, two_stages(0.02, 0.01), two_stages(0.02, 0.03), 0.08 / 1.48,
                    two_stages(0.025, 0.02), 0.2, 0.02 + 0.98 * 0.18**2]
        for analysis, value in zip(analyses, expected, strict=True):
            self.near(analysis.run()[0].value, value)

    def test_documents(self) -> None:
        model = pumps()
        model.set_label(Item.EVENT, "valve", "Vanne fermée")
        model.set_attribute(Item.EVENT, "valve", "room", "R12")
        mef, tree, diagram, report = (io.BytesIO() for _ in range(4))
        model.write_mef(mef)
        self.assertIn(b'"R12"', mef.getvalue())
        model.write_dot(tree, "both")
        self.assertIn(b"pump-b", tree.getvalue())
        again = Model()
        again.load_buffer(mef.getvalue())
        self.assertIn("Vanne fermée", again.check().texts(Field.DEFINITION_LABEL))
        self.assertEqual(again.check().integer(Field.MODEL_BASIC_EVENTS), 3)

        analysis = Analysis(model, {"cut_sets": True})
        self.assertIn("valve", analysis.list_diagram("débit").texts(Field.NODE_NAME))
        analysis.write_dot(diagram, "débit")
        self.assertIn(b"valve", diagram.getvalue())
        self.assertIn("pompe-α", analysis.run().report(Format.CSV, CsvTable.CUT_SETS))
        self.near(analysis.run().to_dict()["results"][0]["value"], PUMPS)
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "résumé")
            analysis.run().write(file, Format.JSON)
            self.near(json.loads(file.read_bytes())["results"][0]["value"], PUMPS)
            file.write_text("scenario,valve,pump-b\nsound,working,0.5\n")
            Analysis(model).what_if_file(file, report)
            Analysis(model).what_if_buffer(file.read_bytes(), report)
            self.assertEqual(report.getvalue().count(b"sound,0.01"), 2)
            # Release 1.0 writes CSV unless told otherwise, whatever the file is called.
            text, document = Path(folder, "report.txt"), Path(folder, "report.json")
            Analysis(model).what_if_file(file, text)
            Analysis(model).what_if_buffer(file.read_bytes(), document)
            self.assertEqual(text.read_bytes() + document.read_bytes(), report.getvalue())

    def test_settings(self) -> None:
        settings = Settings()
        settings["mission_time"] = 1 / 3
        settings.append("targets", "1")
        with tempfile.TemporaryDirectory() as folder:
            settings.write(Path(folder, "settings.json"))
            settings = Settings()
            settings.load_file(Path(folder, "settings.json"))
        self.assertEqual(settings["mission_time"], 1 / 3)
        self.assertEqual(settings.to_dict()["targets"], ["1"])
        self.assertIn("seed", settings.list_keys().texts(Field.KEY_NAME))
        self.assertIn("sifting", settings.list_plugins().texts(Field.PLUGIN_NAME))
        settings["success"] = "delete-term"
        self.assertRaises(ftbdd.SettingsError, settings.check)


class Managers(Case):
    def test_functions_and_families(self) -> None:
        manager = Manager()
        a, b, c = map(manager.variable, (1, 2, 3))
        vote = manager.at_least(2, [a, b, c])
        self.assertEqual(vote, a.ite(b | c, b & c))
        self.assertEqual((a ^ b, vote.restrict(-1)), (a & ~b | ~a & b, b & c))
        self.assertEqual((vote.exists([1]), vote.forall([1])), (b | c, b & c))
        self.assertNotEqual(vote, manager.constant(True))
        p = [0.1, 0.2, 0.3]
        self.near(vote.probability(p), 0.02 + 0.03 + 0.06 - 2 * 0.006)
        self.near(a.probability([1, 0, 0], [1e-30, 1, 1], value=False), 1e-30)
        family = vote.minimal_cut_sets()
        self.assertEqual((family.count(), family.count(1), family.max_order), (3, 0, 2))
        self.assertEqual(sorted(sorted(each.literals) for each in family), [[1, 2], [1, 3], [2, 3]])
        [best] = family.cut_sets(p, most_probable=1)
        self.near(best.value, 0.06)
        self.assertEqual(a.ite(b, c).prime_implicants().count(), 3)
        self.assertEqual([each.literals for each in (a & ~b).significant_cut_sets([-2])], [(-2,)])

    def test_counts_pass_64_bits(self) -> None:
        manager = Manager()
        vote = manager.at_least(40, map(manager.variable, range(1, 81)))
        self.assertEqual(vote.minimal_cut_sets().count(), math.comb(80, 40))

    def test_sets_beyond_one_batch(self) -> None:
        manager = Manager()
        x = [manager.variable(number) for number in range(1, 5001)]
        f = manager.at_least(3, x[:20]) | ~manager.at_least(1, [~each for each in x[20:]])
        sets = {each.literals for each in f.minimal_cut_sets()}
        self.assertEqual(sets, {*itertools.combinations(range(1, 21), 3), tuple(range(21, 5001))})

    def test_orders_and_releases(self) -> None:
        manager = Manager({"reordering.plugin": "sifting"})
        manager.order = [1, 3, 5, 2, 4, 6]
        x = manager.variable
        f = x(1) & x(2) | x(3) & x(4) | x(5) & x(6)
        self.assertEqual((manager.order, f.node_count), ([1, 3, 5, 2, 4, 6], 14))
        manager.reorder()
        manager.collect()
        self.assertEqual((f.node_count, manager.statistic(Statistic.FUNCTIONS)), (6, 1))


class Failures(Case):
    def test_errors_leave_objects_usable(self) -> None:
        model = pumps()
        with self.assertRaisesRegex(ftbdd.InputError, r"broken\.xml:2") as caught:
            model.load_buffer(b"<opsa-mef>\n<define-gat/></opsa-mef>", "broken.xml")
        self.assertIs(caught.exception.status, Status.ERROR_INPUT)
        self.assertRaisesRegex(ftbdd.FileError, "néant", model.load_file, "néant.xml")
        self.assertRaisesRegex(ftbdd.SettingsError, "mission_time", Settings, {"mision_time": 1})
        analysis = Analysis(model)
        self.assertRaises(ftbdd.PluginError, analysis.configure, {"ordering.plugin": "absent"})
        self.assertRaisesRegex(LookupError, "nobody", analysis.set_probability, "nobody", 0.5)
        self.near(analysis.run()[0].value, PUMPS)

    def test_what_c_would_misread_is_refused(self) -> None:
        model, manager = pumps(), Manager()
        self.assertRaises(ValueError, model.refer, "valve\0b")
        self.assertRaises(ValueError, model.add_gate, "g", Connective.OR, [pair().refer("a")])
        self.assertRaises(ValueError, manager.variable, 2**32 + 1)
        self.assertRaises(ValueError, manager.variable(1).probability, [0.5], [])
        self.assertRaises(TypeError, copy.copy, model)
        model.close()
        model.close()
        self.assertRaisesRegex(ValueError, "closed", model.refer, "valve")

    def test_cancellation_keeps_what_finished(self) -> None:
        analysis = Analysis(pumps())
        analysis.control = control = Control()
        control.cancel()
        with self.assertRaises(ftbdd.CancelledError) as caught:
            analysis.run()
        partial = caught.exception.results
        self.assertEqual(partial and partial.run.integer(Field.RUN_STATUS), Status.CANCELLED)
        control.reset()
        self.near(analysis.run()[0].value, PUMPS)

    def test_a_proven_value_has_bounds(self) -> None:
        truth, given_one = 1.786181505e-4, 1.005353022e-2  # by the closed form in the model
        settings = {"engine": "bounds", "tolerance": 0.01, "importance": True}
        analysis = Analysis(Model(MODELS / "fans.xml"), settings)
        analysis.control = control = Control()
        self.assertIsNone(control.interval)
        result = analysis.run()[0]
        name, *so_far = control.interval
        self.assertEqual(name, "too-few-fans")
        for lower, upper in (result.bounds, so_far):
            self.assertTrue(lower < truth < upper)
        lower, upper = result.importance_bounds("raw")["fan-7"]
        self.assertTrue(lower < given_one / truth < upper)
        self.assertIsNone(Analysis(pumps()).run()[0].bounds)

    def test_progress_cancels(self) -> None:
        heard: list[float] = []

        def listen(phase: str, fraction: float) -> bool:
            heard.append(fraction)
            return bool(phase)

        analysis = Analysis(Model(MODELS / "cooling.xml"), {"uncertainty.trials": 10_000_000})
        analysis.control = Control(listen)
        gc.collect()
        self.assertRaises(ftbdd.CancelledError, analysis.run)
        self.assertTrue(heard and 0 <= heard[0] <= 1)
        analysis.control = Control(lambda phase, fraction: 1 / 0 > 0)
        self.assertRaises(ZeroDivisionError, analysis.run)

    def test_exceptions_come_back_from_callbacks(self) -> None:
        def law(time: float) -> list[float]:
            if time == 1:
                analysis.reset()
            if time == 2:
                signal.raise_signal(signal.SIGINT)
            return [1.0] if time == 3 else [0.75, 0, 0.25]

        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        model = pair()
        model.add_group_callback("g", ["a", "b"], law, by_count=True)
        analysis = Analysis(model, {"threads": 1})
        for time, error in enumerate((ftbdd.BusyError, KeyboardInterrupt, ValueError), 1):
            analysis.set_mission_time(time)
            self.assertRaises(error, analysis.run)
        analysis.set_mission_time(4)
        self.near(analysis.run()[0].value, 0.25)
        stream = io.BytesIO()
        stream.close()
        self.assertRaisesRegex(ValueError, "closed file", analysis.run().write, stream)

    def test_a_missing_library_is_named(self) -> None:
        done = subprocess.run([sys.executable, "-c", "import ftbdd; ftbdd.version()"], text=True,
                              env={**os.environ, "FTBDD_LIBRARY": "absent.so"}, capture_output=True)
        self.assertRegex(done.stderr, "cannot load the ftbdd library.*absent.so")
        self.assertRegex(ftbdd.version(), r"^1\.\d+\.\d+$")


if __name__ == "__main__":
    unittest.main()
