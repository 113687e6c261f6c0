"""A digest of the code that a script runs, since Snakemake does not see what a script imports."""

import ast
import hashlib
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parent.parent


def code_digest(script: Path) -> str:
    """Covers the package modules that `script` reaches, and the data files that they name."""
    digest = hashlib.sha256()
    for path in sorted(files_used(script)):
        digest.update(path.relative_to(PACKAGE).as_posix().encode() + b"\0" + path.read_bytes())
    return digest.hexdigest()[:16]


def files_used(script: Path) -> set[Path]:
    reached: set[Path] = set()
    pending = [script]
    while pending:
        for path in _named_in(pending.pop()) - reached:
            reached.add(path)
            if path.suffix == ".py":
                pending.append(path)
    return reached


@cache
def _named_in(source: Path) -> frozenset[Path]:
    modules, texts = [], set()
    for node in ast.walk(ast.parse(source.read_bytes())):
        if isinstance(node, ast.Import):
            modules += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            modules += [node.module or "", *(f"{node.module}.{a.name}" for a in node.names)]
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            texts.add(node.value)
    paths = []
    for package, *parts in (module.split(".") for module in modules):
        if package == PACKAGE.name and parts:
            stem = PACKAGE.joinpath(*parts)
            paths += [stem.with_suffix(".py"), stem / "__init__.py"]
    if PACKAGE in source.parents:
        for entry in source.parent.iterdir():
            if entry.name in texts and not (entry / "__init__.py").exists():
                paths += entry.rglob("*") if entry.is_dir() else [entry]
    return frozenset(path for path in paths if path.is_file())
