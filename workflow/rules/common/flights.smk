# The flights part, which a run leaves out if its data cannot be had.

from datetime import datetime

from mesoscale.paper import openflights

FLIGHTS_FILES = [openflights.CACHE / name for name in openflights.CHECKSUMS]
# Each run that lacks the flights data makes an attempt of its own.
DOWNLOAD_ATTEMPT = f"logs/download_openflights/{datetime.now():%Y%m%d-%H%M%S-%f}.txt"


def flights_available():
    """For input functions. Has the download tried first if the data is not here."""
    if not all(path.exists() for path in FLIGHTS_FILES):
        checkpoints.download_openflights.get()
    return all(path.exists() for path in FLIGHTS_FILES)


def flights_data(wildcards):
    # The checksums pin the content, so a newer copy is no reason to rerun.
    return [ancient(str(path)) for path in FLIGHTS_FILES] if flights_available() else []


def flights_files(*files):
    """An input function: `files` if the flights data is here, and otherwise nothing."""

    def inputs(wildcards):
        # A command that runs no job, such as --report, awaits no download.
        if compat.runs_no_jobs(workflow) and not all(map(Path.exists, FLIGHTS_FILES)):
            return []
        return list(files) if flights_available() else []

    return inputs


def flights_notice():
    """Why this run left the flights part out; empty if it did not."""
    attempt = Path(DOWNLOAD_ATTEMPT)
    return attempt.read_text(encoding="utf-8").strip() if attempt.exists() else ""
