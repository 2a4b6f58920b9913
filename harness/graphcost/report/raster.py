"""Turns figures into files. A sweep has hundreds, which repeat the same few labels."""

import functools
import io
import math
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from numpy.typing import NDArray
from PIL import Image, PngImagePlugin

from graphcost.errors import unknown_name

FORMATS = ("png", "svg", "pdf")
MARGIN = 4  # pixels around a label, for the parts of letters that stand out of its box


def _agg(width: int, height: int, dpi: float) -> Any:
    return RendererAgg(width, height, dpi)  # type: ignore[no-untyped-call]


@functools.lru_cache(4096)
def _label(
    text: str, font: FontProperties, colour: tuple[float, ...], dpi: float
) -> tuple[NDArray[np.uint8], int]:
    """Its pixels, bottom row first, and how many of their rows lie below the baseline."""
    width, height, descent = _agg(1, 1, dpi).get_text_width_height_descent(text, font, False)
    above, below = math.ceil(height - descent) + MARGIN, math.ceil(descent) + MARGIN
    scratch = _agg(math.ceil(width) + 2 * MARGIN, above + below, dpi)
    pen = scratch.new_gc()
    pen.set_foreground(colour, isRGBA=True)
    scratch.draw_text(pen, MARGIN, above, text, font, 0)
    return np.array(scratch.buffer_rgba())[::-1].copy(), below


class _Stamping(RendererAgg):
    """Setting letters is most of the time that a figure takes, so each label is set once."""

    def draw_text(
        self,
        gc: Any,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        if ismath or angle not in (0, 90):
            super().draw_text(gc, x, y, s, prop, angle, ismath, mtext)  # type: ignore[no-untyped-call]
            return
        pixels, below = _label(s, prop.copy(), tuple(gc.get_rgb()), self.dpi)
        left, bottom = x - MARGIN, self.height - y - below
        if angle:
            left, bottom = x + below - len(pixels), self.height - y - MARGIN
            pixels = np.rot90(pixels, -1).copy()
        self.draw_image(gc, round(left), round(bottom), pixels)


@functools.lru_cache(16)
def _renderer(width: int, height: int, dpi: float) -> Any:
    """matplotlib remembers the sizes of labels for as long as their renderer lasts."""
    return _Stamping(width, height, dpi)  # type: ignore[no-untyped-call]


def png(figure: Figure, digest: str = "") -> bytes:
    """With a palette, which makes the file a third of the size. `digest` stands for its data."""
    size = round(figure.bbox.width), round(figure.bbox.height)
    renderer = _renderer(*size, figure.dpi)
    renderer.clear()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a name in a script that the font lacks
        figure.draw(renderer)
    image = Image.fromarray(np.asarray(renderer.buffer_rgba())).convert("RGB")
    if not any(axes.images for axes in figure.axes):  # a colour scale needs all its colours
        image = image.quantize(256, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    buffer = io.BytesIO()
    notes = PngImagePlugin.PngInfo()
    notes.add_text("digest", digest)
    image.save(buffer, "PNG", pnginfo=notes if digest else None)
    return buffer.getvalue()


def digest_of(path: Path) -> str:
    try:
        with Image.open(path) as image:
            return str(image.info.get("digest", ""))
    except OSError:
        return ""


def rendered(figure: Figure, path: Path) -> bytes:
    """In the format that the file's name asks for."""
    kind = path.suffix.lower().removeprefix(".")
    if kind not in FORMATS:
        raise unknown_name("kind of figure", path.suffix, (f".{name}" for name in FORMATS))
    if kind == "png":
        return png(figure)
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        figure.savefig(buffer, format=kind)
    return buffer.getvalue()
