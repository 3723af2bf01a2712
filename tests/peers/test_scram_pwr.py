"""Compares with SCRAM, on the MEF files of the Generic PWR."""

import tempfile
import xml.etree.ElementTree as ElementTree
from pathlib import Path

from peers import DATA, analyze, needs_data
from scram import Comparison, needs_scram, scram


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


@needs_data
@needs_scram
class ScramOnPwr(Comparison):
    def test_generic_pwr(self) -> None:
        # SCRAM takes too long over the other two valid files, FRI-MCR-1 and SGTR-1.
        for name in ("ISL-RHR-CL-1", "ISL-RHR-HL-1", "MLOCA-1"):
            with self.subTest(name), tempfile.TemporaryDirectory() as folder:
                source = DATA / f"pwr-mef/{name}.xml"
                copy = without_unused_gates(source, Path(folder) / source.name)
                self.compare_sequences([source], scram([copy], "--limit-order", "1"))

    def test_both_refuse_the_pwr_file_with_an_undefined_gate(self) -> None:
        for tool in (scram, analyze):
            files = [DATA / "pwr-mef/EQK-BIN4-5.xml"]
            self.assertRaisesRegex(RuntimeError, "ndefined gate '?G3", tool, files)
