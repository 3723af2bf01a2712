"""Runs the main job from each form in which the product reaches a Linux user."""

import hashlib
import json
import platform
import re
import shlex
import shutil
import unittest
from pathlib import Path

from outside import BRIDGE_FAILS, BUILD, ROOT, SHIPPED_PLUGINS, OutsideTest, Word


class LinuxTest(OutsideTest):
    def check_prefix(self, prefix: Path) -> None:
        self.analyze(prefix / "bin/ftbdd", "analyze", self.model)
        self.assertIn("passed all", self.call(prefix / "bin/ftbdd", "self-test"))
        # Only the library of this prefix finds the plugins of this prefix.
        listed = re.findall(r"^  (/.*\.so)$", self.call(prefix / "bin/ftbdd", "plugins"), re.M)
        self.assertEqual([Path(path).stem for path in listed], SHIPPED_PLUGINS)
        self.assertTrue(all(Path(path).is_relative_to(prefix) for path in listed), listed)

    def check_consumer(self, program: Path) -> None:
        value, cut_sets = self.call(program, self.model).split()
        self.check_bridge(float(value), cut_sets)

    def check_cmake_consumer(self, *options: str) -> None:
        shutil.copytree(ROOT / "tests/package/consumer", self.folder / "consumer")
        self.call("cmake", "-S", "consumer", "-B", "built", "-G", "Ninja", *options)
        self.call("cmake", "--build", "built", "-j", "2")
        self.check_consumer(self.folder / "built/consumer")


class Installed(LinuxTest):
    def setUp(self) -> None:
        super().setUp()
        self.prefix = self.install("moved prefix")

    def test_command_line(self) -> None:
        self.check_prefix(self.prefix)

    def test_find_package(self) -> None:
        self.check_cmake_consumer(f"-DCMAKE_PREFIX_PATH={self.prefix}")

    def test_pkg_config(self) -> None:
        (description,) = self.prefix.rglob("ftbdd.pc")
        self.environment["PKG_CONFIG_PATH"] = str(description.parent)
        flags = shlex.split(self.call("pkg-config", "--cflags", "--libs", "ftbdd"))
        source = shutil.copy(ROOT / "tests/package/consumer/consumer.c", self.folder)
        self.call("cc", source, *flags, f"-Wl,-rpath,{description.parents[1]}", "-o", "consumer")
        self.check_consumer(self.folder / "consumer")

    def test_example_plugin(self) -> None:
        self.check_example_plugin(self.prefix, "cc", ".so", self.prefix / "bin/ftbdd")

    def test_python_binding(self) -> None:
        (library,) = self.prefix.rglob("libftbdd.so.1")
        self.environment["FTBDD_LIBRARY"] = str(library)
        self.call("python3", self.prefix / "share/ftbdd/bindings/python/example.py")

    def test_no_link_of_the_manual_is_dead(self) -> None:
        def anchors(page: Path) -> list[str]:
            headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
            return [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]

        links = [(page, *link) for page in self.prefix.glob("share/doc/**/*.md")
                 for link in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)",
                                        page.read_text("utf-8"))]
        self.assertGreater(len(links), 100)
        dead = [f"{page.name}: {name}#{anchor}" for page, name, anchor in links
                if not (target := page.parent / (name or page.name)).exists()
                or (anchor and anchor not in anchors(target))]
        self.assertEqual(dead, [])

    def test_the_manual_names_the_glibc_that_is_needed(self) -> None:
        symbols = self.call("objdump", "-T", self.prefix / "bin/ftbdd", *self.prefix.rglob("*.so"))
        needed = max(map(int, re.findall(r"GLIBC_2\.(\d+)", symbols)))
        (named,) = re.findall(r"need glibc 2\.(\d+)", (ROOT / "docs/building.md").read_text())
        if "bookworm" not in Path("/etc/os-release").read_text():
            self.skipTest("the manual speaks of a build on Debian 12")
        self.assertEqual(needed, int(named))

    def test_only_the_interface_is_exported(self) -> None:
        def exports(file: Path) -> list[str]:
            return self.call("nm", "--dynamic", "--defined-only", "-j", file).split()

        (library,) = self.prefix.rglob("libftbdd.so.1")
        headers = "".join(file.read_text() for file in self.prefix.glob("include/ftbdd/*.h"))
        declared = re.findall(r"^FTBDD_API [^(]*\b(ftbdd_\w+)\(", headers, re.M)
        self.assertCountEqual(exports(library), ["FTBDD_1", *(f"{f}@@FTBDD_1" for f in declared)])
        for name in SHIPPED_PLUGINS:
            plugin = library.parent / f"ftbdd-plugins/{name}.so"
            self.assertEqual(exports(plugin), ["ftbdd_plugin_entry"])


