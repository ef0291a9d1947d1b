"""Days of the week, and ticks under them."""

import re
from collections.abc import Iterable, Mapping

from core.cells.values.calendar_words import WEEKDAYS_BY_LANGUAGE
from core.cells.values.cell import Cell
from core.cells.values.east_asian import WEEKDAY_MARKS
from core.cells.values.ids import text_of
from core.cells.values.words import BadValue, unaccented, word_key, word_keys
from core.language import marked
from core.model.shop import WEEKDAYS, Weekday

# Those that are safe in a header, where "WO" is a work order and no Dutch Wednesday.
WEEKDAY_NAMES = (
    "monday mon mo montag lunes lun lu lundi",
    "tuesday tue tues tu dienstag di die martes mar ma mardi",
    "wednesday wed weds we mittwoch mi mit miercoles mie mercredi mer",
    "thursday thu thur thurs th donnerstag do don jueves jue ju jeudi jeu",
    "friday fri fr freitag fre viernes vie vi vendredi ven",
    "saturday sat sa samstag sonnabend sam sabado sab samedi",
    "sunday sun su sonntag so son domingo dom dimanche dim",
)
_ANYWHERE = WEEKDAYS_BY_LANGUAGE["English"] | {"m": 0, "w": 2, "f": 4} | {str(n + 1): n for n in range(7)}
_SETS = {
    "1-5": "weekdays, weekday, workdays, working days, wochentags, laborables, dias laborables, dias úteis, "
    "jours ouvrés, en semaine, feriali, giorni feriali, werkdagen, doordeweeks, dni robocze, hafta içi, "
    "工作日, 平日, 평일",
    "6-7": "weekend, weekends, wochenende, fin de semana, fines de semana, fim de semana, fine settimana, "
    "hafta sonu, 周末, 週末, 주말",
    "1-7": "daily, every day, all, all days, all week, täglich, alle, diario, todos, todos los días, "
    "todos os dias, tous les jours, tutti i giorni, ogni giorno, dagelijks, elke dag, codziennie, her gün, "
    "每天, 每日, 毎日, 매일",
}
_SET_OF = {key: days for days, phrases in _SETS.items() for key in word_keys(phrases)}
_THROUGH = re.compile(
    r"[–—~〜～−至到]|\.\.|から|부터|\b(?:to|through|thru|bis|al?|au|ate|t/m|tot en met|tot)\b"
    r"|(?<=[a-z.] )do(?= (?:p|wt|sr|cz|sob|nie|nd))"
)
_LINKS = re.compile(
    r"[- ]?feiras?\b|まで|까지|[和及と]|\b(?:and|und|y|et|e|en|i|ve|de|du|dal?|van|od|von|from)\b"
)
_YES = (
    "x 1 y yes true j ja wahr s si verdadero sim verdadeiro oui vrai vero waar tak prawda evet dogru "
    "是 はい 예 네 ✓ ✔ ☑ ● ○ ◯ 〇 √"
)
_NO = (
    "0 n no false nein falsch falso off closed frei cerrado nao non faux nee onwaar nie falsz hayir yanlis "
    "否 休 いいえ 아니오 아니요 ☐ ×"
)
_TICKS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)


def read_weekdays(cell: Cell, among: Iterable[Cell] = ()) -> tuple[Weekday, ...]:
    """Such as "Mon-Fri", "Mo, Mi, Fr" or "weekdays". The cells it is `among` may tell its language."""
    readings = _readings(cell)
    if len(set(readings.values())) > 1:
        for other in map(_readings, set(among)):
            readings = {
                language: readings[language] for language in readings if language in other
            } or readings
    usual = readings.get("English") or readings.get("German")
    if not readings:
        raise BadValue(
            marked("'{value}' names no days of the week."), marked("Enter them as in Mon-Fri, or Mon, Wed.")
        )
    if not usual and len(set(readings.values())) > 1:
        raise BadValue(
            marked("'{value}' means other days in another language."),
            marked("Write the days' names in full."),
        )
    return tuple(WEEKDAYS[day] for day in sorted(usual or next(iter(readings.values()))))


def read_tick(cell: Cell) -> bool:
    text = unaccented(text_of(cell))
    if text not in _TICKS:
        raise BadValue(
            marked("'{value}' is neither yes nor no."),
            marked("Enter x for a working day, or leave the cell empty."),
        )
    return _TICKS[text]


def _readings(cell: Cell) -> dict[str, frozenset[int]]:
    """By each language that the cell can be read in."""
    parts = re.split("[,;&+、]", unaccented(text_of(cell))[:200])
    text = " ".join(_SET_OF.get(word_key(part), part) for part in parts)
    text = _THROUGH.sub("-", _LINKS.sub(" ", WEEKDAY_MARKS.sub("", text)))
    tokens = re.findall(r"[a-z]+|\w|-", text)
    weeks = ((language, _days(tokens, _ANYWHERE | week)) for language, week in WEEKDAYS_BY_LANGUAGE.items())
    return {language: days for language, days in weeks if days}


def _days(tokens: list[str], known: Mapping[str, int]) -> frozenset[int]:
    """None at all for Mon-Wed-Fri, which is three days to some and five to others."""
    coded = "".join(t if t == "-" else str(known.get(t, known.get(t.removesuffix("s"), "?"))) for t in tokens)
    if not re.fullmatch(r"(?:\d(?:-\d)?)+", coded):
        return frozenset()
    spans = ((int(span[0]), int(span[-1])) for span in re.findall(r"\d(?:-\d)?", coded))
    return frozenset((first + step) % 7 for first, last in spans for step in range((last - first) % 7 + 1))
