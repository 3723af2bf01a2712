"""Runs the command line that FTBDD names, in a folder of the test's own."""

import json
import os
import random
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BINARY = os.path.abspath(os.environ.get("FTBDD", ROOT / "build/bin/ftbdd"))
COOLING = str(ROOT / "tests/models/cooling.xml")
PLANT = str(ROOT / "tests/models/plant.xml")


def mef(gates: dict[str, str], events: dict[str, float]) -> str:
    lines = [f'<define-gate name="{name}">{body}</define-gate>' for name, body in gates.items()]
    lines += [
        f'<define-basic-event name="{name}"><float value="{value}"/></define-basic-event>'
        for name, value in events.items()
    ]
    return "\n".join(
        ['<opsa-mef><define-fault-tree name="t">', *lines, "</define-fault-tree></opsa-mef>"]
    )


def formula(connective: str, *names: str) -> str:
    arguments = "".join(name if name[0] == "<" else f'<event name="{name}"/>' for name in names)
    return f"<{connective}>{arguments}</{connective}>"


def sets(*assignments: str) -> list[str]:
    return [word for assignment in assignments for word in ("--set", assignment)]


class CommandLineTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory(prefix="ftbdd test ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        gates = {"top": formula("or", "a", formula("and", "b", "c"))}
        self.small = self.write("small.xml", mef(gates, {"a": 0.1, "b": 0.2, "c": 0.3}))

    def write(self, name: str, text: str) -> str:
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return str(path)

    def hard_model(self) -> str:
        """The gate 'easy', of value 0.25, and a random DNF 'hard' that no order makes small."""
        names = [f"e{i}" for i in range(200)]
        chance = random.Random(1)
        terms = [formula("and", *chance.sample(names, 3)) for _ in range(800)]
        gates = {"easy": formula("and", "a", "b"), "hard": formula("or", *terms)}
        return self.write("hard.xml", mef(gates, {"a": 0.5, "b": 0.5} | dict.fromkeys(names, 0.05)))

    def ftbdd(self, *arguments: str, status: int = 0) -> "subprocess.CompletedProcess[str]":
        done = subprocess.run(
            [BINARY, *arguments], capture_output=True, encoding="utf-8", cwd=self.folder
        )
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def document(self, *arguments: str, status: int = 0) -> Any:
        return json.loads(self.ftbdd(*arguments, "--format", "json", status=status).stdout)

    def assert_close(self, got: float, want: float) -> None:
        self.assertAlmostEqual(got, want, delta=1e-12 * want)
