"""An analysis: a snapshot of a model, its settings, and the diagrams compiled so far."""

import ctypes
import io
import math
from typing import Any, Callable, Mapping, cast

from ._callback import Callback
from ._constants import Format
from ._control import Controllable
from ._errors import LimitError
from ._handle import Output, borrow
from ._library import Names, Path, lines
from ._model import Model
from ._results import Results
from ._settings import SettingsLike, as_settings
from ._signatures import SendFn
from ._table import Listing, notes_of, summary_of


class Analysis(Controllable):
    """Checks and copies the model, and starts under the model's control.

    `take_model` saves the copy, and leaves the model empty.
    """

    _destroy = "ftbdd_analysis_destroy"
    _set_control = "ftbdd_analysis_set_control"
    _long_calls = frozenset({"ftbdd_analysis_run", "ftbdd_analysis_run_scenarios",
                             "ftbdd_analysis_run_pairs", "ftbdd_analysis_what_if_file",
                             "ftbdd_analysis_what_if_buffer", "ftbdd_analysis_list_diagram",
                             "ftbdd_analysis_write_dot"})

    # What the latest run had found when a limit, a cancellation or Ctrl-C ended it.
    partial_results: Results | None = None

    def __init__(self, model: Model, settings: SettingsLike | None = None, *,
                 take_model: bool = False) -> None:
        self._laws = list(model._laws)
        self._sending: list[Callback] = []
        adopt = super().__init__
        model._call("ftbdd_analysis_take_model" if take_model else "ftbdd_analysis_create",
                    making=lambda address: adopt(address, model.control))
        if settings is not None:
            self.configure(settings)

    def _callbacks(self) -> list[Callback]:
        return super()._callbacks() + self._laws + self._sending

    def _describe(self) -> str:
        return f"{summary_of(self.list_model())}; mission time {self.get_mission_time():g} hours"

    def clone(self) -> "Analysis":
        """For another thread. It shares all that is compiled, and has no scenarios or workers."""
        other = object.__new__(type(self))
        other._laws, other._sending = self._laws, []
        self._call("ftbdd_analysis_clone",
                   making=lambda address: Controllable.__init__(other, address, self.control))
        return other

    def configure(self, settings: SettingsLike) -> None:
        """Replaces all settings. Diagrams are kept unless others are needed."""
        with borrow(as_settings(settings)) as address:
            self._call("ftbdd_analysis_configure", address)

    def set_probability(self, event: str, probability: float) -> None:
        """Overrides an event's probability or frequency. Only a house event rebuilds anything."""
        self._call("ftbdd_analysis_set_probability", event, probability)

    def get_probability(self, event: str) -> float:
        """An event's probability, frequency or state at the mission time, after the overrides."""
        return float(self._call("ftbdd_analysis_get_probability", event))

    def reset_probability(self, event: str) -> None:
        self._call("ftbdd_analysis_reset_probability", event)

    def set_flag(self, event: str, state: bool) -> None:
        """Makes an event or a gate true or false. That rebuilds unless it is `changeable`."""
        self._call("ftbdd_analysis_set_flag", event, bool(state))

    def reset_flag(self, event: str) -> None:
        self._call("ftbdd_analysis_reset_flag", event)

    def set_parameter(self, parameter: str, value: float) -> None:
        self._call("ftbdd_analysis_set_parameter", parameter, value)

    def get_parameter(self, parameter: str) -> float:
        return float(self._call("ftbdd_analysis_get_parameter", parameter))

    def reset_parameter(self, parameter: str) -> None:
        self._call("ftbdd_analysis_reset_parameter", parameter)

    def reset(self) -> None:
        """Withdraws every override."""
        self._call("ftbdd_analysis_reset")

    def set_mission_time(self, hours: float) -> None:
        self._call("ftbdd_analysis_set_mission_time", hours)

    def get_mission_time(self) -> float:
        return float(self._call("ftbdd_analysis_get_mission_time"))

    def run(self) -> Results:
        """Computes what the settings ask for. A `LimitError` carries what did finish."""
        return self._run("ftbdd_analysis_run")

    def _run(self, name: str, *arguments: Any) -> Results:
        made: list[Results] = []
        self.partial_results = None
        try:
            self._call(name, *arguments, making=lambda address: made.append(Results(address)))
        except (LimitError, KeyboardInterrupt) as error:
            self.partial_results = made[0] if made else None
            if isinstance(error, LimitError):
                error.results = self.partial_results
            raise
        return made[0]

    def add_scenario(self, name: str, changes: Mapping[str, float],
                     frequency: float | None = None) -> None:
        """Adds to the batch. `changes` gives a value for each name or pattern."""
        self._call("ftbdd_analysis_add_scenario", name,
                   math.nan if frequency is None else frequency, lines(changes.keys()),
                   [float(value) for _, value in changes.items()], len(changes))

    def load_scenarios_file(self, path: Path) -> None:
        self._call("ftbdd_analysis_load_scenarios_file", path)

    def load_scenarios_buffer(self, content: bytes, name: str | None = None) -> None:
        content = bytes(content)
        self._call("ftbdd_analysis_load_scenarios_buffer", content, len(content), name)

    def clear_scenarios(self) -> None:
        self._call("ftbdd_analysis_clear_scenarios")

    def run_scenarios(self) -> Results:
        """Each result has its `scenarios()`. Its value is their sum, weighted by frequency."""
        return self._run("ftbdd_analysis_run_scenarios")

    def run_pairs(self, components: Names, factor: float = 0) -> Results:
        """Each result has the `pairs()` of components that raise it by `factor` or more."""
        return self._run("ftbdd_analysis_run_pairs", lines(components), factor)

    def set_workers(self, count: int, send: Callable[[int, bytes], bytes] | None = None) -> None:
        """Shares later runs. `send` takes a job to a worker, and returns what its `do_job` does.

        It is called on the library's threads, for several workers at once.
        """
        answers: dict[int, ctypes.Array[ctypes.c_char]] = {}

        def relay(worker: int, job: int, size: int, answer: Any, answer_size: Any) -> None:
            assert send is not None
            content = bytes(send(worker, ctypes.string_at(job, size)))
            answers[worker] = ctypes.create_string_buffer(content)
            answer[0], answer_size[0] = ctypes.addressof(answers[worker]), len(content)

        sending = [Callback(SendFn, relay)] if send else []
        self._call("ftbdd_analysis_set_workers", count,
                   sending[0].pointer if sending else SendFn(0), None)
        self._sending = sending

    def do_job(self, job: bytes) -> bytes:
        """Works for another analysis of the same model, under the same settings."""
        job, answer = bytes(job), io.BytesIO()
        self._write("ftbdd_analysis_do_job", answer, job, len(job))
        return answer.getvalue()

    def what_if_file(self, path: Path, output: Output, format: Format = Format.CSV) -> list[str]:
        """Quantifies each scenario of a CSV file, writes a report, and returns the warnings."""
        return notes_of(
            self._write("ftbdd_analysis_what_if_file", output, path, format, making=Listing))

    def what_if_buffer(self, content: bytes, output: Output, format: Format = Format.CSV,
                       name: str | None = None) -> list[str]:
        """The same for the bytes of a file. `name` stands for it in messages."""
        content = bytes(content)
        return notes_of(self._write("ftbdd_analysis_what_if_buffer", output, content, len(content),
                                    name, format, making=Listing))

    def list_model(self) -> Listing:
        """The fields of `Model.check()`, with CCF groups expanded."""
        return cast(Listing, self._call("ftbdd_analysis_list_model", making=Listing))

    def list_diagram(self, target: str, max_nodes: int = 1000) -> Listing:
        """The decision diagram of `target`: the `NODE_`, `EDGE_` and `ENTRY_` fields."""
        return cast(Listing,
                    self._call("ftbdd_analysis_list_diagram", target, max_nodes, making=Listing))

    def write_dot(self, output: Output, target: str, max_nodes: int = 1000) -> None:
        """Draws the same diagram in Graphviz DOT."""
        self._write("ftbdd_analysis_write_dot", output, target, max_nodes)
