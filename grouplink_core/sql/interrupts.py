"""Making Ctrl-C stop a running query.

Python handles a signal only when DuckDB hands back control, which one long step of a query may not
do for minutes. So a thread learns of the signal through the wake-up socket, and tells DuckDB.
"""

import os
import signal
import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress

import duckdb
from duckdb import DuckDBPyConnection

# A process has one wake-up socket, so all who wait share one listener.
_stops: list[Callable[[], None]] = []
_listener = ExitStack()


@contextmanager
def interruptible(db: DuckDBPyConnection) -> Iterator[DuckDBPyConnection]:
    """While this lasts, Ctrl-C ends the connection's query."""
    try:
        with on_interrupt(db.interrupt):
            yield db
    except (RuntimeError, duckdb.InterruptException) as error:
        # DuckDB swaps the KeyboardInterrupt for an error of its own.
        if isinstance(error, duckdb.InterruptException) or str(error) == "Query interrupted":
            raise KeyboardInterrupt from None
        raise
    finally:
        with suppress(duckdb.ConnectionException):
            db.interrupt()  # or closing would wait for a query that goes on in DuckDB's threads


@contextmanager
def on_interrupt(stop: Callable[[], None]) -> Iterator[None]:
    """Have another thread call `stop` on Ctrl-C. Only the main thread can ask for signals."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    if not _stops:
        _listener.enter_context(_listening())
    _stops.append(stop)
    try:
        yield
    finally:
        _stops.remove(stop)
        if not _stops:
            _listener.close()


@contextmanager
def _listening() -> Iterator[None]:
    heard, told = socket.socketpair()
    told.setblocking(False)
    earlier = signal.set_wakeup_fd(told.fileno(), warn_on_full_buffer=False)
    thread = threading.Thread(target=_listen, args=(heard, earlier), daemon=True)
    thread.start()
    try:
        yield
    finally:
        signal.set_wakeup_fd(earlier)
        told.shutdown(socket.SHUT_WR)  # closing would not do, as a forked child may hold a copy
        thread.join()
        told.close()
        heard.close()


def _listen(heard: socket.socket, earlier: int) -> None:
    while numbers := heard.recv(64):
        if earlier != -1:  # an event loop, as in a notebook, waits for its signals too
            with suppress(OSError):
                os.write(earlier, numbers)
        if any(map(_is_interrupt, numbers)):
            for stop in list(_stops):
                with suppress(Exception):  # its connection may have just been closed
                    stop()


def _is_interrupt(number: int) -> bool:
    """The command line and Dagster treat SIGTERM as Ctrl-C, which a background job ignores."""
    as_ctrl_c = (signal.getsignal(signal.SIGINT), signal.default_int_handler)
    return number in (signal.SIGINT, signal.SIGTERM) and signal.getsignal(number) in as_ctrl_c
