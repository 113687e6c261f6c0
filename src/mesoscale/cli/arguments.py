"""What the arguments ask for. Nothing here is slow to import, so a mistake is told at once."""

import argparse
import difflib
import json
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path
from typing import Any, NoReturn

from mesoscale.pipeline.locations import WORKFLOW_ROOT

HELP = """\
usage: mesoscale FILE... [options]       the communities of your networks
       mesoscale [TARGET...] --cores N   the study, with any option of Snakemake

  -o, --output DIR    where to write (default: results/networks/NAME)
  --weight COLUMN     the column or edge attribute of weights; false for none
  --negative HOW      negative weights: signed, drop or absolute
  --clusters K        exactly K communities
  --labels SOURCE     a file or node attribute of known groups, to score against
  --seed N            (default: 0)
  -c, --cores N       (default: all)
If a file is misread:  --format --source --target --header --delimiter --decimal
                       --encoding --repeated --part --label-column
More, each with a value:  --coordinates --methods --engine --choose

  mesoscale ties.csv --weight calls --clusters 7
  mesoscale --cores 2 --configfile config/quick.yaml   the study on a small grid
  mesoscale --cores 8                                  the full study
  mesoscale --profile slurm                            ... on a SLURM cluster

The study also takes --dry-run, --directory DIR and --verbose. Its config/ is in
{root}"""

_READ_SCHEMA = Path(__file__).parents[1] / "formats/reading/options.schema.json"
READ_OPTIONS = list(json.loads(_READ_SCHEMA.read_bytes())["properties"])
SETTINGS = ["clusters", "seed", "methods", "engine", "choose"]
# Snakemake has none of these.
FILE_OPTIONS = [
    "-o",
    *(f"--{name}" for name in ("output", "labels", "label-column", "coordinates")),
    *(f"--{name}" for name in (*READ_OPTIONS, *SETTINGS)),
]
# What the workflow makes, and so may be asked for by its path.
WORKFLOW_PATH = re.compile(
    r"logs/.+\.(log|txt)|results/("
    r"(example\.csv|config\.yaml|provenance\.json|report\.html|extensions\.html)"
    r"|(figures|graphs|networks|partitions|peers|previews|r_matrices|tables)/.+)"
)


class UsageError(Exception):
    """A mistake in the arguments, in one line."""


@dataclass(frozen=True)
class Arguments:
    files: list[str]
    entry: dict[str, Any]  # as under `networks` in a config, but for its file
    output: Path | None
    cores: int

    @property
    def inputs(self) -> list[Path]:
        sections = (self.entry.get(key, {}) for key in ("labels", "coordinates"))
        files = [*self.files, *(section["file"] for section in sections if "file" in section)]
        return [Path(file).expanduser() for file in files]


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def names_files(arguments: Sequence[str]) -> bool:
    """Whether these are networks to scan. Whatever Snakemake can make is a target instead."""
    options = {argument.partition("=")[0] for argument in arguments if argument.startswith("-")}
    output, rest = _without_shared_options(arguments)
    # To Snakemake, `--output 5` is short for `--output-wait 5`.
    if options & (set(FILE_OPTIONS) - {"--output"}) or (output and not output.isdecimal()):
        return True
    # Further on, a word may be the value of an option.
    names = list(takewhile(lambda word: not word.startswith("-"), rest))
    if rest[:1] == ["--"]:
        names = rest[1:]
    if not names or any(re.match("-s|--sn", option) for option in options):  # another Snakefile
        return False
    moved = any(re.match("-d|--dir", option) for option in options)
    if not all(name in _rule_names() or _made_by_workflow(name, moved) for name in names):
        return True
    # Snakemake runs nothing without --cores or a profile, so such a call has no other meaning.
    bare = not options and not os.environ.get("SNAKEMAKE_PROFILE")
    return bare and all(Path(name).is_file() and name not in _rule_names() for name in names)


def parse_request(arguments: Sequence[str]) -> Arguments:
    parser = _Parser(add_help=False, allow_abbrev=False)
    parser.add_argument("files", nargs="*")
    parser.add_argument("-o", "--output", type=lambda text: Path(text).expanduser())
    parser.add_argument("-c", "--cores", default="all")
    for option in FILE_OPTIONS[2:]:
        parser.add_argument(option)
    given, unknown = parser.parse_known_args(arguments)
    # Files may follow options, and then arrive among the unknown.
    for word in takewhile(lambda word: word != "--", unknown):
        if word.startswith("-"):
            raise _unknown_option(word.partition("=")[0])
    files = [*given.files, *(word for word in unknown if word != "--")]
    if not files:
        raise UsageError("name the file of a network, as in: mesoscale ties.csv")
    for file in files:
        _require_file(file, or_target=True)
    if given.cores != "all" and not (given.cores.isdecimal() and int(given.cores)):
        raise UsageError(f"--cores takes a whole number from 1, or all, not {given.cores!r}.")
    cores = available_cores() if given.cores == "all" else int(given.cores)
    return Arguments(list(dict.fromkeys(files)), _entry(vars(given)), given.output, cores)


