from datetime import date, datetime
from typing import get_args

import pytest

from core.language import Language, date_text, format_number, in_language, listed, weekday_name
from core.language.formats import DateStyle
from core.model.time import moment_text, number_text

DAY = date(2027, 3, 1)


@pytest.mark.parametrize("style", get_args(DateStyle))
def test_a_style_is_named_by_its_english(style):
    assert date_text(DAY, style) == style


@pytest.mark.parametrize(
    ("locale", "expected"),
    [("en_US", "Mar 1"), ("de", "1. März"), ("es", "1 mar"), ("pt_BR", "1 de mar."), ("zh_CN", "3月1日")],
)
def test_dates_follow_the_locale(locale, expected):
    with in_language(Language(locale=locale)):
        assert date_text(DAY, "1 Mar") == expected
        assert weekday_name(0, "Monday") in date_text(DAY, "Monday 1 Mar")
        assert all(date_text(DAY, style) for style in get_args(DateStyle))
        assert moment_text(0, "h", datetime(2027, 3, 1, 14, 30)).endswith(" 14:30")


@pytest.mark.parametrize(
    ("marks", "expected"), [((".", ","), "1,250.5"), ((",", "."), "1.250,5"), ((".", "’"), "1’250.5")]
)
def test_numbers_have_the_regions_marks(marks, expected):
    with in_language(Language("en", "", *marks)):
        assert number_text(1250.5) == format_number(1250.5, ",.1f") == expected


def test_lists_follow_the_locale():
    assert [listed("ABC"), listed("AB", "or"), listed("A"), listed("")] == ["A, B and C", "A or B", "A", ""]
    with in_language(Language(locale="zh_CN")):
        assert listed("ABC") == "A、B和C"
