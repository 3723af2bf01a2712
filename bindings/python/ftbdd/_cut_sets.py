"""Walks the cut sets of a result or of a family."""

import ctypes
import functools
import itertools
from dataclasses import dataclass
from typing import Iterator

from ._control import UnderControl
from ._errors import ArgumentError

_BATCH_SETS = 256
_BATCH_LITERALS = 4096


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
        @functools.cache
        def name(literal: int) -> str:
            return "/" * (literal < 0) + str(self._call("ftbdd_cursor_name", literal))

        with self:
            while batch := self._next_batch():
                origin = self._call("ftbdd_cursor_origin")
                for literals, value in batch:
                    events = tuple(map(name, literals)) if named else ()
                    yield CutSet(literals, events, value, origin)

    def _next_batch(self) -> list[tuple[tuple[int, ...], float]]:
        literals = (ctypes.c_int32 * _BATCH_LITERALS)()
        orders = (ctypes.c_int32 * _BATCH_SETS)()
        values = (ctypes.c_double * _BATCH_SETS)()
        try:
            count = self._call("ftbdd_cursor_next_batch", literals, len(literals), orders, values,
                               len(orders))
        except ArgumentError:  # the next set is larger than a batch
            order, value = self._call("ftbdd_cursor_next")
            literals = (ctypes.c_int32 * order)()
            self._call("ftbdd_cursor_literals", literals, order)
            return [(tuple(literals), value)]
        bounds = itertools.pairwise(itertools.accumulate(orders[:count], initial=0))
        return [(tuple(literals[start:end]), value) for (start, end), value in zip(bounds, values)]
