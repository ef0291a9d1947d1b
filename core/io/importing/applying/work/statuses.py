"""Which values of a column say that work is finished: words, codes, ticks, dates or percentages."""

import re
from datetime import date

from core.cells.values.cell import Cell
from core.cells.values.dates import is_date, read_date
from core.cells.values.ids import is_nothing
from core.cells.values.weekdays import read_tick
from core.cells.values.words import word_key, words_of
from core.io.importing.options import NONE
from core.io.importing.tables.columns import DATE_ORDERS
from core.io.importing.tables.table import Column, Table, read_or_none
from core.io.importing.words import phrase_keys, single_words
from core.language import first_few, tr

_FINISHED, OPEN_WORDS = phrase_keys("values", "finished"), phrase_keys("values", "open")
_HELD, _CANCELLED = phrase_keys("values", "on_hold"), tuple(phrase_keys("values", "cancelled"))
_NOT_HELD = single_words("values", "not_held")
_WHOLLY = single_words("values", "wholly") | single_words("small words", "subjects")
_NOT_YET = single_words("values", "not_yet")
_IS_OPEN = phrase_keys("values", "is_open")
OTHER_THINGS = single_words("other columns", "statuses")
_LIKELY_CODES = re.compile(r"(?i)[cx]|9[0-9]|cl|cm?p")
MOST_STATUSES = 8
_ENDINGS = "aeiosy"
_FINISHED_STEMS = {stem for key in _FINISHED if (stem := key.rstrip(_ENDINGS)) != key and len(stem) > 5}
_UNSPACED = sorted(key for key in _FINISHED if not key.isascii())
_COMPOUND = re.compile(f"(?:{'|'.join([*_UNSPACED, *sorted(w for w in _WHOLLY if not w.isascii())])}){{2,4}}")


def ticks_open_work(column: Column, texts: list[str]) -> bool:
    return word_key(column.label) in _IS_OPEN and {tick_of(text) for text in texts} == {True, False}


def is_percentage(column: Column) -> bool:
    return bool(re.search("(?i)%|percent|pct", column.label))


def tick_of(cell: Cell) -> bool | None:
    """Whether the cell is ticked. None if it says neither yes nor no."""
    return not is_nothing(cell) and read_or_none(read_tick, cell)


def finished_texts(table: Table, column: Column, texts: list[str], are_all_filled: bool) -> list[str]:
    """Those of the column's different `texts` that mean finished. Doubtful ones are asked about or noted."""
    if column.meaning == "done" and is_percentage(column):  # Excel keeps 100 % as 1.
        whole = "1" if all(re.fullmatch(r"1|0([.,][0-9]+)?", text) for text in texts) else "100"
        return [text for text in texts if re.fullmatch(rf"{whole}([.,]0+)? ?%?", text)]
    if column.meaning == "done":
        dates = [text for text in texts if is_date(text)]
        if dates and _are_planned(table, column, dates, are_all_filled and dates == texts):
            table.findings.note(
                tr("The dates under '{column}' are taken as planned, and are not used.", column=column.label)
            )
            return []
        return [text for text in texts if tick_of(text) or says_finished(text) or text in dates]
    if ticks_open_work(column, texts):
        return [text for text in texts if not tick_of(text)]
    codes = {text.upper() for text in texts}
    is_open_or_closed = {"O", "C"} <= codes and codes.isdisjoint("ABD")
    closed = ("CAN", "C") if is_open_or_closed else ("CAN",)  # Under another header, it may be a package.
    finished = [text for text in texts if says_finished(text) or text.upper() in closed]
    if not is_open_or_closed:
        _offer_unknown(table, column, [text for text in texts if text not in finished], bool(finished))
    return finished


def _are_planned(table: Table, column: Column, dates: list[str], are_everywhere: bool) -> bool:
    """A "Finished" that every row has, or that lies ahead, is the end in an earlier plan."""
    findings = table.findings
    if column.is_chosen or findings.earlier("finished", table.sheet.name, column.label):
        return False
    start = findings.options.start
    return are_everywhere or (start is not None and all(_is_after(text, start.date()) for text in dates))


def _is_after(text: str, day: date) -> bool:
    """Whichever way round its day and month are."""
    days = [found.toordinal() for order in DATE_ORDERS if (found := read_or_none(read_date, text, order))]
    return bool(days) and min(days) > day.toordinal()


