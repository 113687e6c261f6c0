"""Which pins have no wheel on which system, so that no build from source comes unannounced."""

import platform
import shutil
import sys
from dataclasses import dataclass

SUPPORTED = (
    "The pins need Python 3.11 to 3.14, on Linux with glibc 2.28 or newer or on a Mac with Apple "
    "silicon. docs/install.md has the routes for other systems."
)
# Published as source alone, but there is nothing in it to compile.
PURE_PYTHON = ["connection-pool"]


@dataclass(frozen=True)
class System:
    python: tuple[int, ...]
    machine: str
    glibc: tuple[int, ...] = ()
    macos: tuple[int, ...] = ()

    @classmethod
    def here(cls) -> "System":
        library, version = platform.libc_ver()
        glibc = _numbers(version) if library == "glibc" else ()
        return cls(sys.version_info[:2], platform.machine(), glibc, _numbers(platform.mac_ver()[0]))


def announce_source_builds(pins: list[str], system: System) -> list[str]:
    """The packages that pip may build. Exits at once where a build is hopeless."""
    pinned = {pin.partition("==")[0] for pin in pins}
    if "numba" in pinned and (obstacle := _obstacle(system)):
        sys.exit(f"{obstacle}\n{SUPPORTED}")
    builds = {name: need for name, need in _small_builds(system).items() if name in pinned}
    for name, (where, compiler) in builds.items():
        notice = f"{name} has no wheel for {where} and has to be compiled with {compiler}"
        if not shutil.which(compiler):
            sys.exit(f"{notice}, which is not on PATH. Install it, or see docs/install.md.")
        print(f"{notice}; that takes a little longer.", file=sys.stderr)
    return [*PURE_PYTHON, *builds]


def _obstacle(system: System) -> str | None:
    if system.glibc and system.glibc < (2, 28):
        return "The pinned NumPy, SciPy and numba have no wheels for this system's old glibc."
    if system.macos and system.machine == "x86_64":
        return (
            "The pinned numba has no wheel for Python on an Intel Mac. In an environment of your "
            "own, `pip install --prefer-binary .` takes an older one that has."
        )
    return None


def _small_builds(system: System) -> dict[str, tuple[str, str]]:
    builds = {}
    if system.python >= (3, 14):
        builds["immutables"] = "Python 3.14 or newer", "cc"
    if system.macos and system.macos < (15,):
        builds["infomap"] = "macOS 14 or older", "c++"
    return builds


def _numbers(version: str) -> tuple[int, ...]:
    return tuple(int(part) for part in version.split(".") if part.isdecimal())
