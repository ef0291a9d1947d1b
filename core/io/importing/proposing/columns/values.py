"""What a column is like, going by its values and the words in its header."""

from functools import cache, cached_property
from itertools import pairwise

from core.cells.values.dates import is_date
from core.cells.values.durations import is_duration
from core.cells.values.ids import is_nothing, text_of
from core.cells.values.words import word_key, words_of
from core.io.importing.proposing.columns.abbreviations import abbreviated
from core.io.importing.tables.header_words import DATE_WORDS, LABELS, QUALIFIERS
from core.io.importing.tables.table import Column, Table
from core.io.importing.tables.times import size_of
from core.io.importing.tables.vocabulary import WORK
from core.io.importing.words import single_words

OTHER_NUMBERS, OTHER_TEXTS = single_words("other columns", "numbers"), single_words("other columns", "texts")
PROCESSES = single_words("other columns", "processes")
_PROPERTIES = single_words("other columns", "properties")
_MACHINE_KINDS = single_words("other columns", "machines")
_PERMITTED = single_words("small words", "permitted")
_SAMPLE = 300


class Profile:
    """What the first values of a column are like."""

    def __init__(self, table: Table, column: Column) -> None:
        self.table, self.column = table, column
        self.all_cells = [table.cell(row, column) for row in table.rows[:_SAMPLE]]
        self.cells = [cell for cell in self.all_cells if not is_nothing(cell)]
        self.words = words_of(column.label)
        self.filled = len(self.cells) / max(len(self.all_cells), 1)
        self.variety = len(set(self.cells)) / max(len(self.cells), 1)

    @cached_property
    def numbers(self) -> list[float]:
        """The column's numbers. Empty unless nearly all cells are numbers or lengths of time."""
        numbers = [size_of(cell) for cell in self.cells if is_duration(cell)]
        return numbers if len(numbers) >= 0.8 * len(self.cells) else []

    @cached_property
    def are_dates(self) -> bool:
        return bool(self.cells) and sum(map(is_date, self.cells[:40])) >= 0.8 * len(self.cells[:40])

    @property
    def are_whole(self) -> bool:
        return bool(self.cells) and all(text_of(cell).isdecimal() for cell in self.cells)

    @property
    def are_texts(self) -> bool:
        return bool(self.cells) and not self.numbers and not self.are_dates

    @property
    def counts_rows(self) -> bool:
        return len(self.numbers) > 2 and all(b - a == 1 for a, b in pairwise(self.numbers))

    @property
    def names_machines(self) -> bool:
        """Under a kind of machine such as "Press" or "Loom no.", with names that are no times."""
        words = [word for word in self.words if word not in LABELS | _PERMITTED]
        is_kind = len(words) == 1 and not _MACHINE_KINDS.isdisjoint((words[0], words[0].removesuffix("s")))
        return is_kind and (self.are_texts or self.are_whole) and not self.column.header.unit

    @cached_property
    def hinted(self) -> set[str]:
        """The meanings of the words in its header."""
        found = {
            WORK.ranks[key][0] for key in map(word_key, self.words) if key in WORK.ranks and len(key) > 2
        }
        return found | ({"other"} if not OTHER_TEXTS.isdisjoint(set(self.words) - DATE_WORDS) else set())

    def hint(self, meaning: str) -> float:
        """2 if its header has a word of this meaning, 1 for part of a word, and -2 for another meaning."""
        if meaning == "due" and not OTHER_TEXTS.isdisjoint(set(self.words) - DATE_WORDS - QUALIFIERS):
            return -2
        if self.is_short_for(meaning) or (meaning == "machine" and self.names_machines):
            return 2
        if meaning in self.hinted:
            return 2 if len(self.hinted - {"order", "step"} - {meaning}) == 0 else 0.5
        if meaning == "machine" and not _PROPERTIES.isdisjoint(self.words):
            return -2
        key = word_key(self.column.label)
        if any(part in key for part in _parts_of_words(meaning)):
            return 1
        return -2 if self.hinted - {"order", "step"} or not OTHER_NUMBERS.isdisjoint(self.words) else 0

    def is_short_for(self, meaning: str) -> bool:
        return self.column.header.meaning is None and abbreviated(self.column.header) == meaning

    def by_owner(self) -> list[list[str]]:
        """The column's values in the rows of each order or product."""
        table, owner = self.table.only(self.table.rows[:_SAMPLE]), self.table.owner
        return [list(map(text_of, cells)) for cells in table.grouped([owner], self.column)] if owner else []


@cache
def _parts_of_words(meaning: str) -> list[str]:
    """The meaning's words that can be told inside another word, as in "duedate" or "Kundenliefertermin"."""
    keys = (key for key, (own, rank) in WORK.ranks.items() if own == meaning and rank < 2)
    return [key for key in keys if len(key) > 4 or key in ("qty", "due", "seq", "item") or not key.isascii()]
