"""Decorators for compiled functions. Importing this package loads numba, which takes half a second.

Kernels do without reference counting, which otherwise costs two atomic operations for each array passed
on. They therefore cannot create arrays or assign one slice to another: the caller provides the storage.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

from core.solvers.kernel.cache import KernelCache
from core.solvers.kernel.linking import LinkOnlyCompiler, ignoring_constants

F = TypeVar("F", bound=Callable[..., Any])

# Mixing an unsigned index with a signed number would give a float, and each type would compile anew.
signed = cast(Callable[[Any], int], np.int64)
unsigned = cast(Callable[[Any], int], np.uint32)

_COMMON = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_INNER = _COMMON | {"no_cpython_wrapper": True, "pipeline_class": LinkOnlyCompiler}


def kernel(function: F) -> F:
    """Callable from Python, and cached. Pass it to `prepare` before the first call."""
    chosen = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{KernelCache.__module__}.{KernelCache.__name__}"
    try:
        return numba.njit(cache=True, **_COMMON)(function)
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = chosen


def inner(function: F) -> F:
    """Callable from kernels only (a call from Python crashes), and quicker to compile for it."""
    return ignoring_constants(numba.njit(**_INNER)(function))


def inlined(function: F) -> F:
    """Like `inner`, for short functions in hot loops."""
    return ignoring_constants(numba.njit(forceinline=True, **_INNER)(function))
