import base64
import io
import json

import networkx as nx
import numpy as np
import pytest
from offline_browser import open_page, start_browser, wait_for_drawing
from PIL import Image
from scanned_examples import (
    ODD_NAMES,
    correlation_result,
    example_result,
    large_result,
    odd_result,
    without_levels,
)
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.select import Select

from mesoscale.core.network import Coordinates
from mesoscale.formats.account import account
from mesoscale.views.page import write_page

pytestmark = pytest.mark.slow


class Page:
    def __init__(self, browser):
        self.browser = browser

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def texts(self, selector):
        script = "return Array.from(document.querySelectorAll(arguments[0]), e => e.textContent)"
        return self.browser.execute_script(script, selector)

    def picture(self, canvas):
        wait_for_drawing(self.browser)
        return self.browser.execute_script("return arguments[0].toDataURL()", self.find(canvas))

    def look_up(self, name):
        self.find("#lookup").clear()
        self.find("#lookup").send_keys(name)

    def requests(self):
        events = [json.loads(e["message"])["message"] for e in self.browser.get_log("performance")]
        sent = [event for event in events if event["method"] == "Network.requestWillBeSent"]
        return {event["params"]["request"]["url"] for event in sent} - {"data:,"}


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    with start_browser(tmp_path_factory.mktemp("profile")) as browser:
        yield browser


@pytest.fixture
def show(browser, tmp_path):
    """Opens a result's report; afterwards, it must have logged and requested nothing."""
    path, page = tmp_path / "report.html", Page(browser)

    def show(result):
        write_page(result, path)
        open_page(browser, path)
        return page

    yield show
    wait_for_drawing(browser)
    assert browser.get_log("browser") == []
    assert page.requests() == {path.as_uri()}


@pytest.fixture(scope="module")
def result():
    return odd_result()


def test_the_summary_leads_with_warnings_and_levels(show, result):
    page = show(result)
    assert page.texts("#summary > :first-child li") == result.network.about.warnings
    assert page.texts("#levels strong") == ["16 communities", "8 communities", "2 communities"]
    summary = page.find("#summary").text
    for fact in ["has 8 communities", "Why.", "Because.", "RW-10 at τ = 0.6", "2 nodes (5%)"]:
        assert fact in summary
    assert page.find("#status").text == (
        "Level 2, recommended · 8 communities · support 0.80 · EC 1.000 with the true labels"
    )
    assert page.texts("#found button") == [result.network.nodes[1], result.network.nodes[21]]
    assert page.texts("#cluster-table tbody td:nth-child(3)")[:2] == ["0.85", "1.00"]


def test_a_level_gives_its_modularity_its_bulk_and_its_true_labels(show):
    graph = nx.disjoint_union_all([nx.barbell_graph(20, 0), nx.path_graph(2), nx.path_graph(2)])
    labels = np.repeat(range(4), [20, 20, 2, 2])
    truth = ["a"] * 15 + ["b"] * 24 + [None] * 5
    page = show(example_result(graph, levels=[labels], groups=truth))
    expected = nx.community.modularity(graph, [set(np.flatnonzero(labels == c)) for c in range(4)])
    assert f"Modularity {expected:.3f}" in page.find("#levels").text
    assert "90% of the nodes are in the 2 largest" in page.find("#levels").text
    assert page.texts("td.words") == ["a (15 of 20)", "b (19 of 19)", "", ""]


def test_levels_and_robust_scales_can_be_chosen(show, result):
    page = show(result)
    before = page.picture("#network")
    page.find("#levels .card:last-child").click()
    assert page.find("#status").text.startswith("Level 3 · 2 communities")
    assert page.picture("#network") != before
    page.find("#others summary").click()
    page.find(".plateau:nth-child(2)").click()
    assert page.find("#scale").get_property("value") == "17"
    assert page.find(".plateau:nth-child(2)").get_attribute("aria-pressed") == "true"
    page.find("#controls [data-level='1']").click()
    assert page.picture("#network") == before


def test_an_estimated_quality_says_so(show, result):
    page = show(result)
    assert "The quality of 1 partition is an estimate" in page.find("#scan").text
    page.find("#scale").send_keys(Keys.END)
    assert "estimated quality -40 ± 0.25" in page.find("#status").text
    page.find("#scale").send_keys(Keys.LEFT)
    assert "estimated" not in page.find("#status").text


def test_findings_without_levels_show_their_recommended_partition(show, result):
    page = show(without_levels(result))
    assert page.texts("#levels strong") == ["8 communities"]
    summary = page.find("#summary").text
    assert "then polished" in summary
    assert "RW-10, τ indices 16–18" in summary
    assert "nan" not in page.find("body").text.lower().split()


