"""Exact fault-tree and event-tree analysis with binary decision diagrams."""

from ._analysis import Analysis
from ._constants import (Connective, CsvTable, Direction, Document, EventKind, Field, Flag, Format,
                         Item, Limit, LoadOptions, Recovery, Scope, Sets, SpecialId, Statistic,
                         Status, StepKind)
from ._control import Control, Progress
from ._cut_sets import CutSet
from ._definitions import Definition, Definitions, Term
from ._errors import (ArgumentError, BusyError, CancelledError, Error, FileError, InputError,
                      LimitError, NotFoundError, PluginError, SelfTestError, SettingsError,
                      UnsupportedError)
from ._fault_trees import Expression, Formula, Id
from ._groups import Law
from ._handle import Output
from ._library import version
from ._manager import Family, Function, Manager
from ._model import Model
from ._results import Importance, Pair, Result, Results
from ._settings import Settings, self_test
from ._table import Listing, Table

__all__ = [
    "Analysis", "ArgumentError", "BusyError", "CancelledError", "Connective", "Control", "CsvTable",
    "CutSet", "Definition", "Definitions", "Direction", "Document", "Error", "EventKind",
    "Expression", "Family", "Field", "FileError", "Flag", "Format", "Formula", "Function", "Id",
    "Importance", "InputError", "Item", "Law", "Limit", "LimitError", "Listing", "LoadOptions",
    "Manager", "Model", "NotFoundError", "Output", "Pair", "PluginError", "Progress", "Recovery",
    "Result", "Results", "Scope", "SelfTestError", "Sets", "Settings", "SettingsError", "SpecialId",
    "Statistic", "Status", "StepKind", "Table", "Term", "UnsupportedError", "self_test", "version",
]
