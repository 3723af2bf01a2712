"""Compares with SCRAM, on the models that it ships."""

import tempfile
import xml.etree.ElementTree as ElementTree
from pathlib import Path

from peers import analyze, run
from scram import MODELS, Comparison, needs_scram, phase_of, scram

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


def last_name(path: str) -> str:
    return path.rsplit(".", 1)[-1]


def our_event(name: str) -> frozenset[str]:
    """The components that an event fails: several for a common cause, such as "[a b]"."""
    return frozenset(map(last_name, name.strip("[]").split()))


def their_event(element: ElementTree.Element) -> frozenset[str]:
    return frozenset(last_name(each.attrib["name"]) for each in element.iter("basic-event"))


def conjunction_of(order: int) -> str:
    names = [f"e{at}" for at in range(order)]
    return (
        '<opsa-mef><define-fault-tree name="all"><define-gate name="top"><and>'
        + "".join(f'<basic-event name="{name}"/>' for name in names)
        + "</and></define-gate>"
        + "".join(
            f'<define-basic-event name="{name}"><float value="0.5"/></define-basic-event>'
            for name in names
        )
        + "</define-fault-tree></opsa-mef>"
    )


@needs_scram
class Scram(Comparison):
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

    def test_scram_applies_ccf_groups_only_when_asked(self) -> None:
        files = shipped("TwoTrain/common_cause")
        self.assertNotIn("<ccf-event", run("scram", *files))
        self.assertIn("<ccf-event", run("scram", "--ccf", "true", *files))

    def test_scram_drops_cut_sets_above_order_20(self) -> None:
        for order, theirs in (20, "1"), (21, "0"):
            with self.subTest(order), tempfile.TemporaryDirectory() as folder:
                files = [Path(folder) / "all.xml"]
                files[0].write_text(conjunction_of(order), encoding="utf-8")
                [top] = scram(files).findall("results/sum-of-products")
                self.assertEqual(top.get("products"), theirs)
                self.assertEqual(analyze(files, "cut_sets=true")["top"]["cut_sets"]["count"], "1")

    def test_an_alignment_is_the_mean_of_the_phases_that_scram_gives(self) -> None:
        files = shipped("TwoTrain/two_train_alignment")
        phases = ElementTree.parse(files[0]).iter("define-phase")
        shares = {each.get("name"): float(each.attrib["time-fraction"]) for each in phases}
        tops = scram(files).findall("results/sum-of-products")
        self.assertCountEqual([top.get("phase") for top in tops], shares)
        mean = sum(shares[top.get("phase")] * float(top.attrib["probability"]) for top in tops)
        [ours] = analyze(files).values()
        self.assert_close(ours["value"], mean)

    def test_only_scram_solves_top_gates_beside_event_trees(self) -> None:
        files = shipped("TwoTrain/two_train TwoTrain/event_tree")
        tops = scram(files).findall("results/sum-of-products")
        self.assertIn("TopEvent", [top.get("name") for top in tops])
        self.assertNotIn("event", {each["scope"] for each in analyze(files).values()})
