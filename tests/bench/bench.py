#!/usr/bin/env python3
"""Measures ftbdd beside SCRAM and BuDDy. Run it through ./dev bench, on an idle machine."""

import argparse
import csv
import importlib
import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import models
import monitor
import plants
import rules

ROOT = Path(__file__).resolve().parents[2]
CLASSICAL = ["success=delete-term", "method=mcub", "cut_sets.list=0"]
PROVEN = "tolerance=1e-4"


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str

    def first_result(self):
        return json.loads(self.output)["results"][0]


def run_once(command, allowed=(0,)):
    """Times a whole process. GNU time reports its peak memory without this script's own."""
    with tempfile.NamedTemporaryFile("r") as peak, tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        done = subprocess.run(["/usr/bin/time", "-f", "%M", "-o", peak.name, *map(str, command)],
                              stdout=output, stderr=subprocess.PIPE, text=True)
        seconds = time.perf_counter() - start
        if done.returncode not in allowed:
            sys.exit(f"{' '.join(map(str, command))} failed: {done.stderr}")
        output.seek(0)
        return Run(seconds, int(peak.read().split()[-1]) / 1024, output.read())


def table(heading, columns, rows):
    print(f"\n## {heading}\n\n| " + " | ".join(columns) + " |\n|" + "---|" * len(columns))
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)


