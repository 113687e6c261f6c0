"""`mesoscale FILE...`: what the user sees of it."""

import os
import shutil
import signal
import sys
import textwrap
import time
from collections.abc import Iterable
from pathlib import Path
from typing import NoReturn

from mesoscale.cli.arguments import Arguments, UsageError, in_terms_of_options
from mesoscale.cli.destination import distinct_names, folders_for
from mesoscale.cli.status import StatusLine, duration, time_left
from mesoscale.cli.worker import UNEXPECTED, Answer, Reading, Remark, Stage, Task, Worker
from mesoscale.core.errors import MesoscaleError
from mesoscale.formats.folders import REMEDY, STOP_SIGNALS, publish, staging
from mesoscale.formats.plain_text import printable

MOST_WARNINGS = 6  # which keeps all that is said of a network within 20 lines
SECONDS_BEFORE_FORECAST = 3


def run_files(request: Arguments) -> int:
    """A file that fails does not keep the others from being scanned."""
    for stop in STOP_SIGNALS:
        if signal.getsignal(stop) != signal.SIG_IGN:  # as under nohup
            signal.signal(stop, _stop)
    sys.stdout.reconfigure(errors="replace")  # type: ignore[union-attr]
    names, status, failures = distinct_names(request.files), StatusLine(), 0
    folders = folders_for(names, request.output)
    with Worker() as worker:
        for file, name, folder in zip(request.files, names, folders, strict=True):
            if file != request.files[0]:
                print(flush=True)
            try:
                with staging(folder) as staged:
                    task = Task(name, request.entry | {"file": file}, staged, folder, request.cores)
                    answer = _follow(worker, task, status)
                    publish(staged, folder, request.inputs)
            except BrokenPipeError:
                raise
            except (MesoscaleError, OSError) as error:
                status.say(f"mesoscale: {_explained(error, file if len(names) > 1 else '')}")
                failures += 1
            else:
                _print(["", *answer.lines, ""])
                print(printable(f"Files:  {folder}\nReport: {folder / 'report.html'}"), flush=True)
    return 1 if failures else 0


def reading_lines(reading: Reading) -> list[str]:
    warnings = [f"Warning: {warning}" for warning in reading.warnings]
    if len(warnings) > MOST_WARNINGS:
        kept = MOST_WARNINGS - 1
        warnings = [*warnings[:kept], f"The report has {len(warnings) - kept} more warnings."]
    lines = [" ".join(reading.sentences), *warnings]
    return [" ".join(in_terms_of_options(line).split()) for line in lines]


def _explained(error: Exception, file: str) -> str:
    message = printable(in_terms_of_options(str(error))).removeprefix(f"{Path.cwd()}{os.sep}")
    message = message.replace(REMEDY, "Choose another folder with --output.")
    if not message.startswith(UNEXPECTED):
        message = " ".join(map(str.strip, message.splitlines()))
    if str(error).startswith("Config error"):  # of an option, and so the same for every file
        raise UsageError(message)
    return message if Path(file).name in message else f"{file}: {message}"


def _follow(worker: Worker, task: Task, status: StatusLine) -> Answer:
    stage, since = Stage("Starting"), time.monotonic()
    try:
        for message in worker.run(task):
            match message:
                case Answer():
                    return message
                case Remark():
                    status.say(printable(message.text))
                case Reading():
                    status.clear()
                    _print([task.entry["file"], *reading_lines(message)])
                case Stage():
                    since = since if message.title == stage.title else time.monotonic()
                    stage = message
            status.show(stage.share_done, _progress(stage, time.monotonic() - since))
    except MesoscaleError:
        raise
    except (BrokenPipeError, SystemExit):
        worker.stop()  # before its folder is removed
        status.say(f"Stopped. Nothing was written to {task.folder}.")
        raise
    finally:
        status.clear()
    raise AssertionError("a task ends with an answer or an error")


def _progress(stage: Stage, seconds: float) -> str:
    if seconds < SECONDS_BEFORE_FORECAST:
        return stage.title
    share = stage.share_done
    left = seconds * (1 - share) / share if share and share > 0.03 else None
    return f"{stage.title}: {duration(seconds)}{time_left(left)}"


def _print(lines: Iterable[str]) -> None:
    """A terminal would break a long line in the middle of a word."""
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else sys.maxsize
    for line in map(printable, lines):
        print(textwrap.fill(line, width, break_long_words=False, break_on_hyphens=False))
    sys.stdout.flush()


def _stop(number: int, _frame: object) -> NoReturn:
    for stop in STOP_SIGNALS:
        signal.signal(stop, signal.SIG_IGN)  # a second Ctrl-C must not cut the tidying short
    sys.exit(128 + number)
