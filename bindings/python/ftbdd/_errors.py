"""The exceptions that stand for the library's statuses."""

from typing import Any

from ._constants import Status


class Error(Exception):
    """A call failed. `status` is a `Status`, or a plain number if the library is newer."""

    status: int = Status.ERROR_INTERNAL


class ArgumentError(Error, ValueError):
    """An argument is out of range, or an object is closed."""

    status: int = Status.ERROR_ARGUMENT


class BusyError(Error, RuntimeError):
    """Another call is using the object."""

    status: int = Status.ERROR_BUSY


class InputError(Error):
    """The model is malformed or inconsistent."""


class SettingsError(Error):
    """An unknown key, a bad value, or a pair with no meaning."""


class UnsupportedError(Error):
    """Valid, but refused by name."""


class PluginError(Error):
    """A plugin is missing, incompatible or misbehaved."""


class FileError(Error):
    """A file could not be read or written."""


class NotFoundError(Error, LookupError):
    """No such name, or a quantity that was not computed."""


class SelfTestError(Error):
    """A check of the self-test failed."""


class LimitError(Error):
    """The work stopped early. After a run, `results` are the `Results` that did finish."""

    results: Any = None


class CancelledError(LimitError):
    """The work was cancelled through its `Control`."""


_CLASSES: dict[int, type[Error]] = {
    Status.ERROR_ARGUMENT: ArgumentError,
    Status.ERROR_BUSY: BusyError,
    Status.ERROR_INPUT: InputError,
    Status.ERROR_SETTINGS: SettingsError,
    Status.ERROR_UNSUPPORTED: UnsupportedError,
    Status.ERROR_PLUGIN: PluginError,
    Status.ERROR_IO: FileError,
    Status.ERROR_NOT_FOUND: NotFoundError,
    Status.ERROR_SELF_TEST: SelfTestError,
    Status.LIMIT_MEMORY: LimitError,
    Status.LIMIT_TIME: LimitError,
    Status.LIMIT_WORK: LimitError,
    Status.CANCELLED: CancelledError,
}


def error_for(status: int, message: str) -> Error:
    error = _CLASSES.get(status, Error)(message)
    error.status = next((known for known in Status if known == status), status)
    return error
