"""Uses an installed Linewright as a new user would: in an empty folder, with an empty home."""

import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")

PATIENCE_SECONDS = 300
MOST_OF_TIME_LIMIT = 9  # Seconds, of the window's usual 10.
# No PATH, so there is no Python to fall back on.
PASSED_ON = ("DISPLAY", "XAUTHORITY", "SYSTEMROOT", "TEMP", "TMP", "USERPROFILE")
UNPRIVILEGED = 65534  # The user "nobody".


class Trial:
    def __init__(self, program: Path, home: Path, as_nobody: bool = False) -> None:
        self.program, self.home, self.cache = program, home, home / "cache"
        home.mkdir()
        environment = {name: os.environ[name] for name in PASSED_ON if name in os.environ}
        environment |= {"HOME": str(home), "LINEWRIGHT_HOME": str(home), "LINEWRIGHT_CACHE": str(self.cache)}
        self._how: dict[str, Any] = {"cwd": home, "env": environment | {"LANG": "C.UTF-8"}}
        if as_nobody:
            shutil.chown(home, UNPRIVILEGED, UNPRIVILEGED)
            self._how |= {"user": UNPRIVILEGED, "group": UNPRIVILEGED, "extra_groups": []}

    def run(
        self, *arguments: str, folder: Path | None = None, **variables: str
    ) -> subprocess.CompletedProcess[str]:
        how = self._how | {"cwd": folder or self.home, "env": self._how["env"] | variables}
        command = [str(self.program), *arguments]
        return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=PATIENCE_SECONDS, **how)

    def solve(self, example: str, *flags: str, **how: Any) -> tuple[dict[str, Any], float]:
        """The result, and the seconds that the whole command took."""
        began = time.perf_counter()
        ended = self.run("solve", f"example:{example}", "--json", *flags, **how)
        require(ended.returncode == 0, f"Solving {example} with {flags} failed: {ended.stderr}")
        result = json.loads(ended.stdout)
        require(not result.get("message"), f"Solving {example} with {flags}: {result.get('message')}")
        return result, time.perf_counter() - began

    def seconds_to_start(self) -> float:
        began = time.perf_counter()
        with self._window("^Linewright$"):
            return time.perf_counter() - began

    def plan_in_window(self, example: str) -> dict[str, Any]:
        """Opens the example by way of a workbook, plans it, saves it, and opens Help. Returns the result."""
        for source, target in ((f"example:{example}", "shop.xlsx"), ("shop.xlsx", "shop.json")):
            require(self.run("convert", source, target).returncode == 0, f"{source} was not converted.")
        project = self.home / "shop.json"

        def finished_plan() -> dict[str, Any]:
            _press(window, "ctrl+s")
            time.sleep(1)
            result = json.loads(project.read_bytes()).get("project", {}).get("result", {})
            is_over = result.get("status") == "optimal" or result.get("seconds", 0) > MOST_OF_TIME_LIMIT
            return result if is_over else {}

        with self._window("^shop.*Linewright$", project.name) as window:
            _press(window, "F5")
            result = _wait_for(finished_plan, "a finished plan in the saved project")
            _press(window, "F1")
            _wait_for(lambda: _find("planner.s guide"), "the guide")
        return result

    def open_in_language(self, code: str, import_title: str, guide_title: str) -> None:
        """Starts the window on a computer that has this language, and opens the import's dialog and Help."""
        with self._window("^Linewright$", LANG=f"{code}.UTF-8") as window:
            _press(window, "ctrl+i")
            _press(_wait_for(lambda: _find(import_title), f"a dialog named {import_title}"), "Escape")
            _press(window, "F1")
            _wait_for(lambda: _find(guide_title), f"a guide named {guide_title}")

    @contextmanager
    def _window(self, title: str, *arguments: str, **variables: str) -> Iterator[str]:
        how = self._how | {"env": self._how["env"] | variables}
        with subprocess.Popen([self.program, *arguments], **how) as process:

            def window_of_living_process() -> str:
                require(process.poll() is None, f"The window ended with status {process.returncode}.")
                return _find(title)

            try:
                window = _wait_for(window_of_living_process, f"a window named {title}")
                yield window
                _press(window, "ctrl+q")
                require(process.wait(PATIENCE_SECONDS) == 0, "The window did not close cleanly.")
            finally:
                process.kill()
        log = (self.home / "linewright.log").read_text(encoding="utf-8")
        require(not log, f"The window logged errors:\n{log}")


def can_work_the_window() -> bool:
    return bool(os.environ.get("DISPLAY") and shutil.which("xdotool"))


def require(condition: bool, failure: str) -> None:
    if not condition:
        sys.exit(f"FAILED: {failure}")


def row(what: str, outcome: str) -> None:
    print(f"| {what} | {outcome} |", flush=True)


def _find(title: str) -> str:
    found = subprocess.run(["xdotool", "search", "--onlyvisible", "--name", title], capture_output=True)
    return found.stdout.decode().partition("\n")[0]


def _press(window: str, keys: str) -> None:
    subprocess.run(["xdotool", "windowfocus", "--sync", window, "sleep", "0.3", "key", keys], check=True)


def _wait_for(find: Callable[[], T], what: str) -> T:
    give_up_at = time.monotonic() + PATIENCE_SECONDS
    while not (found := find()):
        require(time.monotonic() < give_up_at, f"Waited in vain for {what}.")
        time.sleep(0.03)
    return found
