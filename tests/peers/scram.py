"""Runs SCRAM, and reads its reports."""

import shutil
import unittest
import xml.etree.ElementTree as ElementTree
from pathlib import Path
from typing import Any

from peers import analyze, run

MODELS = Path("/usr/share/scram/input")
SIX_DIGITS = 6e-6

needs_scram = unittest.skipUnless(
    shutil.which("scram") and MODELS.is_dir(), "SCRAM is not installed"
)


def scram(files: list[Path], *options: str) -> ElementTree.Element:
    # SCRAM ignores CCF groups unless asked.
    report = run("scram", "--probability", "true", "--ccf", "true", "--no-indent", *options, *files)
    return ElementTree.fromstring(report)


def phase_of(element: ElementTree.Element) -> list[str]:
    if "phase" not in element.attrib:
        return []
    return [f"alignment={element.get('alignment')}.{element.get('phase')}"]


class Comparison(unittest.TestCase):
    def assert_close(self, ours: float, theirs: Any) -> None:
        self.assertAlmostEqual(ours, float(theirs), delta=SIX_DIGITS * ours)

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
