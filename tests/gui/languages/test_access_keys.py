"""The underlined letters of the menus, in each language."""

import re
from collections import defaultdict

import pytest

from core.language import Language, in_language, tr
from core.language.catalogues import language_codes
from gui.window.action import Menu
from gui.window.actions import menus


def clashes_among(items):
    by_letter = defaultdict(list)
    for item in filter(None, items):
        text = tr(item.text) if isinstance(item, Menu) else item.shown(item.text)
        if key := re.search("&(.)", text.replace("&&", "")):
            by_letter[key[1].casefold()].append(text)
        if isinstance(item, Menu) and not callable(item.items):
            yield from clashes_among(item.items)
    yield from (texts for texts in by_letter.values() if len(texts) > 1)


@pytest.mark.parametrize("code", language_codes())
def test_no_two_entries_of_a_menu_share_an_access_key(code):
    with in_language(Language(code)):
        assert list(clashes_among(menus())) == []
