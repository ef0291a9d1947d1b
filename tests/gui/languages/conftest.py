"""A tour of every screen and paper. As a test it is in the pseudo-language, and fails where English is left.

    pytest tests/gui/languages --language de --screenshots FOLDER

takes it in a real language, saves a picture of each screen, and fails where a text is clipped. Clipping
depends on the computer's fonts, so it is looked for only when pictures are asked for.
"""

from pathlib import Path

import pytest
from PySide6.QtCore import QLocale

from core.language import ENGLISH
from gui import language
from tests.gui.languages.looking import Look
from tests.support.pseudo_language import PSEUDO


@pytest.fixture(autouse=True)
def tour_language(request, qapp, user_folders, monkeypatch):
    code = request.config.getoption("language") or PSEUDO.code
    if code == PSEUDO.code:
        request.getfixturevalue("pseudo_catalogue")
    chosen = language.language_for(code, QLocale.c())
    monkeypatch.setattr(language, "window_language", lambda: chosen)
    language.apply_language(qapp)
    yield chosen
    monkeypatch.setattr(language, "window_language", lambda: ENGLISH)
    language.apply_language(qapp)


@pytest.fixture
def look(request, tour_language, boxes):
    boxes.timer.stop()  # Message boxes are screens too: `look.at_dialog` answers them.
    folder = request.config.getoption("screenshots")
    look = Look(tour_language.code == PSEUDO.code, Path(folder) if folder else None)
    yield look
    assert look.seen, "The test looked at nothing."
    assert not look.faults, "\n".join(["", *look.faults])
