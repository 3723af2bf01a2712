"""Checks that folders depend on each other one way, and that clients see only public headers."""

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

# A folder of lib/ may include itself and those before it.
LAYERS = (
    "support dd model formats logic settings plugin_host engines cutsets studies methods "
    "analysis manager report self_test api"
).split()

# Each subfolder of these is known only to itself and to the one file that lists them all.
LISTED_BY = {"engines": "portfolio.cpp", "methods": "table.cpp"}
# But others build diagrams of their own with the BDD engine's orders and builder.
SHARED = Path("lib/engines/bdd")

INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')


def included(source: Path) -> Iterator[tuple[int, Path]]:
    """The project's own files that a source includes, each with the line that does so."""
    folders = [source.parent, ROOT / "include", ROOT / "lib", ROOT / "plugins", ROOT]
    for number, line in enumerate(source.read_text(encoding="utf-8").splitlines(), 1):
        if match := INCLUDE.match(line):
            found = [folder / match[1] for folder in folders if (folder / match[1]).is_file()]
            if found and found[0].resolve().is_relative_to(ROOT):
                yield number, found[0].resolve().relative_to(ROOT)


def visible_from(source: Path) -> list[str]:
    top, folder = source.parts[:2]
    if top == "lib":
        below = LAYERS[: LAYERS.index(folder) + 1] if folder in LAYERS else []
        return ["include", *(f"lib/{layer}" for layer in below)]
    if top == "plugins":
        return ["include/ftbdd/plugin.h", "plugins/common", f"plugins/{folder}"]
    return ["include", f"{top}/{folder}"]


def is_private(header: Path, source: Path) -> bool:
    if len(header.parts) < 4 or header.parts[0] != "lib" or header.parts[1] not in LISTED_BY:
        return False
    table = header.parents[1] / LISTED_BY[header.parts[1]]
    return header.parent not in (SHARED, source.parent) and source != table


def python_cycles() -> Iterator[str]:
    imports = {module.stem: re.findall(r"^\s*from \.(\w+) import", module.read_text("utf-8"), re.M)
               for module in (ROOT / "bindings/python/ftbdd").glob("*.py")}
    try:
        graphlib.TopologicalSorter(imports).prepare()
    except graphlib.CycleError as cycle:
        yield f"bindings/python/ftbdd: imports go in a circle: {' -> '.join(cycle.args[1])}"


def faults() -> Iterator[str]:
    yield from python_cycles()
    for top in ("include", "lib", "plugins", "bindings"):
        for path in sorted((ROOT / top).rglob("*")):
            if path.suffix not in (".c", ".h", ".cpp", ".hpp"):
                continue
            source = path.relative_to(ROOT)
            visible = visible_from(source)
            for line, header in included(path):
                if not any(header.is_relative_to(place) for place in visible):
                    yield f"{source}:{line}: includes {header}, outside {', '.join(visible)}"
                elif is_private(header, source):
                    yield f"{source}:{line}: includes {header}, which only its table may"


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or 0)
