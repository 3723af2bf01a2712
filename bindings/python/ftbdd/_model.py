"""A model as a whole: loading, checking and writing."""

from typing import cast

from ._constants import Item, LoadOptions
from ._definitions import Definitions
from ._errors import ArgumentError
from ._event_trees import EventTrees
from ._groups import Groups
from ._handle import Output, borrow, suffix_of
from ._library import Path, invoke_checked
from ._overlays import Overlays
from ._settings import SettingsLike, as_settings
from ._table import Listing, notes_of, summary_of


class Model(EventTrees, Groups, Overlays):
    """Definitions from files, from calls, or both, in any order."""

    _destroy = "ftbdd_model_destroy"
    _set_control = "ftbdd_model_set_control"
    _long_calls = frozenset({"ftbdd_model_load_file", "ftbdd_model_load_buffer",
                             "ftbdd_model_check"})

    def __init__(self, *paths: Path) -> None:
        super().__init__(*invoke_checked("ftbdd_model_create"))
        for path in paths:
            self.load_file(path)

    def _describe(self) -> str:
        return summary_of(self.check())

    def set_limits(self, settings: SettingsLike | None) -> None:
        """Puts each later load under the `limits` of `settings`, or under the defaults."""
        with borrow(as_settings(settings)) as address:
            self._call("ftbdd_model_set_limits", address)

    def load_file(self, path: Path, options: LoadOptions = LoadOptions(0)) -> None:
        """Adds the definitions of a file, whose format is recognised by its content."""
        self._call("ftbdd_model_load_file", path, options)

    def load_buffer(self, content: bytes, name: str | None = None,
                    options: LoadOptions = LoadOptions(0)) -> None:
        """The same for the bytes of a file. `name` stands for it in messages."""
        content = bytes(content)
        self._call("ftbdd_model_load_buffer", content, len(content), name, options)

    def check(self) -> Listing:
        """Checks the model. Gives the `MODEL_`, `DEFINITION_`, `TOP_GATE_` and `NOTE_` fields."""
        return cast(Listing, self._call("ftbdd_model_check", making=Listing))

    def definitions(self) -> Definitions:
        """Reads the model back."""
        return cast(Definitions, self._call("ftbdd_model_list_definitions", making=Definitions))

    def remove(self, item: Item, name: str) -> None:
        """Takes a definition out. Whatever used it uses the next one of that name."""
        self._call("ftbdd_model_remove", item, name)

    def write(self, path: Path) -> list[str]:
        """Writes MEF to a file that ends in .xml, and a drawing to one in .dot or .gv."""
        if suffix_of(path) == ".xml":
            return self.write_mef(path)
        if suffix_of(path) not in (".dot", ".gv"):
            raise ArgumentError(f"a model is written as .xml, .dot or .gv, and not as '{path}'")
        self.write_dot(path)
        return []

    def write_mef(self, output: Output) -> list[str]:
        """Writes Open-PSA MEF. Returns the warnings, and notes on what MEF cannot carry."""
        return notes_of(self._write("ftbdd_model_write_mef", output, making=Listing))

    def write_dot(self, output: Output, gate: str | None = None) -> None:
        """Draws the fault tree under `gate`, or all of them, in Graphviz DOT."""
        self._write("ftbdd_model_write_dot", output, gate)
