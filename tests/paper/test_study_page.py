import re

import pytest
from PIL import Image
from study_examples import ROOT, SMALLEST, made_up

from mesoscale.core.errors import MesoscaleError
from mesoscale.paper.report.model import Page, Picture, Section
from mesoscale.paper.report.render import captioned_pictures, write_page
from mesoscale.paper.report.study_page import study_page
from mesoscale.paper.reproduction.table import reproduction_table

CAPTIONS = sorted((ROOT / "workflow/report").glob("*.rst"))


def page_text(folder, evidence, notice=""):
    previews = [folder / f"{caption.stem}.png" for caption in CAPTIONS]
    for path in previews:
        Image.new("RGB", (4, 4)).save(path)
    pictures = captioned_pictures(previews, CAPTIONS)
    page = study_page(evidence, reproduction_table(evidence), pictures, Section("Versions"), notice)
    write_page(folder / "report.html", page)
    return (folder / "report.html").read_text(encoding="utf-8")


def test_the_full_page_needs_no_other_file(tmp_path):
    text = page_text(tmp_path, made_up({}))
    assert text.count('src="data:image/png') == 8
    assert not re.search(r'(src|href)="(?!data:|#)', text)
    assert "<aside" not in text
    assert "covers 684 of" in text


@pytest.mark.parametrize("flights", [True, False])
def test_the_smallest_grid_says_what_it_lacks(tmp_path, flights):
    text = page_text(tmp_path, made_up(SMALLEST, flights=flights), "Left out: <no route>.\nDo so.")
    assert "Reduced grid" in text
    assert "ring.cliques: 3 (paper: 30)" in text
    assert ("Left out: &lt;no route&gt;." in text) != flights
    assert not re.search(r"\bnan\b", re.sub(r'src="[^"]*"', "", text))


def test_a_damaged_picture_is_named(tmp_path):
    (tmp_path / "cut.png").write_bytes(b"\x89PNG")
    page = Page("", "", [Section("A", figures=[Picture(tmp_path / "cut.png", "", "")])])
    with pytest.raises(MesoscaleError, match=r"cut\.png"):
        write_page(tmp_path / "page.html", page)
