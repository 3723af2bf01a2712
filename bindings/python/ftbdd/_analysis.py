"""An analysis: a snapshot of a model, its settings, and the diagrams compiled so far."""

from typing import cast

from ._callback import Callback
from ._constants import Format
from ._control import Controllable
from ._errors import LimitError
from ._handle import Output, borrow
from ._library import Path
from ._model import Model
from ._results import Results
from ._settings import SettingsLike, as_settings
from ._table import Listing, notes_of


class Analysis(Controllable):
    """Checks and copies the model, and starts under the model's control."""

    _destroy = "ftbdd_analysis_destroy"
    _set_control = "ftbdd_analysis_set_control"

    def __init__(self, model: Model, settings: SettingsLike | None = None) -> None:
        self._laws = list(model._laws)
        adopt = super().__init__
        model._call("ftbdd_analysis_create", making=lambda address: adopt(address, model.control))
        if settings is not None:
            self.configure(settings)

    def _callbacks(self) -> list[Callback]:
        return super()._callbacks() + self._laws

    def configure(self, settings: SettingsLike) -> None:
        """Replaces all settings. Diagrams are kept unless others are needed."""
        with borrow(as_settings(settings)) as address:
            self._call("ftbdd_analysis_configure", address)

    def set_probability(self, event: str, probability: float) -> None:
        """Overrides an event's probability or frequency. Only a house event rebuilds anything."""
        self._call("ftbdd_analysis_set_probability", event, probability)

    def set_parameter(self, parameter: str, value: float) -> None:
        self._call("ftbdd_analysis_set_parameter", parameter, value)

    def set_mission_time(self, hours: float) -> None:
        self._call("ftbdd_analysis_set_mission_time", hours)

    def reset(self) -> None:
        """Withdraws every probability and parameter that was set."""
        self._call("ftbdd_analysis_reset")

    def run(self) -> Results:
        """Computes what the settings ask for. A `LimitError` carries what did finish."""
        made: list[Results] = []
        try:
            self._call("ftbdd_analysis_run", making=lambda address: made.append(Results(address)))
        except LimitError as error:
            error.results = made[0] if made else None
            raise
        return made[0]

    def what_if(self, scenarios: Path, output: Output, format: Format = Format.CSV) -> list[str]:
        """Quantifies each scenario of a CSV file, writes a report, and returns the warnings."""
        return notes_of(
            self._write("ftbdd_analysis_what_if", output, scenarios, format, making=Listing))

    def diagram(self, target: str, max_nodes: int = 1000) -> Listing:
        """The decision diagram of `target`: the `NODE_`, `EDGE_` and `ENTRY_` fields."""
        return cast(Listing,
                    self._call("ftbdd_analysis_diagram", target, max_nodes, making=Listing))

    def write_dot(self, output: Output, target: str, max_nodes: int = 1000) -> None:
        """Draws the same diagram in Graphviz DOT."""
        self._write("ftbdd_analysis_write_dot", output, target, max_nodes)
