"""How long each changeover takes, which depends on what the machine did before."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import product

import numpy as np
from ortools.sat.python.cp_model import IntVar, LinearExpr, LinearExprT

from core.solvers.bounds.candidates import changeover_range, has_bans
from core.solvers.exact.circuits import Arcs, circuit
from core.solvers.exact.cleaning import with_cleaning
from core.solvers.exact.variables import Stay, Variables
from core.solvers.instance import IDLE_ALLOWED, NONE

Kind = tuple[int, int, int]  # All that a changeover reads of an option: its family, repeat and set-up.


def changeover_lengths(variables: Variables) -> None:
    for machine, stays in variables.stays.items():
        _Changeovers(variables, machine, stays).add_rules()


class _Changeovers:
    def __init__(self, variables: Variables, machine: int, stays: list[Stay]) -> None:
        self._variables, self._model, self._instance = variables, variables.model, variables.instance
        self._machine, self._stays = machine, stays
        options = np.array([stay.choice.option for stay in stays])
        self._least, self._most = (
            each.tolist() for each in changeover_range(self._instance, machine, options)
        )
        self._has_bans = has_bans(self._instance, machine, options)
        self._node = {stay.choice.option: node for node, stay in enumerate(stays)}
        operations, setups = self._instance.operations, self._instance.options.setup[options].tolist()
        self._kinds: list[Kind] = [
            (int(operations.family[index]), int(operations.repeat[index]) if any(setups) else NONE, setup)
            for index, setup in zip((stay.choice.step.index for stay in stays), setups, strict=True)
        ]

    def add_rules(self) -> None:
        variables, stays = self._variables, self._stays
        for stay, most in zip(stays, self._most, strict=True):
            if most:
                changeover = variables.changeover[stay.choice.option] = variables.integer(0, most)
                self._model.add(stay.begin >= changeover)
        for stay, length in zip(stays, self._lengths(), strict=True):
            if stay.choice.option in variables.changeover:
                self._model.add(variables.changeover[stay.choice.option] == length)

    def _lengths(self) -> list[LinearExprT]:
        variables, stays = self._variables, self._stays
        if self._least == self._most and not self._has_bans:
            return [least * stay.occupies for stay, least in zip(stays, self._least, strict=True)]
        ways_in = circuit(variables, [stay.choice.step.index for stay in stays], [s.occupies for s in stays])
        if self._has_bans:
            self._keep_bans(ways_in)
        is_mixed = any(
            self._kinds[mate] != kind for node, kind in enumerate(self._kinds) for mate in self._mates(node)
        )
        usual = list(self._between_mixed_batches(ways_in) if is_mixed else self._between_neighbours(ways_in))
        if not self._instance.machines.cleaning_time[self._machine]:
            return usual
        return with_cleaning(variables, self._machine, ways_in, usual, max(self._most))

    def _keep_bans(self, ways_in: Arcs) -> None:
        """Forbid neighbours with a banned changeover.

        Between batches, one banned pair of members is enough.
        """
        at_first: dict[Kind | None, IntVar] = {None: self._variables.always}
        for head, members in enumerate(self._members):
            for tail, follows in ways_in[head].items():
                befores = at_first.items() if tail == NONE else self._members[tail].items()
                for (old, was_there), (new, is_member) in product(befores, members.items()):
                    if self._is_forbidden(old, new):
                        self._model.add_bool_or([~follows, ~was_there, ~is_member])

    def _between_neighbours(self, ways_in: Arcs) -> Iterator[LinearExprT]:
        variables, is_cleaned = self._variables, self._instance.machines.cleaning_time[self._machine] > 0
        for head, after in enumerate(self._stays):
            option, kind = after.choice.option, self._kinds[head]
            has_moved = variables.tool_has_moved.get(option)
            may_be_longer = option in variables.changeover and (is_cleaned or has_moved is not None)
            lengths, mounting = [], []
            for tail, follows in ways_in[head].items():
                change, setup = self._parts(None if tail == NONE else self._kinds[tail], kind)
                lengths.append(self._combined(change, setup))
                saved = self._combined(change, kind[2]) - lengths[-1]
                if saved and has_moved is not None:
                    mounting.append(saved * variables.all_of([follows, has_moved]))
                if tail != NONE:
                    self._keep_apart(
                        tail, head, follows, variables.changeover[option] if may_be_longer else lengths[-1]
                    )
            yield LinearExpr.weighted_sum(list(ways_in[head].values()), lengths) + LinearExpr.sum(mounting)

    def _keep_apart(self, tail: int, head: int, follows: IntVar, changeover: LinearExprT) -> None:
        machines, begin = self._instance.machines, self._stays[head].begin
        is_tight = machines.idle[self._machine] != IDLE_ALLOWED and not machines.has_setter[self._machine]
        free = self._stays[tail].end + changeover
        self._model.add(begin == free if is_tight else begin >= free).only_enforce_if(follows)

    def _between_mixed_batches(self, ways_in: Arcs) -> Iterator[LinearExprT]:
        """The changeovers between batches: for each part, the longest between any two members."""
        variables = self._variables
        members = self._members
        for head, after in enumerate(self._stays):
            ways: dict[Kind | None, list[IntVar]] = defaultdict(list, {None: [ways_in[head][NONE]]})
            for tail, follows in (way for way in ways_in[head].items() if way[0] != NONE):
                self._keep_apart(tail, head, follows, variables.changeover.get(after.choice.option, 0))
                for kind, is_member in members[tail].items():
                    ways[kind].append(variables.all_of([follows, is_member]))
            befores = {kind: variables.any_of(flags) for kind, flags in ways.items()}
            pairs = [
                (self._parts(old, new), variables.all_of([was_there, is_member]))
                for old, was_there in befores.items()
                for new, is_member in members[head].items()
            ]
            most = self._most[head]
            parts = [
                variables.largest([lengths[at] * meet for lengths, meet in pairs], most) for at in (0, 1)
            ]
            is_longest = self._instance.machines.longest_part[self._machine]
            yield variables.largest(parts, most) if is_longest else LinearExpr.sum(parts)

    def _mates(self, node: int) -> dict[int, IntVar]:
        mates = self._variables.batch_mates.get(self._stays[node].choice.option, {})
        return {self._node[option]: together for option, together in mates.items()}

    @cached_property
    def _members(self) -> list[dict[Kind, IntVar]]:
        return [self._members_of(node) for node in range(len(self._stays))]

    def _members_of(self, node: int) -> dict[Kind, IntVar]:
        """Whether the stay's batch has a member of that kind."""
        flags = defaultdict(list, {self._kinds[node]: [self._variables.always]})
        for mate, together in self._mates(node).items():
            flags[self._kinds[mate]].append(together)
        return {kind: self._variables.any_of(each) for kind, each in flags.items()}

    def _parts(self, before: Kind | None, after: Kind) -> tuple[int, int]:
        """A changeover's two parts: by family and attributes, and the fixed set-up."""
        machines, machine, (family, repeat, setup) = self._instance.machines, self._machine, after
        if before is None:
            change, old = machines.initial[machine, family], machines.initial_repeat[machine]
        else:
            change, old = machines.changeover[machines.table[machine], before[0], family], before[1]
        return int(change), 0 if old == repeat else setup

    def _combined(self, change: int, setup: int) -> int:
        return max(change, setup) if self._instance.machines.longest_part[self._machine] else change + setup

    def _is_forbidden(self, before: Kind | None, after: Kind) -> bool:
        machines = self._instance.machines
        if before is None:
            return bool(machines.forbidden_first[self._machine, after[0]])
        return bool(machines.forbidden[machines.table[self._machine], before[0], after[0]])
