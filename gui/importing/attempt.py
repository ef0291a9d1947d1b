"""One reading of some files, with what the planner has said so far. A correction makes a new one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from msgspec import structs

from core.io.importing.applying.apply import Reading
from core.io.importing.interpret import interpret
from core.io.importing.options import ImportOptions
from core.io.importing.questions import Question
from core.io.importing.recipe import Recipe
from core.io.importing.sources.files import Files
from core.io.monitor import Monitor, part_of
from core.model import ShopProblem
from gui.importing.joint_questions import JointQuestion, joint_questions
from gui.importing.said import Said

_FIRST = ("kind", "sheet", "steps", "role")  # The other questions follow from their answers.


class Asked(NamedTuple):
    question: Question
    answer: str | None


@dataclass(frozen=True)
class Attempt:
    files: Files
    base: ShopProblem | None  # The open shop, if only its orders are being read.
    said: Said  # Its recipe is the reading's, with all that was proposed.
    reading: Reading
    recipe: Recipe | None = None  # That of `base`.

    @property
    def problem(self) -> ShopProblem | None:
        """A file with no dates gets no start, since the planner was not asked for one."""
        problem = self.reading.problem
        if problem is None or self.reading.needs_start:
            return problem
        return structs.replace(problem, start=self.base.start if self.base else None)

    def again(self, said: Said, monitor: Monitor) -> "Attempt":
        return _attempt(self.files, self.base, said, monitor, self.recipe)

    def from_disk(self, said: Said, added: Sequence[Path], monitor: Monitor) -> "Attempt":
        """For a file that has been mended meanwhile, or with more files."""
        return _loaded([*dict.fromkeys([*self.files.paths, *added])], self.base, said, monitor, self.recipe)

    def guesses(self) -> list[Asked]:
        """The open questions that have a strong guess, each with it."""
        waiting = (question for question, answer in self.questions() if answer is None and question.has_guess)
        return [Asked(question, next(iter(question.answers))) for question in waiting]

    def questions(self) -> list[Asked]:
        """The open ones first. The answered ones follow, so that they can be changed."""
        findings = self.reading.findings
        names = {None, *(part.name for part in self.reading.parts)}
        given = [
            pair for pair in self.said.answers.values() if pair[0].sheet in names or not self.reading.parts
        ]
        pairs = [*given, *findings.answered, *((q, None) for q in findings.questions)]
        found = {question.subject: Asked(question, answer) for question, answer in pairs}
        for joint in joint_questions(self.reading):
            found.setdefault(joint.subject, Asked(joint, None))
        for question, answer in [own for own in found.values() if isinstance(own.question, JointQuestion)]:
            assert isinstance(question, JointQuestion)
            for part, value in question.parts[answer or next(iter(question.answers))]:
                if part.subject in found and found[part.subject].answer == (answer and value):
                    del found[part.subject]
        return sorted(
            found.values(), key=lambda asked: (asked.answer is not None, asked.question.topic not in _FIRST)
        )


def first_attempt(
    paths: Sequence[Path], base: ShopProblem | None, monitor: Monitor, recipe: Recipe | None = None
) -> Attempt:
    next_hour = datetime.now().replace(minute=0, second=0, microsecond=0) + timedelta(hours=1)
    return _loaded(paths, base, Said(next_hour, recipe or Recipe()), monitor, recipe)


def _loaded(
    paths: Sequence[Path], base: ShopProblem | None, said: Said, monitor: Monitor, recipe: Recipe | None
) -> Attempt:
    return _attempt(Files(paths, part_of(monitor, 0, 0.4)), base, said, part_of(monitor, 0.4, 1), recipe)


def _attempt(
    files: Files, base: ShopProblem | None, said: Said, monitor: Monitor, recipe: Recipe | None
) -> Attempt:
    options = ImportOptions(
        start=said.start, use_remembered=said.use_remembered, keeps_unit=True, is_attended=True
    )
    reading = interpret(files, options, monitor, base, said.recipe)
    return Attempt(files, base, replace(said, recipe=reading.recipe), reading, recipe)
