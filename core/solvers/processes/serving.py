"""The child's side of a `Child`."""

import ctypes
import os
import pkgutil
import signal
import sys
from contextlib import suppress
from typing import Any, NamedTuple, NoReturn

from core.language import ENGLISH, Language, set_language
from core.solvers.processes.cpp_runtime import load_newest_runtime
from core.solvers.processes.link import Failure, Link

CHILD_FLAG = "--run-as-child"  # A bundle has no python to start, so `main` passes this to `serve`.
DETACHED_FLAG = "--detached"
NO_CRASH_DIALOG = 0x0002  # Windows' SEM_NOGPFAULTERRORBOX. The dialog would keep a crashed process alive.


class Call(NamedTuple):
    function: str  # "module:name"
    arguments: tuple[Any, ...] = ()
    is_last: bool = True  # Otherwise it only gets the process ready for a later call.
    language: Language = ENGLISH  # Of its messages.


class Started:
    """Sent once the last call's module is imported."""


class _ParentLink(Link):
    def _on_closed(self) -> None:
        os._exit(0)  # However the parent went, no orphan keeps a core busy.


def serve(flags: list[str]) -> NoReturn:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "win32":
        kernel32 = ctypes.windll.kernel32
        kernel32.SetErrorMode(kernel32.GetErrorMode() | NO_CRASH_DIALOG)
    load_newest_runtime()
    # On Windows, loading numpy waits for any read of standard input to end. And libraries print.
    incoming, outgoing = os.fdopen(_move_away(0), "rb"), os.fdopen(_move_away(1), "wb")
    link = (Link if DETACHED_FLAG in flags else _ParentLink)(incoming, outgoing)
    try:
        while not (call := link.receive()).is_last:
            with suppress(Exception):  # The last call meets the same fault, if it matters to it.
                pkgutil.resolve_name(call.function)(link)
        set_language(call.language)
        function = pkgutil.resolve_name(call.function)
        link.send(Started())
        function(link, *call.arguments)
    except Exception as error:
        link.send(Failure(error))
    os._exit(0)


def _move_away(descriptor: int) -> int:
    """A new descriptor for the same pipe. The old one then leads nowhere."""
    moved, nowhere = os.dup(descriptor), os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, descriptor)
    os.close(nowhere)
    return moved
