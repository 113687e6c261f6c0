from dataclasses import replace
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from scanned_examples import ODD_NAMES, correlation_result, example_result, odd_result

from mesoscale.views.summary import summary_html, summary_lines
from mesoscale.views.wording import format_tau, percent


def test_the_lines_hold_the_verdict_the_levels_and_the_reason():
    assert summary_lines(correlation_result()) == [
        "Why.",
        "Level  Communities  Sizes  Support  Negative between",
        "    1            6      8     0.90              100%",
        "    2            2     24     0.80              100%  recommended",
        "Because.",
    ]


def test_five_levels_and_broken_sentences_take_eight_lines():
    levels = [np.arange(64) // 2**power for power in range(1, 6)]
    result = example_result(nx.path_graph(64), levels=levels)
    findings = replace(result.findings, verdict="a\nb\nc", reason="d\ne\x1b[2J")
    text = "\n".join(summary_lines(replace(result, findings=findings)))
    assert len(text.splitlines()) == 8
    assert "\x1b" not in text


def test_with_no_structure_there_is_only_the_verdict():
    result = example_result(nx.path_graph(2), structured=False)
    assert summary_lines(result) == ["Why."]
    assert "<table" not in summary_html(result)


def test_names_stay_text_in_the_html():
    result = odd_result()
    root = ElementTree.fromstring(summary_html(result))
    assert not {"script", "img"} & {element.tag for element in root.iter()}
    assert root.findtext("p/b") == result.name
    assert f"Warning: {ODD_NAMES[1]}" in "".join(root.itertext())
    assert [row[1].text for row in root.iterfind("table/tbody/tr")] == ["16", "8", "2"]


@pytest.mark.parametrize(
    ("share", "text"), [(0, "0%"), (0.002, "<1%"), (0.5, "50%"), (0.998, ">99%"), (1, "100%")]
)
def test_a_share_is_not_rounded_to_all_or_nothing(share, text):
    assert percent(share) == text


def test_tau_is_written_short_and_close():
    for tau in [0, *np.geomspace(1e-9, 1e7, 100), 0.000951, 0.09999, 999.7]:
        assert len(format_tau(tau)) <= 7
        assert float(format_tau(tau)) == pytest.approx(tau, rel=0.05)
