"""Finds the shared library, and converts the arguments and results of its functions."""

import ctypes
import ctypes.util
import functools
import operator
import os
import pathlib
import sys
from typing import Any, Iterable, Sequence

from ._errors import ArgumentError, error_for
from ._signatures import SIGNATURES

Path = str | os.PathLike[str]
Names = str | Iterable[str]

# Where `pip install` puts the library, the plugins and the command.
BUNDLE = pathlib.Path(__file__).resolve().parent / "_native"

_RANGES: dict[Any, range] = {
    ctypes.c_int32: range(-2**31, 2**31),
    ctypes.c_int64: range(-2**63, 2**63),
    ctypes.c_uint64: range(2**64),
}


def _location() -> str:
    if chosen := os.environ.get("FTBDD_LIBRARY"):
        return os.path.abspath(chosen)
    for bundled in BUNDLE.glob("lib/libftbdd.*"):
        return str(bundled)
    if sys.platform == "win32":
        return ctypes.util.find_library("ftbdd") or "ftbdd.dll"
    return "libftbdd.1.dylib" if sys.platform == "darwin" else "libftbdd.so.1"


@functools.cache
def library() -> ctypes.CDLL:
    try:
        loaded = ctypes.CDLL(_location())
        for name, types in SIGNATURES.items():
            function = getattr(loaded, name)
            function.restype, function.argtypes = types[0], types[1:]
    except (OSError, AttributeError) as error:
        raise OSError(f"cannot load the ftbdd library: {error}; "
                      "set FTBDD_LIBRARY to the path of its file") from error
    return loaded


def decode(text: bytes) -> str:
    return text.decode("utf-8", "replace")


def lines(names: Names) -> str:
    return names if isinstance(names, str) else "\n".join(names)


def version() -> str:
    """The release of the shared library, as "major.minor.patch"."""
    return decode(library().ftbdd_version())


def plain(value: Any) -> Any:
    """Python's own number or list for one of numpy's or pandas', and anything else as it is."""
    return value.tolist() if hasattr(value, "tolist") else value


def _convert(value: Any, kind: Any) -> Any:
    """Refuses what ctypes would silently cut short."""
    if isinstance(value, list):
        return (kind._type_ * len(value))(*(_convert(item, kind._type_) for item in value))
    if kind in _RANGES:
        value = operator.index(plain(value))
        if value not in _RANGES[kind]:
            raise ArgumentError(f"{value} is out of range")
    elif kind is ctypes.c_double:
        value = plain(value)
    elif kind is ctypes.c_char_p and isinstance(value, (str, os.PathLike)):
        # The escapes stand for the bytes of a path that is not UTF-8.
        value = os.fspath(value).encode("utf-8", "surrogateescape")
        if b"\0" in value:
            raise ArgumentError("text cannot hold a zero character")
    return value


def invoke(name: str, arguments: Sequence[Any]) -> tuple[int, list[Any]]:
    """Calls a C function. The parameters beyond `arguments` are its outputs."""
    kinds = SIGNATURES[name][1:]
    outputs = [kind._type_() for kind in kinds[len(arguments):]]
    status = getattr(library(), name)(*map(_convert, arguments, kinds), *outputs)
    values = (output.value for output in outputs)
    return status, [decode(value) if isinstance(value, bytes) else value for value in values]


def failure(status: int, address: int | None = None) -> Exception:
    """The exception for a status, with the message of the handle at `address`."""
    message = address and library().ftbdd_message(address)
    return error_for(status, decode(message or library().ftbdd_status_text(status)))


def invoke_checked(name: str, *arguments: Any) -> list[Any]:
    """For the calls that leave no message."""
    status, outputs = invoke(name, arguments)
    if status:
        raise failure(status)
    return outputs
