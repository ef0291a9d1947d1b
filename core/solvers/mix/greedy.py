"""A first plan, at once: what must be made, then what earns most for the budgets that it uses."""

from bisect import bisect_left, insort

from core.solvers.mix.draft import Draft
from core.solvers.mix.economics import Economics, merged

MOST_OPTIONS_TRIED = 300


def greedy_draft(economics: Economics) -> Draft:
    """The greedy plan. It may break a limit, where the limits leave little choice."""
    options, problem = economics.options, economics.problem
    share = [
        1e-12 + sum(use / max(limit, 1e-9) for use, limit in zip(option.use, economics.budget, strict=True))
        for option in options
    ]
    thriftiest = [min(indices, key=share.__getitem__) for indices in economics.of_product]
    least = [product.min_quantity for product in problem.products]
    quantities = [0] * len(options)
    for rank, index in enumerate(sorted(thriftiest, key=lambda i: (not least[options[i].product], share[i]))):
        quantities[index] = max(least[options[index].product], int(rank < problem.min_variety))
    draft = Draft(economics, economics.in_order(quantities, economics.due))
    for index in sorted(range(len(options)), key=lambda i: -options[i].value / share[i])[:MOST_OPTIONS_TRIED]:
        draft = _filled(draft, index)
    return draft


def _filled(draft: Draft, index: int) -> Draft:
    """The draft with as many more units of the option as gain anything."""
    options = draft.economics.options
    line = options[index].line

    def with_more(units: int) -> Draft:
        runs, trial = list(draft.lines[line]), draft.copy()
        insort(runs, (index, units), key=lambda run: (options[run[0]].due, run[0]))
        trial.set_line(line, merged(runs))
        return trial

    is_new = bool(draft.lines[line]) and index not in dict(draft.lines[line])
    amounts = range(1, draft.room_for(index, changeovers=is_new) + 1)
    if not amounts:
        return draft
    peak = bisect_left(
        amounts[:-1], True, key=lambda units: with_more(units + 1).value <= with_more(units).value
    )
    return max(draft, with_more(amounts[peak]), key=lambda each: each.value)
