"""Compilation: the cache that jobs share, and the fallbacks for a numba that has changed."""

import ast
import shutil
import subprocess
import sys

import numba
import numpy as np
import pytest
from workflow_runs import clean_environment

from mesoscale.core import jit
from mesoscale.core.imports import PACKAGE

CALLEE = """
from mesoscale.core.jit import compiled
from .constants import STEP

@compiled
def add(number):
    return number + STEP
"""
CALLER = """
from mesoscale.core.callee import add
from mesoscale.core.jit import compiled

@compiled
def double(number):
    return 2 * add(number)

print(double(1), double(0.5), sum(double.stats.cache_hits.values()))
"""
SERIES = """
import numpy as np
from scipy import linalg, sparse
from mesoscale.engines.dense.series import Chebyshev
from mesoscale.engines.dense.triangles import unfold

h = 2 * np.eye(40) - np.eye(40, k=1) - np.eye(40, k=-1)
matrix, ones = np.eye(40), np.ones(40)
chebyshev = Chebyshev(sparse.csr_array(h), 0, 4)
series = chebyshev.coefficients(0.35, products=100)
unfold((chebyshev.kernels([series]) + chebyshev.correlations([series], ones))[0], 0.5, matrix)
chebyshev.apply(series, matrix, ones, ones, ones)
assert abs(matrix - linalg.expm(-0.7 * h)).max() < 1e-12
"""
# One breaks on import, and the other only once something is compiled.
ANOTHER_NUMBA = """
import numba, numba.core.caching, llvmlite.ir
numba.__version__ = "99.0"
del numba.core.caching.IndexDataCacheFile, llvmlite.ir.IRBuilder.shuffle_vector
"""


def python(*arguments, folder=PACKAGE.parent, **variables):
    environment = clean_environment(PYTHONPATH=folder, **variables)
    result = subprocess.run(
        [sys.executable, *arguments], env=environment, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr
    return result


@pytest.mark.slow
def test_entries_are_reused_until_they_are_damaged_or_an_imported_file_changes(tmp_path):
    def run():
        return python(tmp_path / "caller.py", folder=tmp_path, NUMBA_CACHE_DIR=tmp_path).stdout

    core = shutil.copytree(PACKAGE / "core", tmp_path / "mesoscale/core")
    (tmp_path / "mesoscale/__init__.py").touch()
    (tmp_path / "caller.py").write_text(CALLER)
    (core / "callee.py").write_text(CALLEE)
    (core / "constants.py").write_text("STEP = 1")
    assert run() == "4 3.0 0\n"
    damaged, _ = tmp_path.glob("**/caller*.nbc")
    damaged.write_bytes(damaged.read_bytes()[:100])
    assert run() == "4 3.0 1\n"
    (core / "constants.py").write_text("STEP = 10")
    assert run() == "22 21.0 0\n"


@pytest.mark.slow
def test_a_changed_numba_gives_a_warning_and_the_same_bits():
    fallback = python("-c", f"{ANOTHER_NUMBA}{SERIES}print(matrix.tobytes().hex())")
    assert "compiles its code anew" in fallback.stderr and "runs slower code" in fallback.stderr
    exec(SERIES, usual := {})
    assert fallback.stdout.strip() == usual["matrix"].tobytes().hex()


def test_the_installed_numba_needs_no_fallback():
    assert jit.cache.self_test() and jit.intrinsics.self_test()
    assert jit.prefetch is jit.intrinsics.prefetch


@pytest.mark.parametrize("prefetch", [jit.prefetch, jit.plain.prefetch], ids=["llvm", "plain"])
def test_a_prefetch_reads_nothing_even_out_of_range(prefetch):
    @numba.njit
    def last(values, table, index):
        prefetch(values, index)
        prefetch(table, np.uint64(index))
        return values[-1]

    assert last(np.arange(3), np.zeros((2, 2), np.float32), np.int32(2**31 - 1)) == 2
    hinted = "@llvm.prefetch" in last.inspect_llvm(last.signatures[0])
    assert hinted == (prefetch is jit.prefetch)


@jit.compiled
def is_nan(number):
    return number != number


@jit.in_place(inline=True)
def halve(number):
    return number / 2


@jit.compiled(fastmath=True)
def careless(number):
    return halve(number), is_nan(number)


def test_options_stay_with_their_function():
    assert careless(3.0) == (1.5, False)
    assert not halve.signatures  # inlined, so never compiled by itself
    assert is_nan(np.nan)


def test_private_numba_is_used_in_one_place():
    private = ("llvmlite", "numba.core", "numba.extending", "numba.cpython", "numba.np")
    users = {
        path.relative_to(PACKAGE).as_posix()
        for path in PACKAGE.rglob("*.py")
        for node in ast.parse(path.read_bytes()).body
        if isinstance(node, ast.Import | ast.ImportFrom)
        for alias in node.names
        if f"{getattr(node, 'module', '')}.{alias.name}".lstrip(".").startswith(private)
    }
    assert users == {"core/jit/cache.py", "core/jit/intrinsics.py"}
