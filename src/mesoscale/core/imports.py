"""Which of a package's source files a file imports, found without running it."""

import ast
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parent.parent
Import = ast.Import | ast.ImportFrom


def reach(start: Path, step: Callable[[Path], Iterable[Path]]) -> set[Path]:
    """`start`, and all that repeated steps lead to."""
    reached, pending = {start}, [start]
    while pending:
        new = set(step(pending.pop())) - reached
        reached |= new
        pending += new
    return reached


@cache
def imported_files(source: Path, package: Path = PACKAGE) -> frozenset[Path]:
    statements = _imports_in(ast.parse(source.read_bytes()))
    return frozenset(path for node in statements for path, _ in targets(node, source, package))


def targets(node: Import, source: Path, package: Path) -> Iterator[tuple[Path, ast.alias]]:
    """For each name that a statement in `source` takes from `package`, the file that has it."""
    for alias in node.names:
        if isinstance(node, ast.Import):
            candidates = [package.parent.joinpath(*alias.name.split("."))]
        else:
            base = source.parents[node.level - 1] if node.level else package.parent
            module = base.joinpath(*(node.module or "").split("."))
            candidates = [module / alias.name, module]
        stems = [stem for stem in candidates if stem.is_relative_to(package)]
        files = (path for stem in stems for path in (stem / "__init__.py", stem.with_suffix(".py")))
        if found := next(filter(_exists, files), None):
            yield found, alias


def _exists(path: Path) -> bool:
    # Where file names ignore case, the class Graph would pass for the module graph.
    return path.is_file() and path in path.parent.iterdir()


def _imports_in(node: ast.AST) -> Iterator[Import]:
    for child in ast.iter_child_nodes(node):
        if isinstance(child, Import):
            yield child
        elif not isinstance(child, ast.expr):
            yield from _imports_in(child)
