"""The last lines of a run of the workflow."""

import os
import textwrap
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from mesoscale.paper.report.headline import headline

MOST_PATHS, MOST_REASONS, WIDTH = 5, 4, 80


def results(wanted: Sequence[Path]) -> Iterator[str]:
    """The headline and the path of each page among the `wanted` files, or else where they are."""
    present = [path for path in wanted if path.is_file()]
    pages = [path for path in present if path.suffix == ".html"]
    for page in pages:
        if page.parent.name == "results":
            yield from headline(page)
        yield f"Report: {page}"
    if not pages and len(present) > MOST_PATHS:
        yield f"Files: {os.path.commonpath(present)}"
    elif not pages:
        yield from (f"File: {path}" for path in present)


def dry_run(jobs: Mapping[str, int], reasons: Counter[str], may_grow: bool) -> Iterator[str]:
    """`jobs` counts by rule, and `reasons` by Snakemake's first reason for each."""
    yield f"A run would start {counted_jobs(sum(jobs.values()))}:"
    by_count = sorted(jobs.items(), key=lambda item: -item[1])
    listed = ", ".join(f"{rule}\0({count})" if count > 1 else rule for rule, count in by_count)
    for line in textwrap.wrap(listed, WIDTH, initial_indent="  ", subsequent_indent="  "):
        yield line.replace("\0", " ")
    if reasons:
        yield "Why:"
        yield from (f"{n:6}  {reason}" for reason, n in reasons.most_common(MOST_REASONS))
    if may_grow:
        yield "The jobs on the flights network are added once its data has been fetched."
    yield "Nothing was run. --verbose lists every job."


def counted_jobs(count: int) -> str:
    return f"{count:,} job{'' if count == 1 else 's'}"
