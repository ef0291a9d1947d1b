"""Several questions that one answer settles."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from core.io.importing.applying.apply import Reading
from core.io.importing.questions import Question
from core.io.importing.steps.step import quoted
from core.language import joined, marked, tr
from gui.importing.widgets import translated

RATE_NAMES = {
    "h": marked("Pieces per hour"),
    "min": marked("Pieces per minute"),
    "s": marked("Pieces per second"),
    "d": marked("Pieces per day"),
}
# Translators: {basis} is an answer such as "For a whole order" or "For one piece".
_BASIS_IN = {
    "min": marked("{basis}, in minutes"),
    "h": marked("{basis}, in hours"),
    "s": marked("{basis}, in seconds"),
    "d": marked("{basis}, in days"),
}
_APART = {"apart": marked("They differ: ask about each")}
_ALL_IN = {
    "min": marked("All in minutes"),
    "h": marked("All in hours"),
    "s": marked("All in seconds"),
    "d": marked("All in days"),
}


@dataclass(frozen=True)
class JointQuestion(Question):
    parts: Mapping[str, Sequence[tuple[Question, str]]] = field(default_factory=dict)  # For each answer.


def parts_of(question: Question, answer: str) -> Sequence[tuple[Question, str]]:
    return question.parts[answer] if isinstance(question, JointQuestion) else [(question, answer)]


def joint_questions(reading: Reading) -> list[JointQuestion]:
    waiting = {question.subject: question for question in reading.findings.questions}
    found = []
    for name, table in ((part.name, part.uses.get(part.kind)) for part in reading.parts):
        time = table and table.column("duration")
        unit = ("unit", name, time.label if table and time and not table.is_grid else None)
        basis = waiting.get(("basis", *unit[1:]))
        if basis and unit in waiting and waiting[unit].is_time_unit:
            found.append(_about_a_time(basis, waiting.pop(unit)))
    units = [question for question in waiting.values() if question.is_time_unit]
    found += [_about_all(units)] if len(units) > 1 else []
    alike: dict[object, list[Question]] = {}
    for question in waiting.values():
        if question.topic in ("meaning", "outside", "date_order") and not question.has_guess:
            alike.setdefault((question.topic, question.sheet, *question.answers.items()), []).append(question)
    return [*found, *(_about_each(own) for own in alike.values() if len(own) > 1)]


def _about_a_time(basis: Question, unit: Question) -> JointQuestion:
    answers, parts = {}, {}
    for kind, words in basis.answers.items():
        for key, name in (RATE_NAMES if kind == "rate" else _BASIS_IN).items():
            answers[f"{kind} {key}"] = tr(name, basis=words)
            parts[f"{kind} {key}"] = ((basis, kind), (unit, key))
    text = " ".join([basis.text, tr("Which is it, and in which unit?")])
    return JointQuestion("basis", basis.place, text, answers, basis.sheet, f"{unit.column} unit", parts=parts)


def _about_all(units: list[Question]) -> JointQuestion:
    """Several columns without a unit usually have the same one."""
    text = tr(
        "In which unit are the times under {columns}?",
        columns=quoted(own.column or own.sheet for own in units),
    )
    return JointQuestion("unit", "", text, translated(_ALL_IN | _APART), parts=_one_answer_for(units))


def _about_each(alike: list[Question]) -> JointQuestion:
    first, names = alike[0], joined(f"'{own.column}'" for own in alike[1:])
    text = " ".join([first.wording, tr("Your answer also applies to {columns}.", columns=names)])
    answers, about = first.answers | translated(_APART), f"{first.column} and others"
    return JointQuestion(
        first.topic, first.place, text, answers, first.sheet, about, parts=_one_answer_for(alike)
    )


def _one_answer_for(alike: list[Question]) -> dict[str, list[tuple[Question, str]]]:
    return {key: [(own, key) for own in alike if key not in _APART] for key in alike[0].answers | _APART}
