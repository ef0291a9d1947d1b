"""The quick parts of packaging. The scripts in packaging/ check a real bundle and real installs."""

import runpy
from pathlib import Path

import pytest

NOTICES = Path(__file__).parents[1] / "packaging" / "notices.py"


@pytest.fixture(scope="module")
def notices():
    return runpy.run_path(str(NOTICES))


def test_the_notices_cover_what_is_needed_directly_or_not_and_no_tool(notices):
    names = {package.name.casefold() for package in notices["required_packages"]("linewright")}
    assert {"ortools", "protobuf", "numba", "llvmlite", "shiboken6"} <= names
    assert not names & {"pytest", "pyinstaller", "pyjobshop"}


def test_each_needed_package_has_a_licence(notices):
    sections = dict(map(notices["package_section"], notices["required_packages"]("linewright")))
    assert all(sections.values())
    assert "LGPL" in next(text for name, text in sections.items() if name.startswith("PySide6"))
