"""The tutorial shows what the program prints."""

import re
import shlex
import shutil

from harness import ROOT, CommandLineTest


class Tutorial(CommandLineTest):
    def test_each_command_prints_what_is_shown(self) -> None:
        for name in "plant.xml", "outages.csv":
            shutil.copy(ROOT / "tests/models" / name, self.folder)
        page = (ROOT / "docs/tutorial.md").read_text("utf-8")
        shown = "".join(re.findall(r"^```console\n(.*?)^```$", page, re.S | re.M))
        steps = re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", shown, re.M)
        self.assertEqual(len(steps), page.count("\n$ "))
        for command, lines in steps:
            program, *arguments = shlex.split(command)
            if program == "cat":
                printed = (self.folder / arguments[0]).read_text()
            else:
                done = self.ftbdd(*arguments)
                printed = done.stderr + done.stdout
            pattern = r"(?:.*\n)*?".join(map(re.escape, lines.split("...\n")))
            self.assertRegex(printed, r"\A" + (pattern or r"\Z"), command)
        self.assertIn("6.85067e-06", (self.folder / "report.html").read_text("utf-8"))
        self.assertEqual((self.folder / "cut-sets.csv").read_text().count("\ncore-damage,"), 14)
