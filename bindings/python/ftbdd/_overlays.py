"""The part of `Model` that adds what an overlay file holds. A name may be a pattern."""

from ._constants import Flag, Recovery
from ._fault_trees import FaultTrees
from ._library import Names, lines


class Overlays(FaultTrees):
    def add_flag(self, events: str, action: Flag | bool, *, replacement: str | None = None,
                 initiators: str | None = None) -> None:
        """Flags events or gates, under some initiators or in the whole model."""
        self._call("ftbdd_model_add_flag", events, int(action), replacement, initiators)

    def add_exclusion(self, gates: str) -> None:
        """Says that these gates hold forbidden combinations, whose cut sets are deleted."""
        self._call("ftbdd_model_add_exclusion", gates)

    def add_recovery_rule(self, name: str, wanted: Names, *, unwanted: Names = (),
                          removed: Names = (), added: Names = (),
                          effect: Recovery = Recovery.EDIT) -> None:
        """Edits the cut sets that hold an event for each of `wanted`, and none of `unwanted`."""
        self._call("ftbdd_model_add_recovery_rule", name,
                   *map(lines, (wanted, unwanted, removed, added)), effect)

    def add_end_state(self, name: str, sequences: str) -> None:
        """Adds sequences, each named INITIATOR:SEQUENCE, to an end state."""
        self._call("ftbdd_model_add_end_state", name, sequences)

    def add_distribution(self, events: str, kind: str, spread: float,
                         correlation_class: str | None = None) -> None:
        """Spreads the value of each event about itself, as "lognormal" and an error factor do."""
        self._call("ftbdd_model_add_distribution", events, kind, spread, correlation_class)
