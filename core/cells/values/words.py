"""Words, whatever their case, accents and spacing."""

import re
import unicodedata
from functools import lru_cache

from core.language import format_number, marked, tr

_WORD = re.compile(r"[^\W\d_]+|\d+")
_SMALL_THEN_CAPITAL = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")

_WIDE = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x3000: 0x20}
_ACCENTS = dict.fromkeys(range(0x300, 0x370)) | str.maketrans("ıł", "il")

_UNITS = {
    "s": "s sec secs second seconds sek sekunde sekunden seg segundo segundos seconde secondes secondi "
    "secondo seconden sekund sekundy sekunda saniye sn 秒 秒钟 秒鐘 초",
    "min": "m min mins minute minutes minuten minuto minutos minuti mn minuut minut minuty minuta dakika "
    "dak dk 分 分钟 分鐘 分間 분",
    "h": "h hr hrs hour hours std stdn stunde stunden hora horas hs heure heures ora ore uur uren godz "
    "godzin godziny godzina saat 小时 小時 時間 시간",
    "d": "d day days tag tage tagen dia dias jour jours giorno giorni gg dag dagen dzien dni gun "
    "天 日 日間 일",
}
UNIT_WORDS = {word: unit for unit, spellings in _UNITS.items() for word in spellings.split()}
UNIT_NAMES = {"min": marked("minutes"), "h": marked("hours"), "s": marked("seconds"), "d": marked("days")}


class BadValue(Exception):
    """A cell that cannot be read. Readers also try cells with it, so it is translated only when shown.

    `sentence` and `remedy` are marked texts, with `values` for their placeholders. The sentence may also have
    {value}, for the cell's content, as in "'{value}' is not a number.".
    """

    def __init__(self, sentence: str, remedy: str, /, **values: object) -> None:
        super().__init__(sentence)
        self.sentence, self.marked_remedy, self.values = sentence, remedy, values

    def about(self, shown: str) -> str:
        """The sentence, for a cell whose content is shown like this."""
        return tr(self.sentence, value=shown, **self._shown_values())

    @property
    def remedy(self) -> str:
        return tr(self.marked_remedy, **self._shown_values())

    def _shown_values(self) -> dict[str, object]:
        return {
            name: format_number(value, ",.15g") if isinstance(value, int | float) else value
            for name, value in self.values.items()
        }


def negative() -> BadValue:
    return BadValue(marked("'{value}' is negative."), marked("Enter 0 or more."))


@lru_cache(maxsize=8192)
def words_of(text: str) -> tuple[str, ...]:
    return tuple(_WORD.findall(unaccented(_SMALL_THEN_CAPITAL.sub(" ", narrowed(text[:200])))))


def narrowed(text: str) -> str:
    """With the full-width digits, letters and signs of East Asian keyboards as plain ones."""
    return text if text.isascii() else text.translate(_WIDE)


def unaccented(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return letters if letters.isascii() else unicodedata.normalize("NFC", letters.translate(_ACCENTS))


@lru_cache(maxsize=4096)
def key_of(text: str) -> str:
    """What is left of a title or keyword without case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", narrowed(text).casefold())


def word_key(text: str) -> str:
    """The same for "Rüst-Zeit" and "RUESTZEIT"."""
    return "".join(words_of(text)).replace("ae", "a").replace("oe", "o").replace("ue", "u")


def word_keys(phrases: str) -> frozenset[str]:
    return frozenset(map(word_key, phrases.split(",")))


def name_key(name: str) -> str:
    """The same for "Saw 1" and "SAW1". Unlike in a header, punctuation and accents count in a name."""
    return "".join(unicodedata.normalize("NFC", narrowed(name)).casefold().split())


def time_unit(text: str) -> str | None:
    """The unit in "min", "[Std.]" or "in hours"."""
    words = [word for word in words_of(text) if word not in ("in", "en", "decimal", "dezimal")]
    return UNIT_WORDS.get(words[0]) if len(words) == 1 and "/" not in text else None
