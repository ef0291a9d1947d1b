"""For tests to run in a `Child`."""

import sys

_readiness = ["not ready"]


def get_ready(link):
    _readiness.append("ready")


def tell_readiness(link):
    link.send(_readiness[-1])


def echo(link):
    while True:
        link.send(link.receive())


def load_solvers_and_tell(link):
    """The kernels that are ready to call, and whether this process' own spare has OR-Tools loaded."""
    from core.solvers import warm_up
    from core.solvers.kernel import KERNELS
    from core.solvers.processes.child import Child

    warm_up._load_solvers(link)
    with Child(f"{__name__}:tell_modules") as child:
        link.send(([kernel.__module__ for kernel in KERNELS if kernel.overloads], child.receive()))


def tell_modules(link):
    link.send(set(sys.modules))


def advise_and_hang(link, *_):
    import numpy as np

    from core.advice.offers import Advice
    from core.solvers.processes.pulse import KERNELS_BEGIN
    from tests.support.faulty_kernels import spin

    link.send(KERNELS_BEGIN)
    link.send(Advice(late=("A",), used=1))
    spin(np.zeros(1, np.int64))
