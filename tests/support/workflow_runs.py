"""Running the workflow as users do, on a grid that takes seconds."""

import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass, field, replace
from pathlib import Path

import yaml

REPOSITORY = Path(__file__).resolve().parents[2]
PRODUCT = (
    *("Snakefile", "config", "envs", "profiles", "resources/published", "scripts", "src"),
    *("workflow", "run", "pyproject.toml", "hatch_build.py", "README.md", "LICENSE", ".gitignore"),
)
SMALL_GRID = {
    "restarts": 2,
    "inertia": [0, 10],
    "ring": {"cliques": 6, "inertia": [0, 1]},
    "benchmarks": {
        "nodes": 200,
        "avg_degrees": [10],
        "mus": [0.1, 0.5],
        "realizations": 2,
        "lfr": {"max_degree": 20, "max_community": 50},
    },
    "figures": {"dpi": 40, "formats": ["png"]},
    "openflights": {"source": str(REPOSITORY / "no such folder"), "retries": 0},
}
SCORES = "results/tables/scores.csv"
COMPARISON = "results/tables/method_comparison.csv"
RING = "results/tables/ring.csv"
SECONDS_UNTIL_HUNG = 600


def merged(base, changes):
    nested = {k: merged(base.get(k, {}), v) for k, v in changes.items() if isinstance(v, dict)}
    return base | changes | nested


def copy_product(source, target):
    for name in PRODUCT:
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        copy = shutil.copytree if (source / name).is_dir() else shutil.copy2
        copy(source / name, target / name)
    return target


def clean_environment(**variables):
    unwanted = ("PYTHONPATH", "SNAKEMAKE_PROFILE", "MESOSCALE_VENV", "PYTHON")
    kept = {name: value for name, value in os.environ.items() if name not in unwanted}
    return kept | {name: str(value) for name, value in variables.items()}


def write_two_cliques(path):
    cliques = [[f"{city} {n}" for n in range(6)] for city in ("São Paulo", "Zürich")]
    edges = [(a, b) for nodes in cliques for a in nodes for b in nodes if a < b]
    edges.append((cliques[0][0], cliques[1][0]))
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("source,target\n" + "".join(f"{a},{b}\n" for a, b in edges), encoding="utf-8")
    return {frozenset(nodes) for nodes in cliques}


@dataclass(frozen=True)
class Run:
    output: str
    written: set[str]  # under results/

    @property
    def jobs(self):
        return Counter(re.findall(r"^\s*(?:local)?(?:rule|checkpoint) (\w+):$", self.output, re.M))

    @property
    def computing_jobs(self):
        """Those that make graphs, matrices or partitions."""
        kinds = ("build_", "r_matrix", "optimise")
        return {rule: count for rule, count in self.jobs.items() if rule.startswith(kinds)}

    def written_in(self, folder):
        return {path.removeprefix(folder) for path in self.written if path.startswith(folder)}


@dataclass(frozen=True)
class Study:
    """An output folder, and the command that runs the workflow in it."""

    folder: Path
    checkout: Path
    program: tuple = (sys.executable, "-m", "mesoscale.cli")
    variables: dict = field(default_factory=dict)
    verbose: bool = True  # Snakemake's own output, in which a test sees each job

    def start(self, *arguments, cores=2, settings=None, **options):
        self.folder.mkdir(parents=True, exist_ok=True)
        config = yaml.safe_dump(merged(SMALL_GRID, settings or {}))
        (self.folder / "small grid.yaml").write_text(config, encoding="utf-8")
        own_output = ["--verbose"] * (
            self.verbose and "snakemake" not in Path(self.program[-1]).name
        )
        common = [*own_output, "--configfile", "small grid.yaml", f"--cores={cores}"]
        return subprocess.Popen(
            [*self.program, *common, *arguments],
            cwd=self.folder,
            env=clean_environment(**{"PYTHONPATH": self.checkout / "src", **self.variables}),
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            **options,
        )

    def run(self, *arguments, fails=False, **options):
        before = self._modified()
        process = self.start(*arguments, **options)
        try:
            output = process.communicate(timeout=SECONDS_UNTIL_HUNG)[0]
        finally:
            process.kill()
        assert bool(process.returncode) == fails, output
        return Run(output, {path for path, _ in self._modified() - before})

    def copy_to(self, folder):
        shutil.copytree(self.folder, folder)
        return replace(self, folder=folder)

    def text(self, path):
        return (self.folder / path).read_text(encoding="utf-8")

    def contents(self, pattern):
        files = sorted(path for path in self.folder.glob(pattern) if path.is_file())
        assert files, f"nothing matches {pattern}"
        return {str(path.relative_to(self.folder)): path.read_bytes() for path in files}

    def _modified(self):
        results = self.folder / "results"
        files = (path for path in results.rglob("*") if path.is_file())
        return {(str(path.relative_to(results)), path.stat().st_mtime_ns) for path in files}
