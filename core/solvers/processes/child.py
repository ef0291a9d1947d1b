"""A function run in a fresh, Qt-free process, with messages both ways.

Plain pipes rather than `multiprocessing`, which would run the caller's main script again in the child.
"""

import logging
import math
import queue
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

from core.language import current_language, marked, tr
from core.model.bilingual import bilingual, sentence
from core.model.system_errors import system_reason
from core.solvers.processes.link import ChildDied, Link, encode
from core.solvers.processes.serving import CHILD_FLAG, DETACHED_FLAG, Call, Started, serve

__all__ = ["Child", "ChildDied", "Link", "NoAnswer", "NoStart", "call_detached", "spare"]

log = logging.getLogger(__name__)

SECONDS_TO_START = 40  # A virus scanner reads each library before its first use.
SECONDS_TO_END = 5
LONGEST_COUNTED_WAIT = 2  # Seconds. A longer gap means that the computer slept, or that nobody asked.


class NoAnswer(ChildDied):
    """The process has been silent for too long, or ended before it got to its function."""


class NoStart(NoAnswer):
    """The computer refused to start the process, or it hung while starting."""


class Child:
    """Calls `function(link, *arguments)`, named as "module:name". Leaving the `with` block ends the process.

    The function's last message must say that it is the last: after it, `receive` raises `ChildDied`.
    """

    def __init__(self, function: str, *arguments: Any, may_use_spare: bool = True) -> None:
        self._process = (spare.take() if may_use_spare else None) or _Process.start()
        self._has_started = False
        self._silence, self._asked_at = 0.0, time.monotonic()
        self.send(Call(function, arguments, language=current_language()))

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def is_alive(self) -> bool:
        return self._process.is_alive

    def send(self, message: Any) -> None:
        """Send without waiting, even to a child that is still starting or is stuck."""
        self._process.send(message)

    def receive(self, timeout: float | None = None, patience: float = math.inf) -> Any:
        """The next message, or None after `timeout` seconds. Raises what the function raised.

        Raises `NoAnswer` once the child has sent nothing for `patience` seconds, or is too slow to start.
        """
        until = math.inf if timeout is None else time.monotonic() + timeout
        while True:
            message = self._next(min(max(0.0, until - time.monotonic()), LONGEST_COUNTED_WAIT / 2))
            now = time.monotonic()
            waited, self._asked_at = min(now - self._asked_at, LONGEST_COUNTED_WAIT), now
            self._silence = self._silence + waited if message is None else 0.0
            if isinstance(message, Started):
                self._has_started = True
            elif message is not None:
                return message
            elif not self._has_started and self._silence > SECONDS_TO_START:
                text = marked("The process did not start within {seconds} seconds.")
                raise NoStart(sentence(text, seconds=SECONDS_TO_START))
            elif self._has_started and self._silence > patience:
                raise NoAnswer(sentence(marked("The process stopped answering.")))
            elif now >= until:
                return None

    def close(self) -> None:
        self._process.close()
        spare.renew()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _next(self, timeout: float) -> Any:
        try:
            return self._process.receive(timeout)
        except ChildDied as error:
            if self._has_started:
                raise
            raise NoAnswer(error.cause, error.details) from None


def call_detached(function: str, *arguments: Any) -> threading.Thread:
    """Like a `Child` that is not listened to, and may outlive this process. The thread ends when it does."""
    call = encode(Call(function, arguments))

    def wait() -> None:
        try:
            _launch(DETACHED_FLAG, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).communicate(call)
        except OSError as error:
            log.warning("No process could be started for %s: %s", function, error)

    thread = threading.Thread(target=wait, daemon=True)
    thread.start()
    return thread


class _Process(Link):
    def __init__(self, process: "subprocess.Popen[bytes]") -> None:
        assert process.stdout and process.stdin
        super().__init__(process.stdout, process.stdin)
        self._process, self.pid = process, process.pid
        self._outbox: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._sender = threading.Thread(target=self._deliver, daemon=True)
        self._sender.start()

    @classmethod
    def start(cls) -> Self:
        try:  # A Windows program without a console has no standard error to pass on.
            return cls(_launch(stdout=subprocess.PIPE, stderr=None if sys.__stderr__ else subprocess.DEVNULL))
        except OSError as error:
            text, refusal = marked("The process could not be started ({reason})."), error
            raise NoStart(bilingual(lambda: tr(text, reason=system_reason(refusal)))) from error

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def send(self, message: Any) -> None:
        self._outbox.put(encode(message))

    def close(self) -> None:
        with suppress(OSError, subprocess.TimeoutExpired):
            self._process.kill()
            self._process.wait(SECONDS_TO_END)
        self._outbox.put(b"")
        # In a virtual environment on Windows that was only a launcher, whose child may still hold the pipes.
        self._sender.join(SECONDS_TO_END)
        self._listener.join(SECONDS_TO_END)

    def _deliver(self) -> None:
        with suppress(OSError), self._outgoing:
            while data := self._outbox.get():
                self._write(data)


class _Spare:
    """A process that is started ahead of need, for the next `Child` to take."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._process: _Process | None = None
        self._renewal: str | None = None

    def keep(self, preparation: str, renews: bool = False) -> None:
        """The process calls `preparation(link)`, which should return soon once `link.has_message`."""
        with self._lock, suppress(NoStart):  # A `Child` tries again, and reports it.
            self._renewal = preparation if renews else None
            if self._process is None:
                self._process = _Process.start()
                self._process.send(Call(preparation, is_last=False))

    def renew(self) -> None:
        with self._lock:
            if self._renewal is not None:
                self.keep(self._renewal, renews=True)

    def take(self) -> _Process | None:
        with self._lock:
            process, self._process = self._process, None
        if process is not None and process.has_message:  # A spare sends a message only if it has failed.
            process.close()
            return None
        return process

    def drop(self) -> None:
        with self._lock:
            process, self._process, self._renewal = self._process, None, None
        if process is not None:
            process.close()


spare = _Spare()


def _launch(*flags: str, **streams: Any) -> "subprocess.Popen[bytes]":
    """Start a child so that Ctrl+C goes to the parent alone, and Windows shows no console."""
    if sys.platform == "win32":
        streams["creationflags"] = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
    command = [*_command(), *flags]
    return subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True, **streams)


def _command() -> list[str]:
    program = Path(sys.executable)
    # Only in a console program does Windows' standard input follow descriptor 0.
    console = {"linewright-window.exe": "linewright.exe", "pythonw.exe": "python.exe"}
    program = program.with_name(console.get(program.name.lower(), program.name))
    if getattr(sys, "frozen", False):
        return [str(program), CHILD_FLAG]
    root = str(Path(__file__).resolve().parents[3])
    start = f"import sys; sys.path.insert(0, {root!r}); from {serve.__module__} import serve; serve(sys.argv)"
    return [str(program), "-P", "-c", start]  # -P: a folder named core in the working directory is not ours.
