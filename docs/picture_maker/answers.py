"""What the sample shop's planner answers in the import window."""

from dataclasses import replace
from pathlib import Path

from core.io.monitor import unmonitored
from core.model import ShopProblem
from docs.picture_maker.sample_shop import MONDAY, SHIFTS
from gui.importing.attempt import Asked, Attempt, first_attempt

ANSWERS = {"working_hours": SHIFTS, "columns": "stages"}  # By topic. Otherwise the first answer is right.
MOST_ROUNDS = 8  # An answer may raise new questions.


def answers_to(attempt: Attempt) -> list[Asked]:
    return [
        Asked(question, ANSWERS.get(question.topic) or next(iter(question.answers)))
        for question, answer in attempt.questions()
        if answer is None
    ]


def imported(path: Path) -> ShopProblem:
    attempt = first_attempt([path], None, unmonitored)
    for _ in range(MOST_ROUNDS):
        said = replace(attempt.said, start=MONDAY)
        for question, answer in answers_to(attempt):
            said = said.with_answer(question, answer or "")
        attempt = attempt.again(said, unmonitored)
        if attempt.problem is not None and not answers_to(attempt):
            return attempt.problem
    findings = attempt.reading.findings
    raise ValueError(f"{path.name} does not import: {findings.issues or findings.questions}")
