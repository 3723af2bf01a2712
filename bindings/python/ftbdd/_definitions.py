"""A model's definitions as Python objects, made from the tables that the library gives."""

from dataclasses import dataclass

from ._constants import Connective, EventKind, Field, Item
from ._errors import NotFoundError
from ._table import Listing


@dataclass(frozen=True)
class Term:
    """A node of an expression. `name` is what it refers to, and `number` a constant's value."""

    operation: str
    number: float
    name: str
    operands: tuple["Term", ...]


@dataclass(frozen=True)
class Definition:
    """An event, a gate, or a formula within one, which has no name."""

    tables: "Definitions"
    row: int

    def __repr__(self) -> str:
        return f"<{self.kind.name.lower()} {self.name!r}>"

    @property
    def name(self) -> str:
        return self.tables.text(Field.FORMULA_NAME, self.row)

    @property
    def label(self) -> str:
        return self.tables.text(Field.FORMULA_LABEL, self.row)

    @property
    def kind(self) -> EventKind:
        return EventKind(self.tables.integer(Field.FORMULA_KIND, self.row))

    @property
    def connective(self) -> Connective | None:
        code = self.tables.integer(Field.FORMULA_CONNECTIVE, self.row)
        return Connective(code) if code >= 0 else None

    @property
    def min(self) -> int:
        return self.tables.integer(Field.FORMULA_MIN, self.row)

    @property
    def max(self) -> int:
        return self.tables.integer(Field.FORMULA_MAX, self.row)

    @property
    def arguments(self) -> list[tuple["Definition", bool]]:
        """Each argument of a gate, and whether it is negated."""
        tables = self.tables
        return [(Definition(tables, tables.integer(Field.ARGUMENT_FORMULA, row)),
                 bool(tables.integer(Field.ARGUMENT_IS_NEGATED, row)))
                for row in tables._span(Field.FORMULA_FIRST_ARGUMENT, Field.FORMULA_ARGUMENT_COUNT,
                                        self.row)]

    @property
    def expression(self) -> Term | None:
        """That of a basic event."""
        row = self.tables.integer(Field.FORMULA_VALUE, self.row)
        return self.tables.expression(row) if row >= 0 else None

    @property
    def attributes(self) -> dict[str, str]:
        return self.tables.attributes(Item.EVENT, self.name)


class Definitions(Listing):
    """A copy of all that a model defines. The header definitions.h describes its tables."""

    def __init__(self, address: int) -> None:
        super().__init__(address)
        self._rows: dict[str, int] | None = None
        self._attributes: dict[tuple[int, str], dict[str, str]] | None = None

    def __getitem__(self, name: str) -> Definition:
        """The event or the gate of that name."""
        if self._rows is None:
            self._rows = {each: row for row, each in enumerate(self.texts(Field.FORMULA_NAME))
                          if each}
        if name not in self._rows:
            raise NotFoundError(f"the model has no event or gate '{name}'")
        return Definition(self, self._rows[name])

    def events(self) -> list[Definition]:
        """Those that have a name, gates too."""
        return [Definition(self, row) for row, name in enumerate(self.texts(Field.FORMULA_NAME))
                if name]

    def expression(self, row: int) -> Term:
        operands = self._span(Field.EXPRESSION_FIRST_OPERAND, Field.EXPRESSION_OPERAND_COUNT, row)
        return Term(self.text(Field.EXPRESSION_OPERATION, row),
                    self.number(Field.EXPRESSION_NUMBER, row),
                    self.text(Field.EXPRESSION_NAME, row),
                    tuple(self.expression(self.integer(Field.OPERAND_EXPRESSION, each))
                          for each in operands))

    def attributes(self, item: Item, owner: str) -> dict[str, str]:
        if self._attributes is None:
            self._attributes = {}
            for kind, each, name, value in zip(
                    self.integers(Field.ATTRIBUTE_ITEM), self.texts(Field.ATTRIBUTE_OWNER),
                    self.texts(Field.ATTRIBUTE_NAME), self.texts(Field.ATTRIBUTE_VALUE)):
                self._attributes.setdefault((kind, each), {})[name] = value
        return dict(self._attributes.get((item, owner), {}))

    def _span(self, first: Field, count: Field, row: int) -> range:
        start = self.integer(first, row)
        return range(start, start + self.integer(count, row))
