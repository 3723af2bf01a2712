"""Walks the cut sets of a result or of a family."""

import ctypes
from dataclasses import dataclass
from typing import Iterator

from ._control import UnderControl


@dataclass(frozen=True)
class CutSet:
    # The numbers of events or variables, from 1, and negative when negated.
    literals: tuple[int, ...]
    # The same by name, where "/b" is a negated event. A manager's variables have no names.
    events: tuple[str, ...]
    # The probability or the frequency.
    value: float
    # The initiator, sequence or phase, if the result sums several.
    origin: str


class Cursor(UnderControl):
    _destroy = "ftbdd_cursor_destroy"

    def walk(self, named: bool) -> Iterator[CutSet]:
        names: dict[int, str] = {}

        def name(position: int, literal: int) -> str:
            if literal not in names:
                names[literal] = "/" * (literal < 0) + self._call("ftbdd_cursor_name", position)
            return names[literal]

        with self:
            while True:
                order, value = self._call("ftbdd_cursor_next")
                if order < 0:
                    return
                literals = (ctypes.c_int32 * order)()
                self._call("ftbdd_cursor_literals", literals, order)
                events = tuple(map(name, range(order), literals)) if named else ()
                yield CutSet(tuple(literals), events, value, self._call("ftbdd_cursor_origin"))
