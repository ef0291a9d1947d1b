"""PyInstaller's recipe for the bundle. build.py runs it."""

import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_dynamic_libs, copy_metadata

HERE = Path(SPECPATH)
ROOT = HERE.parent

# Commands, methods and kernels are imported by name, which PyInstaller cannot see.
OWN_MODULES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for package in ("core", "gui")
    for path in (ROOT / package).rglob("*.py")
]
DATA = [
    *((ROOT / "resources" / folder, f"resources/{folder}") for folder in ("examples", "templates", "icons")),
    *((ROOT / "docs" / pattern, "resources/docs") for pattern in ("*.md", "*.png") if any((ROOT / "docs").glob(pattern))),
    *copy_metadata("linewright"),
]
# Libraries import these if they happen to be installed. Linewright uses none of them.
UNUSED_MODULES = [
    "IPython", "PIL", "PySide6.QtNetwork", "PySide6.QtTest", "_pytest", "hypothesis", "matplotlib", "mypy", "psutil",
    "pyarrow", "pytest", "readline", "scipy", "setuptools", "tkinter", "tomli", "tqdm",
]
# Qt's plug-ins for other kinds of screen, for GTK and for networks would bring their libraries along.
UNUSED_PLUGINS = (
    "egldeviceintegrations", "generic", "networkinformation", "tls", "libqgtk3", "libqeglfs", "libqlinuxfb",
    "libqminimalegl", "libqvkkhrdisplay", "libqvnc", "libqpdf", "libqtvirtualkeyboardplugin",
)


def without_unused_plugins(collect):
    """Filtered here, before PyInstaller follows each plug-in to its libraries."""

    def collect_used(*arguments, **keywords):
        found = collect(*arguments, **keywords)
        return [each for each in found if not {Path(each[0]).stem, Path(each[0]).parent.name} & set(UNUSED_PLUGINS)]

    return collect_used


from PyInstaller.utils.hooks.qt import pyside6_library_info as qt

qt.collect_plugins = without_unused_plugins(qt.collect_plugins)

analysis = Analysis(
    [ROOT / "main.py"],
    pathex=[str(ROOT)],
    binaries=collect_dynamic_libs("ortools"),  # PyInstaller has no hook for it.
    datas=[(str(source), target) for source, target in DATA],
    hiddenimports=OWN_MODULES,
    excludes=UNUSED_MODULES,
    runtime_hooks=[str(HERE / "restore_library_path.py")],
)
analysis.datas = [each for each in analysis.datas if "translations" not in Path(each[0]).parts]
archive = PYZ(analysis.pure)


def program(name, console):
    icon = str(ROOT / "resources" / "icons" / "linewright.ico") if sys.platform == "win32" else None
    return EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon, upx=False)


programs = [program("linewright", console=True)]
if sys.platform == "win32":  # There a program either always has a console or never.
    programs.append(program("linewright-window", console=False))

COLLECT(*programs, analysis.binaries, analysis.datas, name="linewright", upx=False)
