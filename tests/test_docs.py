"""The examples in the docs and docstrings run, links hold, and every config key is documented."""

import doctest
import re
import shutil
from collections import Counter
from importlib import import_module
from pathlib import Path
from urllib.parse import unquote

import pytest
import yaml

ROOT = Path(__file__).parents[1]
PAGES = sorted(
    path.relative_to(ROOT).as_posix()
    for pattern in ("*.md", "config/*.md", "docs/**/*.md", "resources/published/*.md")
    for path in ROOT.glob(pattern)
)
MODULES_WITH_EXAMPLES = sorted(
    ".".join(path.relative_to(ROOT / "src").with_suffix("").parts).removesuffix(".__init__")
    for path in ROOT.glob("src/**/*.py")
    if re.search(r"^\s*>>> ", path.read_text("utf-8"), re.M)
)


def python_examples(page):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)
    return [block for block in blocks if not re.search(r"^(module|rule) \w+:", block, re.M)]


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if python_examples(page)])
def test_python_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "tests/promises/format_1/run/results", tmp_path / "results")
    monkeypatch.chdir(tmp_path)
    namespace = {}
    for example in python_examples(page):
        exec(example, namespace)


@pytest.mark.parametrize("module", MODULES_WITH_EXAMPLES)
def test_docstring_examples_run(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = doctest.testmod(import_module(module))
    assert result.attempted and not result.failed


def prose(page):
    return re.sub(r"```.*?```", "", page.read_text("utf-8"), flags=re.DOTALL)


def anchors(page):
    """As GitHub makes them from headings."""
    headings = re.findall(r"^#+ (.*)$", prose(page), re.M)
    counts = Counter(re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings)
    return {f"{name}-{n}" if n else name for name, count in counts.items() for n in range(count)}


def broken_links(page):
    for link in re.findall(r"\]\((?!https?:|mailto:)([^)\s]+)", prose(page)):
        file, _, anchor = unquote(link).partition("#")
        target = page.parent / file if file else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield link


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    assert not list(broken_links(ROOT / page))


def test_a_missing_file_or_heading_is_a_broken_link(tmp_path):
    page = tmp_path / "a.md"
    page.write_text("## 3. The τ grid\n[](#3-the-τ-grid) [](a.md#grid) [](#gone) [](b.md)", "utf-8")
    assert list(broken_links(page)) == ["a.md#grid", "#gone", "b.md"]


def test_every_config_key_is_documented():
    def keys(schema):
        for key, part in schema.get("properties", {}).items():
            yield key
            yield from keys(part)
        if isinstance(schema.get("additionalProperties"), dict):
            yield from keys(schema["additionalProperties"])

    schema = yaml.safe_load((ROOT / "workflow/schemas/config.schema.yaml").read_text("utf-8"))
    words = set(
        re.findall(
            r"\w+",
            " ".join(re.findall(r"`[^`\n]+`", (ROOT / "config/README.md").read_text("utf-8"))),
        )
    )
    assert set(keys(schema)) <= words
