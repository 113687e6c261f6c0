"""The public functions and classes as Markdown, from their docstrings."""

import inspect
import re
import textwrap
from collections.abc import Iterator
from typing import Any

import mesoscale

SIGNATURE_WIDTH = 88


def public_objects() -> dict[str, Any]:
    """Each public function and class by its name, and after a class its methods."""
    found = {}
    for name in sorted(mesoscale.__all__, key=lambda name: (name[0].isupper(), name)):
        if callable(value := getattr(mesoscale, name)):
            found[name] = value
        if inspect.isclass(value):
            methods = inspect.getmembers(value, inspect.isfunction)
            found |= {f"{name}.{n}": method for n, method in methods if not n.startswith("_")}
    return found


def parameters(function: Any) -> list[inspect.Parameter]:
    return [p for p in inspect.signature(function).parameters.values() if p.name != "self"]


def described_parameters(docstring: str) -> Iterator[tuple[list[str], str]]:
    """The entries under `Args:`. One entry may describe several parameters."""
    block = re.search(r"^Args:\n((?: +.*\n?)+)", docstring, re.M)
    for entry in re.split(r"\n(?=\S)", textwrap.dedent(block[1]).strip()) if block else []:
        names, _, text = entry.partition(":")
        yield [name.strip(" *") for name in names.split(",")], " ".join(text.split())


def reference() -> str:
    return "\n\n".join(_entry(name, value) for name, value in public_objects().items())


def _entry(name: str, value: Any) -> str:
    parts = [f"### {name}"]
    if inspect.isfunction(value):
        parts.append(f"```python\n{_call(name, value)}\n```")
    parts += map(_paragraph, (inspect.getdoc(value) or "").split("\n\n"))
    return "\n\n".join(parts)


def _call(name: str, function: Any) -> str:
    bare = inspect.Signature([p.replace(annotation=p.empty) for p in parameters(function)])
    return textwrap.fill(f"{name}{bare}", SIGNATURE_WIDTH, subsequent_indent="    ")


def _paragraph(text: str) -> str:
    if text.startswith("Args:"):
        rows = [
            f"| {', '.join(f'`{name}`' for name in names)} | {meaning} |"
            for names, meaning in described_parameters(text)
        ]
        return "\n".join(["| Parameter | Meaning |", "|---|---|", *rows])
    if ">>> " in text:
        return f"```pycon\n{textwrap.dedent(text[text.index('>>> ') :])}\n```"
    return re.sub(r"\A(Returns|Raises):\s+", r"**\1:** ", text)
