"""What a run found."""

import html
import json
import math
from dataclasses import dataclass, fields
from typing import Any, Iterator, Sequence, overload

from ._columns import Columns, columns_of, data_frame, stacked
from ._constants import CsvTable, Field, Format, Scope, Sets
from ._control import Controllable
from ._cut_sets import Cursor, CutSet
from ._errors import Error, NotFoundError
from ._handle import Output, format_for, text_of
from ._table import Table


@dataclass(frozen=True)
class Importance:
    """The measures of one event or group."""

    probability: float
    given_failed: float
    given_working: float
    mif: float
    cif: float
    dif: float
    raw: float
    rrw: float
    fv: float
    dim: float
    dim_proportional: float


@dataclass(frozen=True)
class Pair:
    """Two components that are out of service together. `second` is "" for one alone."""

    first: str
    second: str
    value: float
    ratio: float
    is_exact: bool


class Result(Table):
    """One target or total. It keeps its `Results` alive."""

    _GETTERS = {"rows": "ftbdd_results_rows", "integer": "ftbdd_results_integer",
                "number": "ftbdd_results_number", "numbers": "ftbdd_results_numbers",
                "text": "ftbdd_results_text"}

    def __init__(self, results: "Results", index: int) -> None:
        self._results = results
        self._index = index

    def __eq__(self, other: object) -> bool:
        return (isinstance(other, Result) and other._results is self._results
                and other._index == self._index)

    def __hash__(self) -> int:
        return hash((id(self._results), self._index))

    def __repr__(self) -> str:
        try:
            return f"<ftbdd.Result: {self.name} = {self.value:.6g}, {self._accuracy()}>"
        except Error as error:
            return f"<ftbdd.Result: {error}>"

    def _accuracy(self) -> str:
        if bounds := self.bounds:
            return f"proven to lie from {bounds[0]:.8g} to {bounds[1]:.8g}"
        if math.isnan(self.value):
            return self.problem
        return "exact" if self.is_exact else "approximate"

    def _read(self, what: str, *arguments: Any) -> Any:
        return self._results._call(self._GETTERS[what], self._index, *arguments)

    @property
    def name(self) -> str:
        return self.text(Field.RESULT_NAME)

    @property
    def scope(self) -> Scope:
        return Scope(self.integer(Field.RESULT_SCOPE))

    @property
    def value(self) -> float:
        """The probability or the frequency; NaN if there is a `problem`."""
        return self.number(Field.RESULT_VALUE)

    @property
    def problem(self) -> str:
        """Why something is absent, or ""."""
        return self.text(Field.RESULT_PROBLEM)

    @property
    def is_frequency(self) -> bool:
        return bool(self.integer(Field.RESULT_IS_FREQUENCY))

    @property
    def is_exact(self) -> bool:
        return bool(self.integer(Field.RESULT_IS_EXACT))

    @property
    def bounds(self) -> tuple[float, float] | None:
        """The proven interval of a value that is not exact, if there is one."""
        try:
            return self.number(Field.BOUND_LOWER), self.number(Field.BOUND_UPPER)
        except NotFoundError:
            return None

    @property
    def cut_set_count(self) -> int:
        return int(self.text(Field.CUT_SETS_COUNT))

    @property
    def cut_set_value(self) -> float:
        """Of all the cut sets: their min-cut upper bound, or their sum under method=rare-event."""
        return self.number(Field.CUT_SETS_VALUE)

    def cut_sets(self, sets: Sets = Sets.LISTED) -> Iterator[CutSet]:
        """The `cut_sets.list` most probable in order, or all of them in constant memory."""
        address = self._results._call("ftbdd_results_open_cursor", self._index, sets)
        return Cursor(address, self._results.control).walk(named=True)

    def importance(self) -> dict[str, Importance]:
        """By the name of the event or the group. Needs the setting `importance`."""
        columns = [self.numbers(Field[f"IMPORTANCE_{measure.name.upper()}"])
                   for measure in fields(Importance)]
        return dict(zip(self.texts(Field.IMPORTANCE_NAME), map(Importance, *columns)))

    def importance_bounds(self, measure: str) -> dict[str, tuple[float, float]]:
        """The proven intervals of a measure such as "raw", for the rows that are estimates."""
        lower, upper = (self.numbers(Field[f"IMPORTANCE_{measure.upper()}_{end}"])
                        for end in ("LOWER", "UPPER"))
        rows = zip(self.texts(Field.IMPORTANCE_NAME), zip(lower, upper))
        return {name: bounds for name, bounds in rows if not math.isnan(bounds[0])}

    def table(self, name: str) -> Columns:
        """A section, such as "cut_sets" or "importance", as a list for each column."""
        name = name.replace("-", "_")
        if name != "cut_sets":
            return columns_of(self, name)
        sets = list(self.cut_sets())
        return {"value": [each.value for each in sets],
                "order": [len(each.events) for each in sets],
                "events": [each.events for each in sets], "origin": [each.origin for each in sets]}

    def to_pandas(self, name: str) -> Any:
        """The same as a `pandas.DataFrame`."""
        return data_frame(self.table(name))

    def scenarios(self) -> dict[str, float]:
        """The value in each scenario of `Analysis.run_scenarios()`."""
        return dict(zip(self.texts(Field.SCENARIO_NAME), self.numbers(Field.SCENARIO_VALUE)))

    def pairs(self) -> list[Pair]:
        """What `Analysis.run_pairs()` found, the worst first."""
        return list(map(Pair, self.texts(Field.PAIR_FIRST), self.texts(Field.PAIR_SECOND),
                        self.numbers(Field.PAIR_VALUE), self.numbers(Field.PAIR_RATIO),
                        map(bool, self.numbers(Field.PAIR_IS_EXACT))))