class SelfTest(LinuxTest):
    def setUp(self) -> None:
        super().setUp()
        self.prefix = self.install("prefix")
        (self.plugins,) = self.prefix.rglob("ftbdd-plugins")
        self.library = (self.plugins.parent / "libftbdd.so.1").resolve()

    def failures(self, *options: Word, status: int = 1) -> list[dict]:
        self.call(self.prefix / "bin/ftbdd", "self-test", "-o", "record.json", *options,
                  status=status)
        self.record = json.loads((self.folder / "record.json").read_text())
        self.assertEqual(self.record["passed"], status == 0)
        return [check for check in self.record["checks"] if not check["passed"]]

    def test_the_record_has_the_digests_and_the_values(self) -> None:
        self.assertEqual(self.failures(status=0), [])
        digests = {file["name"]: file["sha256"] for file in self.record["files"]}
        for file in (self.library, *self.plugins.iterdir()):
            self.assertEqual(digests[str(file)], hashlib.sha256(file.read_bytes()).hexdigest())
        self.assertIn(platform.release(), self.record["platform"]["system"])
        self.assertAlmostEqual(self.record["checks"][0]["found"], BRIDGE_FAILS, delta=1e-15)
        settings = str([check["settings"] for check in self.record["checks"]])
        for name in SHIPPED_PLUGINS:
            self.assertIn(f"/{name}.so", settings)

    def test_a_wrong_number_fails(self) -> None:
        right, wrong = (b'name="q"><float value="0.%d"' % digit for digit in (1, 2))
        self.library.write_bytes(self.library.read_bytes().replace(right, wrong))
        failed = self.failures()
        self.assertEqual({check["model"] for check in failed}, {"bridge"})
        self.assertAlmostEqual(failed[0]["found"], 2 * .2**2 + 2 * .2**3 - 5 * .2**4 + 2 * .2**5)

    def test_a_missing_or_damaged_plugin_fails(self) -> None:
        (self.plugins / "sifting.so").unlink()
        (self.plugins / "fixed.so").write_text("not a library")
        self.assertRegex(str([check["problem"] for check in self.failures()]), "fixed.*sifting")

    def test_a_setting_that_would_not_act_is_refused(self) -> None:
        self.assertIn("no meaning", self.call(self.prefix / "bin/ftbdd", "self-test", "--set",
                                              "mission_time=1", status=1))


class Packages(LinuxTest):
    def pack(self, generator: str, pattern: str) -> Path:
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-G", generator, "-B", "out")
        (package,) = self.folder.glob(f"out/{pattern}")
        shutil.rmtree(self.folder / "out/_CPack_Packages")
        return package

    def test_tarball(self) -> None:
        self.call("tar", "-xf", self.pack("TGZ", "*.tar.gz"))
        (prefix,) = self.folder.glob("ftbdd-*")
        self.check_prefix(prefix)

    def test_deb(self) -> None:
        package = self.pack("DEB", "*.deb")
        self.assertIn("libc6", self.call("dpkg-deb", "--field", package, "Depends"))
        self.call("dpkg-deb", "--extract", package, "root")
        self.check_prefix(self.folder / "root/usr")
        self.check_cmake_consumer(f"-DCMAKE_PREFIX_PATH={self.folder}/root/usr")


class Fetched(LinuxTest):
    def test_fetch_content(self) -> None:
        # A repository of the files as they are now, committed or not.
        origin = self.folder / "origin"
        for name in "cmake", "include", "lib", "plugins":
            shutil.copytree(ROOT / name, origin / name)
        shutil.copy(ROOT / "CMakeLists.txt", origin)
        self.commit(origin)
        if shutil.which("clang++"):  # it takes half of GCC's time
            self.environment.update(CC="clang", CXX="clang++")
        self.check_cmake_consumer(f"-DFTBDD_GIT_URL={origin.as_uri()}")


if __name__ == "__main__":
    unittest.main()
