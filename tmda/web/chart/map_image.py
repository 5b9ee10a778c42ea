"""Arcs as one image, for a map that has too many to draw as lines."""

import base64
import io
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageColor, ImageFilter

from tmda.maps.geography import Points

MOST_SAMPLES = 3_000_000
_IMAGE_PIXELS = 1_500


def arcs_image(
    starts: Points, ends: Points, low: Points, high: Points, colour: str
) -> dict[str, Any]:
    """The arcs as a layout image, darker where more of them pass."""
    size = high - low
    scale = _IMAGE_PIXELS / size.max()
    width, height = np.ceil(size * scale).astype(int)
    density = _density((starts - low) * scale, (ends - low) * scale, width, height)
    full = np.percentile(density[density > 0], 80) if density.any() else 1
    # Four shades keep the file small, and it is sent again with every picked path.
    shades = np.ceil(3 * np.minimum(density / full, 1)).astype(np.uint8)
    image = Image.fromarray(shades[::-1])
    if np.count_nonzero(shades) < shades.size / 8:  # thin lines fade when the image is scaled down
        image = image.filter(ImageFilter.MaxFilter(3))
    image.putpalette(ImageColor.getrgb(colour) * 4)
    return layout_image(image, low, scale, bits=2, transparency=bytes([0, 100, 135, 170]))


def layout_image(image: Image.Image, low: Points, scale: float, **options: Any) -> dict[str, Any]:
    """With its lower left corner at `low`, and `scale` pixels to a unit. `options` are for PNG."""
    width, height = image.size
    png = io.BytesIO()
    image.save(png, "PNG", compress_level=3, **options)
    return {
        "source": "data:image/png;base64," + base64.b64encode(png.getvalue()).decode(),
        **{"xref": "x", "x": low[0], "sizex": width / scale},
        **{"yref": "y", "y": low[1], "sizey": height / scale, "yanchor": "bottom"},
        "sizing": "stretch",
        "layer": "below",
    }


def _density(starts: Points, ends: Points, width: int, height: int) -> NDArray[np.intp]:
    """How many lines cross each pixel, from one sample per pixel of their length."""
    counts = np.minimum(np.abs(ends - starts).max(axis=1), 2 * _IMAGE_PIXELS).astype(np.intp) + 1
    kept = slice(None, None, counts.sum() // (2 * MOST_SAMPLES) + 1)
    starts, ends, counts = starts[kept], ends[kept], counts[kept]
    line = np.repeat(np.arange(len(counts)), counts)
    along = (np.arange(len(line)) - (counts.cumsum() - counts)[line] + 0.5) / counts[line]
    x, y = (starts[line, i] + along * (ends[:, i] - starts[:, i])[line] for i in (0, 1))
    inside = (x >= 0) & (x < width) & (y >= 0) & (y < height)
    pixels = y[inside].astype(np.intp) * width + x[inside].astype(np.intp)
    return np.bincount(pixels, minlength=width * height).reshape(height, width)
