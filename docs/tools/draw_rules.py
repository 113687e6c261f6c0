"""Draws img/rules.svg, the rules of the study and of a user's network. It needs Graphviz."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# These have an arrow to or from nearly every other rule.
LEFT_OUT = {"study", "networks", "provenance"}
# By the folder of scripts/ that holds a rule's script.
COLOURS = {"sweep": "#fde3b0", "network": "#cfe5f7", "paper": "#e8e8e8"}


def rule_graph() -> str:
    with tempfile.TemporaryDirectory() as folder:
        # The plan asks only whether these exist.
        for name in ("my.csv", *(f"resources/openflights/{n}.dat" for n in ("airports", "routes"))):
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, name).touch()
        command = [sys.executable, "-m", "snakemake", "study", "networks", "--rulegraph"]
        command += ["--snakefile", str(ROOT / "Snakefile"), "--config", "network=my.csv"]
        return subprocess.check_output(command, cwd=folder, text=True)


def restyled(graph: str) -> str:
    rules = "".join(path.read_text("utf-8") for path in ROOT.glob("workflow/rules/*.smk"))
    folders = dict(re.findall(r"^rule (\w+):(?:\n .*)*?scripts/(\w+)/", rules, re.M))
    names = dict(re.findall(r'(\d+)\[label = "(\w+)"', graph))
    # A rule that builds ten graphs is derived from the one that builds one.
    names = {number: name.replace("_ten", "") for number, name in names.items()}
    edges = {(names[a], names[b]) for a, b in re.findall(r"(\d+) -> (\d+)", graph)}
    lines = [
        "graph [rankdir=LR, nodesep=0.15, ranksep=0.35]",
        'node [shape=box, style="rounded,filled", penwidth=0, fontname=Helvetica, height=0.35]',
        'edge [color="#777777", arrowsize=0.6]',
        *(f'{n} [fillcolor="{COLOURS[folders[n]]}"]' for n in sorted({*names.values()} - LEFT_OUT)),
        *(f"{a} -> {b}" for a, b in sorted(edges) if not LEFT_OUT & {a, b}),
    ]
    return "digraph rules {\n" + "\n".join(lines) + "\n}"


if __name__ == "__main__":
    # tred drops each arrow that a longer path implies.
    reduced = subprocess.check_output("tred", input=restyled(rule_graph()), text=True)
    picture = subprocess.check_output(["dot", "-Tsvg"], input=reduced, text=True)
    (ROOT / "docs/img/rules.svg").write_text(picture, encoding="utf-8")
