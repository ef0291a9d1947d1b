"""Messages between two processes."""

import io
import pickle
import queue
import threading
import traceback
from contextlib import suppress
from typing import IO, Any

from core.language import marked
from core.model import InputError
from core.model.bilingual import english_of, sentence
from core.solvers.processes.cpp_runtime import runtime_advice

_CLOSED = object()


class ChildDied(Exception):
    """The process ended or failed before it had finished."""

    def __init__(self, cause: str, details: str = "") -> None:
        """`cause` is for the planner, and `details` are for the log."""
        super().__init__(cause, details)
        self.cause, self.details = cause, details

    def __str__(self) -> str:
        return self.details or english_of(self.cause)


class Failure:
    """A message that makes the other end's `receive` raise."""

    def __init__(self, error: BaseException) -> None:
        if isinstance(error, InputError):
            self.error: Exception = error
        elif isinstance(error, MemoryError):
            self.error = ChildDied(sentence(marked("It ran out of memory.")))
        else:
            trace, advice = "".join(traceback.format_exception(error)), runtime_advice(error)
            self.error = ChildDied(advice or trace.strip().splitlines()[-1], trace + english_of(advice))


class Link:
    """One end of the conversation. None is not a message."""

    def __init__(self, incoming: IO[bytes], outgoing: IO[bytes]) -> None:
        self._outgoing = outgoing
        self._sending = threading.Lock()
        self._inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._listener = threading.Thread(target=self._listen, args=(incoming,), daemon=True)
        self._listener.start()

    @property
    def has_message(self) -> bool:
        return not self._inbox.empty()

    def send(self, message: Any) -> None:
        self._write(encode(message))

    def receive(self, timeout: float | None = None) -> Any:
        """The next message, or None after `timeout` seconds. Raises what the other end raised."""
        try:
            message = self._inbox.get(timeout=timeout)
        except queue.Empty:
            return None
        if message is _CLOSED:
            self._inbox.put(_CLOSED)
            raise ChildDied(sentence(marked("The process ended unexpectedly.")))
        if isinstance(message, Failure):
            raise message.error
        return message

    def _write(self, data: bytes) -> None:
        with self._sending, suppress(OSError, ValueError):  # A dead peer is noticed by `receive`.
            self._outgoing.write(data)
            self._outgoing.flush()

    def _listen(self, incoming: IO[bytes]) -> None:
        with suppress(OSError), incoming:
            try:
                while True:
                    self._inbox.put(pickle.load(incoming))
            except (EOFError, pickle.UnpicklingError):
                pass
            except Exception as error:  # A message may need a library that does not load.
                self._inbox.put(Failure(error))
                while incoming.read(io.DEFAULT_BUFFER_SIZE):
                    pass
        self._on_closed()

    def _on_closed(self) -> None:
        self._inbox.put(_CLOSED)


def encode(message: Any) -> bytes:
    return pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
