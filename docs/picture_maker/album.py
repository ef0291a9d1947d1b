"""Saves pictures as small PNG files."""

from pathlib import Path

import numpy as np
from PySide6.QtGui import QImage

EXACT_COLOURS = 48  # The commonest are the flat areas, in which a near miss would show.
SHADES = 160
SHADE_MASK = 0xFFF0F0F0


class Album:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        folder.mkdir(parents=True, exist_ok=True)

    def save(self, name: str, image: QImage) -> None:
        path, image = self._folder / f"{name}.png", image.convertToFormat(QImage.Format.Format_RGB32)
        if not image.convertToFormat(QImage.Format.Format_Indexed8, _palette(image)).save(
            str(path), quality=0
        ):
            raise OSError(f"{path} cannot be written.")
        print(
            f"{path.name}: {image.width()} x {image.height()}, {path.stat().st_size // 1000} kB", flush=True
        )


def _palette(image: QImage) -> list[int]:
    """The commonest colours, and then the commonest one of each other shade."""
    colours, counts = np.unique(np.frombuffer(image.constBits(), np.uint32), return_counts=True)
    ranked = colours[np.argsort(-counts)].tolist()
    of_shade: dict[int, int] = {}
    for colour in ranked[EXACT_COLOURS:]:
        of_shade.setdefault(colour & SHADE_MASK, colour)
    return [*ranked[:EXACT_COLOURS], *list(of_shade.values())[:SHADES]]
