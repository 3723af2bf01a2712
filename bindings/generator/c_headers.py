"""Reads the functions, callbacks and constants that ftbdd.h brings in."""

import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# The name that C# and Python give to an enumeration, and the prefix that its members lose.
ENUMERATIONS = {
    "FTBDD_OK": ("Status", "FTBDD_"),
    "FTBDD_RUN_STATUS": ("Field", "FTBDD_"),
    "FTBDD_MODEL_NAME": ("Field", "FTBDD_"),
    "FTBDD_FORMULA_NAME": ("Field", "FTBDD_"),
    "FTBDD_MAX_VARIABLES": ("Limit", "FTBDD_"),
    "FTBDD_ID_NONE": ("SpecialId", "FTBDD_ID_"),
    "FTBDD_LOAD_INCLUDES_ANYWHERE": ("LoadOptions", "FTBDD_LOAD_"),
    "FTBDD_GATE_AND": ("Connective", "FTBDD_GATE_"),
    "FTBDD_STEP_BLOCK": ("StepKind", "FTBDD_STEP_"),
    "FTBDD_TABLE_RESULTS": ("CsvTable", "FTBDD_TABLE_"),
    "FTBDD_EVENT_KIND_BASIC": ("EventKind", "FTBDD_EVENT_KIND_"),
}
ALIASES = {"ftbdd_id": "int32_t", "ftbdd_function": "int64_t"}


@dataclass(frozen=True)
class Parameter:
    name: str
    type: str
    stars: int
    const: bool
    is_array: bool


@dataclass(frozen=True)
class Function:
    name: str
    result: str
    parameters: list[Parameter]


@dataclass(frozen=True)
class Interface:
    functions: list[Function]
    callbacks: list[Function]
    handles: list[str]
    # For each enumeration, the C name, the short name and the value of each member.
    enumerations: dict[str, list[tuple[str, str, int]]]


def read_source() -> str:
    """The headers without their comments."""
    folder = ROOT / "include"
    names = re.findall(r'#include "(.*)"', (folder / "ftbdd/ftbdd.h").read_text("utf-8"))
    text = "".join((folder / name).read_text("utf-8") for name in names)
    return re.sub(r"/\*.*?\*/", "", text, flags=re.S)


def parse_function(result: str, name: str, arguments: str) -> Function:
    found = re.findall(r"(const\s+)?(\w+)(\**)\s+(\w+)\s*(?:,|$)", arguments)
    parameters = []
    for position, (const, kind, stars, label) in enumerate(found):
        lengths = [other[3] for other in found[position + 1:] if not other[2]]
        is_array = stars == "*" and (bool(const) or any(
            length == "count" or length.endswith("capacity") for length in lengths))
        parameters.append(
            Parameter(label, ALIASES.get(kind, kind), len(stars), bool(const), is_array))
    if arguments != "void" and len(parameters) != arguments.count(",") + 1:
        raise ValueError(f"cannot read the parameters of {name}")
    return Function(name, result, parameters)


def read_interface() -> Interface:
    source = read_source()
    functions = re.findall(r"^FTBDD_API ([\w *]+?)\s+(\w+)\((.*?)\);", source, re.S | re.M)
    callbacks = re.findall(r"typedef (\w+) \(\*(\w+)\)\((.*?)\);", source, re.S)
    enumerations: dict[str, list[tuple[str, str, int]]] = {}
    for body in re.findall(r"enum \{(.*?)\}", source, re.S):
        members = re.findall(r"(\w+) = (-?\d+)\s*(?:,|$)", body)
        word = members[0][0].split("_")[1]
        name, prefix = ENUMERATIONS.get(members[0][0], (word.title(), f"FTBDD_{word}_"))
        enumerations.setdefault(name, []).extend(
            (member, member.removeprefix(prefix), int(value)) for member, value in members)
    return Interface([parse_function(*found) for found in functions],
                     [parse_function(*found) for found in callbacks],
                     re.findall(r"typedef struct (\w+) ", source), enumerations)
