"""From a file to a shop problem."""

from pathlib import Path

from core.io.importing.job_shop_text import read_job_shop_text
from core.io.importing.options import ImportOptions
from core.io.monitor import Monitor, unmonitored
from core.model import ShopProblem


def import_problem(
    path: Path, options: ImportOptions | None = None, monitor: Monitor = unmonitored
) -> ShopProblem:
    return read_job_shop_text(path.read_text("utf-8"), path.stem, path.suffix.lower() == ".fjs")
