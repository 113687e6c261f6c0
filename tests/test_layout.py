"""The package's shape. `.importlinter` has its layers."""

import subprocess
import sys
from pathlib import Path

import pytest
from workflow_runs import clean_environment

import mesoscale

PACKAGE = Path(mesoscale.__file__).parent
PROGRAM = """
import sys, networkx, mesoscale
assert len(mesoscale.communities(networkx.ring_of_cliques(4, 6))) == 4
print(*sys.modules)
"""


@pytest.mark.slow
def test_finding_communities_loads_only_the_library():
    environment = clean_environment(PYTHONPATH=PACKAGE.parent)
    loaded = subprocess.check_output([sys.executable, "-c", PROGRAM], env=environment, text=True)
    unwanted = {"snakemake", "matplotlib", "mesoscale.pipeline", "mesoscale.paper"}
    assert "mesoscale.api" in loaded.split()
    assert not unwanted.intersection(loaded.split())
