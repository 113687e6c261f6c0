"""Where the workflow's files are, and where caches may be written."""

import os
import tempfile
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_PACKAGED_WORKFLOW = _PACKAGE / "_workflow"
# The folder with the Snakefile: inside an installed package, or the checkout around src/.
WORKFLOW_ROOT = _PACKAGED_WORKFLOW if _PACKAGED_WORKFLOW.is_dir() else _PACKAGE.parents[1]
NETWORKS_FOLDER = Path("results/networks")


def ensure_writable_cache(output_folder: Path) -> None:
    """Snakemake will not start without a cache, which is under the home folder by default."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or "~/.cache").expanduser()
    try:
        (cache / "snakemake").mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=cache / "snakemake").close()
    except OSError:
        fallback = output_folder.resolve() / ".snakemake/cache"
        os.environ["XDG_CACHE_HOME"] = str(fallback)
        os.environ.setdefault("MPLCONFIGDIR", str(fallback / "matplotlib"))
