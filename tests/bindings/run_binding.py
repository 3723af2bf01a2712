"""Tests one binding as its user meets it: run_binding.py LANGUAGE LIBRARY_FOLDER.

In a scratch copy of the checkout, it runs the commands of the binding's page in docs/, which build
the binding and its example; then the code on that page; then the binding's own tests. Commands
in blocks marked "shell" install a package, and are tried in tests/package.
"""

import importlib.util
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SKIPPED = 77
PROGRAMS: dict[str, list[str]] = {"fortran": ["gfortran"], "csharp": ["mcs", "mono"], "python": []}
PYTHON_MODULES = ["venv", "pip", "setuptools", "wheel", "pandas"]

# 0.001 + 0.999 * 0.02 * 0.03, then the same with pump A failed.
EXAMPLE_OUTPUT = """\
no-flow = 0.001599 (diagram built)
  0.001000 valve
  0.000600 pump-a pump-b
no-flow = 0.030970 (diagram reused)
  0.030000 pump-a pump-b
  0.001000 valve
"""

GFORTRAN = "gfortran -std=f2008 -Wall -Wextra -pedantic -Werror -fcheck=all,no-array-temps"
MCS = "mcs -warnaserror -langversion:7.2 -r:System.Numerics -r:Ftbdd.Net.dll"
PYTHON = ".venv/bin/python -W error"

# For each language: the file that its page's code goes to, and how to run that and its tests.
COMMANDS = {
    "fortran": ("page.f90",
                f"{GFORTRAN} -c bindings/fortran/ftbdd.f90\n"
                f"{GFORTRAN} page.f90 ftbdd.o -Lbuild/lib -lftbdd -o page\n./page",
                f"{GFORTRAN} tests/bindings/fortran_test.f90 ftbdd.o -Lbuild/lib -lftbdd -o suite\n"
                "./suite"),
    "csharp": ("page.cs", f"{MCS} page.cs\nmono page.exe",
               f"{MCS} tests/bindings/CSharpTest.cs -out:suite.exe\nmono suite.exe"),
    "python": ("page.py", f"{PYTHON} page.py",
               f"{PYTHON} tests/bindings/python_test.py\n{PYTHON} tests/bindings/notebook_test.py"),
}


def missing_tools(language: str) -> list[str]:
    modules = PYTHON_MODULES if language == "python" else []
    return ([name for name in PROGRAMS[language] if not shutil.which(name)]
            + [name for name in modules if not importlib.util.find_spec(name)])


def code_blocks(language: str) -> tuple[str, str]:
    """The page's shell commands, and its code as one program."""
    page = (ROOT / "docs" / f"{language}.md").read_text("utf-8")
    blocks: dict[str, str] = {"sh": "", language: ""}
    for kind, text in re.findall(r"^```(\w*)\n(.*?)^```$", page, re.S | re.M):
        blocks[kind] = blocks.get(kind, "") + text
    code = blocks[language]
    if not code:
        sys.exit(f"docs/{language}.md shows no code")
    if language == "csharp":
        directive = re.compile(r"^using [\w.]+;\n", re.M)
        code = ("".join(directive.findall(code)) + "static class Page { static void Main() {\n"
                + directive.sub("", code) + "} }\n")
    return blocks["sh"], code


def run(script: str, folder: Path, environment: dict[str, str]) -> str:
    done = subprocess.run(["sh", "-ec", script], cwd=folder, env=environment, encoding="utf-8",
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)
    if done.returncode != 0:
        sys.exit(f"{script}\nfailed with status {done.returncode}:\n{done.stdout}")
    return done.stdout


def main(language: str, library_folder: str) -> None:
    if missing := missing_tools(language):
        print(f"skipped: the {language} binding needs {', '.join(missing)}")
        sys.exit(SKIPPED)
    commands, code = code_blocks(language)
    page_file, run_page, run_tests = COMMANDS[language]
    environment = {name: value for name, value in os.environ.items()
                   if name not in ("FTBDD_LIBRARY", "FTBDD_PLUGIN_PATH", "PYTHONPATH")}
    environment["PATH"] = str(Path(sys.executable).parent) + os.pathsep + environment["PATH"]

    with tempfile.TemporaryDirectory(prefix="ftbdd ") as scratch:
        folder = Path(scratch)
        for part in (f"bindings/{language}", "tests/bindings", "tests/models"):
            shutil.copytree(ROOT / part, folder / part, ignore=shutil.ignore_patterns("build"))
        (folder / "build").mkdir()
        (folder / "build/lib").symlink_to(Path(library_folder).resolve())
        (folder / page_file).write_text(code, "utf-8")

        output = run(commands, folder, environment)
        if not output.endswith(EXAMPLE_OUTPUT):
            sys.exit(f"the example printed:\n{output}\ninstead of:\n{EXAMPLE_OUTPUT}")
        environment["LD_LIBRARY_PATH"] = str(folder / "build/lib")
        print(run(run_page, folder, environment))
        print(run(run_tests, folder, environment))


if __name__ == "__main__":
    main(*sys.argv[1:])
