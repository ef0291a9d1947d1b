"""Works the visible window of the Windows version under Wine, from an import to Hand out.

xvfb-run -a -s "-screen 0 1366x768x24" python packaging/check_wine.py python-3.13-embed-amd64.zip FOLDER

It needs Wine 10, xdotool, openbox, ImageMagick, and the locale that it is given. Wine 8 lacks what Qt needs.
FOLDER keeps the installation for the next run, the papers, and a picture of each step.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, timedelta
from pathlib import Path

from openpyxl import Workbook, load_workbook
from screen import PATIENCE_SECONDS, enter, find, press, wait_for, wait_for_window
from trial import require, row

from core.language import Language, set_language, tr
from core.language.catalogues import language_codes

ROOT = Path(__file__).resolve().parents[1]
# Later versions call parts of Windows that Wine 10 lacks: ICU, and complex numbers in the C runtime.
VERSIONS_FOR_WINE = ("PySide6-Essentials==6.8.3", "numpy<2.2", "pandas<3")
MACHINES = ("Säge", "Fräse", "车床")
ORDERS = 6
SETTLING_SECONDS = 3  # For a window to be drawn, and to take the keyboard.


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument(
        "python", type=Path, help="Windows' embeddable Python 3.13: its zip file, or a folder"
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--locale", default="de_DE", help="Windows' language and region (default: de_DE)")
    parser.add_argument("--wine", default="wine", help="the command (default: wine)")
    arguments = parser.parse_args()
    spoken = [code for code in language_codes() if code[:2] == arguments.locale[:2]]
    set_language(Language(*spoken[:1]))  # The dialogs are found by their titles, so in this language only.
    windows = Windows(arguments.folder.absolute(), arguments.wine, arguments.locale)
    windows.install(arguments.python)
    print(f"| Under {windows.version()}, {arguments.locale} | Outcome |\n|---|---|")
    with windows.linewright() as window:
        import_orders(windows, window)
        plan_and_save(windows, window)
        hand_out(windows, window)
    log = (windows.home / "linewright.log").read_text(encoding="utf-8")
    require(not log, f"The window logged errors:\n{log}")
    row("Closing", "it ends cleanly, and has logged nothing")


class Windows:
    def __init__(self, folder: Path, wine: str, locale: str) -> None:
        self.folder, self.wine = folder, wine
        self.home, self.files = folder / "home", folder / "files"
        for fresh in (self.home, self.files):
            shutil.rmtree(fresh, ignore_errors=True)
            fresh.mkdir(parents=True)
        self.environment = {name: value for name, value in os.environ.items() if "LINEWRIGHT" not in name} | {
            "LC_ALL": f"{locale}.UTF-8",
            "WINEPREFIX": str(folder / "prefix"),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "mscoree,mshtml,winedbg.exe=",  # No offer of downloads, and no crash dialog.
            "LINEWRIGHT_HOME": windows_path(self.home),
            "LINEWRIGHT_CACHE": windows_path(folder / "cache"),
        }

    def install(self, python: Path) -> None:
        target = self.folder / "python"
        if not target.exists():
            shutil.copytree(python, target) if python.is_dir() else shutil.unpack_archive(python, target)
            (target / "python313._pth").write_text("python313.zip\n.\n../site\nimport site\n")
            (target / "_wmi.pyd").unlink(missing_ok=True)  # Python can do without, and Wine crashes in it.
        platform = ["--python-platform", "x86_64-pc-windows-msvc", "--python-version", "3.13"]
        install = ["pip", "install", *platform, "--target", self.folder / "site", "--reinstall-package"]
        uv = shutil.which("uv") or sys.exit("This needs uv.")
        subprocess.run([uv, "--quiet", *install, "linewright", ROOT, *VERSIONS_FOR_WINE], check=True)

    def version(self) -> str:
        return subprocess.check_output([self.wine, "--version"], text=True).split()[0]

    @contextmanager
    def linewright(self) -> Iterator[str]:
        """With no console, as from the Start menu. Wine needs a window manager to hand on the keyboard."""
        command = [
            self.wine,
            self.folder / "python" / "pythonw.exe",
            windows_path(self.folder / "site/main.py"),
        ]
        nowhere = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
        with (
            subprocess.Popen(["openbox"], **nowhere) as manager,
            subprocess.Popen(command, env=self.environment, **nowhere) as process,
        ):
            try:
                window = self.dialog("^Linewright$", "start")
                yield window
                press(window, "ctrl+q")
                require(process.wait(PATIENCE_SECONDS) == 0, "The window did not close cleanly.")
            finally:
                self.picture("last")
                process.kill()
                manager.kill()

    def dialog(self, title: str, picture: str) -> str:
        window = wait_for_window(title)
        self.picture(picture)
        return window

    def picture(self, name: str) -> None:
        time.sleep(SETTLING_SECONDS)
        subprocess.run(["import", "-window", "root", self.files / f"{name}.png"], check=True)


def windows_path(path: Path) -> str:
    return f"Z:{path}".replace("/", "\\")


def import_orders(windows: Windows, window: str) -> None:
    write_orders(windows.files / "orders.xlsx")
    press(window, "ctrl+i")
    chooser = windows.dialog(tr("Import one or more spreadsheets"), "choose-file")
    enter(chooser, windows_path(windows.files / "orders.xlsx"))
    press(windows.dialog(f"^{tr('Import {files}', files='orders.xlsx')}$", "import"), "Return")
    wait_for_window("^orders.*Linewright$")
    row("Import", "a workbook, chosen in Windows' own file dialog")


def write_orders(path: Path) -> None:
    book = Workbook()
    orders, shifts = book.active, book.create_sheet("Shifts")
    orders.append(["Order", "Operation", "Machine", "Time (min)", "Due"])
    for order in range(ORDERS):
        for step in range(len(MACHINES)):
            machine, minutes = MACHINES[(order + step) % len(MACHINES)], 60 + 25 * (order * step % 5)
            orders.append([f"A-{101 + order}", 10 + 10 * step, machine, minutes, date.today() + timedelta(7)])
    shifts.append(["Days", "From", "To"])
    shifts.append(["Mon-Fri", "06:00", "14:00"])
    book.save(path)


def plan_and_save(windows: Windows, window: str) -> None:
    project = windows.files / "shop.json"

    def proven_plan() -> list[object]:
        press(window, "F5")  # Again if need be: the first solves run out of time while the search compiles.
        time.sleep(SETTLING_SECONDS)
        press(window, "ctrl+s")
        time.sleep(1)
        result = json.loads(project.read_bytes()).get("project", {}).get("result", {})
        return result["operations"] if result.get("status") == "optimal" else []

    press(window, "ctrl+s")
    enter(windows.dialog(f"^{tr('Save as')}$", "save"), windows_path(project))
    wait_for_window("^shop.*Linewright$")
    operations = wait_for(proven_plan, "a proven plan in the saved project")
    require(len(operations) == ORDERS * len(MACHINES), "The plan lacks operations.")
    windows.picture("plan")
    row("Plan", f"{len(operations)} operations, proven optimal in a child process, and saved")


def hand_out(windows: Windows, window: str) -> None:
    def papers() -> list[Path]:
        found = sorted(windows.files.glob("* *.*"), key=lambda path: path.suffix)
        return found if [path.suffix for path in found] == [".pdf", ".xlsx"] else []

    press(window, "F7")
    press(windows.dialog(f"^{tr('Hand out')}$", "hand-out"), "Return")
    pdf, lists = wait_for(papers, "the work lists")
    wait_for(lambda: not find(r"\*.*Linewright$"), "the project to be saved")
    windows.picture("handed-out")
    require(pdf.read_bytes().rstrip().endswith(b"%%EOF"), "The PDF is not whole.")
    sheets = " ".join(load_workbook(lists).sheetnames)
    require(all(machine in sheets for machine in MACHINES), f"A machine has no list: {sheets}")
    row("Hand out", f"'{pdf.name}' and '{lists.name}'")


if __name__ == "__main__":
    main()
