"""A claim, and the ways in which our value can meet it. No value means `not run`."""

from dataclasses import dataclass

import pandas as pd

REPRODUCED, DIFFERS, NOT_RUN = VERDICTS = ("reproduced", "differs", "not run")
# Keeps a difference of exactly the tolerance from failing on its binary form.
SLACK = 1e-9


@dataclass(frozen=True)
class Claim:
    claim: str
    published: str
    ours: str
    tolerance: str
    verdict: str


def near(claim: str, published: float, ours: float | None, tolerance: float) -> Claim:
    met = ours is not None and abs(ours - published) <= tolerance + SLACK
    return _judged(claim, published, ours, tolerance, met)


def between(claim: str, low: float, high: float, ours: float | None, tolerance: float) -> Claim:
    met = ours is not None and low - tolerance - SLACK <= ours <= high + tolerance + SLACK
    return _judged(claim, f"{low:g} to {high:g}", ours, tolerance, met)


def above(claim: str, bound: float, ours: float | None) -> Claim:
    return _judged(claim, f"> {bound:g}", ours, 0, ours is not None and ours > bound + SLACK)


def at_most(claim: str, bound: float, ours: float | None) -> Claim:
    return _judged(claim, f"≤ {bound:g}", ours, 0, ours is not None and ours <= bound + SLACK)


def same(claim: str, published: object, ours: object) -> Claim:
    return _judged(claim, published, ours, 0, ours == published)


def value_text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list):
        return ", ".join(map(value_text, value)) or "none"
    if isinstance(value, float):
        return "" if pd.isna(value) else f"{round(value, 4) + 0.0:g}"
    return "" if value is None else str(value)


def _judged(claim: str, published: object, ours: object, tolerance: float, met: bool) -> Claim:
    verdict = NOT_RUN if not value_text(ours) else REPRODUCED if met else DIFFERS
    return Claim(claim, value_text(published), value_text(ours), value_text(tolerance), verdict)
