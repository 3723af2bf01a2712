"""Boolean functions as BDDs, and their cut sets as ZBDD families.

Variables are numbered from 1, and a literal is a variable or its negative. A sequence with a value
per variable has that of variable v at [v - 1], and covers all variables of the manager.
"""

import collections
import ctypes
from typing import Any, Iterable, Iterator, Sequence, cast

from ._constants import Sets, Statistic
from ._control import Controllable, UnderControl
from ._cut_sets import Cursor, CutSet
from ._errors import ArgumentError, Error
from ._handle import borrow
from ._library import invoke_checked
from ._settings import SettingsLike, as_settings


def _counted(items: Iterable[int]) -> tuple[list[int], int]:
    array = list(items)
    return array, len(array)


def _probabilities(p: Sequence[float], q: Sequence[float] | None) -> list[Any]:
    if q is not None and len(q) != len(p):
        raise ArgumentError("p and q must have the same length")
    return [list(p), None if q is None else list(q), len(p)]


class Family(UnderControl):
    """A family of cut sets. Iteration gives every set, in constant memory."""

    _destroy = "ftbdd_family_destroy"

    def _describe(self) -> str:
        return f"{self.count()} sets"

    def count(self, order: int | None = None) -> int:
        """How many sets have `order` literals, or how many there are."""
        return int(self._call("ftbdd_family_count", Sets.ALL if order is None else order)[0])

    @property
    def max_order(self) -> int:
        """The order of the largest set, or -1 if there is no set."""
        return int(self._call("ftbdd_family_max_order"))

    def cut_sets(self, p: Sequence[float] = (), q: Sequence[float] | None = None, *,
                 most_probable: int | None = None) -> Iterator[CutSet]:
        """Every set, or the `most_probable` in order. Without `p`, the shortest rank first."""
        address = self._call("ftbdd_family_open_cursor", *_probabilities(p, q),
                             Sets.ALL if most_probable is None else most_probable)
        return Cursor(address, self._control).walk(named=False)

    def __iter__(self) -> Iterator[CutSet]:
        return self.cut_sets()


class Function:
    """A Boolean function, with the operators `&`, `|`, `^` and `~`. `==` compares meanings."""

    def __init__(self, manager: "Manager", handle: int) -> None:
        self._manager = manager
        self._handle = handle

    def __del__(self) -> None:
        # This may run on any thread, or within a callback, so the manager releases it later.
        self._manager._unused.append(self._handle)

    def __reduce__(self) -> str:
        raise TypeError("a Function cannot be copied or pickled")

    def __repr__(self) -> str:
        try:
            return f"<ftbdd.Function: {self.node_count} nodes>"
        except Error as error:
            return f"<ftbdd.Function: {error}>"

    def __bool__(self) -> bool:
        raise TypeError("a Function has no truth value: use &, | and ~")

    def __invert__(self) -> "Function":
        return self._manager._apply("ftbdd_manager_not", self)

    def __and__(self, other: "Function") -> "Function":
        return self._manager._apply("ftbdd_manager_and", self, other)

    def __or__(self, other: "Function") -> "Function":
        return self._manager._apply("ftbdd_manager_or", self, other)

    def __xor__(self, other: "Function") -> "Function":
        return self._manager._apply("ftbdd_manager_xor", self, other)

    def __eq__(self, other: object) -> bool:
        return (isinstance(other, Function) and other._manager is self._manager
                and bool(self._manager._call("ftbdd_manager_equal", self._handle, other._handle)))

    def ite(self, then: "Function", otherwise: "Function") -> "Function":
        return self._manager._apply("ftbdd_manager_ite", self, then, otherwise)

    def restrict(self, literal: int) -> "Function":
        """This function with `literal` made true."""
        return self._manager._make("ftbdd_manager_restrict", self._handle, literal)

    def exists(self, variables: Iterable[int]) -> "Function":
        return self._manager._make("ftbdd_manager_exists", self._handle, *_counted(variables))

    def forall(self, variables: Iterable[int]) -> "Function":
        return self._manager._make("ftbdd_manager_forall", self._handle, *_counted(variables))

    def probability(self, p: Sequence[float], q: Sequence[float] | None = None, *,
                    value: bool = True) -> float:
        """The probability of having `value`. Variables are true with `p` and false with `q`."""
        both = self._manager._call("ftbdd_manager_probability", self._handle, *_probabilities(p, q))
        return float(both[0 if value else 1])

    @property
    def node_count(self) -> int:
        return int(self._manager._call("ftbdd_manager_node_count", self._handle))

    def minimal_cut_sets(self) -> Family:
        return self._family("ftbdd_manager_minimal_cut_sets")

    def prime_implicants(self) -> Family:
        return self._family("ftbdd_manager_prime_implicants")

    def significant_cut_sets(self, literals: Iterable[int]) -> Family:
        """Rauzy's minimal cut sets for a set of significant literals."""
        return self._family("ftbdd_manager_significant_cut_sets", *_counted(literals))

    def _family(self, name: str, *arguments: Any) -> Family:
        return cast(Family, self._manager._call(
            name, self._handle, *arguments,
            making=lambda address: Family(address, self._manager.control)))


