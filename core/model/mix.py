"""A product-mix problem and its schedule. Times are hours, as in the file."""

from msgspec import Struct


class Line(Struct, frozen=True):
    id: str
    changeover: float = 0
    overhead_rate: float = 0


class LineOption(Struct, frozen=True):
    line: str
    duration: float
    cost: float = 0


class MixProduct(Struct, frozen=True):
    id: str
    price: float
    options: tuple[LineOption, ...] = ()
    material: float = 0
    due: float | None = None
    late_penalty: float = 0
    max_delay_days: float | None = None
    min_quantity: int = 0
    max_quantity: int | None = None


class Budget(Struct, frozen=True):
    labour: float | None = None
    material: float | None = None
    capital: float | None = None


class MixProblem(Struct, frozen=True, kw_only=True):
    name: str = ""
    lines: tuple[Line, ...]
    products: tuple[MixProduct, ...]
    budget: Budget = Budget()
    min_variety: int = 0
    profit_weight: float = 1
    on_time_points: float = 10
    points_lost_per_day: float = 1


class ProductRun(Struct, frozen=True):
    product: str
    quantity: int


class LinePlan(Struct, frozen=True):
    line: str
    runs: tuple[ProductRun, ...] = ()


MixSchedule = tuple[LinePlan, ...]
