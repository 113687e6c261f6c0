"""A process that does the work, so that the command can stop it at once and outlive its death.

Compiled code and linear algebra do not look at Ctrl-C for minutes on a large network.
"""

import gc
import multiprocessing
import os
import signal
import threading
import traceback
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from mesoscale.cli.status import SECONDS_BETWEEN_REDRAWS
from mesoscale.core.errors import MesoscaleError
from mesoscale.formats.folders import STOP_SIGNALS

UNEXPECTED = "Unexpected error:"


@dataclass(frozen=True)
class Task:
    name: str
    entry: dict[str, Any]  # as under `networks` in a config
    staged: Path  # where to write
    folder: Path  # where the files will end up
    cores: int


@dataclass(frozen=True)
class Stage:
    title: str
    share_done: float | None = None


@dataclass(frozen=True)
class Remark:
    text: str


@dataclass(frozen=True)
class Reading:
    sentences: list[str]
    warnings: Sequence[str]


@dataclass(frozen=True)
class Answer:
    lines: list[str]


Message = Stage | Remark | Reading | Answer
Tell = Callable[[Message], None]


class Worker:
    """Starts with its first task and serves the later ones, which then find everything loaded."""

    def __init__(self) -> None:
        self._process: Any = None

    def __enter__(self) -> "Worker":
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def run(self, task: Task) -> Iterator[Message | None]:
        """Its messages up to the answer, and None whenever it has been silent for a moment."""
        if self._process is None:
            self._start()
        self._connection.send(task)
        message = None
        while not isinstance(message, Answer):
            try:
                ready = self._connection.poll(SECONDS_BETWEEN_REDRAWS)
                message = self._connection.recv() if ready else None
            except (EOFError, ConnectionError):
                raise self._death() from None
            if isinstance(message, MesoscaleError):
                raise message
            yield message

    def stop(self) -> None:
        if self._process:
            self._process.kill()
            self._process.join()
        self._process = None

    def _start(self) -> None:
        self._connection, far_end = multiprocessing.Pipe()
        # This process has loaded next to nothing and computes on no thread, so a fork is safe.
        context: Any = multiprocessing.get_context("fork" if os.name == "posix" else "spawn")
        self._process = context.Process(target=_serve, args=(far_end,))
        self._process.start()
        far_end.close()

    def _death(self) -> MesoscaleError:
        self._process.join()
        status, self._process = self._process.exitcode, None
        if status == -9:
            return MesoscaleError("The system ended the scan, most likely for lack of memory.")
        return MesoscaleError(f"The scan crashed with status {status}.")


def _serve(connection: Connection) -> None:
    for stop in STOP_SIGNALS:
        signal.signal(stop, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    # Collecting what is being imported would take a sixth of a small network's time.
    gc.disable()
    lock = threading.Lock()

    def tell(message: Message | MesoscaleError) -> None:
        with lock:
            connection.send(message)

    warnings.showwarning = lambda message, *_, **__: tell(Remark(f"Warning: {message}"))
    with suppress(EOFError, ConnectionError):
        while True:
            tell(_outcome(connection.recv(), tell))


def _outcome(task: Task, tell: Tell) -> Answer | MesoscaleError:
    try:
        from mesoscale.cli.scanning import scan_file

        if not gc.isenabled():
            gc.freeze()
            gc.enable()
        return scan_file(task, tell)
    except MesoscaleError as error:
        return MesoscaleError(str(error))
    except MemoryError:
        return MesoscaleError("There is not enough memory for this network.")
    except OSError as error:
        return MesoscaleError(f"{str(error).replace(str(task.staged), str(task.folder))}.")
    except Exception:
        return MesoscaleError(f"{UNEXPECTED}\n{traceback.format_exc().rstrip()}")


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
