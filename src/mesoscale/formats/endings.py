"""The endings of network files. Formats are told by content, so these only serve names."""

import os
import re
from pathlib import PurePath

NETWORK_ENDINGS = (
    "edges|edgelist|ncol|adjlist|mtx|gml|graphml|gexf|net|paj|sif|dot|gv|gdf|tgf|lgl|metis|graph|"
    "dimacs|npy|npz|mat|h5ad"
)
_OTHER_ENDINGS = "csv|tsv|tab|txt|dat|xml|json|cyjs|xlsx|xlsm|xls|parquet|pq|col|clq|gr"
_ENDINGS = rf"(\.({NETWORK_ENDINGS}|{_OTHER_ENDINGS}))?(\.(gz|bz2|xz|zip))?$"


def network_name(path: str | os.PathLike[str]) -> str:
    """A name for a file's network that can serve as the name of a folder.

    >>> network_name("data/My ties.v2.CSV.gz")
    'My_ties.v2'
    """
    stem = re.sub(_ENDINGS, "", PurePath(path).name, count=1, flags=re.IGNORECASE)
    return re.sub(r"[^\w.-]+", "_", stem).strip("._-")[:60] or "network"


def has_ending(name: str, endings: str) -> bool:
    """Whether a file, compressed or not, has one of `endings`, as in "net|paj"."""
    return bool(re.search(rf"\.({endings})(\.(gz|bz2|xz|zip))?$", name, re.IGNORECASE))
