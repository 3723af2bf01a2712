"""The one-line installs: install_test.py Pip, or NuGet."""

import shutil
import sys
import unittest
from pathlib import Path

from outside import BUILD, ROOT, OutsideTest

SKIPPED = 77
SCRIPT = """import ftbdd
ftbdd.self_test()
result = ftbdd.Analysis(ftbdd.Model("bridge.xml"), {"cut_sets": True}).run()[0]
plugin = ftbdd.Settings().list_plugins().text(ftbdd.Field.PLUGIN_PATH)
print(result.value, result.cut_set_count, plugin)
"""
PROGRAM = """using Ftbdd;
new Settings().SelfTest(Stream.Null);
using var model = new Model();
model.LoadFile("bridge.xml");
using var analysis = new Analysis(model, new Settings().Set("cut_sets", true));
Result result = analysis.Run()[0];
Console.WriteLine(FormattableString.Invariant($"{result.Value} {result.CutSetCount}"));
"""


class Pip(OutsideTest):
    """The library is not compiled again: FTBDD_BUILD names the build that the tests are of."""

    def check_install(self, source: str | Path) -> None:
        self.call(sys.executable, "-m", "venv", "my env")
        programs = self.folder / "my env/bin"
        self.environment["FTBDD_BUILD"] = str(BUILD)
        self.call(programs / "pip", "install", "--no-index", "--no-cache-dir", source)
        del self.environment["FTBDD_BUILD"]
        value, cut_sets, plugin = self.call(programs / "python", "-c", SCRIPT).split(maxsplit=2)
        self.check_bridge(float(value), cut_sets)
        self.assertTrue(Path(plugin).is_relative_to(programs.parent), plugin)
        self.analyze(programs / "ftbdd", "analyze", self.model)

    def test_the_checkout(self) -> None:
        self.check_install(ROOT)

    def test_a_wheel(self) -> None:
        self.environment["FTBDD_BUILD"] = str(BUILD)
        name = self.call(sys.executable, "-B", ROOT / "bindings/packaging/wheel_backend.py", ".")
        self.check_install(name.splitlines()[-1])

    def test_a_git_url(self) -> None:
        origin = self.folder / "origin"
        shutil.copytree(ROOT / "bindings", origin / "bindings")
        for name in "CMakeLists.txt", "pyproject.toml":
            shutil.copy(ROOT / name, origin)
        self.commit(origin)
        self.check_install(f"git+{origin.as_uri()}")


class NuGet(OutsideTest):
    def test_a_new_project(self) -> None:
        self.environment |= {"DOTNET_CLI_TELEMETRY_OPTOUT": "1", "DOTNET_NOLOGO": "1",
                             "MSBUILDDISABLENODEREUSE": "1", "UseSharedCompilation": "false"}
        self.call(ROOT / "bindings/packaging/nuget.sh", BUILD, "feed")
        # A cache of its own, which holds no earlier package of the same version.
        self.environment["NUGET_PACKAGES"] = str(self.folder / "cache")
        feed = ["--source", self.folder / "feed"]
        self.call("dotnet", "new", "console", "--no-restore", "-o", "app")
        self.call("dotnet", "add", "app", "package", "Ftbdd", *feed)
        (self.folder / "app/Program.cs").write_text(PROGRAM)
        for place, options in (("any", []), ("linux", ["-r", "linux-x64", "--no-self-contained"])):
            self.call("dotnet", "publish", "app", "-o", place, *feed, *options)
            value, cut_sets = self.call("dotnet", f"{place}/app.dll").split()
            self.check_bridge(float(value), cut_sets)


if __name__ == "__main__":
    if sys.argv[1:] == ["NuGet"] and not shutil.which("dotnet"):
        print("skipped: there is no .NET SDK")
        sys.exit(SKIPPED)
    unittest.main()
