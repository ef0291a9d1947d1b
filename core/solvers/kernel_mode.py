"""Which kernel mode the environment asks for. It is apart from `kernel`, so that asking loads no numba."""

import os

VARIABLE = "LINEWRIGHT_KERNELS"
MODES = ("fast", "checked", "python")


def chosen_mode() -> str:
    if os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0"):
        return "python"
    mode = os.environ.get(VARIABLE) or "fast"
    if mode not in MODES:
        raise ValueError(f"{VARIABLE} cannot be {mode!r}. Set it to one of: {', '.join(MODES)}.")
    return mode
