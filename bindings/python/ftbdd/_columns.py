"""The sections of a result as columns by name, which is what `pandas.DataFrame` takes."""

import importlib
from typing import Any

from ._constants import Field
from ._errors import ArgumentError
from ._table import Table

Columns = dict[str, list[Any]]

# The prefix of each table's fields, and the names of those that are not numbers.
_TABLES: dict[str, tuple[str, dict[str, str]]] = {
    "importance": ("IMPORTANCE_", {"NAME": "event"}),
    "gates": ("INTERMEDIATE_", {"NAME": "gate"}),
    "time": ("CURVE_", {}),
    "quantiles": ("QUANTILE_", {}),
    "histogram": ("BIN_", {}),
    "convergence": ("CONVERGENCE_", {}),
    "crossings": ("CROSSING_", {"NAME": "event"}),
    "phases": ("PHASE_", {"NAME": "phase"}),
    "scenarios": ("SCENARIO_", {"NAME": "scenario", "PROBLEM": "problem"}),
    "pairs": ("PAIR_", {"FIRST": "first", "SECOND": "second"}),
}


def columns_of(source: Table, name: str) -> Columns:
    if name not in _TABLES:
        raise ArgumentError(f"there is no table '{name}'; the tables are results, cut_sets, "
                            + ", ".join(_TABLES))
    prefix, texts = _TABLES[name]
    fields = [field for field in Field
              if field.name.startswith(prefix) and field is not Field.IMPORTANCE_EVENT]
    # The last of a batch's fields tells a batch; the first tells any other table.
    source.rows(fields[-1 if name == "scenarios" else 0])
    columns: Columns = {}
    for field in filter(source.has, fields):
        word = field.name.removeprefix(prefix)
        if word in texts:
            columns[texts[word]] = source.texts(field)
        elif word == "IS_EXACT":
            columns["exact"] = [bool(flag) for flag in source.numbers(field)]
        else:
            values = source.numbers(field)
            if not word.endswith(("_LOWER", "_UPPER")) or any(each == each for each in values):
                columns[word.lower()] = values
    return columns


def stacked(tables: list[tuple[str, Columns]]) -> Columns:
    """The tables of several results as one, with a first column that names each."""
    names = dict.fromkeys(name for _, columns in tables for name in columns)
    whole: Columns = {"target": [], **{name: [] for name in names}}
    for target, columns in tables:
        count = len(next(iter(columns.values())))
        whole["target"] += [target] * count
        for name in names:
            whole[name] += columns.get(name, [float("nan")] * count)
    return whole


def data_frame(columns: Columns) -> Any:
    try:
        pandas = importlib.import_module("pandas")
    except ImportError as error:
        raise ImportError("to_pandas() needs pandas; table() gives the same as lists") from error
    return pandas.DataFrame(columns)
