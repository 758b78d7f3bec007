"""Round scales for a map, and round lengths for its scale bar."""

import math
from collections.abc import Iterator, Sequence
from itertools import count

_SCALES = (1, 1.25, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7.5)
CAD_SCALES = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 7.5)
# The leading digit of a bar's length, and the blocks that divide it into round parts.
_BAR_BLOCKS = {1: 4, 2: 4, 3: 3, 4: 4, 5: 5, 6: 3, 8: 4}


def round_scales(least: float, factors: Sequence[float] = _SCALES) -> Iterator[int]:
    """Yield the denominators of the round scales, from `least` upward."""
    scales = (round(factor * 10**power) for power in count(2) for factor in factors)
    return (scale for scale in scales if scale >= least)


def round_down(most: float, digits: Sequence[int] = (1, 2, 5)) -> float:
    """Return the largest number within `most` that is one of the digits times a power of ten."""
    power = 10 ** math.floor(math.log10(most))
    return max((digit * power for digit in digits if digit * power <= most), default=power)


def scale_bar_m(longest_m: float) -> float:
    """Return the length of the longest round scale bar that fits."""
    return round_down(longest_m, tuple(_BAR_BLOCKS))


def scale_bar_blocks(length_m: float) -> int:
    return _BAR_BLOCKS[int(f"{length_m:e}"[0])]
