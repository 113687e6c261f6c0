"""Where the files of each network go."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from mesoscale.formats.endings import network_name
from mesoscale.pipeline.locations import NETWORKS_FOLDER


def distinct_names(files: Sequence[str]) -> list[str]:
    """The workflow's name for each. Namesakes are told apart by their folders, or else numbered."""
    names = [network_name(file) for file in files]
    shared = {name for name, count in Counter(map(str.casefold, names)).items() if count > 1}
    for position, file in enumerate(files):
        if names[position].casefold() in shared and Path(file).parent.name:
            names[position] = network_name(f"{Path(file).parent.name[-25:]}_{Path(file).name}")
    taken: dict[str, str] = {}
    for name in names:
        numbered = (name, *(f"{name[:54]}_{number}" for number in range(2, len(names) + 1)))
        free = next(candidate for candidate in numbered if candidate.casefold() not in taken)
        taken[free.casefold()] = free
    return list(taken.values())


def folders_for(names: Sequence[str], output: Path | None) -> list[Path]:
    if output and len(names) == 1:
        return [output]
    return [(output or NETWORKS_FOLDER) / name for name in names]
