"""Reading text as a file, for the tests of the readers."""

import tempfile
from pathlib import Path

import pytest

from mesoscale.core.errors import MesoscaleError
from mesoscale.formats.reading import read_network


def with_file(content, use, name="network"):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return use(path)


def read(content, name="network", **options):
    return with_file(content, lambda path: read_network(path, **options), name)


def weights(graph):
    """Weights by pair, as in {"a-b": 1.0}."""
    return {
        "-".join(sorted(map(str, ends))): weight for *ends, weight in graph.edges(data="weight")
    }


def notes(graph):
    return " ".join(graph.graph["reading"])


def refused(pattern):
    return pytest.raises(MesoscaleError, match=pattern)
