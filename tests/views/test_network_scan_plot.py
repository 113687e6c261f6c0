import networkx as nx
import pytest
from scanned_examples import example_result, odd_result

from mesoscale.views.plots import scan_figure, write_figures

pytestmark = pytest.mark.filterwarnings("error")


def test_each_format_is_written(tmp_path):
    write_figures(odd_result(), tmp_path, ["pdf", "png"], dpi=50)
    starts = {path.name: path.read_bytes()[:4] for path in tmp_path.iterdir()}
    assert starts == {"scan.pdf": b"%PDF", "scan.png": b"\x89PNG"}


def test_a_structureless_network_is_called_that_and_no_scale_is_marked():
    figure = scan_figure(example_result(nx.path_graph(2), structured=False).findings)
    figure.draw_without_rendering()
    assert figure.get_suptitle() == "No community structure found"
    assert "Recommended scale" not in [text.get_text() for text in figure.legends[0].texts]
