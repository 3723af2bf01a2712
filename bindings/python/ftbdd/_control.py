"""Cancellation and progress."""

import contextlib
import ctypes
import threading
from typing import Callable, ClassVar, Iterator

from ._callback import Callback
from ._handle import Handle
from ._interrupt import on_interrupt
from ._library import decode, invoke_checked
from ._signatures import ProgressFn

# Takes the phase and the share of it that is done. A true result, or an exception, cancels.
Progress = Callable[[str, float], bool | None]


class Control(Handle):
    """Cancels, and hears the progress of, any number of objects.

    `progress` may be called on the library's own threads, but never twice at once.
    """

    _destroy = "ftbdd_control_destroy"

    def __init__(self, progress: Progress | None = None) -> None:
        super().__init__(*invoke_checked("ftbdd_control_create"))
        self._progress: list[Callback] = []
        if progress is not None:
            report = progress
            callback = Callback(ProgressFn, lambda phase, fraction: report(
                decode(ctypes.string_at(phase)), fraction))
            self._progress = [callback]
            invoke_checked("ftbdd_control_set_progress", self._address, callback.pointer, None)

    def cancel(self) -> None:
        """Ends running and future work with `CancelledError`. Any thread may call it."""
        invoke_checked("ftbdd_control_cancel", self._open_address())

    def reset(self) -> None:
        """Withdraws a cancellation."""
        invoke_checked("ftbdd_control_reset", self._open_address())

    @property
    def interval(self) -> tuple[str, float, float] | None:
        """The name and the bounds of the result that the latest run knows least well, so far.

        Any thread may read it, and so may `progress`.
        """
        name, lower, upper = invoke_checked("ftbdd_control_interval", self._open_address())
        return (name, lower, upper) if name else None


class UnderControl(Handle):
    """Keeps alive the control that its handle reports to."""

    def __init__(self, address: int, control: Control | None = None) -> None:
        super().__init__(address)
        self._control = control

    def _callbacks(self) -> list[Callback]:
        return self._control._progress if self._control else []


class Controllable(UnderControl):
    _set_control: ClassVar[str]

    @contextlib.contextmanager
    def _until_interrupted(self, address: int) -> Iterator[None]:
        """Under the object's control, or one for this call. Later calls are not cancelled."""
        own = self._control if self._control and self._control._finalizer.alive else None
        control, interrupted = own or Control(), threading.Event()

        def cancel() -> None:
            interrupted.set()
            control.cancel()

        if self._control is None:
            invoke_checked(self._set_control, address, control._address)
        try:
            with on_interrupt(cancel):
                yield
        finally:
            if interrupted.is_set():
                control.reset()
            if self._control is None:
                invoke_checked(self._set_control, address, None)

    @property
    def control(self) -> Control | None:
        """The control that later calls are under."""
        return self._control

    @control.setter
    def control(self, control: Control | None) -> None:
        self._call(self._set_control, control._open_address() if control else None)
        self._control = control
