"""Stamps the code's revision into wheels and source archives."""

import runpy
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class RevisionStamp(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = tempfile.TemporaryDirectory()
        root = Path(self.root)
        revision = runpy.run_path(str(root / "src/mesoscale/core/provenance.py"))
        # An editable install asks git when it runs, and a source archive has its stamp already.
        if version == "editable" or revision["STAMP"].exists():
            return
        stamp = Path(self._scratch.name, "REVISION")
        stamp.write_text(revision["code_revision"](root) + "\n", encoding="utf-8")
        package = "mesoscale" if self.target_name == "wheel" else "src/mesoscale"
        build_data["force_include"][str(stamp)] = f"{package}/core/{stamp.name}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()
