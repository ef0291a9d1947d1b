"""Installs a wheel and a git URL of the last commit, each into a clean environment, and uses them.

xvfb-run -a -s "-noreset -screen 0 1366x768x24" python packaging/check_installs.py
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from screen import can_work_the_window
from trial import Trial, require, row

ROOT = Path(__file__).resolve().parents[1]
SCRIPTS = "Scripts" if sys.platform == "win32" else "bin"


def main() -> None:
    print("| Installed from | Outcome |\n|---|---|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        subprocess.run(["git", "clone", "--quiet", ROOT, folder / "clone"], check=True)
        uv("build", "--wheel", "--out-dir", folder, folder / "clone")
        shutil.rmtree(folder / "clone", ignore_errors=True)
        check("a wheel", str(next(folder.glob("*.whl"))), folder / "wheel")
        check("a git URL", f"git+{ROOT.as_uri()}", folder / "git")


def check(source: str, requirement: str, folder: Path) -> None:
    uv("venv", "--python", sys.executable, folder)
    uv("pip", "install", "--python", folder, requirement)
    trial = Trial(folder / SCRIPTS / "linewright", folder / "home")
    result, _ = trial.solve("small-shop", "--time-limit", "60")
    require(result["status"] == "optimal", f"Installed from {source}, it did not prove the small shop.")
    if can_work_the_window():
        trial.plan_in_window("small-shop")
        row(source, "solves an example; the window plans, saves and shows Help")
    else:
        row(source, "solves an example; window NOT CHECKED: this needs an X11 display and xdotool")


def uv(*arguments: str | Path) -> None:
    subprocess.run([shutil.which("uv") or sys.exit("This needs uv."), "--quiet", *arguments], check=True)


if __name__ == "__main__":
    main()
