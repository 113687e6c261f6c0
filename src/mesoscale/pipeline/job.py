"""The frame of every job: a log file, and errors that users can read."""

import errno
import gc
import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from mesoscale.core.errors import MesoscaleError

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
