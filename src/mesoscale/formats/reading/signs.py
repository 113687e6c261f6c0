"""Negative weights, rounding noise, and the marks of a correlation matrix."""

import numpy as np

from mesoscale.formats.phrases import counted
from mesoscale.formats.reading.document import Document
from mesoscale.formats.reading.listing import Listing

_CHOICES = """Set `negative` to one of:
  signed: a negative edge pushes its ends apart, as a positive one pulls them together;
  drop: negative edges are left out, and only the positive ones count;
  absolute: the sign is ignored, so a strong negative edge is a strong tie.
If the numbers are not weights, set `weight` to false."""
_OUTCOMES = {
    "signed": "Kept the sign of {}.",
    "drop": "Left out {}, as set.",
    "absolute": "Ignored the sign of {}, as set.",
}
_SINGLE_PRECISION = 1e-6


def noise_level(weights: np.ndarray) -> float:
    """What single precision loses on numbers up to 1, and double precision on any."""
    largest = float(max(weights.max(initial=0), -weights.min(initial=0)))
    return max(3e-7 * min(largest, 1), 1e-14 * largest)


def settle_signs(document: Document, listing: Listing, weights: np.ndarray) -> np.ndarray:
    """The weights as `negative` asks. An edge that is left out gets the weight 0."""
    if weights.min(initial=0) == 0:
        return weights
    noise = (weights < 0) & (weights >= -noise_level(weights))
    if noise.any():
        weights = np.where(noise, 0.0, weights)
        document.notes.append("Rounding noise below zero counts as 0.")
    below = np.flatnonzero(weights < 0)
    if not len(below):
        return weights
    choice = document.options.negative
    if choice is None:
        source, target = (listing.nodes[end] for end in listing.ends[below[0]])
        others = f", as are {len(below) - 1:,} more" if len(below) > 1 else ""
        raise document.error(
            f"the weight {weights[below[0]]:g} between {source!r} and {target!r} is "
            f"negative{others}. {_CHOICES}",
            None if listing.lines is None else int(listing.lines[below[0]]),
        )
    document.notes.append(_OUTCOMES[choice].format(counted(len(below), "negative weight")))
    if choice == "signed":
        return weights
    return weights.clip(0) if choice == "drop" else np.abs(weights)


def has_unit_diagonal(listing: Listing) -> bool:
    """Whether each node is tied to itself by 1, and to others by fractions from -1 to 1."""
    weights, nodes = listing.weights, len(listing.nodes)
    if weights is None or not 3 <= nodes < len(weights) or weights.max() > 1 + _SINGLE_PRECISION:
        return False
    loops = listing.ends[:, 0] == listing.ends[:, 1]
    sizes = np.abs(weights)
    return bool(
        len(np.unique(listing.ends[loops, 0])) == nodes
        and weights[loops].min() >= 1 - _SINGLE_PRECISION
        and sizes.max() <= 1 + _SINGLE_PRECISION
        and ((sizes > 0) & (sizes < 1 - _SINGLE_PRECISION)).any()
    )
