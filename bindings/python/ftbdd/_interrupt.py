"""Lets Ctrl-C, or a notebook's stop button, end a long call into C.

Python runs a signal's handler only on the main thread, and only once that is back from C. But it
writes the signal's number to its wake-up descriptor at once. So another thread listens there.
"""

import contextlib
import os
import signal
import socket
import threading
from typing import Callable, Iterator


def is_interruptible() -> bool:
    """A program that has a handler of its own may not want the work to end."""
    return (threading.current_thread() is threading.main_thread()
            and signal.getsignal(signal.SIGINT) is signal.default_int_handler)


@contextlib.contextmanager
def on_interrupt(act: Callable[[], object]) -> Iterator[None]:
    """Calls `act` on another thread if SIGINT comes meanwhile."""
    reader, writer = socket.socketpair()

    def listen() -> None:
        while numbers := reader.recv(64):
            if signal.SIGINT in numbers:
                act()
            if previous >= 0:  # an event loop, which must hear of signals too
                with contextlib.suppress(OSError):
                    os.write(previous, numbers)

    with reader, writer:
        writer.setblocking(False)
        listener = threading.Thread(target=listen, daemon=True)
        previous = signal.set_wakeup_fd(writer.fileno())
        try:
            listener.start()
            yield
        finally:
            signal.set_wakeup_fd(previous)
            writer.shutdown(socket.SHUT_WR)
            if listener.is_alive():
                listener.join()
