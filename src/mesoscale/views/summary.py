"""The answer in a few lines, for a terminal or a notebook."""

from html import escape

import numpy as np

from mesoscale.formats.phrases import counted
from mesoscale.formats.plain_text import printable
from mesoscale.views.edges import edge_counts
from mesoscale.views.result import NumberedLevel, Result
from mesoscale.views.wording import percent

LOOSE = 0.5  # a node whose firmness is lower is shown as loosely placed


def summary_lines(result: Result) -> list[str]:
    """The verdict, a table of the levels and what chose the recommended one: at most 8 lines."""
    table = _level_table(result)
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    rows = ["  ".join(map(str.rjust, row, widths)).rstrip() for row in table]
    verdict, *reason = (" ".join(printable(text).split()) for text in _sentences(result))
    return [verdict, *rows, *reason]


def summary_html(result: Result) -> str:
    """The same, as a fragment that takes its style from the notebook."""
    title = f"<p><b>{_text(result.name)}</b>: {', '.join(network_facts(result))}</p>"
    warnings = [
        f"<p><b>Warning:</b> {_text(warning)}</p>" for warning in result.network.about.warnings
    ]
    verdict, *reason = (f"<p>{_text(sentence)}</p>" for sentence in _sentences(result))
    table = ""
    if result.levels:
        header, *rows = _level_table(result)
        body = "".join(_row("td", row) for row in rows)
        table = f"<table><thead>{_row('th', header)}</thead><tbody>{body}</tbody></table>"
    return "".join(["<div>", title, *warnings, verdict, table, *reason, "</div>"])


def network_facts(result: Result) -> list[str]:
    edges, loops = edge_counts(result.network.adjacency)
    methods = counted(result.findings.scales["method"].nunique(), "method")
    return [
        counted(result.network.size, "node"),
        counted(edges, "signed edge" if result.network.kind.signed else "edge"),
        *([counted(loops, "self-loop")] if loops else []),
        f"{counted(len(result.findings.scales), 'partition')} from {methods}",
        f"{result.findings.engine} engine{'s' * (' and ' in result.findings.engine)}",
    ]


def size_range(shown: NumberedLevel) -> str:
    smallest, largest = shown.sizes.min(), shown.sizes.max()
    return f"{smallest:,} to {largest:,}" if smallest < largest else f"{largest:,}"


def _sentences(result: Result) -> list[str]:
    findings = result.findings
    return [findings.verdict, *([findings.reason] if findings.reason and result.levels else [])]


def _level_table(result: Result) -> list[list[str]]:
    """A header and a row a level, without the columns that no level fills."""
    rows = [_level_row(shown) for shown in result.levels]
    titles = [title for title in rows[0] if any(row[title] for row in rows)] if rows else []
    return [titles, *([row[title] for title in titles] for row in rows)] if rows else []


def _level_row(shown: NumberedLevel) -> dict[str, str]:
    level, negative = shown.level, shown.negative_between
    return {
        "Level": str(shown.number),
        "Communities": f"{level.clusters:,}",
        "Sizes": size_range(shown),
        "Support": "" if np.isnan(level.support) else f"{level.support:.2f}",
        "Negative between": "" if np.isnan(negative) else percent(negative),
        "EC with labels": "" if np.isnan(shown.ec) else f"{shown.ec:.3f}",
        "": "recommended" if level.recommended else "",
    }


def _row(tag: str, cells: list[str]) -> str:
    return "<tr>" + "".join(f"<{tag}>{_text(cell)}</{tag}>" for cell in cells) + "</tr>"


def _text(text: str) -> str:
    # A notebook would set the text between two bare dollar signs as a formula.
    return escape(printable(text)).replace("$", "<span>$</span>")