class Manager(Controllable):
    """Holds the nodes of its functions, which keep it alive."""

    _destroy = "ftbdd_manager_destroy"
    _set_control = "ftbdd_manager_set_control"
    _long_calls = frozenset({"ftbdd_manager_reorder"})

    def __init__(self, settings: SettingsLike | None = None) -> None:
        self._unused: collections.deque[int] = collections.deque()
        chosen = as_settings(settings)
        super().__init__(chosen._call("ftbdd_manager_create") if chosen
                         else invoke_checked("ftbdd_manager_create", None)[0])

    def _call(self, name: str, *arguments: Any, **options: Any) -> Any:
        if self._unused:
            with self._claim() as address:
                while self._unused:
                    invoke_checked("ftbdd_manager_release", address, self._unused.popleft())
        return super()._call(name, *arguments, **options)

    def _describe(self) -> str:
        return f"{self.statistic(Statistic.VARIABLES)} variables"

    def _handles(self, operands: Sequence[Function]) -> list[int]:
        if any(operand._manager is not self for operand in operands):
            raise ArgumentError("the function is another manager's")
        return [operand._handle for operand in operands]

    def _make(self, name: str, *arguments: Any) -> Function:
        return cast(Function,
                    self._call(name, *arguments, making=lambda handle: Function(self, handle)))

    def _apply(self, name: str, *operands: Function) -> Function:
        return self._make(name, *self._handles(operands))

    def constant(self, value: bool) -> Function:
        return self._make("ftbdd_manager_constant", value)

    def variable(self, literal: int) -> Function:
        """The function of one literal. New variables go to the bottom of the order."""
        return self._make("ftbdd_manager_variable", literal)

    def at_least(self, min: int, operands: Iterable[Function]) -> Function:
        alive = list(operands)
        return self._make("ftbdd_manager_at_least", min, self._handles(alive), len(alive))

    @property
    def order(self) -> list[int]:
        """The variables from the top level down. A new order may add variables."""
        variables = (ctypes.c_int32 * self.statistic(Statistic.VARIABLES))()
        self._call("ftbdd_manager_get_order", variables, len(variables))
        return list(variables)

    @order.setter
    def order(self, variables: list[int]) -> None:
        self._call("ftbdd_manager_set_order", *_counted(variables))

    def reorder(self, settings: SettingsLike | None = None) -> None:
        """Improves the order now, with the `reordering.plugin` of `settings` or of the manager."""
        with borrow(as_settings(settings)) as address:
            self._call("ftbdd_manager_reorder", address)

    def collect(self) -> None:
        """Frees the nodes that no function needs. This also happens by itself."""
        self._call("ftbdd_manager_collect")

    def statistic(self, statistic: Statistic) -> int:
        return int(self._call("ftbdd_manager_statistic", statistic))
