"""Working a program's windows from outside, on X11, with xdotool."""

import os
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

PATIENCE_SECONDS = 300


def can_work_the_window() -> bool:
    return bool(os.environ.get("DISPLAY") and shutil.which("xdotool"))


def find(title: str) -> str:
    """The id of a visible window whose title matches this pattern, or nothing."""
    # xdotool's own search does not find a title that has other letters than ASCII's.
    visible = _xdotool("search", "--onlyvisible", "--name", "").split()
    titled = (each for each in visible if re.search(title, _xdotool("getwindowname", each), re.IGNORECASE))
    return next(titled, "")


def _xdotool(*arguments: str) -> str:
    ended = subprocess.run(["xdotool", *arguments], capture_output=True, encoding="utf-8", errors="replace")
    return ended.stdout.strip()


def wait_for_window(title: str) -> str:
    return wait_for(lambda: find(title), f"a window named {title}")


def press(window: str, keys: str) -> None:
    subprocess.run(["xdotool", "windowfocus", "--sync", window, "sleep", "0.3", "key", keys], check=True)


def enter(window: str, text: str) -> None:
    """Replaces the text of the field that has the keyboard, and presses Enter."""
    press(window, "End")
    subprocess.run(["xdotool", "key", "shift+Home", "type", "--delay", "40", f"{text}\r"], check=True)


def wait_for(look: Callable[[], T], what: str) -> T:
    give_up_at = time.monotonic() + PATIENCE_SECONDS
    while not (found := look()):
        if time.monotonic() > give_up_at:
            sys.exit(f"FAILED: Waited in vain for {what}.")
        time.sleep(0.03)
    return found
