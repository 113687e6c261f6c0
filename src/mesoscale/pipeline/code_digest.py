"""A digest of the code that a script runs, since Snakemake does not see what a script imports.

It changes with what the code does, and not with its comments, docstrings, layout or place.
"""

import ast
import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from mesoscale.core.imports import PACKAGE, Import, reach, targets

# A kind of network loads its judge only for a choice of levels.
JUDGES, CHOOSING = "kinds/judges", "choosing"
Folders = tuple[str, ...]


def code_digest(script: Path, package: Path = PACKAGE, without: Folders = ()) -> str:
    """Covers `script`, the modules of `package` that it reaches, and the data files they name.

    `without` are folders of the package that this run is known not to enter.
    """
    without = _unentered(script, package, without)
    parts = (_fingerprint(path, package, without) for path in _reached(script, package, without))
    return _hash("".join(sorted(parts)).encode())


def files_used(script: Path, package: Path = PACKAGE, without: Folders = ()) -> set[Path]:
    return _reached(script, package, _unentered(script, package, without))


def _unentered(script: Path, package: Path, known: Folders) -> Folders:
    reached = _reached(script, package, known)
    chooses = any(path.is_relative_to(package / CHOOSING) for path in reached)
    return known if chooses else (*known, JUDGES)


def _reached(script: Path, package: Path, without: Folders) -> set[Path]:
    return reach(
        script, lambda path: _needed_by(path, package, without) if path.suffix == ".py" else ()
    )


@cache
def _needed_by(source: Path, package: Path, without: Folders) -> list[Path]:
    module = _read(source, package)
    # The top of the package only lists names, so it counts where one is taken from it.
    inits = [folder / "__init__.py" for folder in source.parents if package in folder.parents]
    return [
        *(target for target, _ in module.imports_outside(without)),
        *filter(Path.is_file, inits),
        *_data_files(source, module.texts, package),
    ]


@dataclass
class _Module(ast.NodeTransformer):
    """Strips a syntax tree of docstrings and of the package's imports, which it notes."""

    path: Path
    package: Path
    code: str = ""
    imports: list[tuple[Path, str]] = field(default_factory=list)
    texts: set[str] = field(default_factory=set)

    def imports_outside(self, folders: Folders) -> list[tuple[Path, str]]:
        return [
            (target, name)
            for target, name in self.imports
            if not any(target.is_relative_to(self.package / folder) for folder in folders)
        ]

    def visit_Expr(self, node: ast.Expr) -> ast.AST | None:
        return None if isinstance(node.value, ast.Constant) else self.generic_visit(node)

    def visit_Constant(self, node: ast.Constant) -> ast.AST:
        if isinstance(node.value, str):
            self.texts.add(node.value)
        return node

    def visit_Import(self, node: Import) -> ast.AST | None:
        found = list(targets(node, self.path, self.package))
        self.imports += [(target, ast.unparse(alias)) for target, alias in found]
        return None if len(found) == len(node.names) else node

    visit_ImportFrom = visit_Import


@cache
def _read(source: Path, package: Path) -> _Module:
    module = _Module(source, package)
    module.code = ast.unparse(module.visit(ast.parse(source.read_bytes())))
    return module


@cache
def _fingerprint(path: Path, package: Path, without: Folders) -> str:
    """Empty for an empty module. An import is known by the code that it leads to."""
    if path.suffix != ".py":
        return _hash(path.name.encode() + b"\0" + path.read_bytes())
    module = _read(path, package)
    imports = module.imports_outside(without)
    links = sorted(f"\0{name}\0{_read(target, package).code}" for target, name in imports)
    text = module.code + "".join(links)
    return text and _hash(text.encode())


def _data_files(source: Path, texts: set[str], package: Path) -> Iterator[Path]:
    """Those beside or above `source` whose name, or whose folder's, begins one of its strings."""
    names = {text.partition("/")[0] for text in texts if not text.endswith(".py")} - {"__pycache__"}
    for folder in source.parents:
        for entry in folder.iterdir() if folder.is_relative_to(package) else ():
            if entry.name in names and not (entry / "__init__.py").exists():
                yield from filter(Path.is_file, [entry, *entry.rglob("*")])


def _hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]
