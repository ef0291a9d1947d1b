"""Builds the bundle for this platform, and from it an archive or, on Windows, the installer."""

import argparse
import os
import platform
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import version
from pathlib import Path

from notices import notices

from core.solvers.kernel.processor import LEVELS
from core.solvers.settings import core_count

HERE = Path(__file__).resolve().parent
ICONS = HERE.parent / "resources" / "icons"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--into", type=Path, default=HERE.parent / "dist", help="the folder for the results")
    parser.add_argument("--folder-only", action="store_true", help="make no archive or installer")
    parser.add_argument(
        "--best-level-only",
        action="store_true",
        help="compile for the newest processors only: a quicker trial, not a bundle to hand out",
    )
    arguments = parser.parse_args()
    levels = list(LEVELS)[:1] if arguments.best_level_only else list(LEVELS)
    bundle = freeze(arguments.into.resolve(), levels)
    print(f"Built {bundle}")
    if not arguments.folder_only:
        print(f"Built {installer(bundle) if sys.platform == 'win32' else archive(bundle)}")


def freeze(into: Path, levels: list[str]) -> Path:
    bundle = into / "linewright"
    with tempfile.TemporaryDirectory() as work, ThreadPoolExecutor(core_count()) as pool:
        kernels = Path(work, "kernels")
        options = [
            "--noconfirm",
            "--log-level",
            "WARN",
            "--distpath",
            into,
            "--workpath",
            Path(work, "parts"),
        ]
        steps = [pool.submit(python, "-m", "PyInstaller", *options, HERE / "linewright.spec")]
        for level in levels:
            steps.append(
                pool.submit(python, HERE / "compile_kernels.py", kernels, LINEWRIGHT_PROCESSOR=level)
            )
        for step in steps:
            step.result()
        shutil.copytree(kernels, bundle / "_internal" / "kernels")
    (bundle / "THIRD-PARTY-NOTICES.txt").write_text(notices(bundle), encoding="utf-8")
    if sys.platform == "linux":
        for file in (HERE / "linewright.desktop", HERE / "add-to-menu.sh", ICONS / "linewright.svg"):
            shutil.copy(file, bundle)
    return bundle


def python(*arguments: str | Path, **variables: str) -> None:
    subprocess.run([sys.executable, *arguments], env=os.environ | variables, check=True)


def archive(bundle: Path) -> Path:
    name = f"linewright-{version('linewright')}-{platform.system()}-{platform.machine()}".lower()
    return Path(shutil.make_archive(str(bundle.with_name(name)), "gztar", bundle.parent, bundle.name))


def installer(bundle: Path) -> Path:
    compiler = shutil.which("makensis")
    if compiler is None:
        sys.exit("The installer needs NSIS 3. Install it and put makensis on the PATH, or use --folder-only.")
    setup = bundle.with_name(f"linewright-{version('linewright')}-setup.exe")
    values = {"VERSION": version("linewright"), "BUNDLE": bundle, "SETUP": setup}
    definitions = [f"-D{name}={value}" for name, value in values.items()]
    options = ["-V2", "-WX", "-INPUTCHARSET", "UTF8"]
    subprocess.run([compiler, *options, *definitions, HERE / "installer.nsi"], check=True)
    return setup


if __name__ == "__main__":
    main()