def test_a_correlation_matrix_shows_its_signs(show):
    page = show(correlation_result())
    assert page.find("#levels").text.count("100% of the negative weight") == 2
    matrix = Image.open(io.BytesIO(base64.b64decode(page.picture("#matrix").partition(",")[2])))
    inside, opposed = (matrix.resize((10, 10)).getpixel((x, 0)) for x in (3, 8))
    assert inside[0] > inside[2] + 30
    assert opposed[2] > opposed[0] + 30
    page.find("#scale").send_keys(Keys.HOME)
    words = set(page.find("body").text.lower().split())
    assert not {"nan", "null", "undefined", "bits", "modularity"} & words


def test_a_large_network_shows_its_communities_and_says_what_is_a_sample(show):
    page = show(large_result())
    assert page.texts("#sample h2") == ["A sample of 2,400 nodes"]
    assert "The 1,500 largest of 2,000 communities, with 75%" in page.texts("#community-note")[0]
    before = page.picture("#community-graph")
    page.find("#levels .card:last-child").click()
    assert page.picture("#community-graph") != before
    assert page.texts("#cluster-table tbody td:nth-child(2)") == ["8,000"] * 3
    page.find("#scale").send_keys(Keys.HOME, Keys.END)
    assert page.texts("#cluster-table tbody td:nth-child(2)")[0] == "401"
    assert "names come from the sample" in page.find("#table-note").text
    page.look_up("zz")
    assert page.find("#found").text.startswith("No node in the sample")


def test_the_page_fits_a_phone(show, result, browser):
    phone = {"width": 360, "height": 700, "deviceScaleFactor": 2, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    try:
        show(result)
        assert browser.execute_script("return document.documentElement.scrollWidth") <= 360
    finally:
        browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


def test_the_slider_steps_through_each_method(show, result):
    page = show(result)
    before = page.picture("#network"), page.picture("#matrix")
    for method, scales in result.findings.scales.groupby("method"):
        Select(page.find("#method")).select_by_visible_text(method)
        for scale in scales.itertuples():
            page.find("#scale").send_keys(Keys.RIGHT if scale.tau_index else Keys.HOME)
            assert (
                f"(index {scale.tau_index}) · {scale.clusters} cluster" in page.texts("#status")[0]
            )
    assert page.picture("#network") != before[0]
    assert page.picture("#matrix") != before[1]


def test_colours_follow_clusters_that_are_numbered_differently(show):
    result = example_result(nx.ring_of_cliques(8, 5))
    result.findings.labels[7] = 7 - result.findings.labels[6]
    page = show(result)
    page.find("#scale").send_keys(Keys.LEFT, Keys.RIGHT)
    before = page.picture("#network")
    page.find("#scale").send_keys(Keys.RIGHT)
    assert "(index 7)" in page.find("#status").text
    assert page.picture("#network") == before


def test_a_node_is_found_by_name(show, result):
    page = show(result)
    page.look_up("sao p")
    cluster = result.findings.recommended.labels[result.network.nodes.index("São Paulo")]
    assert page.find("#found").text.startswith(
        f"São Paulo\nCommunity {cluster} (5 nodes) · firmness 1.00"
    )
    assert "true label group 2" in page.find("#found").text
    page.find("#scale").send_keys(Keys.HOME)
    assert "(1 node)" in page.find("#found").text
    page.look_up("node 2")
    assert page.find("#found").text == "10 names match."
    offered = page.texts("#matches button")[0]
    page.find("#lookup").send_keys(Keys.ENTER)
    assert page.texts("#found h3") == [offered]
    page.look_up("zz")
    assert page.find("#found").text == "No node has that name."


def test_odd_names_stay_text(show, result):
    page = show(result)
    assert page.texts("h1") == [result.name]
    assert page.texts("#reading li") == account(result.network)
    checksum = [f"SHA-256 of {ODD_NAMES[2]}", ODD_NAMES[1]]
    assert page.texts("#provenance dt, #provenance dd")[-2:] == checksum
    for typed, name in [("</s", 0), ("<img", 1), ("{{", 2), ("=1+1", 3), ("__", -1)]:
        page.look_up(typed)
        assert page.texts("#found h3") == [ODD_NAMES[name]]
    assert len(page.texts("script, img")) == 2
    assert page.browser.execute_script("return window.injected") is None


def test_a_node_can_be_clicked_after_zooming_and_dragging(show):
    xy = np.array([[0.0, 0], [1, 1], [2, 2]])
    page = show(example_result(nx.path_graph(3), coordinates=Coordinates(xy, False)))
    page.find(".zoom-in").click()
    canvas = page.find("#network")
    page.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", canvas)
    ActionChains(page.browser, duration=0).drag_and_drop_by_offset(canvas, 60, 0).perform()
    assert page.texts("#found h3") == []
    ActionChains(page.browser, duration=0).click().perform()
    assert page.texts("#found h3") == ["node 1"]


def test_a_structureless_pair_of_nodes_is_called_that(show):
    page = show(example_result(nx.path_graph(2), structured=False))
    assert page.texts("#verdict h2") == ["No community structure found"]
    assert "1 connected component" in page.find("#status").text
    page.find("#scale").send_keys(Keys.HOME)
    assert "τ = 0 (index 0) · 2 clusters" in page.find("#status").text
