"""Compares with SCRAM, on the models that it ships and on the MEF files of the Generic PWR."""

import shutil
import tempfile
import unittest
import xml.etree.ElementTree as ElementTree
from pathlib import Path
from typing import Any

from peers import DATA, analyze, needs_data, run

MODELS = Path("/usr/share/scram/input")
SIX_DIGITS = 6e-6

FAULT_TREES = [
    "BSCU/BSCU",
    "Baobab/baobab1 Baobab/baobab1-basic-events",
    "Baobab/baobab2 Baobab/baobab2-basic-events",
    "Chinese/chinese Chinese/chinese-basic-events",
    "Chinese/chinese Chinese/high-prob",
    "Chinese/chinese Chinese/mcs_prob",
    "Chinese/chinese Chinese/mixed_mcs_prob",
    "HIPPS/HIPPS",
    "Lift/lift",
    "SmallTree/SmallTree",
    "Theatre/theatre",
    "ThreeMotor/three_motor",
    "TwoTrain/common_cause",
    "TwoTrain/substitutions",
    "TwoTrain/two_train",
    "TwoTrain/two_train_alignment",
    "ne574/ne574",
]
EVENT_TREES = [
    "EventTrees/attack",
    "EventTrees/attack EventTrees/attack_alignment",
    "EventTrees/bcd",
    "EventTrees/gas_leak/gas_leak_reactive",
    "EventTrees/gas_leak/gas_leak EventTrees/gas_leak/gas_leak_reactive",
    "ThreeMotor/three_motor ThreeMotor/event_tree",
    "TwoTrain/two_train TwoTrain/event_tree",
    "TwoTrain/two_train_alignment TwoTrain/event_tree",
]


def shipped(names: str) -> list[Path]:
    return [MODELS / f"{name}.xml" for name in names.split()]


def scram(files: list[Path], *options: str) -> ElementTree.Element:
    # SCRAM ignores CCF groups unless asked.
    report = run("scram", "--probability", "true", "--ccf", "true", "--no-indent", *options, *files)
    return ElementTree.fromstring(report)


def phase_of(element: ElementTree.Element) -> list[str]:
    if "phase" not in element.attrib:
        return []
    return [f"alignment={element.get('alignment')}.{element.get('phase')}"]


def last_name(path: str) -> str:
    return path.rsplit(".", 1)[-1]


def our_event(name: str) -> frozenset[str]:
    """The components that an event fails: several for a common cause, such as "[a b]"."""
    return frozenset(map(last_name, name.strip("[]").split()))


def their_event(element: ElementTree.Element) -> frozenset[str]:
    return frozenset(last_name(each.attrib["name"]) for each in element.iter("basic-event"))


def without_unused_gates(source: Path, copy: Path) -> Path:
    """SCRAM also solves every gate that no sequence uses, which takes it minutes."""
    document = ElementTree.parse(source)
    trees = document.findall("define-fault-tree")
    gates = {f"{tree.get('name')}.{gate.get('name')}": gate for tree in trees for gate in tree}
    pending = [each.attrib["name"] for each in document.findall("define-event-tree//gate")]
    used = set()
    while pending:
        path = pending.pop()
        if gates[path] not in used:
            used.add(gates[path])
            scope = path.split(".")[0]
            pending += [f"{scope}.{each.get('name')}" for each in gates[path].iter("gate")]
    for tree in trees:
        tree[:] = [each for each in tree if each.tag != "define-gate" or each in used]
    document.write(copy)
    return copy


@unittest.skipUnless(shutil.which("scram") and MODELS.is_dir(), "SCRAM is not installed")
class Scram(unittest.TestCase):
    def assert_close(self, ours: float, theirs: Any) -> None:
        self.assertAlmostEqual(ours, float(theirs), delta=SIX_DIGITS * ours)

    def compare_tops(self, files: list[Path], options: list[str], *settings: str) -> None:
        tops = scram(files, *options).findall("results/sum-of-products")
        self.assertTrue(tops)
        for top in tops:
            results = analyze(files, "cut_sets.list=100000", *phase_of(top), *settings)
            by_last_name = {last_name(name): each for name, each in results.items()}
            ours = by_last_name[last_name(top.attrib["name"])]
            self.assert_close(ours["value"], top.get("probability"))
            self.assertEqual(ours["cut_sets"]["count"], top.get("products"))
            self.assertEqual(
                {frozenset(map(our_event, item["events"])) for item in ours["cut_sets"]["items"]},
                {frozenset(map(their_event, product)) for product in top},
            )

    def compare_sequences(self, files: list[Path], report: ElementTree.Element) -> None:
        initiators = report.findall("results/initiating-event")
        self.assertTrue(initiators)
        for initiator in initiators:
            results = analyze(files, *phase_of(initiator))
            prefix = f"{initiator.get('name')}:"
            ours = {name: results[name]["value"] for name in results if name.startswith(prefix)}
            theirs = {prefix + each.attrib["name"]: each.get("value") for each in initiator}
            self.assertEqual(ours.keys(), theirs.keys())
            for name, value in ours.items():
                with self.subTest(sequence=name):
                    self.assert_close(value, theirs[name])

    def test_fault_trees(self) -> None:
        for names in FAULT_TREES:
            with self.subTest(names):
                self.compare_tops(shipped(names), [])

    def test_a_large_tree_with_negations_up_to_order_4(self) -> None:
        files = shipped("CEA9601/CEA9601 CEA9601/CEA9601-basic-events")
        self.compare_tops(files, ["--limit-order", "4"], "cut_sets.max_order=4")

    def test_approximations(self) -> None:
        for names in ("Chinese/chinese Chinese/chinese-basic-events", "TwoTrain/common_cause"):
            for method in ("rare-event", "mcub"):
                with self.subTest(names, method=method):
                    self.compare_tops(shipped(names), [f"--{method}"], f"method={method}")

    def test_substitutions_with_a_source(self) -> None:
        files = shipped("TwoTrain/nondeclarative_substitutions")
        self.compare_tops(files, ["--mcub"], "method=mcub")
        self.assertRaisesRegex(RuntimeError, "do not apply to exact", scram, files)
        self.assertRaisesRegex(RuntimeError, "no exact meaning", analyze, files)

    def test_event_trees(self) -> None:
        for names in EVENT_TREES:
            with self.subTest(names):
                self.compare_sequences(shipped(names), scram(shipped(names)))

    def test_both_refuse_the_incomplete_example(self) -> None:
        for tool in (scram, analyze):
            files = shipped("EventTrees/mef_example")
            self.assertRaisesRegex(RuntimeError, "ndefined gate '?F", tool, files)

    @needs_data
    def test_generic_pwr(self) -> None:
        # SCRAM takes too long over the other two valid files, FRI-MCR-1 and SGTR-1.
        for name in ("ISL-RHR-CL-1", "ISL-RHR-HL-1", "MLOCA-1"):
            with self.subTest(name), tempfile.TemporaryDirectory() as folder:
                source = DATA / f"pwr-mef/{name}.xml"
                copy = without_unused_gates(source, Path(folder) / source.name)
                self.compare_sequences([source], scram([copy], "--limit-order", "1"))

    @needs_data
    def test_both_refuse_the_pwr_file_with_an_undefined_gate(self) -> None:
        for tool in (scram, analyze):
            files = [DATA / "pwr-mef/EQK-BIN4-5.xml"]
            self.assertRaisesRegex(RuntimeError, "ndefined gate '?G3", tool, files)
