"""The cache of compiled code, which jobs share."""

import subprocess
import sys

from workflow_runs import REPOSITORY, clean_environment

SOURCE = """
from mesoscale.core.jit import compiled

@compiled
def add(number):
    return number + {}

print(add(1), add(0.5), sum(add.stats.cache_hits.values()))
"""


def test_entries_are_reused_until_they_are_damaged_or_the_source_changes(tmp_path):
    def run():
        environment = clean_environment(PYTHONPATH=REPOSITORY / "src", NUMBA_CACHE_DIR=tmp_path)
        return subprocess.check_output([sys.executable, module], env=environment, text=True)

    module = tmp_path / "module.py"
    module.write_text(SOURCE.format(1))
    assert run() == "2 1.5 0\n"
    damaged, _ = tmp_path.glob("**/*.nbc")
    damaged.write_bytes(damaged.read_bytes()[:100])
    assert run() == "2 1.5 1\n"
    module.write_text(SOURCE.format(2))
    assert run() == "3 2.5 0\n"
