"""What PyGenStability chooses on a labelled network, with its default settings."""

import tempfile
import warnings

import numpy as np

from mesoscale.core.network import Network
from mesoscale.paper.labelled.truth import Truth
from mesoscale.pipeline.job import log


def pygenstability_scores(graph: Network, truth: Truth, most_nodes: int) -> dict[str, float]:
    """It selects several scales. Its own choice is the most robust: that of the least block NVI."""
    selected = _selected(graph) if graph.size <= most_nodes else []
    return {
        "pygenstability": truth.best_ami(selected[:1]),
        "pygenstability_best": truth.best_ami(selected),
    }


def _selected(graph: Network) -> list[np.ndarray]:
    try:
        import pygenstability
    except ImportError as error:
        log.warning("PyGenStability is left out: %s.", error)
        return []
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # it gives thousands, about its own use of libraries
        result = pygenstability.run(
            graph.adjacency, n_workers=1, tqdm_disable=True, result_file=f"{folder}/results"
        )
    scales = sorted(result["selected_partitions"], key=lambda scale: result["block_nvi"][scale])
    partitions = (np.asarray(result["community_id"][scale]) for scale in scales)
    # Mostly singletons are robust on any graph, and no user would take them for its answer.
    return [labels for labels in partitions if labels.max() < graph.size / 2]
