"""The frame of every job: a log file, a hold on the run's locks, and readable errors."""

import errno
import fcntl
import gc
import json
import logging
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from mesoscale.core.errors import MesoscaleError

LOCKS_VARIABLE = "MESOSCALE_LOCKS"
log = logging.getLogger("mesoscale")


@contextmanager
def logged(path: str) -> Iterator[None]:
    """Log to `path`. Warnings and errors go to the terminal too."""
    to_file = logging.FileHandler(path, mode="w", encoding="utf-8")
    to_file.setFormatter(logging.Formatter("%(asctime)s %(message)s", "%Y-%m-%d %H:%M:%S"))
    to_terminal = logging.StreamHandler()
    to_terminal.setLevel(logging.WARNING)
    log.handlers, log.propagate = [to_file, to_terminal], False
    log.setLevel(logging.INFO)
    logging.raiseExceptions = False  # a log that cannot be written must not bury the real error
    _hold_locks()
    gc.freeze()  # or the collector walks all that was imported, again and again
    try:
        yield
    except MesoscaleError as error:
        log.error("Error: %s", error)
        sys.exit(1)
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        remedy = " Free some space and run again; finished work is kept." if full else ""
        log.error("Error: %s.%s", error, remedy)
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(130)
    except Exception:
        log.exception("Unexpected error:")
        sys.exit(1)
    log.info("Done.")
    gc.freeze()  # and once more at exit


def _hold_locks() -> None:
    """Until this process ends. If it outlives its run, it must not write into the next one."""
    for path in json.loads(os.environ.get(LOCKS_VARIABLE, "[]")):
        with suppress(OSError):
            fcntl.flock(os.open(path, os.O_RDONLY), fcntl.LOCK_SH | fcntl.LOCK_NB)
