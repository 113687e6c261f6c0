import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import matplotlib as mpl
import networkx as nx
import numpy as np
import pytest
from scanned_examples import correlation_result, example_result, odd_result, without_levels

from mesoscale.views.plots import scan_figure, write_figures

pytestmark = pytest.mark.filterwarnings("error")


def legend_of(figure):
    figure.draw_without_rendering()
    return [text.get_text() for text in figure.legends[0].texts]


def test_each_format_is_written_and_no_setting_changes(tmp_path):
    before = mpl.rcParams.copy()
    write_figures(odd_result(), tmp_path, ["pdf", "png"], dpi=50)
    starts = {path.name: path.read_bytes()[:4] for path in tmp_path.iterdir()}
    assert starts == {"scan.pdf": b"%PDF", "scan.png": b"\x89PNG"}
    assert dict.items(mpl.rcParams) == dict.items(before)


def test_each_level_is_marked_at_its_number_of_communities():
    figure = scan_figure(odd_result())
    assert {line.get_label(): line.get_xdata()[0] for line in figure.axes[0].lines} == {
        "Level 1: 16 communities, support 0.90": 16,
        "Level 2: 8 communities, support 0.80": 8,
        "Level 3: 2 communities, support 0.70": 2,
    }


def test_the_legend_of_five_large_levels_fits_below_the_panels():
    result, nodes = odd_result(), np.arange(10**6)
    levels = [replace(result.levels[0].level, labels=nodes // size) for size in range(1, 6)]
    numbered = [replace(result.levels[0], level=level) for level in levels]
    vars(result)["levels"] = numbered
    figure = scan_figure(result)
    assert len(legend_of(figure)) == 10
    box = figure.legends[0].get_window_extent()
    assert 0 < box.x0 < box.x1 < figure.bbox.x1
    assert 0 < box.y0 < box.y1 < figure.axes[1].get_tightbbox().y0


def test_what_the_findings_lack_is_left_out():
    assert "One module" not in legend_of(scan_figure(correlation_result()))
    assert "Level 1: 8 communities" in legend_of(scan_figure(without_levels(odd_result())))


def test_a_structureless_network_is_called_that_and_no_level_is_marked():
    figure = scan_figure(example_result(nx.path_graph(2), structured=False))
    assert figure.get_suptitle() == "No community structure found"
    assert not [label for label in legend_of(figure) if "Level" in label]


@pytest.mark.slow
def test_the_views_import_neither_pyplot_nor_networkx():
    script = (
        "import sys; from mesoscale.views import exports, page, plots, summary; "
        "sys.exit(sorted({'matplotlib.pyplot', 'networkx'} & set(sys.modules)) or 0)"
    )
    subprocess.run(
        [sys.executable, "-c", script], cwd=Path(__file__).parents[2] / "src", check=True
    )
