"""What every object that owns a C handle has: a lifetime, exclusive use and checked calls."""

import contextlib
import ctypes
import io
import os
import threading
import weakref
from typing import (Any, BinaryIO, Callable, ClassVar, ContextManager, Iterator, Sequence, TypeVar,
                    cast)

from ._callback import Callback, guarded
from ._constants import Format
from ._errors import ArgumentError, BusyError, Error
from ._interrupt import is_interruptible
from ._library import Path, failure, invoke, library
from ._signatures import WriteFn

# Where a document goes: a file that is replaced once the document is complete, or a stream.
Output = Path | BinaryIO

H = TypeVar("H", bound="Handle")


class Handle:
    """Frees its handle at `close()`, at the end of a `with` block, or when it is collected."""

    _destroy: ClassVar[str]
    # The C functions that Ctrl-C must be able to end.
    _long_calls: ClassVar[frozenset[str]] = frozenset()

    def __init__(self, address: int) -> None:
        self._address = address
        self._users = 0  # the readers, or -1 while a call has it alone
        self._counting = threading.RLock()
        self._finalizer = weakref.finalize(self, getattr(library(), self._destroy), address)
        # A daemon thread may still be using the handle when the interpreter exits.
        self._finalizer.atexit = False

    def close(self) -> None:
        """Frees the handle now. Closing twice is harmless."""
        if self._finalizer.alive:
            with self._claim():
                self._finalizer()

    def __enter__(self: H) -> H:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        try:
            about = self._describe() if self._finalizer.alive else "closed"
        except Error as error:
            about = str(error)
        return f"<ftbdd.{type(self).__name__}{': ' if about else ''}{about}>"

    def _describe(self) -> str:
        return ""

    def __reduce__(self) -> str:
        raise TypeError(f"a {type(self).__name__} cannot be copied or pickled")

    def _callbacks(self) -> list[Callback]:
        """Those that a call on this handle may reach."""
        return []

    def _open_address(self) -> int:
        if not self._finalizer.alive:
            raise ArgumentError(f"the {type(self).__name__} is closed")
        return self._address

    @contextlib.contextmanager
    def _claim(self, shared: bool = False) -> Iterator[int]:
        step = 1 if shared else -1
        with self._counting:
            # To wait would deadlock a callback that uses the object.
            if self._users < 0 or (self._users and not shared):
                raise BusyError(f"the {type(self).__name__} is in use")
            self._users += step
        try:
            yield self._open_address()
        finally:
            with self._counting:
                self._users -= step

    def _until_interrupted(self, address: int) -> ContextManager[None]:
        return contextlib.nullcontext()

    def _only_reads(self, name: str) -> bool:
        """Whether calls of that C function may go side by side."""
        return False

    def _call(self, name: str, *arguments: Any, making: Callable[[int], object] | None = None,
              callbacks: Sequence[Callback] = ()) -> Any:
        """Calls a C function on this handle, and returns its output, or a list if it has several.

        `making` takes over a new handle before anything is raised, so that it cannot leak.
        """
        interruptible = name in self._long_calls and is_interruptible()
        with self._claim(self._only_reads(name)) as address, \
                guarded([*callbacks, *self._callbacks()], interruptible), \
                self._until_interrupted(address) if interruptible else contextlib.nullcontext():
            status, outputs = invoke(name, [address, *arguments])
            if making is not None and outputs[0]:
                outputs[0] = making(outputs[0])
            if status:
                raise failure(status, address)
        return outputs[0] if len(outputs) == 1 else outputs

    def _write(self, name: str, output: Output, *arguments: Any,
               making: Callable[[int], object] | None = None) -> Any:
        """Calls a C function whose next parameters are `path`, `write` and `user`."""
        if isinstance(output, (str, os.PathLike)):
            return self._call(name, *arguments, output, WriteFn(0), None, making=making)
        stream = output

        def write(address: int, size: int) -> None:
            piece = ctypes.string_at(address, size)
            while piece:  # an unbuffered stream may take only a part
                piece = piece[stream.write(piece):]

        callback = Callback(WriteFn, write)
        return self._call(name, *arguments, None, callback.pointer, None, making=making,
                          callbacks=[callback])


def suffix_of(output: Output) -> str:
    is_path = isinstance(output, (str, os.PathLike))
    return os.path.splitext(cast(Path, output))[1].lower() if is_path else ""


def format_for(output: Output, format: Format | None, otherwise: Format) -> Format:
    """The format that was asked for, or else the one that the file's extension names."""
    named = {".json": Format.JSON, ".csv": Format.CSV, ".html": Format.HTML, ".htm": Format.HTML,
             ".txt": Format.TEXT}
    return named.get(suffix_of(output), otherwise) if format is None else format


def text_of(write: Callable[[BinaryIO], object]) -> str:
    stream = io.BytesIO()
    write(stream)
    return stream.getvalue().decode("utf-8")


@contextlib.contextmanager
def borrow(handle: Handle | None) -> Iterator[int | None]:
    """The address of an optional handle, for use as a further argument of a call."""
    if handle is None:
        yield None
    else:
        with handle._claim() as address:
            yield address
