"""Runs a bundle from a read-only folder, and prints its size and start time.

xvfb-run -a -s "-ac -noreset -screen 0 1366x768x24" python packaging/check_bundle.py dist/linewright
"""

import argparse
import json
import os
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from screen import can_work_the_window
from trial import Trial, require, row

from core.language import Language, in_language, tr
from core.language.catalogues import SHIPPED

SEARCH = ("--method", "search", "--iterations", "2000", "--workers", "1", "--time-limit", "120")
STARTS = 3


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bundle", type=Path, help="the folder that build.py made")
    bundle = parser.parse_args().bundle
    print("| Bundle | Outcome |\n|---|---|")
    files = [path for path in bundle.rglob("*") if path.is_file() and not path.is_symlink()]
    row("Size", f"{sum(path.stat().st_size for path in files) / 1e6:.0f} MB in {len(files):,} files")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o755)
        copy = shutil.copytree(bundle, folder / "Prögram files", symlinks=True)
        is_root = sys.platform != "win32" and os.geteuid() == 0  # Nothing is read-only to root.
        trial = Trial(copy / "linewright", folder / "home", as_nobody=is_root)
        check_read_only(trial, copy)
        check_doctor(trial)
        check_solvers(trial)
        check_spreadsheets(trial)
        check_search(trial, copy)
        check_window(trial, copy)
        check_languages(trial, copy)
        check_nothing_compiled(trial)


def check_read_only(trial: Trial, bundle: Path) -> None:
    if sys.platform == "win32":
        row("Read-only folder", "not checked on Windows")
        return
    for path in (bundle, *bundle.rglob("*")):
        path.chmod(path.stat().st_mode & ~0o222)
    refusal = trial.run("convert", "example:small-shop", str(bundle / "shop.json"))
    require("shop.json" in refusal.stderr and not (bundle / "shop.json").exists(), "The bundle took a write.")
    row("Read-only folder", "a write into it is refused")


def check_solvers(trial: Trial) -> None:
    result, seconds = trial.solve("small-shop", "--method", "exact", "--time-limit", "60")
    require(result["status"] == "optimal", "CP-SAT did not prove the small shop.")
    row("CP-SAT", f"proves small-shop in {seconds:.1f} s")
    result, _ = trial.solve("gear-shop", "--method", "cost-mip", "--time-limit", "5")
    row("A paper's MIP", f"plans gear-shop at a cost of {result['objective'][0]:,g}")
    result, _ = trial.solve("pump-factory", "--time-limit", "8")
    require(result["bound"] is not None, "The integer model gave no bound for the product mix.")
    row("Product mix", f"{result['objective'][0]:,.1f}, with a bound of {result['bound']:,.1f}")


def check_spreadsheets(trial: Trial) -> None:
    (trial.home / "orders.csv").write_text("Order;Machine;Minutes\nBür-1;Säge;30\n", encoding="cp1252")
    for arguments in (("orders.csv", "-o", "plan.xlsx"), ("plan.xlsx",)):
        ended = trial.run("solve", *arguments, "--method", "edd")
        require(ended.returncode == 0, f"{arguments[0]} was not planned: {ended.stderr}")
    row("Spreadsheets", "imports a CSV file, exports a workbook and reads it again")


def check_doctor(trial: Trial) -> None:
    ended = trial.run("doctor")
    require(ended.returncode == 0, f"The doctor found a fault:\n{ended.stdout}{ended.stderr}")
    row("Doctor", ended.stdout.splitlines()[-1])


def check_search(trial: Trial, bundle: Path) -> None:
    levels = sorted({path.name.split(".")[1] for path in bundle.glob("_internal/kernels/*/*.kernel")})
    require(bool(levels), "The bundle holds no compiled code.")
    usual, seconds = trial.solve("paint-plant", *SEARCH)
    for level in levels:
        result, _ = trial.solve("paint-plant", *SEARCH, folder=bundle, LINEWRIGHT_PROCESSOR=level)
        require(result["operations"] == usual["operations"], f"The code for {level} gave another plan.")
    trial.solve("gear-shop", "--method", "cost-ga", "--iterations", "2")
    row("Search", f"{seconds:.1f} s at its first start; the same plan with {' and '.join(levels)}")


def check_window(trial: Trial, bundle: Path) -> None:
    if not can_work_the_window():
        row("Window", "NOT CHECKED: this needs an X11 display and xdotool")
        return
    starts = [trial.seconds_to_start() for _ in range(STARTS)]
    row(f"Launch to the window, median of {STARTS}", f"{statistics.median(starts):.2f} s")
    formats = {
        path.stem: json.loads(path.read_bytes())["format"]
        for path in sorted(bundle.glob("_internal/resources/examples/*.json"))
    }
    example = max(formats, key=formats.__getitem__)
    result = trial.plan_in_window(example)
    outcome = f"{result['status']} after {result['seconds']:.1f} s"
    row("Window", f"plans {example} (format {formats[example]}; {outcome}), saves, shows Help and closes")


def check_languages(trial: Trial, bundle: Path) -> None:
    codes = sorted(path.stem for path in SHIPPED.glob("*.po"))
    for code in codes:
        guide = f"_internal/resources/docs/guide.{code}.md"
        for needed in (
            f"_internal/resources/languages/{code}.po",
            guide,
            f"_internal/resources/docs/pictures/{code}/*.png",
            f"_internal/babel/locale-data/{code.partition('_')[0]}.dat",
            f"_internal/PySide6/**/translations/qtbase_{code}.qm",
        ):
            require(any(bundle.glob(needed)), f"The bundle lacks {needed}.")
        if can_work_the_window():
            with in_language(Language(code)):
                import_title = tr("Import one or more spreadsheets")
            heading = (bundle / guide).read_text(encoding="utf-8").partition("\n")[0]
            trial.open_in_language(code, import_title, heading.removeprefix("# "))
    how = "the window and Help follow the system's language" if can_work_the_window() else "files only"
    row("Languages", f"{', '.join(codes)}: {how}")


def check_nothing_compiled(trial: Trial) -> None:
    compiled = [path.parent.name for path in trial.cache.glob("kernels/*/*")]
    require(not compiled, f"The bundle had to compile {', '.join(compiled)}.")
    row("Compiled on this computer", "nothing")


if __name__ == "__main__":
    main()
