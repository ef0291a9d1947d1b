"""Uses an installed Linewright as a new user would: in an empty folder, with an empty home."""

import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from screen import PATIENCE_SECONDS, find, press, wait_for, wait_for_window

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
            press(window, "ctrl+s")
            time.sleep(1)
            result = json.loads(project.read_bytes()).get("project", {}).get("result", {})
            is_over = result.get("status") == "optimal" or result.get("seconds", 0) > MOST_OF_TIME_LIMIT
            return result if is_over else {}

        with self._window("^shop.*Linewright$", project.name) as window:
            press(window, "F5")
            result = wait_for(finished_plan, "a finished plan in the saved project")
            press(window, "F1")
            wait_for_window("planner.s guide")
        return result

    def open_in_language(self, code: str, import_title: str, guide_title: str) -> None:
        """Starts the window on a computer that has this language, and opens the import's dialog and Help."""
        with self._window("^Linewright$", LANG=f"{code}.UTF-8") as window:
            press(window, "ctrl+i")
            press(wait_for_window(import_title), "Escape")
            wait_for(lambda: not find(import_title), "the dialog to close")
            press(window, "F1")
            wait_for_window(guide_title)

    @contextmanager
    def _window(self, title: str, *arguments: str, **variables: str) -> Iterator[str]:
        how = self._how | {"env": self._how["env"] | variables}
        with subprocess.Popen([self.program, *arguments], **how) as process:

            def window_of_living_process() -> str:
                require(process.poll() is None, f"The window ended with status {process.returncode}.")
                return find(title)

            try:
                window = wait_for(window_of_living_process, f"a window named {title}")
                yield window
                press(window, "ctrl+q")
                require(process.wait(PATIENCE_SECONDS) == 0, "The window did not close cleanly.")
            finally:
                process.kill()
        log = (self.home / "linewright.log").read_text(encoding="utf-8")
        require(not log, f"The window logged errors:\n{log}")


def require(condition: bool, failure: str) -> None:
    if not condition:
        sys.exit(f"FAILED: {failure}")


def row(what: str, outcome: str) -> None:
    print(f"| {what} | {outcome} |", flush=True)
