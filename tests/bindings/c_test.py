"""Compiles the public headers, and the C code of the manual: c_test.py C_COMPILER."""

import re
import subprocess
import sys
import unittest

from c_headers import ROOT

# For each page: its header, and what its fragments take for granted.
PAGES = {
    "c-api.md": ("ftbdd.h", "ftbdd_model* model, ftbdd_results* results, ftbdd_cursor* cursor, "
                            "void (*store)(const int32_t*, int32_t, double), "
                            "ftbdd_listing* all, int32_t gate"),
    "plugins.md": ("plugin.h",
                   "const ftbdd_plugin_services* host, ftbdd_plugin_call* call, uint64_t seed"),
}


class C(unittest.TestCase):
    def compiles(self, *options: str, source: str = "") -> None:
        command = [sys.argv[1], "-fsyntax-only", "-Wall", "-pedantic", "-Werror",
                   f"-I{ROOT / 'include'}", *options]
        done = subprocess.run(command, input=source, capture_output=True, encoding="utf-8")
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_each_header_stands_alone_in_old_c_and_old_cpp(self) -> None:
        headers = [str(file) for file in ROOT.glob("include/ftbdd/*.h")]
        self.compiles("-xc", "-std=c89", *headers)
        self.compiles("-xc++", "-std=c++98", *headers)

    def test_a_host_may_also_be_a_plugin(self) -> None:
        self.compiles("-xc", "-", source='#include "ftbdd/ftbdd.h"\n#include "ftbdd/plugin.h"\n')

    def test_the_manual(self) -> None:
        for page, (header, given) in PAGES.items():
            text = (ROOT / "docs" / page).read_text("utf-8")
            fragments = re.findall(r"^```c\n(.*?)^```$", text, re.S | re.M)
            self.assertTrue(fragments, page)
            source = f'#include <stdio.h>\n#include "ftbdd/{header}"\n' + "".join(
                f"int fragment{number}({given}) {{ {{\n{code}}} return 0; }}\n"
                for number, code in enumerate(fragments))
            self.compiles("-xc", "-std=c99", "-", source=source)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
