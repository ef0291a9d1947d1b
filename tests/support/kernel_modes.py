"""The mode of kernels is fixed at import, so a test reaches another mode through a child process."""

import os
from unittest import mock

from core.solvers.processes.child import Child

PATIENCE_SECONDS = 900


def in_mode(mode, function, *arguments):
    """The value of a function of `core` or `tests.support`, with kernels "fast", "checked" or "python"."""
    with mock.patch.dict(os.environ, LINEWRIGHT_KERNELS=mode):
        child = Child(f"{__name__}:_call", function, arguments, may_use_spare=False)
    with child:
        return child.receive(patience=PATIENCE_SECONDS)[0]


def all_in_mode(mode, *calls):
    """The values by function, from one process. Each call is a function and its arguments."""
    return in_mode(mode, _call_all, calls)


def _call(link, function, arguments):
    link.send((function(*arguments),))


def _call_all(calls):
    return {function: function(*arguments) for function, *arguments in calls}
