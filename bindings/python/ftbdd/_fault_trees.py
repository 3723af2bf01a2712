"""The part of `Model` that defines events, gates and expressions: model.h."""

import weakref
from dataclasses import dataclass, field
from typing import Any, Iterable

from ._constants import Connective, EventKind, Item, SpecialId
from ._control import Controllable
from ._errors import ArgumentError
from ._library import plain

_LONGEST_TEXT = 200  # of a formula in a repr


@dataclass(frozen=True)
class Id:
    """A formula, an expression or a step of one model. `&`, `|`, `^` and `~` make formulas."""

    value: int
    _owner: "weakref.ref[FaultTrees]" = field(repr=False)
    _text: str = field(default="", compare=False)

    def __repr__(self) -> str:
        return f"<ftbdd.Id: {self._text or self.value}>"

    def __invert__(self) -> "Id":
        return Id(-self.value, self._owner, self._text and f"~{self._text}")

    def __and__(self, other: "Formula") -> "Id":
        return self._join(Connective.AND, "&", self, other)

    def __rand__(self, other: "Formula") -> "Id":
        return self._join(Connective.AND, "&", other, self)

    def __or__(self, other: "Formula") -> "Id":
        return self._join(Connective.OR, "|", self, other)

    def __ror__(self, other: "Formula") -> "Id":
        return self._join(Connective.OR, "|", other, self)

    def __xor__(self, other: "Formula") -> "Id":
        return self._join(Connective.XOR, "^", self, other)

    def __rxor__(self, other: "Formula") -> "Id":
        return self._join(Connective.XOR, "^", other, self)

    def _join(self, connective: Connective, sign: str, *operands: "Formula") -> "Id":
        model = self._owner()
        if model is None:
            raise ArgumentError("the id's model is gone")
        if not all(isinstance(plain(each), (Id, str, bool)) for each in operands):
            raise TypeError(f"{sign} joins formulas, names and truth values")
        text = f" {sign} ".join(each._text or "..." if isinstance(each, Id) else str(each)
                                for each in operands)
        return Id(model.add_gate(None, connective, operands).value, self._owner,
                  f"({text if len(text) <= _LONGEST_TEXT else '...'})")


# A name stands for the event or gate so called, which may be defined later.
Formula = Id | str | bool
Expression = Id | float


class FaultTrees(Controllable):
    def _id(self, operand: Formula | Expression | None) -> int:
        operand = plain(operand)
        if operand is None:
            return SpecialId.NONE
        if isinstance(operand, bool):
            return SpecialId.TRUE if operand else SpecialId.FALSE
        if isinstance(operand, str):
            return self.refer(operand).value
        if not isinstance(operand, Id):
            return self.add_number(operand).value
        if operand._owner() is not self:
            raise ArgumentError("the id is another model's")
        return operand.value

    def _ids(self, operands: Iterable[Formula | Expression]) -> tuple[list[int], int]:
        """An array and its length."""
        if isinstance(operands, str):
            raise ArgumentError(f"expected several operands, not the one name '{operands}'")
        ids = [self._id(operand) for operand in operands]
        return ids, len(ids)

    def _define(self, name: str, *arguments: Any) -> Id:
        text = arguments[0] if arguments and isinstance(arguments[0], str) else ""
        return Id(self._call(name, *arguments), weakref.ref(self), text)

    def refer(self, name: str) -> Id:
        """The event or gate called `name`, which may be defined later or in a file."""
        return self._define("ftbdd_model_refer", name)

    def add_basic_event(self, name: str, probability: Expression) -> Id:
        if isinstance(probability, Id):
            return self.add_event(name, EventKind.BASIC, probability)
        return self._define("ftbdd_model_add_basic_event", name, probability)

    def add_event(self, name: str, kind: EventKind, value: Expression | None = None) -> Id:
        """Defines any event but a gate. The value of a house event is True or False."""
        return self._define("ftbdd_model_add_event", name, kind, self._id(value))

    def add_gate(self, name: str | None, connective: Connective | Id,
                 arguments: Iterable[Formula] | None = None, *, min: int = 0, max: int = 0) -> Id:
        """Defines a gate or, without a name, a nested formula.

        In place of a connective and its arguments it takes one formula, such as `a | b & ~c`.
        """
        if isinstance(connective, Id) and arguments is None:
            return self.add_gate(name, Connective.AND, [connective])
        if isinstance(connective, Id) or arguments is None:
            raise TypeError("a gate takes a connective and its arguments, or one formula")
        return self._define("ftbdd_model_add_gate", name, connective, min, max,
                            *self._ids(arguments))

    def add_number(self, value: float) -> Id:
        return self._define("ftbdd_model_add_number", value)

    def add_expression(self, operation: str, *arguments: Expression) -> Id:
        """An expression by its MEF name, such as "exponential", with arguments in MEF's order."""
        return self._define("ftbdd_model_add_expression", operation, *self._ids(arguments))

    def add_named_expression(self, operation: str, name: str, state: str | None = None) -> Id:
        """A "parameter", a "test-initiating-event" or, with a state, a "test-functional-event"."""
        return self._define("ftbdd_model_add_named_expression", operation, name, state)

    def add_parameter(self, name: str, value: Expression, unit: str | None = None) -> Id:
        """Defines a parameter, and returns a use of it."""
        return self._define("ftbdd_model_add_parameter", name, self._id(value), unit)

    def add_substitution(self, name: str, hypothesis: Formula, source: Iterable[Formula],
                         target: Formula) -> None:
        """A cut set that satisfies `hypothesis` loses the `source` events and gains `target`."""
        self._call("ftbdd_model_add_substitution", name, self._id(hypothesis), *self._ids(source),
                   self._id(target))

    def add_cut_set(self, gate: str, literals: Iterable[Formula], *, initiator: str | None = None,
                    success: str | None = None) -> None:
        """Adds a cut set from another tool to `gate`, which the first call makes."""
        self._call("ftbdd_model_add_cut_set", gate, initiator, success, *self._ids(literals))

    def set_label(self, item: Item, name: str, label: str) -> None:
        self._call("ftbdd_model_set_label", item, name, label)

    def set_attribute(self, item: Item, name: str, attribute: str, value: str) -> None:
        self._call("ftbdd_model_set_attribute", item, name, attribute, value)
