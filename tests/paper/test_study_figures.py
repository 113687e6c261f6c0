import numpy as np
import pytest
from matplotlib.text import Text
from study_examples import SMALLEST, made_up, partition, ring_graph

from mesoscale.paper.figures.agreement import draw_agreement
from mesoscale.paper.figures.cluster_colours import COLOURS, cluster_colours
from mesoscale.paper.figures.flights_map import draw_map
from mesoscale.paper.figures.heatmaps import draw_comparison, draw_inertia
from mesoscale.paper.figures.ring import draw_ring
from mesoscale.paper.figures.silhouette import draw_silhouette
from mesoscale.paper.figures.stability import draw_stability, shown_settings
from mesoscale.paper.figures.style import new_figure, save_figure
from mesoscale.paper.tables.flights import silhouette_ranking
from mesoscale.paper.tables.scoring import node_clusters

# Matplotlib only warns when panels do not fit.
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture(scope="module")
def smallest():
    return made_up(SMALLEST)


def words_in(figure):
    figure.draw_without_rendering()
    return " ".join(" ".join(text.get_text() for text in figure.findobj(Text)).split())


def test_stability_says_where_it_falls_back(smallest):
    words = words_in(draw_stability(smallest.similarity, smallest.curves))
    for note in ("this is RW-7", "12 is the nearest", "Only SBM", "No intervals"):
        assert note in words


def test_stability_shows_the_papers_settings_or_the_nearest():
    assert shown_settings(made_up({}).curves) == (10, [0.05, 0.2, 0.5, 0.6], [])
    curves = made_up({"benchmarks": {"mus": [0.05, 0.25, 0.5, 0.6, 0.9]}}).curves
    assert shown_settings(curves)[1] == [0.05, 0.25, 0.5, 0.6]


def test_inertia_with_nothing_to_compare(smallest):
    words = words_in(draw_inertia(smallest.gains))
    assert "these are SBM graphs" in words
    assert "no gain to show" in words


def test_inertia_with_nothing_to_gain():
    config = {"inertia": [1, 2], "benchmarks": {"mus": [0.05], "avg_degrees": [10]}}
    assert "already perfect at inertia 1" in words_in(draw_inertia(made_up(config).gains))


def test_comparison_and_ranking_without_baselines(smallest):
    assert "No baseline" in words_in(draw_comparison(smallest.comparison))
    assert "No baseline" in words_in(draw_silhouette(silhouette_ranking(smallest.flights.scores)))


def test_agreement_without_published_values(smallest):
    assert "0 of the 684" in words_in(draw_agreement(smallest.comparison, 1, 684, 0.05))


def test_a_tiny_ring_whose_cliques_are_cut(smallest):
    graph = ring_graph(smallest)
    clusters = node_clusters("ring", graph, [partition("RW-1", 0, [0, 1, 1, 2, 2, 0])])
    words = words_in(draw_ring(graph, smallest.ring, clusters))
    assert "cut from cliques" in words
    assert "Only one inertia" in words


def test_map_of_a_method_that_was_not_swept(smallest):
    flights = smallest.flights
    words = words_in(draw_map(flights.airports, flights.scores, "RW-10", 12))
    assert "RW-10 was not swept, so this is RW-7" in words


def test_neighbouring_clusters_differ_in_colour_when_colours_run_out():
    points = np.column_stack([np.arange(1000.0), np.zeros(1000)])
    colours = cluster_colours(points, np.arange(1000) // 20)
    assert len(set(colours[: len(COLOURS)])) == len(COLOURS)
    assert all(map(str.__ne__, colours, colours[1:]))


def test_saved_files_carry_no_date(tmp_path, monkeypatch):
    def saved(folder, epoch):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", epoch)
        figure = new_figure(2, 2)
        figure.subplots().plot([0, 1])
        paths = [tmp_path / folder / f"figure.{suffix}" for suffix in ("pdf", "svg", "png")]
        save_figure(figure, paths, 50, tmp_path / "preview.png")
        return [path.read_bytes() for path in paths]

    assert saved("first", "0") == saved("second", "1000000000")
