"""All that the planner has said about some files. To undo is to go back to an earlier `Said`."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import reduce

from msgspec import structs

from core.cells.values.words import name_key
from core.io.importing.options import UNUSED, Choice
from core.io.importing.questions import Question
from core.io.importing.recipe import Recipe, TableRecipe
from core.io.importing.steps import Formula, Query
from core.io.importing.tables.vocabulary import REPEATABLE
from gui.importing.joint_questions import parts_of

Subject = tuple[str, str | None, str | None]  # A topic, with the table and column that it is about.

_RUN_TIMES = ("duration", "per_piece", "rate")
_PARTS_OF_A_TIME = (*_RUN_TIMES, "base_quantity", "sharing", "cycle_size", "efficiency", "unit")


@dataclass(frozen=True)
class Said:
    start: datetime
    recipe: Recipe = field(default_factory=Recipe)
    # An answer such as a column's meaning ends its question, which must still be shown, to be changed.
    answers: dict[Subject, tuple[Question, str]] = field(default_factory=dict)
    use_remembered: bool = True

    def with_answer(self, question: Question, value: str) -> "Said":
        recipe = self.recipe
        for part in parts_of(question, value):
            recipe = recipe.with_answer(*part)
        return replace(self, recipe=recipe, answers=self.answers | {question.subject: (question, value)})

    def with_choice(self, choice: Choice) -> "Said":
        table = self.recipe.table(choice.sheet or "")
        rivals = [Choice("meaning", UNUSED, choice.sheet, header) for header in self._rivals(choice, table)]
        subjects = {own.subject for own in (*rivals, choice)}
        answers = {
            subject: (question, value)
            for subject, (question, value) in self.answers.items()
            if subjects.isdisjoint(own.choice(said).subject for own, said in parts_of(question, value))
        }
        return replace(self, recipe=self.recipe.with_choice(*rivals, choice), answers=answers)

    def with_sheets(self, are_used: Mapping[str, bool]) -> "Said":
        """What a ticked sheet holds is proposed, unless the planner has said it."""
        left_out = {name: Choice("kind", UNUSED, name) for name in are_used}
        freed = {left_out[name] for name, is_used in are_used.items() if is_used}
        choices = tuple(choice for choice in self.recipe.choices if choice not in freed)
        said = replace(self, recipe=structs.replace(self.recipe, choices=choices))
        return reduce(Said.with_choice, (own for own in left_out.values() if own not in freed), said)

    def with_queries(self, queries: tuple[Query, ...], choices: tuple[Choice, ...] = ()) -> "Said":
        said = replace(self, recipe=reduce(Recipe.with_query, queries, self.recipe))
        return reduce(Said.with_choice, choices, said)

    def _rivals(self, choice: Choice, table: TableRecipe | None) -> list[str]:
        """The columns that give way to the one that `choice` is about."""
        if table is None or table.kind == "grid" or choice.topic != "meaning" or choice.value == UNUSED:
            return []
        said = [c for c in self.recipe.choices if (c.topic, c.sheet) == ("meaning", table.name)]
        rivals = [c.column or "" for c in said if c.value == choice.value and c.value not in REPEATABLE]
        is_calculated = any(
            isinstance(step, Formula) and name_key(step.into) == name_key(choice.column or "")
            for step in table.query.steps
        )
        if choice.value in _RUN_TIMES and is_calculated:  # It was made of them, so adding them counts twice.
            rivals += [header for header, use in table.columns.items() if use.meaning in _PARTS_OF_A_TIME]
        return [header for header in rivals if name_key(header) != name_key(choice.column or "")]
