"""Gets planning ready ahead of need: a process with the solvers loaded, and the general search compiled."""

import importlib
import pkgutil
import sys
from collections.abc import Callable, Iterator
from functools import partial

from core.cache_folder import cache_folder
from core.model import Job, Machine, Operation, Option, ShopProblem
from core.solvers.processes.child import Child, Link, spare
from core.solvers.processes.isolated_solve import give_way_to_window
from core.solvers.processes.watch import POLL_SECONDS
from core.solvers.settings import Settings, Stop

ONE_ORDER = ShopProblem(
    time_unit="s",
    machines=(Machine("machine"),),
    jobs=(Job("order", (Operation("operation", (Option("machine", 1),)),)),),
    objective=({"makespan": 1},),
)
ONE_ITERATION = Settings(method="search", iterations=1, workers=1, time_limit=600)


def warm_up(stop: Stop) -> None:
    """Compile the search, and keep a process ready for the next solve until `cool_down`."""
    cache_folder()  # If a temporary one must do, all children share it.
    spare.keep(f"{__name__}:_load_solvers", renews=True)
    if not getattr(sys, "frozen", False):  # A bundle comes compiled.
        with Child(f"{__name__}:_compile_search", may_use_spare=False) as child:
            while not stop.is_set() and child.receive(POLL_SECONDS) is None:
                pass


def cool_down() -> None:
    spare.drop()


def modules_under(package: str) -> list[str]:
    found = pkgutil.walk_packages(importlib.import_module(package).__path__, f"{package}.")
    return [module.name for module in found]


def _compile_search(link: Link) -> None:
    from core.solvers.solve import solve

    give_way_to_window()
    link.send(solve(ONE_ORDER, ONE_ITERATION))


def _load_solvers(link: Link) -> None:
    give_way_to_window()
    for load in _loading_steps():
        if link.has_message:
            return
        load()


def _loading_steps() -> Iterator[Callable[[], object]]:
    """The imports and kernel loads of a solve, in the order in which it needs them."""
    yield partial(importlib.import_module, "core.solvers.solve")
    yield partial(importlib.import_module, "core.solvers.auto")
    yield partial(spare.keep, f"{__name__}:_load_or_tools")
    for module in modules_under("core.solvers.search"):
        yield partial(importlib.import_module, module)

    from core.solvers.kernel import KERNELS

    for kernel in KERNELS:
        for signature in kernel._cache.signatures():
            yield partial(kernel.compile, signature)


def _load_or_tools(link: Link) -> None:
    importlib.import_module("core.solvers.exact.worker")
