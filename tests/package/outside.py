"""Tests that use the build folder FTBDD_BUILD from a place outside the checkout."""

import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("FTBDD_BUILD", ROOT / "build")).resolve()
SHIPPED_PLUGINS = ["arrangement", "depth-first", "fixed", "restart", "sifting", "weighted"]

Q = 0.1
BRIDGE_FAILS = 2 * Q**2 + 2 * Q**3 - 5 * Q**4 + 2 * Q**5

Word = str | Path


class OutsideTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory(prefix="ftbdd-")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name).resolve()
        self.model = Path(shutil.copy(ROOT / "tests/models/bridge.xml", self.folder))
        self.environment = {
            key: value
            for key, value in os.environ.items()
            if not key.startswith(("FTBDD_", "GIT_")) and key != "LD_LIBRARY_PATH"
        }

    def call(self, *words: Word, status: int = 0) -> str:
        done = subprocess.run(
            words, cwd=self.folder, env=self.environment, capture_output=True, encoding="utf-8"
        )
        self.assertEqual(done.returncode, status, f"{words}\n{done.stdout}\n{done.stderr}")
        return done.stderr if status else done.stdout

    def install(self, name: str) -> Path:
        """Installs to one prefix, and moves that to another."""
        self.call("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        return (self.folder / "first").rename(self.folder / name)

    def commit(self, folder: Path) -> None:
        git = ["git", "-C", folder, "-c", "user.name=test", "-c", "user.email=test@localhost"]
        self.call(*git, "init", "--initial-branch=main")
        self.call(*git, "add", ".")
        self.call(*git, "commit", "--no-gpg-sign", "--message=Take a snapshot")

    def check_bridge(self, value: float, cut_sets: str) -> None:
        self.assertAlmostEqual(value, BRIDGE_FAILS, delta=1e-15)
        self.assertEqual(cut_sets, "4")

    def analyze(self, *words: Word) -> Any:
        """Solves the bridge with the command that `words` begin, and returns its result."""
        report = self.call(*words, "--set", "cut_sets=true", "--format", "json")
        (result,) = json.loads(report)["results"]
        self.check_bridge(result["value"], result["cut_sets"]["count"])
        return result

    def check_example_plugin(self, prefix: Path, compiler: str, suffix: str, *ftbdd: Word) -> None:
        """Builds the installed example on the plugin header alone, and loads it through JSON."""
        example = shutil.copytree(prefix / "share/ftbdd/example-plugin", self.folder / "my plügin")
        (self.folder / "alone/ftbdd").mkdir(parents=True)
        for header in "plugin.h", "status.h":
            shutil.copy(prefix / "include/ftbdd" / header, self.folder / "alone/ftbdd")
        self.call(
            compiler, "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC",
            "-Wl,--no-undefined", "-Ialone", example / "breadth_first.c",
            "-o", example / f"breadth-first{suffix}",
        )
        command = [*ftbdd, "analyze", self.model.name, "--config", "my plügin/settings.json"]
        self.assertIn("breadth-first(reverse=false)", str(self.analyze(*command)))
        settings = example / "settings.json"
        settings.write_text(settings.read_text().replace("false", "true"))
        self.assertIn("breadth-first(reverse=true)", str(self.analyze(*command)))
