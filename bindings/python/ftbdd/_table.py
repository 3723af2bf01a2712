"""Read-only tables, whose columns are `Field`s."""

import ctypes
from abc import ABC, abstractmethod
from typing import Any

from ._constants import Field
from ._errors import NotFoundError
from ._handle import Handle


class Table(ABC):
    """Rows count from 0. The C headers give the type and the meaning of each field."""

    @abstractmethod
    def _read(self, what: str, *arguments: Any) -> Any:
        """Calls the getter of "rows", "integer", "number", "numbers" or "text"."""

    def has(self, field: Field) -> bool:
        """Whether the field was computed."""
        try:
            self.rows(field)
        except NotFoundError:
            return False
        return True

    def rows(self, field: Field) -> int:
        return int(self._read("rows", field))

    def integer(self, field: Field, row: int = 0) -> int:
        return int(self._read("integer", field, row))

    def number(self, field: Field, row: int = 0) -> float:
        return float(self._read("number", field, row))

    def text(self, field: Field, row: int = 0) -> str:
        return str(self._read("text", field, row))

    def integers(self, field: Field) -> list[int]:
        return [self.integer(field, row) for row in range(self.rows(field))]

    def numbers(self, field: Field) -> list[float]:
        values = (ctypes.c_double * self.rows(field))()
        self._read("numbers", field, values, len(values))
        return list(values)

    def texts(self, field: Field) -> list[str]:
        return [self.text(field, row) for row in range(self.rows(field))]


class Listing(Handle, Table):
    """The summary of a model, a diagram, the plugins or the settings keys."""

    _destroy = "ftbdd_listing_destroy"
    _GETTERS = {"rows": "ftbdd_listing_rows", "integer": "ftbdd_listing_integer",
                "number": "ftbdd_listing_number", "numbers": "ftbdd_listing_numbers",
                "text": "ftbdd_listing_text"}

    def _read(self, what: str, *arguments: Any) -> Any:
        return self._call(self._GETTERS[what], *arguments)


def notes_of(listing: Listing) -> list[str]:
    with listing:
        return listing.texts(Field.NOTE_TEXT)


def summary_of(listing: Listing) -> str:
    """Of a model: its name, and what it holds."""
    kinds = {"gate": Field.MODEL_GATES, "basic event": Field.MODEL_BASIC_EVENTS,
             "event tree": Field.MODEL_EVENT_TREES, "sequence": Field.MODEL_SEQUENCES}
    with listing:
        counts = {kind: listing.integer(field) for kind, field in kinds.items()}
        name = listing.text(Field.MODEL_NAME)
    parts = [f"{count} {kind}{'s' * (count != 1)}" for kind, count in counts.items() if count]
    return ", ".join([repr(name)] * bool(name) + parts) or "empty"
