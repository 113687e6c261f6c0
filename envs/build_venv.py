"""Bring a virtual environment in step with a file of pins: build_venv.py FOLDER PINS.

Runs before anything is installed, so it uses the standard library alone.
"""

import fcntl
import os
import shutil
import subprocess
import sys
import venv
from contextlib import suppress
from pathlib import Path

from wheels import SUPPORTED, System, announce_source_builds

CHECKOUT = Path(__file__).resolve().parents[1]
# The stamp holds the environment's path and its pins, or this while pip is at work.
UNFINISHED = "unfinished"


def bring_in_step(folder: Path, pins: Path) -> None:
    stamp, python = folder / "mesoscale-stamp", folder / "bin/python"
    # An environment holds absolute paths, so one that was moved has to be built again.
    wanted = [str(folder), *pins.read_text(encoding="utf-8").splitlines()]
    stamped = stamp.read_text(encoding="utf-8").splitlines() if stamp.exists() else None
    if stamped and set(wanted) <= set(stamped) and python.exists():
        return
    from_source = announce_source_builds(wanted[1:], System.here())
    # No stamp: somebody made it by hand, and may have put more into it.
    intact = stamped is None or stamped[:1] == wanted[:1]
    if not (intact and _succeeds(python, "-c", "import pip")):
        _create(folder, stamp)
        stamped = None
    print(f"Installing {pins.name} into {folder}; this takes a minute or two.", file=sys.stderr)
    stamp.write_text(UNFINISHED, encoding="utf-8")
    options = ["--quiet", "--no-deps", "--compile", "--disable-pip-version-check"]
    options += ["--only-binary=:all:", f"--no-binary={','.join(from_source)}"]
    status = subprocess.call([python, "-m", "pip", "install", *options, "-r", pins], stdout=2)
    if status > 0:
        # pip gave up in good order, so what worked before still does.
        stamp.write_text("\n".join(stamped or wanted[:1]), encoding="utf-8")
    if status:
        sys.exit(
            f"Could not install {pins}. Mend what pip reports and run the same command again.\n"
            f"If it found no matching distribution, that may have no wheel here. {SUPPORTED}"
        )
    [packages] = folder.glob("lib/python*/site-packages")
    source = os.path.relpath(CHECKOUT / "src", packages)
    (packages / "mesoscale-src.pth").write_text(f"{source}\n", encoding="utf-8")
    _succeeds(python, "-m", "compileall", CHECKOUT / "src")
    stamp.write_text("\n".join(wanted), encoding="utf-8")


def _create(folder: Path, stamp: Path) -> None:
    ours = stamp.exists() or (folder / "pyvenv.cfg").exists()
    if not ours and any(folder.glob("*")):
        sys.exit(f"{folder} holds files but is not a virtual environment. Move it out of the way.")
    try:
        if folder.exists():
            shutil.rmtree(folder)
        folder.mkdir(parents=True)
        stamp.write_text(UNFINISHED, encoding="utf-8")
        venv.create(folder, symlinks=True, with_pip=True)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(
            f"Could not create {folder}: {error}\nIf it cannot be written, set MESOSCALE_VENV to "
            "another folder. On Debian and Ubuntu, install python3-venv."
        )


def _succeeds(*command: str | Path) -> bool:
    try:
        return subprocess.run(command, capture_output=True).returncode == 0
    except OSError:
        return False


if __name__ == "__main__":
    with Path(__file__).open("rb") as lock, suppress(KeyboardInterrupt):
        with suppress(OSError):  # not every network file system locks
            fcntl.flock(lock, fcntl.LOCK_EX)
        bring_in_step(Path(sys.argv[1]).resolve(), Path(sys.argv[2]))
        sys.exit(0)
    sys.exit(130)
