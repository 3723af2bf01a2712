"""Python functions that C can call, and that no exception leaves."""

import contextlib
import signal
import threading
from types import FrameType
from typing import Any, Callable, Iterator, Sequence


class Callback:
    """`pointer` is valid while this object lives. It returns 1 if `body` raises or returns true."""

    def __init__(self, prototype: Any, body: Callable[..., object]) -> None:
        # The closure holds this list and not `self`, which would make a cycle.
        failures: list[BaseException] = []

        def enter(_user: int | None, *arguments: Any) -> int:
            try:
                return 1 if failures or body(*arguments) else 0
            except BaseException as error:
                failures.append(error)
                return 1

        self.failures = failures
        self.pointer = prototype(enter)


@contextlib.contextmanager
def guarded(callbacks: Sequence[Callback], interruptible: bool = False) -> Iterator[None]:
    """Surrounds a call into C, and raises afterwards what any of its callbacks raised.

    Python would raise a pending KeyboardInterrupt on entering a callback, before its `try`, and C
    would then read a meaningless result. So the signal's handler is held back in the same way.
    """
    on_main_thread = threading.current_thread() is threading.main_thread()
    holds_back = on_main_thread and (callbacks or interruptible)
    previous = signal.getsignal(signal.SIGINT) if holds_back else None
    failures: list[BaseException] = []

    def hold_back(number: int, frame: FrameType | None) -> None:
        try:
            if callable(previous):
                previous(number, frame)
        except BaseException as error:
            failures.append(error)
            for callback in callbacks:
                callback.failures.append(error)

    if callable(previous):
        signal.signal(signal.SIGINT, hold_back)
    try:
        yield
    finally:
        if callable(previous):
            signal.signal(signal.SIGINT, previous)
        failures += [failure for callback in callbacks for failure in callback.failures]
        for callback in callbacks:
            callback.failures.clear()
        if failures:
            raise failures[0] from None
