"""Numbers as the page, the figure and the summaries write them."""

from mesoscale.formats.phrases import counted


def communities(count: int) -> str:
    return counted(count, "community", "communities")


def percent(share: float) -> str:
    """Whole percents, which say 0 or 100 only where that is exact."""
    if 0 < share < 0.01:
        return "<1%"
    return ">99%" if 0.99 < share < 1 else f"{share:.0%}"


def format_tau(tau: float) -> str:
    """Three significant digits, or two where zeros or an exponent would crowd an axis."""
    if 0 < tau < 0.00095:
        return f"{tau:.1e}".replace("e-0", "e-").replace(".0e", "e")
    if tau < 0.1:
        return f"{tau:.2g}"
    if 1e3 <= round(tau, 0) < 1e5:
        return f"{float(f'{tau:.3g}'):.0f}"
    return f"{tau:.3g}".replace("e+0", "e").replace("e+", "e")