class Bench:
    def __init__(self, options, scratch):
        self.data = options.data
        self.programs = options.build / "bin"
        self.scratch = scratch
        self.yardstick = None

    def analyze(self, files, settings=(), targets=(), repeats=3, allowed=(0,)):
        command = [self.programs / "ftbdd", "analyze", *files, "--format", "json"]
        command += [word for setting in settings for word in ("--set", setting)]
        command += [word for target in targets for word in ("--target", target)]
        runs = [run_once(command, allowed) for _ in range(repeats)]
        return sorted(runs, key=lambda each: each.seconds)[repeats // 2]

    def expected(self, name):
        with (self.data / name).open() as lines:
            return list(csv.DictReader(lines, delimiter="\t"))

    def trees(self):
        return [self.data / "aralia" / row["file"] for row in self.expected("aralia/expected.tsv")]

    def aralia(self):
        pairs = {tree.stem: (self.analyze([tree]),
                             run_once(["scram", "--probability", "true", "-l", "1", tree]))
                 for tree in self.trees()}
        self.yardstick = sum(peer.seconds for _, peer in pairs.values())
        ratios = {name: peer.seconds / ours.seconds for name, (ours, peer) in pairs.items()}
        table("Aralia: exact probability", ["Tree", "ms", "SCRAM ms", "Ratio", "MB", "SCRAM MB"],
              ([name, f"{1e3 * ours.seconds:.1f}", f"{1e3 * peer.seconds:.0f}",
                f"{ratios[name]:.1f}", f"{ours.megabytes:.0f}", f"{peer.megabytes:.0f}"]
               for name, (ours, peer) in pairs.items()))
        total = sum(ours.seconds for ours, _ in pairs.values())
        print(f"\nTotal {total:.2f} s against {self.yardstick:.1f} s; geometric mean of the ratios "
              f"{statistics.geometric_mean(ratios.values()):.1f}, least {min(ratios.values()):.1f}")

    def suite_row(self, name, runs):
        seconds = sum(each.seconds for each in runs)
        share = f"1/{self.yardstick / seconds:.0f}" if self.yardstick else "-"
        return [name, f"{seconds:.2f}", share, f"{max(each.megabytes for each in runs):.0f}"]

    def shuffled_runs(self):
        for tree, row in zip(self.trees(), self.expected("aralia/expected.tsv")):
            models.write_shuffled(tree, self.scratch / "shuffled.xml", 1)
            run = self.analyze([self.scratch / "shuffled.xml"])
            if not math.isclose(run.first_result()["value"], float(row["probability"]),
                                rel_tol=1e-9):
                sys.exit(f"{tree.name} has another value when shuffled")
            yield run

    def suites(self):
        pwr = sorted((self.data / "pwr").glob("*.JSInp"))
        mhtgr = [self.data / "mhtgr/DEP-MFT.ftp"]
        sequences = [row["target"] for row in self.expected("mhtgr/expected.tsv")]
        everything = ["cut_sets.list=0", "importance=true"]
        suites = {
            "Aralia, shuffled": lambda: list(self.shuffled_runs()),
            "Aralia, counts and importance":
                lambda: [self.analyze([tree], everything) for tree in self.trees()],
            "PWR file by file, exact": lambda: [self.analyze([plant]) for plant in pwr],
            "PWR file by file, classical at 1e-20":
                lambda: [self.analyze([plant], [*CLASSICAL, "cut_sets.cutoff=1e-20"])
                         for plant in pwr],
            "PWR as one model, exact": lambda: [self.analyze(pwr)],
            "PWR as one model, classical at 1e-20":
                lambda: [self.analyze(pwr, [*CLASSICAL, "cut_sets.cutoff=1e-20"])],
            "PWR as one model, the total with cut sets and importance":
                lambda: [self.analyze(pwr, ["cut_sets=true", "importance=true"], ["total"])],
            "PWR as one model, every result with cut sets and importance":
                lambda: [self.analyze(pwr, ["cut_sets=true", "importance=true"])],
            "MHTGR, exact": lambda: [self.analyze(mhtgr, [], sequences)],
            "MHTGR, classical at 1e-10":
                lambda: [self.analyze(mhtgr, [*CLASSICAL, "cut_sets.cutoff=1e-10"], sequences)],
        }
        table("Suites", ["Work", "s", "Of SCRAM's Aralia total", "Peak MB"],
              (self.suite_row(name, runs()) for name, runs in suites.items()))

    def kernel_row(self, file, plugin, options):
        run = run_once([self.programs / "bench_kernel", self.data / file, plugin, options])
        operations, ours, theirs = map(float, run.output.split())
        return [Path(file).stem, plugin, f"{operations:.0f}", f"{1e3 * ours:.1f}",
                f"{1e3 * theirs:.1f}", f"{theirs / ours:.1f}"]

    def kernel(self):
        cases = [("aralia/das9701.xml", "arrangement", "{}"),
                 ("aralia/cea9601.xml", "depth-first", "{}"),
                 ("aralia/edf9204.xml", "depth-first", "{}"),
                 ("aralia/edf9203.xml", "depth-first", "{}")]
        table("Kernel: same order, same operations",
              ["Model", "Order", "Operations", "ms", "BuDDy ms", "Ratio"],
              (self.kernel_row(*case) for case in cases))

    def modular(self, events, uncertain=False):
        path = self.scratch / f"modular-{events}-{uncertain}.xml"
        models.write_modular(path, events, uncertain)
        return path

    def growth(self):
        runs = {f"{events:,} events": self.analyze([self.modular(events)], repeats=5)
                for events in (1_000, 10_000, 100_000)}
        tree, groups = self.modular(200 * models.EVENTS_PER_SYSTEM), self.scratch / "groups.json"
        models.write_groups(groups, 200)
        runs["4,000 events"] = self.analyze([tree], repeats=9)
        runs["the same with 200 groups of four"] = self.analyze([tree, groups], repeats=9)
        table("Growth on generated modular models", ["Model", "ms", "Peak MB"],
              ([name, f"{1e3 * run.seconds:.1f}", f"{run.megabytes:.0f}"]
               for name, run in runs.items()))

    def sampling_row(self, name, file, trials):
        rates = [trials / self.analyze([file], [f"uncertainty.trials={trials}",
                                                f"threads={threads}"]).seconds
                 for threads in (1, os.cpu_count())]
        return [name, *(f"{rate:,.0f}" for rate in rates)]

    def sampling(self):
        cases = [("cooling.xml", ROOT / "tests/models/cooling.xml", 200_000),
                 ("1,000 lognormal events", self.modular(1_000, True), 10_000)]
        table("Uncertainty: samples per second", ["Model", "One thread", "All threads"],
              (self.sampling_row(*case) for case in cases))

    def requantify_row(self, file, engine):
        run = run_once([self.programs / "bench_requantify", self.data / file, engine])
        nodes, first, later = map(float, run.output.split())
        return [Path(file).stem, engine, f"{nodes:,.0f}", f"{1e3 * first:.1f}",
                f"{1e3 * later:.3f}"]

    def requantify(self):
        files = ["aralia/baobab1.xml", "aralia/das9701.xml", "pwr/TRANS-1.JSInp",
                 "aralia/cea9601.xml"]
        cases = [*((file, "bdd") for file in files), (files[-1], "elimination")]
        table("Re-quantification",
              ["Model", "Engine", "Nodes", "First run ms", "After a change ms"],
              (self.requantify_row(*case) for case in cases))

    def library(self):
        os.environ["FTBDD_LIBRARY"] = str(self.programs.parent / "lib/libftbdd.so")
        sys.path.append(str(ROOT / "bindings/python"))
        return importlib.import_module("ftbdd")

    def monitor(self):
        ftbdd = self.library()
        model = ftbdd.Model(*sorted((self.data / "pwr").glob("*.JSInp")))
        events = monitor.maintenance_events(model)
        cases = {"Value": {}, "With importance": {"importance": True},
                 "With 20 cut sets": {"cut_sets.list": 20},
                 "Value, by changeable flags": {"changeable": events}}
        table("The PWR's total, after two maintenance events change",
              ["Work", "First run s", "Median update ms", "Longest ms", "Clone ms"],
              (monitor.update_row(name, ftbdd.Analysis(model, {"targets": "total", **settings}),
                                  events, "changeable" in settings)
               for name, settings in cases.items()))
        everything = {"targets": "total", "importance": True, "cut_sets.list": 20}
        table("Memory, with importance and 20 cut sets", ["Updates", "Resident MB"],
              monitor.memory_rows(ftbdd.Analysis(model, everything), events))

    def cluster(self):
        pwr, scenarios = sorted((self.data / "pwr").glob("*.JSInp")), self.scratch / "fires.csv"
        monitor.write_scenarios(scenarios, monitor.maintenance_events(self.library().Model(*pwr)),
                                10_000)
        work = ["what-if", *pwr, "--target", "total", "--scenarios", scenarios, "--format", "csv"]
        commands = {f"ftbdd, threads={count}": [self.programs / "ftbdd", *work,
                                                "--set", f"threads={count}"] for count in (1, 2)}
        if (self.programs / "ftbdd-mpi").exists():
            commands |= {f"ftbdd-mpi -n {count}, threads=1":
                         ["mpirun", "--allow-run-as-root", "-n", count, self.programs / "ftbdd-mpi",
                          *work, "--set", "threads=1"] for count in (1, 2)}
        table("10,000 scenarios of the PWR's total", ["Program", "s"],
              ([name, f"{statistics.median(run_once(command).seconds for _ in range(3)):.1f}"]
               for name, command in commands.items()))

    def generated_plant(self, trains=4, systems=24, initiators=12):
        path = self.scratch / f"plant-{trains}-{systems}-{initiators}.xml"
        sizes = ["--trains", trains, "--systems", systems, "--initiators", initiators, "--seed", 1]
        path.write_text(run_once([sys.executable, self.data.parent / "tools/make-plant",
                                  *sizes]).output)
        return path

    def plant_row(self, name, file, *settings):
        settings = ["targets=core-damage", "limits.seconds=120", *(settings or [PROVEN])]
        run = self.analyze([file], settings, repeats=1, allowed=(0, 3))
        found = json.loads(run.output)
        result = next(each for each in found["results"] + found["totals"]
                      if each["name"] == "core-damage")
        bounds = result.get("bounds")
        width = f"{1 - bounds['lower'] / bounds['upper']:.1e}" if bounds else "-"
        return [name, f"{file.read_text().count('<define-basic-event'):,}", width,
                f"{run.seconds:.1f}", f"{run.megabytes:.0f}"]

    def reshaped_plant(self, reshape):
        path = self.scratch / f"{reshape.__name__}.xml"
        plants.write_reshaped(self.generated_plant(), path, reshape)
        return path

    def plants(self):
        public = {name: self.data / f"plants/plant-{name}.xml"
                  for name in ("3", "4", "large", "harsh")}
        shuffled = self.scratch / "shuffled.xml"
        models.write_shuffled(public["4"], shuffled, 1, {"core-damage"})
        cases = {
            "Public plants": [
                *((f"plant-{name}", public[name]) for name in ("3", "4", "large")),
                ("plant-harsh, to 1e-2", public["harsh"], "tolerance=1e-2"),
                ("plant-4, renamed and shuffled", shuffled),
                ("plant-4, every sequence and total", public["4"], PROVEN, "targets=null"),
                ("plant-4, to 1e-6", public["4"], "tolerance=1e-6"),
                ("plant-4, with importance", public["4"], PROVEN, "importance=true"),
                *((f"plant-4, classical at {cutoff}", public["4"], *CLASSICAL,
                   f"cut_sets.cutoff={cutoff}") for cutoff in ("1e-12", "1e-14")),
                ("plant-4, mcs-bdd at 1e-12", public["4"], "method=mcs-bdd",
                 "cut_sets.cutoff=1e-12")],
            "Growth from 4 trains, 24 systems and 12 initiators": [
                (f"{count} {size}", self.generated_plant(**{size: count}))
                for size, counts in (("systems", (12, 24, 48, 96)), ("initiators", (3, 48, 96)),
                                     ("trains", (2, 3, 5, 6))) for count in counts],
            "Other shapes": [
                ("A single top", self.reshaped_plant(plants.as_single_top)),
                ("Systems feeding one another", self.reshaped_plant(plants.with_feeding_systems)),
                ("Two units on one site", self.reshaped_plant(plants.as_two_units)),
                ("8 systems and 40 initiators, every sequence and total",
                 self.generated_plant(systems=8, initiators=40), PROVEN, "targets=null")],
        }
        for heading, rows in cases.items():
            table(f"{heading}: core damage, to 1e-4 unless named",
                  ["Model", "Events", "Width", "s", "Peak MB"],
                  (self.plant_row(*row) for row in rows))

    def rules(self):
        plant = self.data / "plants/plant-4.xml"
        classical = [*CLASSICAL, "cut_sets.cutoff=1e-12"]
        listed = self.analyze([plant], [*classical, "cut_sets.list=5000"], ["core-damage"], 1)
        runs = {"No rules": self.analyze([plant], classical, ["core-damage"], 5)}
        for name, may_raise in (("2,000 that delete or recover", False),
                                ("2,000, of which a tenth raise a set tenfold", True)):
            overlay = self.scratch / "rules.json"
            rules.write_rules(plant, listed.first_result()["cut_sets"], overlay, 2000, may_raise)
            runs[name] = self.analyze([plant, overlay], classical, ["core-damage"], 5)
        table("Rules on plant-4: classical core damage at 1e-12", ["Work", "Value", "s", "Peak MB"],
              ([name, f"{run.first_result()['value']:.4e}", f"{run.seconds:.2f}",
                f"{run.megabytes:.0f}"] for name, run in runs.items()))

    def elimination(self):
        rows = run_once([self.programs / "bench_products"]).output.splitlines()
        table("Elimination against the machine, on one thread", ["Work", "Rate", "Unit"],
              (row.split("\t") for row in rows))

    def hard_row(self, name, file, *settings):
        run = self.analyze([file], settings)
        result = run.first_result()
        return [name, f"{result['value']:.6e}", "exact" if result["exact"] else "proven",
                f"{run.seconds:.2f}", f"{run.megabytes:.0f}"]

    def hard(self):
        nus, zz = self.data / "aralia/nus9601.xml", self.data / "hard/zz831.xml"
        cases = [("nus9601", nus), ("with importance", nus, "importance=true"),
                 ("in 300 MB", nus, "limits.memory_mb=300"),
                 ("in 40 MB", nus, "limits.memory_mb=40"), ("on one thread", nus, "threads=1"),
                 ("with 12 cut sets", nus, "cut_sets.list=12", "tolerance=0.01"),
                 ("zz831", zz), ("with importance", zz, "importance=true")]
        for tree in sorted((self.data / "synthetic").glob("*.xml")):
            cases += [(tree.stem, tree, PROVEN),
                      ("with importance", tree, PROVEN, "importance=true")]
        table("Hard trees; the generated ones to 1e-4", ["Tree", "Value", "Is", "s", "Peak MB"],
              (self.hard_row(*case) for case in cases))


def main():
    public = ["aralia", "suites", "kernel", "requantify", "plants", "rules", "hard", "monitor",
              "cluster"]
    sections = [*public, "growth", "sampling", "elimination"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(sections))
    parser.add_argument("--data", type=Path, default=ROOT.parent / "shared/data",
                        help="the folder of the public models")
    parser.add_argument("--build", type=Path,
                        default=Path(os.environ.get("FTBDD_BUILD", ROOT / "build")))
    options = parser.parse_args()
    if unknown := set(options.sections) - set(sections):
        parser.error(f"unknown section {unknown.pop()}")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options, Path(scratch))
        for section in options.sections or sections:
            if section in public and not options.data.is_dir():
                print(f"\nSkipped {section}: the public models are not in {options.data}")
            else:
                getattr(bench, section)()


if __name__ == "__main__":
    main()
