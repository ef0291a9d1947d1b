"""New times for a plan after a change by hand. The caller checks them."""

from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from core.language import tr
from core.model import ShopSchedule, StepKey
from core.model.arrays import Floats, Ints
from core.solvers.adjust.outcome import Refused
from core.solvers.adjust.ripple import can_ripple, rippled
from core.solvers.adjust.turns import Turns, machines_left_at
from core.solvers.instance import IDLE_ALLOWED, NEVER, NONE, Instance
from core.solvers.placing.fitting import fit
from core.solvers.placing.retime import Kept, kept_of, retime
from core.solvers.placing.shop import Shop
from core.solvers.solution import to_schedule, to_solution


class Drop(NamedTuple):
    keys: Sequence[StepKey]  # One operation, or a batch.
    machine: str
    start: int


class Retimer:
    def __init__(self, instance: Instance, schedule: ShopSchedule) -> None:
        self._instance = instance
        self._old = to_solution(instance, schedule)
        self._index = {step.key: index for index, step in enumerate(instance.steps)}
        self._shop = Shop(instance)
        self._kept = kept_of(self._shop, self._old)

    def after_move(self, drops: Sequence[Drop], person: str | None = None) -> Iterator[ShopSchedule]:
        """Candidate plans after the drops, beginning with the one that changes least."""
        instance, old = self._instance, self._old
        option, kept = old.option.copy(), self._kept
        machine_index = {each.id: index for index, each in enumerate(instance.problem.machines)}
        landings = []
        for keys, machine, start in sorted(drops, key=lambda drop: drop.start):
            together, wanted = [self._index[key] for key in keys], round(start / instance.tick)
            on = machine_index[machine]
            option[together] = [self._option_on(operation, on, wanted, person) for operation in together]
            if person is not None:  # It must not keep the machine waiting until they come on duty.
                wanted = fit(self._shop, (option[together[0]],), wanted).start
            kept, wanted = self._batches(kept, together, option, wanted)
            landings.append((together, wanted))
        dropped = [each for together, _ in landings for each in together]
        self._bring_onto_their_lines(dropped, option)
        turns = self._turns(landings, option)
        self._require_allowed_changeovers(dropped, option, turns)
        staying = [[each for each in batch if each not in turns.brought_forward] for batch in kept.batches]
        kept, rank = kept._replace(batches=staying), turns.rank
        if can_ripple(self._shop, old) and (
            solution := rippled(self._shop, old, option, rank, turns.not_before)
        ):
            yield to_schedule(instance, solution)
        yield from self._retimed(option, rank, turns.not_before, kept)
        if instance.same_order:
            rank = self._whole_orders(landings[0][0][0], option, rank)
            yield from self._retimed(option, rank, turns.not_before, kept)
        if (instance.machines.idle != IDLE_ALLOWED).any():  # The gap that it leaves must close.
            yield from self._retimed(option, rank, np.zeros_like(old.start), kept)

    def soonest_ready(self, key: StepKey) -> int:
        """When the order's earlier operations could be over, if they went first on their machines."""
        shop, old, last = self._shop, self._old, self._index[key]
        first, release = (
            shop.first_operation[shop.job[last]],
            int(self._instance.jobs.release[shop.job[last]]),
        )
        handover: dict[int, int] = {}
        for operation in range(first, last):
            ready, option = (
                max([0, *(handover[each] for each in shop.leaders[operation])]),
                old.option[operation],
            )
            if option != NONE:
                pinned = shop.pinned_start[operation]
                earliest = max(ready, release, shop.not_before[operation]) if pinned == NEVER else pinned
                times = fit(shop, (option,), earliest)
                ready = shop.handover_of(option, times.start, times.end)
            handover[operation] = ready
        return int(max([0, *(handover[each] for each in shop.leaders[last])])) * self._instance.tick

    def without_gaps(self) -> Iterator[ShopSchedule]:
        old = self._old
        return self._retimed(
            old.option, old.start.astype(float), np.zeros_like(old.start), Kept(self._kept.batches)
        )

    def _machines(self, option: Ints) -> Ints:
        return np.where(option == NONE, NONE, self._instance.options.machine[option])

    def _option_on(self, operation: int, machine: int, wanted: int, person: str | None) -> int:
        """The option on that machine: with `person`, or else whoever can start first. A tie keeps the old."""
        shop, chosen = self._shop, self._instance.options.chosen
        had = chosen[self._old.option[operation]]
        options = [each for each in shop.options_of(operation) if shop.machine[each] == machine]
        if not options:
            raise Refused(tr("It does not fit on that machine, or nobody is ever on duty for it there."))
        if person is not None:
            named = [at for at, each in enumerate(self._instance.problem.resources) if each.id == person]
            if not (options := [each for each in options if chosen[each] in named]):
                raise Refused(tr("'{person}' cannot do it there, or is never on duty for it.", person=person))
        return min(options, key=lambda each: (fit(shop, (each,), wanted).start, chosen[each] != had))

    def _bring_onto_their_lines(self, dropped: list[int], option: Ints) -> None:
        """Move what must share a line with dropped work to the least occupied machine of that line."""
        shop, lines, old = self._shop, self._shop.lines, self._old
        if lines is None:
            return
        left_at, machine = machines_left_at(shop, old), self._machines(old.option)
        for operation in dropped:
            line = lines.of_option[option[operation]]
            for other in lines.group_of(operation):
                if option[other] == NONE or lines.of_option[option[other]] == line:
                    continue
                there = [each for each in shop.options_of(other) if lines.of_option[each] == line]
                if not there or other in dropped:
                    operation_id = self._instance.steps[other].state.operation
                    raise Refused(
                        tr(
                            "It must stay on one line with operation '{operation}', which cannot go there.",
                            operation=operation_id,
                        )
                    )
                overlap = np.minimum(left_at, left_at[other]) - np.maximum(old.start, old.start[other])
                option[other] = min(
                    there,
                    key=lambda each: (
                        overlap[machine == shop.machine[each]].clip(min=0).sum(),
                        fit(shop, (each,), int(old.start[other])).end,
                    ),
                )

    def _require_allowed_changeovers(self, dropped: list[int], option: Ints, turns: Turns) -> None:
        """Refuse a drop that makes a forbidden changeover. The placer would move it far from the drop."""
        shop, instance = self._shop, self._instance
        for operation in (each for each in dropped if turns.machine[each] in shop.bans):
            machine, members = int(turns.machine[operation]), [option[operation]]
            there = np.flatnonzero(turns.machine == machine)
            there = there[np.argsort(turns.rank[there], kind="stable")]
            before = there[turns.rank[there] < turns.rank[operation]][-1:]
            behind = there[turns.rank[there] > turns.rank[operation]][:1]
            name = instance.problem.machines[machine].id
            if shop.is_forbidden(machine, option[before].tolist(), members):
                if not len(before):
                    raise Refused(tr("It may never follow what '{machine}' is set up for now.", machine=name))
                order = instance.steps[before[0]].job.id
                raise Refused(
                    tr(
                        "It may never come straight after order '{order}' on '{machine}'.",
                        order=order,
                        machine=name,
                    )
                )
            if shop.is_forbidden(machine, members, option[behind].tolist()):
                order = instance.steps[behind[0]].job.id
                raise Refused(
                    tr(
                        "Order '{order}' may never come straight after it on '{machine}'.",
                        order=order,
                        machine=name,
                    )
                )

    def _batches(self, kept: Kept, moved: list[int], option: Ints, wanted: int) -> tuple[Kept, int]:
        """The batches and the wanted start after the move. Work dropped on a batch with room joins it."""
        old = self._old
        others = [rest for batch in kept.batches if (rest := [each for each in batch if each not in moved])]
        for batch in others:
            is_hit = old.start[batch[0]] <= wanted < old.end[batch[0]]
            if is_hit and self._shop.can_share(option[[*batch, *moved]].tolist()):
                batch += moved
                return kept._replace(batches=others), int(old.start[batch[0]])
        return kept._replace(batches=[*others, moved]), wanted

    def _turns(self, landings: list[tuple[list[int], int]], option: Ints) -> Turns:
        turns = Turns(self._shop, self._old, option, [each for together, _ in landings for each in together])
        last_on: dict[int, int] = {}
        last_wanted = NEVER
        for together, wanted in landings:
            turns.drop(together, wanted)
            first, machine = together[0], int(turns.machine[together[0]])
            if machine in last_on and (
                wanted == last_wanted or self._were_neighbours(last_on[machine], first)
            ):
                turns.keep_behind(together, last_on[machine])
            else:
                turns.close_up_behind(together)
            last_on[machine], last_wanted = first, wanted
        return turns

    def _were_neighbours(self, earlier: int, later: int) -> bool:
        start, machine = self._old.start, self._machines(self._old.option)
        is_between = (machine == machine[later]) & (start > start[earlier]) & (start < start[later])
        return bool(machine[earlier] == machine[later] and not is_between.any())

    def _whole_orders(self, operation: int, option: Ints, rank: Floats) -> Floats:
        """Ranks for `same_order`, with which the moved order takes its new place on every machine."""
        job_of, machine = self._instance.operations.job, self._machines(option)
        moved = job_of[operation]
        machines = self._instance.machines
        takes_turns = (machine != NONE) & (~machines.unlimited & (machines.batch_capacity == NONE))[machine]
        counted = takes_turns & ((job_of != moved) | (machine == machine[operation]))
        in_turn = [each for each in np.lexsort((rank, machine)).tolist() if counted[each]]
        graph: TopologicalSorter[int] = TopologicalSorter(dict.fromkeys(range(self._instance.job_count), ()))
        for one, other in pairwise(in_turn):
            if machine[one] == machine[other] and job_of[one] != job_of[other]:
                graph.add(int(job_of[other]), int(job_of[one]))
        try:
            return np.argsort(list(graph.static_order()))[job_of].astype(float)
        except CycleError:
            return rank

    def _retimed(self, option: Ints, rank: Floats, not_before: Ints, kept: Kept) -> Iterator[ShopSchedule]:
        for first_come in (False, True) if self._instance.fifo else (False,):
            solution = retime(self._shop, option, rank.tolist(), not_before.tolist(), kept, first_come)
            yield to_schedule(self._instance, solution)