def in_terms_of_options(message: str) -> str:
    """A message that was written for a config file or a Python call, reworded for the command."""
    flags = {name: f"--{name}" for name in (*READ_OPTIONS, *SETTINGS, "labels", "coordinates")}
    flags |= {"column": "--label-column", "attribute": "--labels"}
    message = re.sub(r"^Config error at '(?:[^']*\.)?(\w+)':", lambda key: f"`{key[1]}`:", message)
    return re.sub(r"`(\w+)`", lambda key: flags.get(key[1], key[0]), message)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message.removeprefix('argument ')}.")


def _entry(given: dict[str, Any]) -> dict[str, Any]:
    """The values stay text: the config's schema converts and checks them."""
    entry = {name: given[name] for name in SETTINGS if given[name] is not None}
    if "methods" in entry:
        entry["methods"] = entry["methods"].replace(",", " ").split()
    if read := {name: given[name] for name in READ_OPTIONS if given[name] is not None}:
        entry["read"] = read | ({"delimiter": "tab"} if given["delimiter"] == r"\t" else {})
    if (labels := given["labels"]) is not None:
        if Path(labels).is_file() or re.search(r"/|\.(csv|tsv|txt)$", labels):
            entry["labels"] = {"file": _require_file(labels)}
        else:
            entry["labels"] = {"attribute": labels}
    if given["label_column"] is not None:
        if "file" not in entry.get("labels", {}):
            raise UsageError("--label-column needs a file of labels, given with --labels.")
        entry["labels"]["column"] = given["label_column"]
    if given["coordinates"] is not None:
        entry["coordinates"] = {"file": _require_file(given["coordinates"])}
    return entry


def _require_file(name: str, or_target: bool = False) -> str:
    path = Path(name).expanduser()
    if os.path.isfile(path):  # noqa: PTH113, as pathlib raises where it may not look
        return name
    if or_target and (name in _rule_names() or _made_by_workflow(name, moved=False)):
        raise UsageError(f"{name} is a target of the workflow. Make it in a command of its own.")
    if os.path.exists(path):  # noqa: PTH110
        raise UsageError(f"{name!r} is not a file but a {'folder' if path.is_dir() else 'stream'}.")
    known = [str(neighbour) for neighbour in path.parent.glob("[!.]*")]
    close = difflib.get_close_matches(name, known + _rule_names() * or_target, n=1, cutoff=0.8)
    raise UsageError(
        f"there is no file {name!r}." + (f" Did you mean {close[0]}?" if close else "")
    )


def _unknown_option(option: str) -> UsageError:
    close = difflib.get_close_matches(option, [*FILE_OPTIONS, "--cores"], n=1, cutoff=0.7)
    hint = f"Did you mean {close[0]}?" if close else "--help lists those that are."
    return UsageError(f"{option} is not an option for a file. {hint}")


def _without_shared_options(arguments: Sequence[str]) -> tuple[str | None, list[str]]:
    """The value of --output, and what is left beside it and --cores."""
    parser = _Parser(add_help=False, allow_abbrev=False)
    parser.add_argument("-c", "--cores", nargs="?")
    parser.add_argument("--output")
    shared, rest = parser.parse_known_args(arguments)
    return shared.output, rest


def _made_by_workflow(name: str, moved: bool) -> bool:
    """If the output has been `moved`, a full path may lead to it from anywhere."""
    if moved:
        return bool(re.search(f"(^|/)({WORKFLOW_PATH.pattern})$", os.path.normpath(name)))
    return bool(name and WORKFLOW_PATH.fullmatch(Path(os.path.relpath(name)).as_posix()))


def _rule_names() -> list[str]:
    files = [WORKFLOW_ROOT / "Snakefile", *WORKFLOW_ROOT.glob("workflow/rules/*.smk")]
    text = "\n".join(file.read_text(encoding="utf-8") for file in files)
    return re.findall(r"^(?:rule|checkpoint) (\w+):", text, re.MULTILINE)
