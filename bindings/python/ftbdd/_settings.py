"""Settings for an analysis or a manager."""

import io
import json
import os
from typing import Any, Mapping, cast

from ._constants import Document, Format
from ._handle import Handle, Output, format_for, text_of
from ._library import Path, invoke_checked, plain
from ._table import Listing


def _to_json(value: object) -> str:
    return json.dumps(value, allow_nan=False, default=lambda each: (
        plain(each) if hasattr(each, "tolist") else os.fspath(each)))


class Settings(Handle):
    """Starts from the defaults. Keys may be nested or dotted. A failed change changes nothing."""

    _destroy = "ftbdd_settings_destroy"

    def __init__(self, values: Mapping[str, object] | None = None) -> None:
        super().__init__(*invoke_checked("ftbdd_settings_create"))
        if values:
            self.update(values)

    def _describe(self) -> str:
        def flat(values: dict[str, Any], prefix: str = "") -> dict[str, Any]:
            found: dict[str, Any] = {}
            for key, value in values.items():
                is_group = isinstance(value, dict) and value
                found |= flat(value, f"{prefix}{key}.") if is_group else {prefix + key: value}
            return found

        defaults = flat(Settings().to_dict())
        return ", ".join(f"{key}={value!r}" for key, value in flat(self.to_dict()).items()
                         if key not in defaults or defaults[key] != value) or "the defaults"

    def __getitem__(self, key: str) -> Any:
        return json.loads(self._call("ftbdd_settings_get", key))

    def __setitem__(self, key: str, value: object) -> None:
        self._call("ftbdd_settings_set", key, _to_json(value))

    def update(self, values: Mapping[str, object]) -> None:
        """Sets these keys, and keeps the others."""
        self.load_json(_to_json(dict(values)))

    def load_json(self, text: str) -> None:
        self._call("ftbdd_settings_load_json", text)

    def load_file(self, path: Path) -> None:
        """Sets the keys of a JSON file, whose plugin paths are relative to its folder."""
        self._call("ftbdd_settings_load_file", path)

    def append(self, key: str, name: Path) -> None:
        """Adds to a key that holds a list of names or paths, such as "targets"."""
        self._call("ftbdd_settings_append", key, name)

    def check(self) -> None:
        """Refuses combinations that have no meaning."""
        self._call("ftbdd_settings_check")

    def write(self, output: Output, document: Document = Document.SETTINGS) -> None:
        self._write("ftbdd_settings_write", output, document)

    def to_dict(self) -> dict[str, Any]:
        """Every effective setting."""
        return dict(json.loads(text_of(self.write)))

    def list_keys(self) -> Listing:
        """The `KEY_` fields."""
        return cast(Listing, self._call("ftbdd_settings_list_keys", making=Listing))

    def list_plugins(self) -> Listing:
        """The `PLUGIN_`, `OPTION_` and `CHOICE_` fields."""
        return cast(Listing, self._call("ftbdd_settings_list_plugins", making=Listing))


SettingsLike = Settings | Mapping[str, object]


def as_settings(settings: SettingsLike | None) -> Settings | None:
    return Settings(settings) if isinstance(settings, Mapping) else settings


def self_test(output: Output | None = None, format: Format | None = None,
              settings: SettingsLike | None = None) -> None:
    """Checks the installation against known answers, and writes a record as text or JSON.

    A check that fails raises `SelfTestError`, once the record is written.
    """
    output = io.BytesIO() if output is None else output
    (as_settings(settings) or Settings())._write("ftbdd_self_test", output,
                                                 format_for(output, format, Format.TEXT))
