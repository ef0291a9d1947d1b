"""Local search on a plan's order and quantities, by late acceptance."""

from collections import deque
from collections.abc import Iterator
from random import Random

from core.solvers.mix.draft import Draft
from core.solvers.mix.economics import merged

MOVES_PER_REMEMBERED_VALUE = 200


def improvements(start: Draft, moves: int, rng: Random) -> Iterator[Draft]:
    """Yield each new best plan. A move is taken if no worse than the plan now, or that of some moves ago."""
    current = start
    best_value = value = start.value
    history = deque([value] * (1 + moves // MOVES_PER_REMEMBERED_VALUE))
    for _ in range(moves):
        trial = current.copy()
        rng.choice(MOVES)(trial, rng)
        if rng.random() < 0.5 or min(trial.left()) < 0:
            _spend_what_is_left(trial, rng)
        trial_value, earlier = trial.value, history.popleft()
        if trial_value >= min(value, earlier) and trial.keeps_limits():
            current, value = trial, trial_value
            if value > best_value:
                best_value = value
                yield current
        history.append(value)


def _reorder(draft: Draft, rng: Random) -> None:
    if taken := _take(draft, rng, whole=rng.random() < 0.85):
        _put(draft, rng, *taken)


def _swap(draft: Draft, rng: Random) -> None:
    if place := _any_run(draft, rng):
        line, one = place
        runs = list(draft.lines[line])
        other = rng.randrange(len(runs))
        runs[one], runs[other] = runs[other], runs[one]
        draft.set_line(line, merged(runs))


def _change_line(draft: Draft, rng: Random) -> None:
    if taken := _take(draft, rng, whole=rng.random() < 0.5):
        economics, (index, quantity) = draft.economics, taken
        _put(draft, rng, rng.choice(economics.of_product[economics.options[index].product]), quantity)


def _change_product(draft: Draft, rng: Random) -> None:
    if taken := _take(draft, rng, whole=rng.random() < 0.5):
        _put(draft, rng, rng.randrange(len(draft.economics.options)), rng.choice((1, taken[1])))


def _make_fewer(draft: Draft, rng: Random) -> None:
    _take(draft, rng, whole=False)


def _make_more(draft: Draft, rng: Random) -> None:
    place = _any_run(draft, rng) if rng.random() < 0.5 else None
    index = draft.lines[place[0]][place[1]][0] if place else rng.randrange(len(draft.economics.options))
    _put(draft, rng, index, _some(rng, max(3, draft.room_for(index))))


MOVES = (_reorder, _reorder, _swap, _change_line, _change_product, _make_fewer, _make_more)


def _spend_what_is_left(draft: Draft, rng: Random) -> None:
    """One run grows until a budget runs out, or shrinks until all are kept."""
    if place := _any_run(draft, rng):
        index, quantity = draft.lines[place[0]][place[1]]
        if room := draft.room_for(index):
            _resize(draft, *place, max(0, quantity + room))


def _any_run(draft: Draft, rng: Random) -> tuple[int, int] | None:
    line = rng.choice([line for line, runs in enumerate(draft.lines) if runs] or [0])
    return (line, rng.randrange(len(draft.lines[line]))) if draft.lines[line] else None


def _some(rng: Random, most: int) -> int:
    """From 1 to `most`, and more often few than many."""
    return int((most + 1) ** (rng.random() ** 2))


def _resize(draft: Draft, line: int, position: int, quantity: int) -> None:
    runs = list(draft.lines[line])
    runs[position] = (runs[position][0], quantity)
    draft.set_line(line, merged(runs))


def _take(draft: Draft, rng: Random, whole: bool) -> tuple[int, int] | None:
    place = _any_run(draft, rng)
    if place is None:
        return None
    index, quantity = draft.lines[place[0]][place[1]]
    taken = quantity if whole else min(quantity, _some(rng, quantity))
    _resize(draft, *place, quantity - taken)
    return index, taken


def _put(draft: Draft, rng: Random, index: int, quantity: int) -> None:
    """Add a run of the option, most often beside one of the same product, which saves a changeover."""
    line = draft.economics.options[index].line
    runs = list(draft.lines[line])
    same = [position for position, run in enumerate(runs) if run[0] == index]
    position = rng.choice(same) if same and rng.random() < 0.7 else rng.randint(0, len(runs))
    runs.insert(position, (index, quantity))
    draft.set_line(line, merged(runs))
