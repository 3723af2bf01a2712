"""Runs the main job from each form in which the product reaches a Linux user."""

import re
import shlex
import shutil
import unittest
from pathlib import Path

from outside import BUILD, ROOT, SHIPPED_PLUGINS, OutsideTest


class LinuxTest(OutsideTest):
    def check_prefix(self, prefix: Path) -> None:
        self.analyze(prefix / "bin/ftbdd", "analyze", self.model)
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
        git = ["git", "-C", "origin", "-c", "user.name=test", "-c", "user.email=test@localhost"]
        self.call(*git, "init", "--initial-branch=main")
        self.call(*git, "add", ".")
        self.call(*git, "commit", "--no-gpg-sign", "--message=Take a snapshot")
        if shutil.which("clang++"):  # it takes half of GCC's time
            self.environment.update(CC="clang", CXX="clang++")
        self.check_cmake_consumer(f"-DFTBDD_GIT_URL={origin.as_uri()}")


if __name__ == "__main__":
    unittest.main()
