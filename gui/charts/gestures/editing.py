"""Changes made on the chart, as undo steps of the document: moves, splits, pins and locked queues."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal

from core.editing.splitting import parts_of, unsplit
from core.evaluate import checked_result
from core.language import marked, tr, tr_as, tr_count
from core.model import Pin, Placement, Result, ShopProblem
from core.model.routing import StepKey
from core.model.sequences import sequences, with_sequences, without_stale_entries
from core.solvers.adjust import Adjusted, Adjuster, Refused, Wish, with_pins
from core.solvers.adjust.effects import count_moved
from gui.charts.gestures.outcome_words import effect_text, locked_text, move_text, parts_text, pinned_text
from gui.charts.gestures.repairing import Repairer
from gui.document import Document
from gui.hand_moves import loose_moves

WILL_BE_KEPT = marked("When you plan again, this move is kept and pinned.")
NOT_REPAIRED = marked(
    "The move stays, but other work could only be pushed later. Press Plan to improve the plan."
)
# Translators: The planner's change on the chart was refused. A sentence with the reason follows.
NOT_MOVED, NOT_CHANGED = marked("Not moved."), marked("Not changed.")


class PlanEditor(QObject):
    told = Signal(str, bool)  # What happened, and whether it is a refusal.
    detailed = Signal(str)  # The same at full length, where `told` has left names out.

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self._adjuster: Adjuster | None = None
        self._words: Callable[[Adjusted], str] = move_text  # For the change that is being repaired.
        self.repairer = Repairer(document, self)
        self.repairer.ended.connect(self._tell_outcome)
        self.repairer.failed.connect(lambda: self.told.emit(tr(NOT_REPAIRED), True))

    def adjuster(self) -> Adjuster:
        """For the plan in view. Raises `Refused` if that cannot be changed now."""
        problem, result = self._plan()
        if self.document.is_stale:
            raise Refused(tr("The data has changed since this plan was made. Plan again first."))
        known = self._adjuster
        if known is None or known.problem is not problem or known.result is not result:
            known = self._adjuster = Adjuster(problem, result, known)
        return known

    def move(self, key: StepKey, machine: str, start: int, alone: bool = False) -> None:
        """With the rest of its batch, unless it moves `alone`."""
        self.move_all([Wish(key, machine, start, alone)])

    def move_all(self, wishes: Sequence[Wish], held: Iterable[StepKey] = ()) -> None:
        """The rest of the plan is then made to fit, except for the operations `held`."""
        present = self.document.result
        before = present and self.repairer.baseline(present)
        if len(wishes) == 1:
            label = tr_as("a step to undo", "Move {order}", order=wishes[0].key[0])
        else:
            # Translators: A step to undo.
            label = tr_count("Move {count} operation", "Move {count} operations", len(wishes))
        pushed = self._apply(label, tr(NOT_MOVED), lambda each: each.move_all(wishes))
        if pushed is None or before is None:
            return
        if before is not present:
            pushed = pushed._replace(
                others_moved=count_moved(before.operations, pushed.result.operations, pushed.moved)
            )
        self._repair(before, pushed, move_text, held)

    def take_parts(self, key: StepKey, problem: ShopProblem, machines: Sequence[str]) -> None:
        """In `problem` the operation is split. Its new parts go to these machines."""
        self._change_rows(
            tr_as("a step to undo", "Split {order}", order=key[0]), key, lambda _: problem, machines
        )

    def join_parts(self, key: StepKey) -> None:
        label = tr_as("a step to undo", "Join the parts of {order}", order=key[0])
        self._change_rows(label, key, lambda problem: unsplit(problem, key))

    def hand_over(self, key: StepKey, person: str) -> None:
        label = tr_as("a step to undo", "Give the work to {person}", person=person)
        if adjusted := self._apply(label, tr(NOT_CHANGED), lambda each: each.hand_over(key, person)):
            warning = tr("When you plan again, another person or tool may be chosen.")
            self.told.emit(f"{move_text(adjusted)} {warning}", False)

    def close_gaps(self) -> None:
        label = tr_as("a step to undo", "Close gaps")
        if adjusted := self._apply(label, tr(NOT_CHANGED), Adjuster.close_gaps):
            count = adjusted.others_moved
            self.told.emit(tr_count("{count} operation moved.", "{count} operations moved.", count), False)

    def pin(self, placements: Iterable[Placement], with_start: bool = True) -> None:
        pins = {p.key: Pin(p.machine, p.start if with_start else None) for p in placements}
        if self._set_pins(tr_as("verb", "Pin"), pins):
            self.told.emit(pinned_text(len(pins), with_start), False)

    def unpin(self, keys: Iterable[StepKey]) -> None:
        pins = dict.fromkeys(keys)
        if self._set_pins(tr("Unpin"), pins):
            text = tr_count("{count} operation is unpinned.", "{count} operations are unpinned.", len(pins))
            self.told.emit(text, False)

    def lock_queue(self, machine: str, keys: Sequence[StepKey]) -> None:
        """They are the machine's next operations in the plan. With none, its queue is unlocked."""

        def locked(problem: ShopProblem) -> ShopProblem:
            return without_stale_entries(with_sequences(problem, {machine: keys}))

        def frees_any(problem: ShopProblem) -> bool:
            return not set(sequences(problem).get(machine, ())) <= set(keys)

        if self._set_wishes(tr("Lock the queue") if keys else tr("Unlock the queue"), locked, frees_any):
            self.told.emit(locked_text(machine, len(keys)), False)

    def _change_rows(
        self,
        label: str,
        key: StepKey,
        change: Callable[[ShopProblem], ShopProblem],
        machines: Sequence[str] = (),
    ) -> None:
        from core.what_if.new_rows import with_new_rows  # It loads more than a chart needs.

        try:
            adjuster = self.adjuster()
            for part in parts_of(adjuster.problem, key) if not machines else ():
                adjuster.require_movable(part.key)
            before, pushed = with_new_rows(adjuster.result, change(adjuster.problem), key, machines)
        except Refused as refusal:
            self.told.emit(f"{tr(NOT_CHANGED)} {refusal}", True)
            return
        self.document.set_plan(label, pushed.result, pushed.problem, moved_by_hand=())
        self.document.select(*pushed.moved[0])
        self._repair(before, pushed, parts_text)

    def _repair(
        self, before: Result, pushed: Adjusted, words: Callable[[Adjusted], str], held: Iterable[StepKey] = ()
    ) -> None:
        self._words = words
        self.repairer.begin(before, pushed, {*loose_moves(self.document), *held})
        if self.repairer.is_at_work:
            self.told.emit(f"{words(pushed)} {tr('Rearranging the other work…')}", False)
        else:
            self._tell_outcome(before, pushed)

    def _tell_outcome(self, before: Result, adjusted: Adjusted) -> None:
        is_loose = adjusted.moved[0] in loose_moves(self.document)
        sentences = self._words(adjusted), effect_text(before, adjusted), tr(WILL_BE_KEPT) if is_loose else ""
        self.told.emit(" ".join(filter(None, sentences)), False)
        self.detailed.emit(effect_text(before, adjusted, most_named=None))

    def _plan(self) -> tuple[ShopProblem, Result]:
        problem, result = self.document.planned_problem, self.document.result
        if self.document.is_solving:
            raise Refused(tr("Planning is still running. Press Stop first."))
        if not isinstance(problem, ShopProblem) or result is None:
            raise Refused(
                tr("A product mix is changed through its quantities and budgets, not on the chart.")
            )
        return problem, result

    def _apply(self, label: str, failure: str, change: Callable[[Adjuster], Adjusted]) -> Adjusted | None:
        try:
            adjuster = self.adjuster()
            adjusted = change(adjuster)
            if not adjusted.others_moved and set(adjusted.result.operations) == set(
                adjuster.result.operations
            ):
                raise Refused(tr("The work is already as near to that place as the rules allow."))
        except Refused as refusal:
            self.told.emit(f"{failure} {refusal}", True)
            return None
        self.document.set_plan(label, adjusted.result, adjusted.problem, adjusted.moved)
        return adjusted

    def _set_pins(self, label: str, pins: Mapping[StepKey, Pin | None]) -> bool:
        def frees_any(problem: ShopProblem) -> bool:
            return any(key in problem.step_by_key and problem.step_by_key[key].pin for key in pins)

        return bool(pins) and self._set_wishes(label, lambda problem: with_pins(problem, pins), frees_any)

    def _set_wishes(
        self,
        label: str,
        change: Callable[[ShopProblem], ShopProblem],
        frees_any: Callable[[ShopProblem], bool],
    ) -> bool:
        """Wishes go into both the data and the plan's own problem, so they show on a stale plan too."""
        document = self.document
        try:
            before, result = self._plan()
        except Refused as refusal:
            self.told.emit(str(refusal), True)
            return False
        if not isinstance(document.problem, ShopProblem):
            return False
        planned = change(before)
        problem = change(document.problem) if document.is_stale else planned
        if result.broken_rules:
            result = checked_result(planned, result.operations, result.method)
        elif frees_any(before):
            result = replace(
                result, status="feasible", bound=None
            )  # What was proven rested on the old wishes.
        document.change(label, replace(document.project, problem=problem, result=result), planned)
        return True