class Results(Controllable, Sequence[Result]):
    """The targets, then the totals, by position or by name.

    They outlive their analysis, and any number of threads may read them at once.
    """

    _destroy = "ftbdd_results_destroy"
    _set_control = "ftbdd_results_set_control"

    def _only_reads(self, name: str) -> bool:
        return name != self._set_control

    def __len__(self) -> int:
        return int(sum(self._call("ftbdd_results_count")))

    def __bool__(self) -> bool:
        return True

    def __iter__(self) -> Iterator[Result]:
        return (Result(self, index) for index in range(len(self)))

    @overload
    def __getitem__(self, key: int | str) -> Result: ...

    @overload
    def __getitem__(self, key: slice) -> list[Result]: ...

    def __getitem__(self, key: int | str | slice) -> Result | list[Result]:
        if isinstance(key, str):
            return Result(self, self._call("ftbdd_results_find", key))
        if isinstance(key, slice):
            return [Result(self, index) for index in range(len(self))[key]]
        return Result(self, range(len(self))[key])

    def __contains__(self, item: object) -> bool:
        if isinstance(item, str):
            return self.get(item) is not None
        return isinstance(item, Result) and item._results is self

    def __repr__(self) -> str:
        """The text report."""
        try:
            return self.report().rstrip("\n")
        except Error:
            return super().__repr__()

    def _repr_html_(self) -> str | None:
        """For a notebook. The frame keeps the page's styles to itself. A batch has no page."""
        try:
            page = html.escape(self.report(Format.HTML))
        except Error:
            return None
        return f'<iframe srcdoc="{page}" sandbox style="width:100%;height:40em;border:0"></iframe>'

    def get(self, name: str) -> Result | None:
        try:
            return self[name]
        except NotFoundError:
            return None

    @property
    def names(self) -> list[str]:
        return [result.name for result in self]

    def table(self, name: str = "results") -> Columns:
        """A row for each result, or one section of all that have it, as a list for each column."""
        if name == "results":
            return self._summary()
        tables, missing = [], None
        for result in self:
            try:
                tables.append((result.name, result.table(name)))
            except NotFoundError as error:
                missing = error
        if missing and not tables:
            raise missing
        return stacked(tables)

    def to_pandas(self, name: str = "results") -> Any:
        """The same as a `pandas.DataFrame`."""
        return data_frame(self.table(name))

    def _summary(self) -> Columns:
        def optional(field: Field) -> list[float]:
            return [each.number(field) if each.has(field) else math.nan for each in self]

        return {"name": self.names, "label": [each.text(Field.RESULT_LABEL) for each in self],
                "scope": [each.scope.name.lower() for each in self],
                "value": [each.value for each in self], "exact": [each.is_exact for each in self],
                "lower": optional(Field.BOUND_LOWER), "upper": optional(Field.BOUND_UPPER),
                "classical": optional(Field.CLASSICAL_VALUE),
                "problem": [each.problem for each in self]}

    @property
    def targets(self) -> list[Result]:
        return list(self)[:self._call("ftbdd_results_count")[0]]

    @property
    def totals(self) -> list[Result]:
        return list(self)[len(self.targets):]

    @property
    def run(self) -> Table:
        """The `RUN_`, `WARNING_`, `INPUT_`, `CHANGE_`, `RULE_` and `EVENT_` fields."""
        return Result(self, 0)

    @property
    def rebuilt(self) -> bool:
        """False when every diagram came from an earlier run."""
        return bool(self.run.integer(Field.RUN_REBUILT))

    @property
    def warnings(self) -> list[str]:
        return self.run.texts(Field.WARNING_TEXT)

    def write(self, output: Output, format: Format | None = None,
              table: CsvTable = CsvTable.RESULTS) -> None:
        """Without a format, a file's extension decides: .html, .json, .csv, and else text."""
        otherwise = Format.TEXT if table == CsvTable.RESULTS else Format.CSV
        self._write("ftbdd_results_write", output, format_for(output, format, otherwise), table)

    def report(self, format: Format = Format.TEXT, table: CsvTable = CsvTable.RESULTS) -> str:
        return text_of(lambda stream: self.write(stream, format, table))

    def to_dict(self) -> dict[str, Any]:
        """The JSON report, parsed."""
        return dict(json.loads(self.report(Format.JSON)))