def says_cancelled(text: str) -> bool:
    return any(word_key(word).startswith(_CANCELLED) for word in words_of(text))


def says_on_hold(text: str) -> bool:
    """Whether the text says on hold, as "Credit hold" does, and "Hold released" or "Not on hold" do not."""
    words = [word for word in words_of(text) if not word.isdigit()]
    return word_key(" ".join(words)) in _HELD or (words[-1:] == ["hold"] and _NOT_HELD.isdisjoint(words))


def says_finished(text: str) -> bool:
    is_codes = text.isupper() and all(len(code) in (3, 4) for code in text.split())  # As SAP's "REL CNF PRT".
    if is_codes and "NOT" not in text.split() and not _FINISHED.isdisjoint(map(word_key, text.split())):
        return True
    words = [
        word for word in words_of(re.sub(r"^\w{1,2}\s*[-=:]\s*(?=\w{4})", "", text)) if not word.isdigit()
    ]
    if _NOT_YET.isdisjoint(words) and word_key(re.split(r" - |[(:,]", text)[0]) in _FINISHED:
        return True
    rest = [word_key(word) for word in words if word not in _WHOLLY]
    return word_key(" ".join(words)) in _FINISHED or (bool(rest) and all(map(_is_finished_word, rest)))


def _is_finished_word(key: str) -> bool:
    """Whether the word means finished, in any gender and number, or within a compound such as "完了済"."""
    stem = key.rstrip(_ENDINGS)
    is_inflected = stem != key and stem in _FINISHED_STEMS and key not in OPEN_WORDS
    is_compound = bool(_COMPOUND.fullmatch(key)) and any(word in key for word in _UNSPACED)
    return key in _FINISHED or is_inflected or is_compound


def _may_say_finished(text: str, others: list[str]) -> bool:
    words = words_of(text)
    if _LIKELY_CODES.fullmatch(text):
        return not {"A", "B"} <= {other.upper() for other in others}  # Those are classes.
    return (
        word_key(text) not in OPEN_WORDS
        and (_NOT_YET | OTHER_THINGS).isdisjoint(words)
        and any(_is_finished_word(key) or _holds_finished_word(key) for key in map(word_key, words))
    )


def _holds_finished_word(key: str) -> bool:
    """Whether a longer word begins or ends with "finished", and does not negate it as "未完工" does."""
    if key.startswith(("in", *_NOT_YET)):
        return False
    words = (word for word in _FINISHED if len(word) > (5 if word.isascii() else 1))
    return any(key.startswith(word) or key.endswith(word) for word in words)


def _offer_unknown(table: Table, column: Column, texts: list[str], has_finished: bool) -> None:
    """A value that may well mean finished is a question. Other codes are planned, which a note says."""
    findings = table.findings
    is_named_so = "stat" in word_key(column.label).replace("state", "")
    unknown = [
        t for t in texts if not says_on_hold(t) and OPEN_WORDS.isdisjoint(map(word_key, (t, *t.split())))
    ]
    likely = [text for text in texts if _may_say_finished(text, texts)]
    if (
        not (column.is_chosen or is_named_so or not column.header.rank)
        or not (likely or unknown)
        or not 1 < len(texts) + has_finished <= MOST_STATUSES
        or findings.answer("finished") == "keep"
    ):
        return
    answers = {
        text: tr("'{text}' is finished: leave those rows out", text=text)
        for text in [*likely, *sorted(unknown)]
    }
    answers = (answers if likely else {}) | {NONE: tr("None of them: plan those rows")} | answers
    text = tr("Which of the values under '{column}' means that the work is finished?", column=column.label)
    question = table.question("leave_out", column, text, answers, bool(likely))
    if table.chosen("leave_out", column) is not None:
        return
    if findings.has_planner or (likely and not (has_finished and all(map(_LIKELY_CODES.fullmatch, likely)))):
        findings.ask(question)
    else:
        findings.answered.append((question, NONE))
        values = first_few([f"'{text}'" for text in answers if text != NONE], 4)
        findings.note(
            tr(
                "Rows with {values} under '{column}' are planned as open work.",
                values=values,
                column=column.label,
            )
        )
