"""The sample shop's headers and names, in the language of a picture."""

import tomllib
from pathlib import Path

import msgspec


class ShopWords(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    shop: str
    orders_sheet: str
    routings_sheet: str
    changeovers_sheet: str
    machines_sheet: str
    times_sheet: str
    order: str
    product: str
    quantity: str
    due: str
    customer: str
    step: str
    step_name: str
    machine: str
    duration: str
    per_piece: str
    order_prefix: str
    date_format: str
    products: tuple[str, str, str, str]
    machines: tuple[str, str, str, str, str, str]  # A saw, two lathes, a mill, a drill and a paint booth.
    processes: tuple[str, str, str, str, str]  # What those do.
    customers: tuple[str, str, str]

    def order_name(self, position: int) -> str:
        return f"{self.order_prefix}{101 + position}"


def shop_words(code: str) -> ShopWords:
    """A language that has no words of its own gets the English shop."""
    languages = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    return msgspec.convert(languages.get(code, languages["en"]), ShopWords)
