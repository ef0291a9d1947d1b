"""PyInstaller's recipe for the bundle. build.py runs it."""

import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_dynamic_libs, copy_metadata

from core.solvers.processes import cpp_runtime

HERE = Path(SPECPATH)
ROOT = HERE.parent

# Commands, methods and kernels are imported by name, which PyInstaller cannot see.
OWN_MODULES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for package in ("core", "gui")
    for path in (ROOT / package).rglob("*.py")
]
DATA = [
    *(
        (path, path.parent.relative_to(ROOT).as_posix())
        for package in ("core", "gui", "resources")
        for path in (ROOT / package).rglob("*.*")
        if path.suffix not in (".py", ".pyc")
    ),
    (ROOT / "docs" / "*.md", "resources/docs"),
    (ROOT / "docs" / "pictures", "resources/docs/pictures"),
    *copy_metadata("linewright"),
]
# Libraries import these if they happen to be installed. Linewright uses none of them.
# Name none that setuptools has a copy of, such as tomli: PyInstaller fails when it aliases an excluded module.
UNUSED_MODULES = [
    "IPython", "PIL", "PySide6.QtNetwork", "PySide6.QtTest", "_pytest", "hypothesis", "matplotlib", "mypy", "psutil",
    "pyarrow", "pytest", "readline", "scipy", "setuptools", "tkinter", "tqdm",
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


def with_cpp_runtime(binaries):
    """PyInstaller takes the first copy on the PATH, however old, or none."""
    version, folder = cpp_runtime.newest_runtime() or ((0, 0), None)
    if version < cpp_runtime.LEAST_VERSION:
        sys.exit(f"The bundle must ship a recent Visual C++ runtime. {cpp_runtime.REMEDY}")
    # Qt's parts of it, such as msvcp140_1.dll, must be of the same version.
    names = {Path(target).name.lower() for target, _, _ in binaries} | set(cpp_runtime.LIBRARIES)
    ours = {name for name in names if name.startswith(("msvcp140", "vcruntime140")) and (folder / name).is_file()}
    others = [each for each in binaries if Path(each[0]).name.lower() not in ours]
    return [*others, *((name, str(folder / name), "BINARY") for name in sorted(ours))]


from PyInstaller.utils.hooks.qt import pyside6_library_info as qt

qt.collect_plugins = without_unused_plugins(qt.collect_plugins)

analysis = Analysis(
    [ROOT / "main.py"],
    pathex=[str(ROOT)],
    binaries=collect_dynamic_libs("ortools"),  # PyInstaller has no hook for it.
    datas=[(str(source), target) for source, target in DATA],
    hiddenimports=OWN_MODULES,
    excludes=UNUSED_MODULES,
    runtime_hooks=[str(HERE / "at_start.py")],
)
# Of Qt's translations, only those of its buttons and dialogs are used. All stay, since a shop may add a language.
analysis.datas = [
    each for each in analysis.datas if "translations" not in Path(each[0]).parts or Path(each[0]).match("qtbase_*")
]
if sys.platform == "win32":
    analysis.binaries = with_cpp_runtime(analysis.binaries)
archive = PYZ(analysis.pure)


def program(name, console):
    icon = str(ROOT / "resources" / "icons" / "linewright.ico") if sys.platform == "win32" else None
    return EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon, upx=False)


programs = [program("linewright", console=True)]
if sys.platform == "win32":  # There a program either always has a console or never.
    programs.append(program("linewright-window", console=False))

COLLECT(*programs, analysis.binaries, analysis.datas, name="linewright", upx=False)
