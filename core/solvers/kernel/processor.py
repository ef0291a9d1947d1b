"""Which processors compiled code is for. From source it is for this one; a bundle's is for whole levels."""

import hashlib
import os
from functools import cache

import numba
from llvmlite import binding as llvm

_X86_V2 = ("cx16", "popcnt", "sse3", "sse4.1", "sse4.2", "ssse3")
_X86_V3 = (*_X86_V2, "avx", "avx2", "bmi", "bmi2", "f16c", "fma", "lzcnt", "movbe")
_ARCHITECTURE = llvm.get_process_triple().partition("-")[0]

# LLVM's name for each level, and what it needs, best first. numpy itself needs x86-64-v2.
LEVELS: dict[str, tuple[str, ...]] = (
    {"x86-64-v3": _X86_V3, "x86-64-v2": _X86_V2} if _ARCHITECTURE == "x86_64" else {"generic": ()}
)


def aim_at_chosen_level() -> None:
    """This must come before the first kernel is declared."""
    if level := _chosen_level():
        os.environ.update(NUMBA_CPU_NAME=level, NUMBA_CPU_FEATURES="")
        numba.config.reload_config()


@cache
def usable_targets() -> tuple[str, ...]:
    """The names of the code that runs here, best first. The first is what this process compiles for."""
    if level := _chosen_level():
        return (level,)
    _, name, features = numba.core.registry.cpu_target.target_context.codegen().magic_tuple()
    host = f"{name}-{hashlib.sha256(features.encode()).hexdigest()[:8]}" if features else name
    return host, *_levels_of_host()


def _chosen_level() -> str | None:
    level = os.environ.get("LINEWRIGHT_PROCESSOR")
    return level if level in _levels_of_host() else None


def _levels_of_host() -> list[str]:
    has = _host_features()
    return [level for level, needs in LEVELS.items() if has.issuperset(needs)]


def _host_features() -> set[str]:
    try:
        return {name for name, is_there in llvm.get_host_cpu_features().items() if is_there}
    except RuntimeError:  # LLVM cannot tell on some systems.
        return set()
