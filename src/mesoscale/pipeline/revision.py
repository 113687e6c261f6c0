"""Which revision of the code this is. The build hook loads this file, so it imports no others."""

import subprocess
from pathlib import Path

# Written into wheels and source archives, which have no repository to ask.
STAMP = Path(__file__).with_name("REVISION")


def code_revision(root: Path) -> str:
    """The commit that `root` is a checkout of, or else the one this package was built from."""
    if STAMP.is_file():
        return STAMP.read_text(encoding="utf-8").strip()
    # Without this test git would answer for any repository that the folder happens to lie in.
    if not (root / ".git").exists():
        return "unknown"
    try:
        commit = _git(root, "rev-parse", "HEAD")
        changes = _git(root, "status", "--porcelain", "--untracked-files=no")
    except (OSError, subprocess.CalledProcessError):
        return "unknown"
    return f"{commit} (modified)" if changes else commit


def _git(root: Path, *arguments: str) -> str:
    command = ["git", "--no-optional-locks", "-C", str(root), *arguments]
    return subprocess.run(command, capture_output=True, check=True, text=True).stdout.strip()
