"""Fails when a binding lacks a function or a constant of ftbdd.h, or disagrees with it."""

import re
import unittest
from xml.etree import ElementTree

from c_headers import ROOT, read_interface, read_source
from declarations import generate

# Where each binding keeps its own code, and how a comment starts there.
SOURCES = {"python/ftbdd/*.py": "#", "csharp/Ftbdd/*.cs": "//", "fortran/modules/*.f90": "!"}
MACROS = {"FTBDD_API", "FTBDD_STATIC", "FTBDD_BUILDING"}


class Completeness(unittest.TestCase):
    def setUp(self) -> None:
        # Found more crudely than the generator finds them, so that it cannot overlook one.
        source = read_source()
        self.functions = set(re.findall(r"\b(ftbdd_\w+)\(", source))
        self.constants = set(re.findall(r"\bFTBDD_\w+\b(?<!_H)", source)) - MACROS

    def test_the_generator_sees_every_name(self) -> None:
        interface = read_interface()
        self.assertEqual({function.name for function in interface.functions}, self.functions)
        self.assertEqual({member[0] for members in interface.enumerations.values()
                          for member in members}, self.constants)

    def test_every_function_states_its_threading_and_ownership(self) -> None:
        headers = "".join(file.read_text("utf-8") for file in ROOT.glob("include/ftbdd/*.h"))
        stated = re.findall(r"\* (?:Exclusive|Shared|Concurrent)[^;*]*; "
                            r"(?:keeps|caller owns|lends|frees|the control stays)[^/]*/\n"
                            r"FTBDD_API [^(]*\b(ftbdd_\w+)\(", headers)
        self.assertEqual(self.functions - set(stated), set())

    def test_the_packages_have_the_version_of_the_library(self) -> None:
        def version(file: str, pattern: str) -> list[str]:
            return re.findall(pattern + r"(\d+\.\d+\.\d+)", (ROOT / file).read_text("utf-8"))

        (library,) = version("CMakeLists.txt", r"project\(ftbdd\s+VERSION ")
        self.assertEqual(version("bindings/python/pyproject.toml", r'\nversion = "'), [library])
        project = ElementTree.parse(ROOT / "bindings/csharp/Ftbdd/Ftbdd.csproj")
        self.assertEqual(project.findtext("PropertyGroup/Version"), library)

    def test_declarations_match_the_headers(self) -> None:
        stale = [path for path, text in generate().items()
                 if (ROOT / "bindings" / path).read_text("utf-8") != text]
        self.assertEqual(stale, [], "run bindings/generator/declarations.py")

    def test_every_function_is_wrapped(self) -> None:
        generated = {ROOT / "bindings" / path for path in generate()}
        for pattern, comment in SOURCES.items():
            files = set((ROOT / "bindings").glob(pattern)) - generated
            code = re.sub(comment + ".*", "", "".join(file.read_text("utf-8") for file in files))
            used = set(re.findall(r"\bftbdd_\w+", code))
            if pattern.startswith("csharp"):
                # Its SafeHandles are generated, each with the call that releases it.
                used |= {f"{handle}_destroy" for handle in read_interface().handles}
            with self.subTest(pattern):
                self.assertEqual(self.functions - used, set())


if __name__ == "__main__":
    unittest.main()
