"""The examples and templates that come with the program."""

from pathlib import Path
from typing import NamedTuple

from core.language import marked


class Entry(NamedTuple):
    key: str
    title: str  # This and the description are marked texts.
    description: str
    path: Path


def _entries(folder: str, *rows: tuple[str, str, str]) -> tuple[Entry, ...]:
    return tuple(Entry(*row, Path(__file__).parent / folder / f"{row[0]}.json") for row in rows)


EXAMPLES = _entries(
    "examples",
    (
        "paint-plant",
        marked("Paint plant"),
        marked("A week's 40 orders, with shifts, colour changeovers and tight due dates."),
    ),
    (
        "metal-shop",
        marked("Metal shop"),
        marked("Welders and setters in shifts, a furnace, outside plating, and steel to buy."),
    ),
    (
        "food-plant",
        marked("Food plant"),
        marked("Sauces in lots, allergen cleaning, a steriliser, and ingredients that run out."),
    ),
    (
        "moulding-shop",
        marked("Moulding shop"),
        marked("Moulds that move between presses, setters in shifts, and scrap."),
    ),
    (
        "brewery",
        marked("Brewery"),
        marked("Tanks that stay full until they are emptied, filling lines, and cleaning."),
    ),
    (
        "small-shop",
        marked("Small machine shop"),
        marked("Six orders on five machines. The best plan is proven in a moment."),
    ),
    (
        "tile-factory",
        marked("Tile factory"),
        marked("The tiles of each bathroom set should leave the lines together."),
    ),
    (
        "print-shop",
        marked("Print shop"),
        marked("More work than the presses can finish before the truck leaves."),
    ),
    (
        "glass-fibre-plant",
        marked("Glass fibre plant"),
        marked("Furnaces, coaters and ovens that cannot pause once started."),
    ),
    (
        "pump-factory",
        marked("Pump factory"),
        marked("Which pumps to build next month, within labour, material and capital."),
    ),
    (
        "gear-shop",
        marked("Gear shop"),
        marked("Cheap lathes, or costly mill-turn centres that save a stage."),
    ),
)

TEMPLATES = _entries(
    "templates",
    ("empty", marked("Empty shop"), marked("Start from nothing, and add your own machines and orders.")),
    (
        "job-shop",
        marked("Job shop"),
        marked("A day shift, a few machines and routings, and orders with due dates."),
    ),
    (
        "packages",
        marked("Packages on parallel lines"),
        marked("Finish the orders of each package at nearly the same time."),
    ),
    (
        "late-work",
        marked("One shipping date"),
        marked("Get the most important work done before a common due date."),
    ),
    (
        "no-idle",
        marked("Machines that must not stop"),
        marked("Finish early, with no machine idle between two orders."),
    ),
    (
        "product-mix",
        marked("Product mix within budgets"),
        marked("Choose what to make, how many and on which line."),
    ),
    (
        "operating-cost",
        marked("Old and new machines"),
        marked("Keep costs low, where costly machines make later stages unnecessary."),
    ),
)
