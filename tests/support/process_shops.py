"""Invented shops of a real size, whose rules decide what a machine can do next."""

import random

from tests.support.cases import job, shop


def _on(machines, hours, **keys):
    return {"options": [{"machine": name, "duration": hours} for name in machines]} | keys


def _numbered(name, count):
    return [f"{name} {number}" for number in range(1, count + 1)]


def brewery(orders, seed=0):
    """Beer waits in no buffer between brewing and filling, and no lager is filled straight after a stout."""
    rng, fermenters, bright = random.Random(seed), _numbered("Fermenter", 6), _numbered("Bright", 2)
    days = {"lager": 14, "ale": 5, "stout": 7}
    jobs = []
    for number in range(orders):
        beer = list(days)[number % 3] if number < 3 else rng.choice(list(days))
        steps = (
            _on(["Brewhouse"], 6, max_wait_after=1),
            _on(fermenters, 24 * days[beer], holds_machine="until_end"),
            _on(["Filter"], 4, holds_machine="until_start"),
            _on(bright, 24, holds_machine="until_end"),
            _on(["Filler"], 8),
        )
        jobs.append(job(f"B{number}", *steps, family=beer, due=400 + rng.randint(0, 45 * orders)))
    filler = {"id": "Filler", "cleaning": {"time": 4, "after_operations": 3}}
    table = {"machines": ["Filler"], "families": list(days), "matrix": [[0, 1, 1], [1, 0, 1], [None, 2, 0]]}
    machines = ["Brewhouse", *fermenters, "Filter", *bright, filler]
    return shop(jobs, machines, [{"weighted_tardiness": 1}], changeovers=[table], format=3)


def paint_shop(orders, seed=0):
    """On two lines, a filler can go only from lighter to darker, unless a clear varnish comes between."""
    rng, shades = random.Random(seed), ["clear", "white", "yellow", "red", "black"]
    mixers, fillers = _numbered("Mixer", 2), _numbered("Filler", 2)
    jobs = [
        job(
            f"P{number}",
            _on(rng.choice([mixers, mixers, mixers[:1]]), rng.randint(1, 3)),
            _on(fillers, rng.randint(1, 3), same_line=True),
            family=rng.choice(shades[1:]) if number % 15 else "clear",
            due=rng.randint(5, orders + 5),
        )
        for number in range(orders)
    ]
    matrix = [[int(new != old) if new >= old or not new else None for new in range(5)] for old in range(5)]
    machines = [{"id": name, "line": name[-1]} for name in (*mixers, *fillers)]
    table = {"machines": fillers, "families": shades, "matrix": matrix}
    return shop(jobs, machines, [{"weighted_tardiness": 1}], changeovers=[table], format=3)


def moulding_shop(orders, seed=0):
    rng, presses, moulds = random.Random(seed), _numbered("Press", 4), _numbered("Mould", 7)
    jobs = []
    for number in range(orders):
        mould = rng.choice(moulds)
        options = [
            {"machine": name, "duration": rng.randint(3, 9), "setup": 2} for name in rng.sample(presses, 2)
        ]
        steps = {"options": options, "needs": {mould: 1}}, _on(["Bench"], 1)
        jobs.append(job(f"M{number}", *steps, family=mould, due=rng.randint(10, 2 * orders + 10)))
    resources = [{"id": name, "mounted": True} for name in moulds]
    return shop(jobs, [*presses, "Bench"], [{"weighted_tardiness": 1}], resources=resources, format=3)


def shop_without_buffers(orders, machines, seed=0):
    """Each order visits every machine, in an order of its own, and stays on it until the next takes it."""
    rng, names = random.Random(seed), _numbered("M", machines)
    routes = (rng.sample(names, machines) for _ in range(orders))
    jobs = [
        job(f"J{number}", *(_on([name], rng.randint(1, 9), holds_machine="until_start") for name in route))
        for number, route in enumerate(routes)
    ]
    return shop(jobs, names, format=3)
