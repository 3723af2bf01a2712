"""The part of `Model` that defines event trees, consequences and phases: event_tree.h."""

from typing import Iterable, Mapping

from ._constants import Direction, Item, StepKind
from ._fault_trees import Expression, FaultTrees, Formula, Id


class EventTrees(FaultTrees):
    def add_sequence(self, tree: str, name: str, formulas: Iterable[Formula]) -> None:
        """Each formula is a system that fails or, negated, one that succeeds."""
        self._call("ftbdd_model_add_sequence", tree, name, *self._ids(formulas))

    def add_initiator(self, name: str, tree: str | None,
                      frequency: Expression | str | None = None) -> None:
        """`frequency` is an expression, a basic event, or a gate to conjoin with each sequence."""
        self._call("ftbdd_model_add_initiator", name, tree, self._id(frequency))

    def add_consequence(self, name: str, initiator: str, sequence: str) -> None:
        self._call("ftbdd_model_add_consequence", name, initiator, sequence)

    def add_to_consequence_group(self, group: str, member: str) -> None:
        """Adds a consequence, or a group of them, to `group`, which the first call makes."""
        self._call("ftbdd_model_add_to_consequence_group", group, member)

    def add_to_initiator_group(self, group: str, member: str, *, tree: str | None = None) -> None:
        """Adds an initiator, or a group of them, to `group`, which the first call makes."""
        self._call("ftbdd_model_add_to_initiator_group", group, tree, member)

    def add_step(self, tree: str | None, kind: StepKind, name: str | None = None,
                 operands: Iterable[Formula | Expression] = (),
                 direction: Direction = Direction.FORWARD) -> Id:
        """event_tree.h lists the name and the operands that each kind of step takes."""
        return self._define("ftbdd_model_add_step", tree, kind, name, *self._ids(operands),
                            direction)

    def add_event_tree(self, name: str, initial_state: Id) -> None:
        self._call("ftbdd_model_add_event_tree", name, self._id(initial_state))

    def add_functional_event(self, tree: str, name: str) -> None:
        """Declares the next functional event, from the left, of a tree that is already defined."""
        self._call("ftbdd_model_add_functional_event", tree, name)

    def add_routine(self, item: Item, tree: str | None, name: str, body: Id | None = None) -> None:
        """Defines a sequence or a branch of `tree`, or a rule, as the step `body`."""
        self._call("ftbdd_model_add_routine", item, tree, name, self._id(body))

    def add_alignment(self, name: str, time_fractions: Mapping[Id, float]) -> None:
        """Each key is a phase: a `StepKind.PATH` with its name and its instructions."""
        phases, count = self._ids(time_fractions)
        self._call("ftbdd_model_add_alignment", name, phases, list(time_fractions.values()), count)
