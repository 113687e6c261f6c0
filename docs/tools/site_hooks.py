"""Makes a site of pages that are written to be read in the repository."""

import posixpath
import re
import sys
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

ROOT = Path(__file__).resolve().parents[2]
sys.path[:0] = [str(ROOT / "src"), str(ROOT / "docs/tools")]

from api_reference import reference  # noqa: E402

# Files outside docs/, and their names on the site. A browser shows a .txt and downloads the rest.
OUTSIDE = {
    "README.md": "index.md",
    "CONTRIBUTING.md": "contributing.md",
    "config/README.md": "settings.md",
    "config/config.yaml": "config.yaml.txt",
    "CITATION.cff": "CITATION.cff.txt",
    "LICENSE": "LICENSE.txt",
}
SOURCES = {name: source for source, name in OUTSIDE.items()}
REFERENCE = "<!-- reference -->"


def on_config(config: MkDocsConfig) -> None:
    config.mdx_configs["toc"]["slugify"] = anchor_as_on_github


def on_files(files: Files, config: MkDocsConfig) -> None:
    for source, name in OUTSIDE.items():
        files.append(File.generated(config, name, abs_src_path=str(ROOT / source)))


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    folder = posixpath.dirname(SOURCES.get(page.file.src_uri, "docs/"))

    def on_site(link: re.Match[str]) -> str:
        target = posixpath.normpath(posixpath.join(folder, link[0]))
        return OUTSIDE.get(target, posixpath.relpath(target, "docs"))

    markdown = re.sub(r"(?<=\]\()(?!\w+:)[^)#\s]+", on_site, markdown)
    return markdown.replace(REFERENCE, reference()) if REFERENCE in markdown else markdown


def anchor_as_on_github(heading: str, separator: str) -> str:
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", separator)
