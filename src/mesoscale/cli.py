"""The `mesoscale` command: Snakemake with this package's workflow, in the current folder."""

import argparse
import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from mesoscale.pipeline.locations import WORKFLOW_ROOT, ensure_writable_cache
from mesoscale.pipeline.packaged import locate_config_file, locate_profile

HELP = """\
usage: mesoscale --cores N [TARGET ...] [any option of snakemake]

Runs the workflow in the current folder and writes results/ there.

  mesoscale --cores 2 --config network=my.gml           communities of your network
  mesoscale --cores 2 --configfile config/quick.yaml    the study on a small grid
  mesoscale --cores 8                                   the full study
  mesoscale --profile slurm                             the full study on a SLURM cluster

  --dry-run          list the jobs and run none
  --directory DIR    write to DIR instead

`snakemake --help` has the other options. The workflow and its config/ are in
{root}"""
LOCATORS = {
    "--configfile": locate_config_file,
    "--configfiles": locate_config_file,
    "--profile": locate_profile,
}


def main() -> None:
    arguments = sys.argv[1:]
    if not arguments or {"-h", "--help"} & set(arguments):
        print(HELP.format(root=WORKFLOW_ROOT))
        sys.exit(0 if arguments else 2)
    if arguments == ["--version"]:
        from mesoscale.pipeline.revision import code_revision

        print(f"mesoscale, revision {code_revision(WORKFLOW_ROOT)}")
        return
    parser = argparse.ArgumentParser(prog="mesoscale", add_help=False, allow_abbrev=False)
    parser.add_argument("--directory", "-d", type=Path, default=Path())
    ensure_writable_cache(parser.parse_known_args(arguments)[0].directory)
    # The workflow resolves paths against PWD, which only a shell keeps up to date.
    os.environ["PWD"] = str(Path.cwd())

    from snakemake.cli import main as snakemake

    snakemake(snakemake_arguments(arguments))


def snakemake_arguments(arguments: Sequence[str]) -> list[str]:
    """An option that users give as well comes later, and so wins."""
    return [
        f"--snakefile={WORKFLOW_ROOT / 'Snakefile'}",
        f"--workflow-profile={WORKFLOW_ROOT / 'profiles/default/config.yaml'}",
        *_with_packaged_files(arguments),
    ]


def _with_packaged_files(arguments: Sequence[str]) -> Iterator[str]:
    option = ""
    for argument in arguments:
        if argument.startswith("-"):
            option, equals, value = argument.partition("=")
            yield f"{option}={_locate(option, value)}" if equals else argument
        else:
            yield _locate(option, argument)


def _locate(option: str, value: str) -> str:
    return LOCATORS[option](value) if option in LOCATORS else value


if __name__ == "__main__":
    main()
