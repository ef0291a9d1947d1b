"""Lessons from History in a planner's words."""

from core.language import format_number, marked, tr
from core.risk.learning import Lesson, Pace, Spread

_SLOWER = {
    "machine": marked("Work on '{machine}' takes about {percent} % longer than its standard time."),
    "product": marked("Product '{product}' takes about {percent} % longer than its standard time."),
    "operation": marked(
        "'{operation}' of '{product}' takes about {percent} % longer than its standard time."
    ),
}
_FASTER = {
    "machine": marked("Work on '{machine}' takes about {percent} % less than its standard time."),
    "product": marked("Product '{product}' takes about {percent} % less than its standard time."),
    "operation": marked("'{operation}' of '{product}' takes about {percent} % less than its standard time."),
}


def lesson_text(lesson: Lesson) -> str:
    finding = _pace_sentence(lesson) if isinstance(lesson, Pace) else _spread_sentence(lesson)
    # Translators: how many reported operations the finding is based on.
    evidence = tr("Reported runs: {count}.", count=format_number(lesson.runs))
    return f"{finding} {evidence}"


def correction_text(lesson: Lesson) -> str:
    """For a button."""
    if isinstance(lesson, Spread):
        # Translators: a button. From now on, planning allows for times that vary by that much.
        return tr("Plan with {percent} %", percent=round(100 * lesson.variation))
    percent = round(100 * abs(lesson.factor - 1))
    if lesson.factor > 1:
        # Translators: a button. It lengthens the standard times of a machine, product or operation.
        return tr("Add {percent} % to its times", percent=percent)
    # Translators: a button. It shortens the standard times of a machine, product or operation.
    return tr("Take {percent} % off its times", percent=percent)


def _pace_sentence(pace: Pace) -> str:
    subject = pace.subject
    kind = "machine" if subject.machine else "operation" if subject.operation else "product"
    sentence = (_SLOWER if pace.factor > 1 else _FASTER)[kind]
    return tr(sentence, percent=round(100 * abs(pace.factor - 1)), **subject._asdict())


def _spread_sentence(spread: Spread) -> str:
    percents = {"percent": round(100 * spread.variation), "allowed": round(100 * spread.allowed)}
    if (machine := spread.subject.machine) is None:
        return tr(
            "Times in the shop vary by about {percent} %, but the plan allows for {allowed} %.", **percents
        )
    return tr(
        "Times on '{machine}' vary by about {percent} %, but the plan allows for {allowed} %.",
        machine=machine,
        **percents,
    )
