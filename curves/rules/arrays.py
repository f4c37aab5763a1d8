"""What NumPy has no function for."""

import numpy as np

from curves.rules.clock import Ints, Mask


def runs(chosen: Mask) -> list[tuple[int, int]]:
    """The start and the excluded end of each unbroken run of true values."""
    edges = np.flatnonzero(np.diff(chosen, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def places_within(lengths: Ints) -> Ints:
    """Count from zero within each group: lengths 2 and 3 give 0, 1, 0, 1, 2."""
    return np.arange(lengths.sum()) - np.repeat(np.cumsum(lengths) - lengths, lengths)
