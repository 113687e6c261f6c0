"""Numbers as the page, the figure and the summaries write them."""


def counted(count: int, singular: str, plural: str = "") -> str:
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def communities(count: int) -> str:
    return counted(count, "community", "communities")


def percent(share: float) -> str:
    """Whole percents, which say 0 or 100 only where that is exact."""
    if 0 < share < 0.01:
        return "<1%"
    return ">99%" if 0.99 < share < 1 else f"{share:.0%}"


def format_tau(tau: float) -> str:
    """Three significant digits, with an exponent only for the very small or large."""
    if 1e3 <= round(tau, 0) < 1e5:
        return f"{float(f'{tau:.3g}'):.0f}"
    return f"{tau:.3g}".replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")
