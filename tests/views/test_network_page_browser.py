import json

import networkx as nx
import numpy as np
import pytest
from offline_browser import open_page, start_browser, wait_for_drawing
from scanned_examples import ODD_NAMES, example_result, odd_result
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.select import Select

from mesoscale.views.page import write_page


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


def test_the_summary_says_what_won_and_its_scales_can_be_chosen(show, result):
    page = show(result)
    summary = page.find("#summary").text
    for fact in ["8 communities found", "Why.", "RW-10 at τ = 0.6", "then polished", "EC 0.875"]:
        assert fact in summary
    assert page.find("#status").text.startswith("Recommended partition · 8 clusters")
    page.find(".plateau:last-child").click()
    assert page.find("#scale").get_property("value") == "17"
    assert page.find(".plateau:last-child").get_attribute("aria-pressed") == "true"
    page.find("#controls [data-recommended]").click()
    assert page.find("#status").text.startswith("Recommended partition")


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
    before = page.picture("#network")
    page.find("#scale").send_keys(Keys.RIGHT)
    assert "(index 7)" in page.find("#status").text
    assert page.picture("#network") == before


def test_a_node_is_found_by_name(show, result):
    page = show(result)
    page.look_up("sao p")
    cluster = result.findings.recommended.labels[result.nodes.index("São Paulo")]
    assert page.find("#found").text.startswith(f"São Paulo\nCluster {cluster} (5 nodes)")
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
    assert page.texts("#reading li") == result.reading
    assert page.texts("#provenance dt, #provenance dd") == ODD_NAMES[:2]
    for typed, name in [("</s", 0), ("<img", 1), ("{{", 2), ("=1", 3), ("__", -1)]:
        page.look_up(typed)
        assert page.texts("#found h3") == [ODD_NAMES[name]]
    assert len(page.texts("script, img")) == 2
    assert page.browser.execute_script("return window.injected") is None


def test_a_node_can_be_clicked_after_zooming_and_dragging(show):
    xy = np.array([[0.0, 0], [1, 1], [2, 2]])
    page = show(example_result(nx.path_graph(3), xy=xy))
    page.find("#zoom-in").click()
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
