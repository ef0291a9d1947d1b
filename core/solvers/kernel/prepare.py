"""Makes kernels ready to call. They compile in a child process, which holds up nothing else."""

import gc
import logging
import pkgutil
import threading
from collections.abc import Callable
from contextlib import ExitStack, suppress
from contextvars import ContextVar
from typing import Any, Generic, TypeVar

import numba

from core.language import marked, tr
from core.solvers.kernel.cache import Signature
from core.solvers.kernel.mode import IS_PLAIN_PYTHON
from core.solvers.processes.child import Child, ChildDied, Link, call_detached
from core.solvers.processes.pulse import announce_kernels
from core.solvers.run import Run, Stopped

log = logging.getLogger(__name__)

T = TypeVar("T")

PREPARING = marked(
    "Setting up the fast search. This happens once on this computer and does not count as planning time."
)
POLL_SECONDS = 0.05
MOST_SECONDS_TO_COMPILE = 600

_one_at_a_time = threading.Lock()
_may_wait = ContextVar("may_wait", default=True)
_compilers: dict[tuple[Any, Signature], threading.Thread] = {}
_starting_compiler = threading.Lock()


def prepare(run: Run, function: Any, *arguments: Any) -> None:
    """Make `function(*arguments)` ready to call. Only the types of the arguments matter."""
    if IS_PLAIN_PYTHON:
        return
    announce_kernels()
    signature = tuple(map(numba.typeof, arguments))
    if signature in function.overloads:
        return
    if not function._cache.holds(signature):
        if not _may_wait.get():
            raise _StillCompiling(_compiler_of(function, signature))
        _wait_for_code(run, function, signature)
    function.compile(signature)


class InBackground(Generic[T]):
    """The value of `make()`, for a caller that has other work to do while the kernels of `make` compile.

    The run's clock goes on. So does the compiler after the run, or short runs would never get their code.
    """

    def __init__(self, make: Callable[[], T]) -> None:
        self._make = make
        self._value: T | None = None
        self._compiler: threading.Thread | None = None
        self._is_settled = False

    def get(self) -> T | None:
        """None until every `prepare` within `make` has its code, and for good if one fails. Cheap to ask."""
        if self._is_settled or (self._compiler is not None and self._compiler.is_alive()):
            return self._value
        before = _may_wait.set(False)
        try:
            self._value, self._is_settled = self._make(), True
        except _StillCompiling as lack:
            self._compiler, self._is_settled = lack.compiler, lack.compiler is self._compiler
        finally:
            _may_wait.reset(before)
        return self._value


class _StillCompiling(Exception):
    def __init__(self, compiler: threading.Thread) -> None:
        self.compiler = compiler


def _compiler_of(function: Any, signature: Signature) -> threading.Thread:
    with _starting_compiler:
        if (function, signature) not in _compilers:
            _compilers[function, signature] = call_detached(*_compile_call(function, signature))
        return _compilers[function, signature]


def _wait_for_code(run: Run, function: Any, signature: Signature) -> None:
    with _one_at_a_time:
        if signature in function.overloads or function._cache.holds(signature):
            return
        with run.clock_paused(tr(PREPARING)):
            try:
                with Child(*_compile_call(function, signature)) as child:
                    while child.receive(POLL_SECONDS, patience=MOST_SECONDS_TO_COMPILE) is None:
                        if run.should_stop():
                            raise Stopped
            except ChildDied as error:
                log.warning("%s is compiled in this process, as a child failed: %s", function.__name__, error)
            function.compile(signature)


def _compile_call(function: Any, signature: Signature) -> tuple[str, str, Signature]:
    return f"{__name__}:_compile", f"{function.__module__}:{function.__name__}", signature


def _compile(link: Link, name: str, signature: Signature) -> None:
    from filelock import FileLock

    gc.disable()  # The process is short-lived, and collecting would take a tenth of its time.
    function = pkgutil.resolve_name(name)
    lock = FileLock(function._cache.own_file(signature).with_suffix(".lock"), MOST_SECONDS_TO_COMPILE / 2)
    with ExitStack() as turn:
        with suppress(OSError, NotImplementedError):  # Without the lock, work may only be done twice.
            turn.enter_context(lock)
        function.compile(signature)
    link.send("compiled")
