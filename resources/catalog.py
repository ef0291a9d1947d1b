"""The examples and templates that come with the program."""

from pathlib import Path
from typing import NamedTuple


class Entry(NamedTuple):
    key: str
    title: str
    description: str
    path: Path


def _entries(folder: str, *rows: tuple[str, str, str]) -> tuple[Entry, ...]:
    return tuple(Entry(*row, Path(__file__).parent / folder / f"{row[0]}.json") for row in rows)


EXAMPLES = _entries(
    "examples",
    (
        "paint-plant",
        "Paint plant",
        "A week's 40 orders, with shifts, colour changeovers and tight due dates.",
    ),
    ("metal-shop", "Metal shop", "Welders and setters by shift, a furnace, a plater, and steel to buy."),
    (
        "food-plant",
        "Food plant",
        "Sauces in lots, with allergen washes, a retort and ingredients that run out.",
    ),
    ("moulding-shop", "Moulding shop", "Moulds that move between presses, setters by shift, and scrap."),
    ("brewery", "Brewery", "Tanks that stay full until they are emptied, filling lines, and cleaning."),
    ("small-shop", "Small machine shop", "Six orders on five machines. The best plan is proven in a moment."),
    ("tile-factory", "Tile factory", "The tiles of each bathroom set should leave the lines together."),
    ("print-shop", "Print shop", "More work than the presses can finish before the lorry leaves."),
    ("glass-fibre-plant", "Glass fibre plant", "Furnaces, coaters and ovens that cannot pause once started."),
    ("pump-factory", "Pump factory", "Which pumps to build next month, within labour, material and capital."),
    ("gear-shop", "Gear shop", "Cheap lathes, or dear mill-turn centres that save a stage."),
)

TEMPLATES = _entries(
    "templates",
    ("empty", "Empty shop", "Start from nothing, and add your own machines and orders."),
    ("job-shop", "Job shop", "A day shift, a few machines and routings, and orders with due dates."),
    ("packages", "Packages on parallel lines", "Finish the orders of each package close together."),
    ("late-work", "One shipping date", "Get the most important work done before a common due date."),
    ("no-idle", "Machines that must not stop", "Finish early, with no machine idle between two orders."),
    ("product-mix", "Product mix within budgets", "Choose what to make, how many and on which line."),
    ("operating-cost", "Old and new machines", "Spend least, where dearer machines save later stages."),
)
