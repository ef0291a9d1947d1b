import os
from datetime import datetime

import pytest
from hypothesis import HealthCheck, settings

from core.daily import clock
from core.language import ENGLISH, catalogues, set_language
from tests.support.pseudo_language import PSEUDO, install_pseudo_language

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ["LINEWRIGHT_LANGUAGE"] = "en"  # For windows that are started as programs.
if "WINDIR" in os.environ:  # There Qt's offscreen platform finds no font by itself.
    os.environ.setdefault("QT_QPA_FONTDIR", f"{os.environ['WINDIR']}/Fonts")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--language", help="for tests/gui/languages: a code such as de")
    parser.addoption("--screenshots", help="for tests/gui/languages: a folder for a picture of each screen")


@pytest.fixture(autouse=True)
def clock_before_every_plan(monkeypatch):
    monkeypatch.setattr(clock, "wall_clock", lambda: datetime(2000, 1, 1))


@pytest.fixture(scope="session")
def pseudo_catalogue(tmp_path_factory):
    """The folder that holds the pseudo-language, which is read once."""
    home = tmp_path_factory.mktemp("pseudo")
    install_pseudo_language(home)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LINEWRIGHT_HOME", str(home))
        catalogues.catalogue(PSEUDO.code)
    return home


@pytest.fixture
def pseudo_language(pseudo_catalogue):
    set_language(PSEUDO)
    yield PSEUDO
    set_language(ENGLISH)
