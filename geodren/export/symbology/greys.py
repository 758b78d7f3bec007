"""Which colours a grey printer would confuse, so that they can get a pattern as well."""

from collections.abc import Sequence

import numpy as np

from geodren.export.symbology.classes import rgb

_APART = 9  # in lightness, from 0 to 100


def lightness(colour: str) -> float:
    """Return the CIE lightness of an sRGB colour."""
    share = np.array(rgb(colour)) / 255
    linear = np.where(share > 0.04045, ((share + 0.055) / 1.055) ** 2.4, share / 12.92)
    luminance = linear @ (0.2126, 0.7152, 0.0722)
    return float(116 * np.cbrt(luminance) - 16 if luminance > 0.008856 else 903.3 * luminance)


def is_dark(colour: str) -> bool:
    """Tell whether light lines show better on it than dark ones."""
    return lightness(colour) < 58


def patterns_apart(colours: Sequence[str]) -> list[int]:
    """Number the colours from 0, so that those of one number differ in grey."""
    greys, numbers = list(map(lightness, colours)), list[int]()
    for grey in greys:
        taken = {n for n, other in zip(numbers, greys, strict=False) if abs(other - grey) < _APART}
        numbers.append(min(set(range(len(greys))) - taken))
    return numbers


def patterns_along(colours: Sequence[str]) -> list[int]:
    """Return 1 for the warm arm of a ramp that darkens both ways, and 0 for all else."""
    middle, last = int(np.argmax(list(map(lightness, colours)))), len(colours) - 1
    if middle in (0, last):
        return [0] * len(colours)
    start, end = (rgb(colours[index])[0] - rgb(colours[index])[2] for index in (0, last))
    return [int(i < middle if start > end else i > middle) for i in range(len(colours))]
