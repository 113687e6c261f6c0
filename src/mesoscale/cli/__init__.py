"""The `mesoscale` command: the communities of files, or else the workflow under Snakemake."""

import argparse
import os
import sys
from pathlib import Path

from mesoscale.cli.arguments import HELP, UsageError, names_files, parse_request
from mesoscale.pipeline.locations import WORKFLOW_ROOT, ensure_writable_cache


def main() -> None:
    try:
        status = _run(sys.argv[1:])
        sys.stdout.flush()
    except UsageError as error:
        print(f"mesoscale: {error}", file=sys.stderr)
        status = 2
    except KeyboardInterrupt:
        status = 130
    except BrokenPipeError:  # as with `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 141
    sys.exit(status)


def _run(arguments: list[str]) -> int:
    if not arguments or {"-h", "--help"} & set(arguments):
        print(HELP.format(root=WORKFLOW_ROOT))
        return 0 if arguments else 2
    if arguments == ["--version"]:
        from mesoscale import __version__
        from mesoscale.core.provenance import code_revision

        print(f"mesoscale {__version__}, revision {code_revision()}")
        return 0
    if names_files(arguments):
        from mesoscale.cli.files import run_files

        return run_files(parse_request(arguments))
    parser = argparse.ArgumentParser(prog="mesoscale", add_help=False, allow_abbrev=False)
    parser.add_argument("--directory", "-d", type=Path, nargs="?")
    ensure_writable_cache(parser.parse_known_args(arguments)[0].directory or Path())

    from mesoscale.cli.workflow import run_workflow

    return run_workflow(arguments)
