"""ftbdd-mpi writes what ftbdd writes. Run by `./dev mpi --test`."""

import itertools
import os
import random
import signal
import subprocess
import time
import unittest
from pathlib import Path

from harness import BINARY, COOLING, CommandLineTest, formula, mef, sets

PROGRAM = BINARY + "-mpi"
# All ranks are on this machine, and talk through its memory.
MPIRUN = ["mpirun", "--oversubscribe", "--allow-run-as-root", "--mca", "btl", "self,vader"]


def ranks(count: int) -> list[str]:
    return [*MPIRUN, "-n", str(count), PROGRAM]


class Ranks(CommandLineTest):
    def assert_same_bytes(self, *arguments: str) -> None:
        arguments += ("--set", "threads=1", "--output")
        self.ftbdd(*arguments, "alone.json")
        expected = (self.folder / "alone.json").read_bytes()
        for count in (1, 2, 5):
            subprocess.run([*ranks(count), *arguments, f"{count}.json"], cwd=self.folder,
                           check=True, capture_output=True, timeout=120)
            self.assertEqual((self.folder / f"{count}.json").read_bytes(), expected, count)

    def scenarios(self, names: list[str], count: int) -> str:
        chance = random.Random(1)
        rows = [f"s{at},{chance.random()},{chance.choice(names)},{chance.random()}\n"
                for at in range(count)]
        return self.write("scenarios.csv", "scenario,frequency,event,value\n" + "".join(rows))

    def rooks(self, side: int) -> str:
        """Two failed squares of a board share a line: a wide elimination."""
        lines = [[f"e{a}-{b}" for b in range(side)] for a in range(side)]
        votes = [formula("atleast", *line).replace("<atleast>", '<atleast min="2">')
                 for line in [*lines, *zip(*lines)]]
        events = dict.fromkeys(itertools.chain(*lines), 0.01)
        return self.write("rooks.xml", mef({"top": formula("or", *votes)}, events))

    def test_groups_of_targets(self) -> None:
        chance = random.Random(1)
        systems = [[f"e{system}-{at}" for at in range(20)] for system in range(8)]
        gates = {f"g{at}": formula("or", *(formula("and", *chance.sample(names, 3))
                                           for _ in range(50)))
                 for at, names in enumerate(systems)}
        events = {name: chance.random() / 10 for name in itertools.chain(*systems)}
        self.assert_same_bytes("analyze", self.write("many.xml", mef(gates, events)),
                               *sets("cut_sets.list=5", "importance=true"))

    def test_samples(self) -> None:
        self.assert_same_bytes("analyze", COOLING, *sets("uncertainty.trials=20000"))

    def test_slices(self) -> None:
        self.assert_same_bytes("analyze", self.rooks(7), *sets(
            "engine=elimination", "elimination.max_width=12", "importance=true"))

    def test_scenarios(self) -> None:
        self.assert_same_bytes("what-if", self.small, "--scenarios",
                               self.scenarios(["a", "b", "c"], 3000), *sets("importance=true"))

    def test_bad_input_is_told_once(self) -> None:
        done = subprocess.run([*ranks(3), "analyze", self.write("bad.xml", "<opsa-mef>")],
                              capture_output=True, encoding="utf-8", timeout=120)
        self.assertEqual(done.returncode, 1)
        self.assertEqual(done.stderr.count("ftbdd: error"), 1)

    def test_a_failed_rank_ends_the_job_and_leaves_the_old_file(self) -> None:
        report = Path(self.write("report.json", "old"))
        arguments = ["analyze", self.hard_model(), *sets("limits.seconds=60"), "--output", report]
        before = set(self.folder.iterdir())
        with subprocess.Popen([*ranks(2), *arguments], stderr=subprocess.PIPE,
                              stdout=subprocess.DEVNULL, encoding="utf-8") as job:
            children = Path(f"/proc/{job.pid}/task/{job.pid}/children")
            while len(children.read_text().split()) < 2 and job.poll() is None:
                time.sleep(0.05)
            time.sleep(1)
            os.kill(int(children.read_text().split()[1]), signal.SIGKILL)
            message = job.communicate(timeout=50)[1]
        self.assertNotEqual(job.returncode, 0)
        self.assertIn("rank 1", message)
        self.assertEqual(report.read_text(), "old")
        self.assertEqual(set(self.folder.iterdir()), before)


if __name__ == "__main__":
    unittest.main()
