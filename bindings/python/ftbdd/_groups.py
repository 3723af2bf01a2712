"""The part of `Model` that defines common-cause and dependent groups: group.h.

In a state, bit i says that member i is failed. With `by_count`, a state is a number of failed
members instead.
"""

from typing import Any, Callable, Iterable, Mapping, Sequence

from ._callback import Callback
from ._errors import ArgumentError
from ._fault_trees import Expression, FaultTrees, Formula
from ._signatures import LawFn

# Takes a time in hours, and gives the probability of each state.
Law = Callable[[float], Sequence[float]]


class Groups(FaultTrees):
    def __init__(self, address: int) -> None:
        super().__init__(address)
        self._laws: list[Callback] = []

    def _callbacks(self) -> list[Callback]:
        return super()._callbacks() + self._laws

    def add_ccf_group(self, name: str, kind: str, members: Iterable[Formula],
                      distribution: Expression,
                      factors: Sequence[Expression] | Mapping[int, Expression]) -> None:
        """`factors` start at the first level of the MEF's `kind`, or are keyed by level."""
        levels = list(factors) if isinstance(factors, Mapping) else None
        ids, count = self._ids(factors.values() if isinstance(factors, Mapping) else factors)
        self._call("ftbdd_model_add_ccf_group", name, kind, *self._ids(members),
                   self._id(distribution), ids, levels, count)

    def add_group_table(self, name: str, members: Iterable[Formula],
                        probabilities: Mapping[int, float]) -> None:
        """A law as the probability of each state. States that are not listed have none."""
        self._call("ftbdd_model_add_group_table", name, *self._ids(members), list(probabilities),
                   list(probabilities.values()), len(probabilities))

    def add_group_by_count(self, name: str, members: Iterable[Formula],
                           probabilities: Sequence[float]) -> None:
        """A law as the probability of each number of failed members, from 0 to all."""
        self._call("ftbdd_model_add_group_by_count", name, *self._ids(members),
                   list(probabilities), len(probabilities))

    def add_group_chain(self, name: str, members: Iterable[Formula],
                        states: Sequence[tuple[int, float]],
                        transitions: Sequence[tuple[int, int, float]], *,
                        by_count: bool = False) -> None:
        """A Markov chain.

        `states` holds (state, probability at time 0). `transitions` holds (from, to, rate per
        hour), where the first two are positions in `states`.
        """
        self._call("ftbdd_model_add_group_chain", name, *self._ids(members), by_count,
                   *([row[column] for row in states] for column in range(2)), len(states),
                   *([row[column] for row in transitions] for column in range(3)), len(transitions))

    def add_group_callback(self, name: str, members: Iterable[Formula], law: Law, *,
                           by_count: bool = False) -> None:
        """A law that a function computes. It may be called on the library's own threads."""
        def fill(time: float, output: Any, count: int) -> None:
            probabilities = law(time)
            if len(probabilities) != count:
                raise ArgumentError(f"the law of '{name}' gave {len(probabilities)} "
                                    f"probabilities for {count} states")
            for state in range(count):
                output[state] = probabilities[state]

        callback = Callback(LawFn, fill)
        self._laws.append(callback)
        self._call("ftbdd_model_add_group_callback", name, *self._ids(members), by_count,
                   callback.pointer, None)

    def add_group_load_sharing(self, name: str, members: Iterable[Formula],
                               failure_rates: Sequence[float], *, repair_rate: float = 0,
                               crews: int = 1) -> None:
        """`failure_rates[k]` is the rate of each survivor while k members are failed."""
        self._call("ftbdd_model_add_group_load_sharing", name, *self._ids(members),
                   list(failure_rates), len(failure_rates), repair_rate, crews)

    def add_group_shared_repair(self, name: str, members: Iterable[Formula], *,
                                failure_rate: float, repair_rate: float, crews: int = 1) -> None:
        """Members that fail independently and wait for shared crews."""
        self._call("ftbdd_model_add_group_shared_repair", name, *self._ids(members), failure_rate,
                   repair_rate, crews)

    def add_group_standby(self, name: str, members: Iterable[Formula], *, active: int,
                          failure_rate: float, standby_rate: float = 0, repair_rate: float = 0,
                          crews: int = 1) -> None:
        """The first `active` working members run. The others wait, cold or warm."""
        self._call("ftbdd_model_add_group_standby", name, *self._ids(members), active,
                   failure_rate, standby_rate, repair_rate, crews)
