"""Columns that say whether work is finished, under a header that does not."""

from core.cells.values.ids import text_of
from core.io.importing.applying.work.statuses import (
    MOST_STATUSES,
    OPEN_WORDS,
    OTHER_THINGS,
    says_finished,
    ticks_open_work,
)
from core.io.importing.evidence import because
from core.io.importing.options import UNUSED
from core.io.importing.proposing.columns.values import OTHER_TEXTS
from core.io.importing.tables.header_words import LINKS
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.vocabulary import WORK
from core.io.importing.words import word_key, words_of
from core.language import tr


def find_statuses(table: Table) -> None:
    """A column of words such as Open and Closed is a status, unless its header is about something else."""
    for column in (c for c in table.columns if c.meaning == "done" and not c.is_chosen):
        column.meaning = "done" if OTHER_THINGS.isdisjoint(words_of(column.label)) else None
    steps = [column for column in table.columns if column.meaning == "step"]
    for column in (c for c in table.columns if c.meaning is None or (c in steps and len(steps) > 1)):
        words = set(words_of(column.label)) - {"status"}
        if column.is_chosen or column.is_borrowed or words & OTHER_THINGS:
            continue
        cells = table.distinct(column)
        texts = list(map(text_of, cells)) if len(cells) <= MOST_STATUSES else []
        finished = sum(map(says_finished, texts))
        still_open = sum(word_key(text) in OPEN_WORDS for text in texts)
        are_statuses = finished and still_open and finished + still_open >= 0.7 * len(texts)
        are_statuses = are_statuses or (finished and _is_status_of_work(column))
        is_remark = bool(words & OTHER_TEXTS)
        has_open_rows = finished < len(texts) or "" in table.cells(column)
        if not is_remark and ((are_statuses and not table.has("status")) or ticks_open_work(column, texts)):
            column.meaning = "status"
            column.evidence = because("likely", "status_words")
        elif finished and has_open_rows and not table.has("status", "done") and column.meaning is None:
            word = min(filter(says_finished, texts))
            text = tr(
                "'{column}' holds '{text}'. Does it say which work is finished?",
                column=column.label,
                text=word,
            )
            answers = {"status": tr("Yes: leave finished work out"), UNUSED: tr("No: plan all rows")}
            question = table.question("meaning", column, text, answers, has_guess=not is_remark)
            if is_remark:
                table.findings.offer(
                    question,
                    UNUSED,
                    tr(
                        "'{column}' holds '{text}', but those rows are planned.",
                        column=column.label,
                        text=word,
                    ),
                )
            else:
                table.findings.ask(question)


def _is_status_of_work(column: Column) -> bool:
    """Whether the header names the status of an order or an operation, as "Stato fase" does."""
    words = (word for word in words_of(column.label) if word not in LINKS)
    meanings = {WORK.ranks.get(word_key(word), ("", 0))[0] for word in words}
    return meanings - {"order", "step"} == {"status"}
