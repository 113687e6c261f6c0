"""The public functions and classes as Markdown, from their docstrings."""

import inspect
import re
import textwrap
from typing import Any

import mesoscale

FIRST = ("communities", "levels", "scan", "Scan", "load", "read_network")
SIGNATURE_WIDTH = 88


def public_objects() -> dict[str, Any]:
    """Each public function and class by its name, and after a class its methods."""
    found = {}
    for name in [*FIRST, *(name for name in mesoscale.__all__ if name not in FIRST)]:
        if callable(value := getattr(mesoscale, name)):
            found[name] = value
        if inspect.isclass(value):
            methods = inspect.getmembers(value, inspect.isfunction)
            found |= {f"{name}.{n}": method for n, method in methods if not n.startswith("_")}
    return found


def parameters(function: Any) -> list[inspect.Parameter]:
    return [p for p in inspect.signature(function).parameters.values() if p.name != "self"]


def entries(docstring: str, section: str) -> dict[str, str]:
    """The names under a heading such as `Args:`, each with its text."""
    block = re.search(rf"^{section}:\n((?: +.*\n?)+)", docstring, re.M)
    found = re.findall(r"^(\w+): (.+(?:\n .+)*)", textwrap.dedent(block[1] if block else ""), re.M)
    return {name: " ".join(text.split()) for name, text in found}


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
    for section, heading in {"Args": "Parameter", "Attributes": "Attribute"}.items():
        if rows := [f"| `{name}` | {said} |" for name, said in entries(text, section).items()]:
            return "\n".join([f"| {heading} | Meaning |", "|---|---|", *rows])
    if ">>> " in text:
        return f"```pycon\n{textwrap.dedent(text.removeprefix('Examples:')).strip()}\n```"
    return re.sub(r"\A(Returns|Raises):\s+", r"**\1:** ", text)
