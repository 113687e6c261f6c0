"""From what users wrote to checked, complete settings in one canonical form."""

import difflib
import json
import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from mesoscale.core.errors import MesoscaleError
from mesoscale.dynamics.names import ordered_methods, parse_method
from mesoscale.formats.endings import network_name
from mesoscale.generators.lfr import LfrSettings
from mesoscale.generators.sbm import sbm_probabilities
from mesoscale.pipeline.experiments import Config

READ_OPTIONS = Path(__file__).parent.parent / "formats/reading" / "options.schema.json"
TYPE_WORDS = {
    "array": "a list",
    "boolean": "true or false",
    "integer": "a whole number",
    "number": "a number",
    "object": "a section of keys",
    "string": "text",
}


def resolve_config(
    given: Config, root: Path, folders: Sequence[Path], locate: bool = True
) -> Config:
    """`given` over the defaults under `root`.

    Relative paths are looked for in `folders`. A cluster job reads no user's file and may not see
    one, so it does not `locate` them.
    """
    schema = _load_yaml(root / "workflow/schemas/config.schema.yaml")
    network = schema["properties"]["networks"]["additionalProperties"]
    network["properties"]["read"] = json.loads(READ_OPTIONS.read_text(encoding="utf-8"))
    config = _merge(_load_yaml(root / "config/config.yaml"), given)
    _expand_networks(config)
    config = _coerce(config, schema)
    errors = jsonschema.Draft202012Validator(schema).iter_errors(config)
    if error := min(errors, key=lambda e: (len(e.path), str(e.path)), default=None):
        raise _refusal(error)
    config = _canonical(config)
    _check_methods(config)
    _check_benchmarks(config["benchmarks"])
    if locate:
        _locate_files(config, folders)
    return config


def _load_yaml(path: Path) -> Config:
    return yaml.load(path.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))


def _invalid(key: str, problem: str) -> MesoscaleError:
    return MesoscaleError(f"Config error at '{key}': {problem}")


def _merge(defaults: Config, given: Config) -> Config:
    merged = dict(defaults)
    for key, value in given.items():
        if isinstance(merged.get(key), dict) and (value is None or isinstance(value, dict)):
            value = _merge(merged[key], value or {})
        merged[str(key)] = value
    return merged


def _expand_networks(config: Config) -> None:
    """`network: FILE` is that network alone, and `NAME: FILE` is short for `NAME: {file: FILE}`."""
    single = config.pop("network", None)
    if single is not None:
        entry = single if isinstance(single, dict) else {"file": str(single)}
        config["networks"] = {network_name(str(entry.get("file"))): entry}
    if isinstance(config["networks"], dict):
        config["networks"] = {
            name: {"file": entry} if isinstance(entry, str) else entry
            for name, entry in config["networks"].items()
        }


def _coerce(value: Any, schema: Config) -> Any:
    """Nested `--config` values arrive as strings; give them the type that the schema asks for."""
    types = schema.get("type", [])
    if isinstance(value, dict):
        others = schema.get("additionalProperties") or {}
        known = schema.get("properties", {})
        return {str(key): _coerce(item, known.get(key, others)) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_coerce(item, schema.get("items", {})) for item in value]
    if "array" in types and isinstance(value, str | int | float):
        return _coerce([value], schema)
    if isinstance(value, str):
        if "boolean" in types and value.lower() in ("true", "false"):
            return value.lower() == "true"
        if "integer" in types and re.fullmatch(r"[+-]?\d+", value):
            return int(value)
        if "number" in types and re.fullmatch(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", value):
            value = float(value)
    if isinstance(value, float):
        if not math.isfinite(value):
            return str(value)  # NaN would pass every bound
        return int(value) if value.is_integer() else value
    return value


def _refusal(error: jsonschema.ValidationError) -> MesoscaleError:
    path = [part for part in error.absolute_path if isinstance(part, str)]
    schema: Any = error.schema
    instance: Any = error.instance
    rule: Any = error.validator_value
    if error.validator == "additionalProperties":
        known = list(schema["properties"])
        unknown = next(key for key in instance if key not in known)
        close = difflib.get_close_matches(unknown, known, n=1)
        hint = f"did you mean '{close[0]}'?" if close else f"the keys are {', '.join(known)}."
        return _invalid(".".join([*path, unknown]), f"unknown key; {hint}")
    if "propertyNames" in error.schema_path:
        return _invalid(".".join([*path, instance]), "a name has only letters, digits and . _ -")
    if error.validator == "type" and isinstance(rule, str):
        return _invalid(".".join(path), f"expected {TYPE_WORDS[rule]}, got {instance!r}.")
    return _invalid(".".join(path), f"{error.message}.")


def _canonical(value: Any) -> Any:
    """Every list is a set, so its order must change nothing."""
    if isinstance(value, dict):
        return {key: _canonical(value[key]) for key in sorted(value)}
    return sorted(set(value)) if isinstance(value, list) else value


def _check_methods(config: Config) -> None:
    lists = {"network_methods": config["network_methods"]}
    lists["figures.map.method"] = [config["figures"]["map"]["method"]]
    for name, network in config["networks"].items():
        lists[f"networks.{name}.methods"] = network.get("methods", [])
    for name, entry in config["extensions"]["experiments"].items():
        lists[f"extensions.experiments.{name}.methods"] = entry.get("methods", [])
    for key, methods in lists.items():
        try:
            ordered_methods(methods)
        except MesoscaleError as error:
            raise _invalid(key, str(error)) from None
    for name, network in config["networks"].items():
        methods = network.get("methods", config["network_methods"])
        discrete = [method for method in methods if parse_method(method).dynamics.discrete]
        if discrete and network.get("linearised", config["linearised"]):
            raise _invalid(f"networks.{name}.linearised", f"{discrete[0]} has no linearised form.")


def _check_benchmarks(grid: Config) -> None:
    try:
        for degree in grid["avg_degrees"]:
            for mu in grid["mus"]:
                if "lfr" in grid["families"]:
                    LfrSettings(grid["nodes"], degree, mu, **grid["lfr"])
                if "sbm" in grid["families"]:
                    sbm_probabilities(grid["nodes"], degree, mu, grid["block_size"])
    except MesoscaleError as error:
        raise _invalid("benchmarks", str(error)) from None


def _locate_files(config: Config, folders: Sequence[Path]) -> None:
    def locate(text: str) -> Path:
        candidates = [folder / Path(text).expanduser() for folder in folders]
        return next((path for path in candidates if path.exists()), candidates[0]).resolve()

    if not re.match(r"https?://", config["openflights"]["source"], re.IGNORECASE):
        config["openflights"]["source"] = str(locate(config["openflights"]["source"]))
    if "folder" in config["labelled"]:
        config["labelled"]["folder"] = str(locate(config["labelled"]["folder"]))
    for name, network in config["networks"].items():
        sections = {name: network}
        sections |= {f"{name}.{key}": network.get(key, {}) for key in ("labels", "coordinates")}
        for key, section in sections.items():
            if "file" in section:
                section["file"] = str(locate(section["file"]))
                if not Path(section["file"]).is_file():
                    raise _invalid(f"networks.{key}.file", f"there is no file {section['file']}.")
