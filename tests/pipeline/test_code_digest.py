"""The digest follows what a script does, and nothing else."""

import pytest
from workflow_runs import REPOSITORY

from mesoscale.core.imports import PACKAGE
from mesoscale.pipeline.code_digest import code_digest, files_used

FILES = {
    "script.py": "from tool.engine.search import run\nrun()",
    "tool/__init__.py": "def __getattr__(name):\n    from tool import plot",
    "tool/plot.py": "def step(): return 'red'",
    "tool/shared.py": "def step(): return 1",
    "tool/schema.json": "{}",
    "tool/engine/__init__.py": '"""The engine."""',
    "tool/engine/moves.py": "def step(): return 2",
    "tool/engine/late.py": "LATE = 1",
    "tool/engine/search.py": """
import os
from ..shared import step
from . import moves
def run():
    '''Search.'''
    import tool.engine.late
    return step(), moves.step(), "schema.json", f"assets/{os.name}.js"
""",
    "tool/engine/assets/deep/posix.js": "1",
    "tool/engine/unnamed.txt": "1",
}
SEARCH = FILES["tool/engine/search.py"]


def digest(folder, changes):
    for name, text in (FILES | changes).items():
        if text is not None:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text)
    return code_digest(folder / "script.py", folder / "tool")


COUNTED = {
    "the script": {"script.py": "from tool.engine.search import run\nrun(), run()"},
    "a relative import": {"tool/shared.py": "def step(): return 3"},
    "a module imported from its package": {"tool/engine/moves.py": "def step(): return 3"},
    "an import in a function": {"tool/engine/late.py": "LATE = 2"},
    "a package's own code": {"tool/engine/__init__.py": "import os; os.nice(1)"},
    "a data file": {"tool/schema.json": "[]"},
    "a folder of data": {"tool/engine/assets/deep/posix.js": "2"},
    "another library": {"tool/engine/search.py": SEARCH.replace("import os", "import nt as os")},
    "two modules swapped": {
        "tool/shared.py": FILES["tool/engine/moves.py"],
        "tool/engine/moves.py": FILES["tool/shared.py"],
    },
}
IGNORED = {
    "a module that is not used": {"tool/plot.py": "def step(): return 'blue'"},
    "a file that is not named": {"tool/engine/unnamed.txt": "2"},
    "comments and layout": {"tool/shared.py": "# One.\ndef step(\n):\n    return (1)\n"},
    "docstrings": {"tool/engine/search.py": SEARCH.replace("Search.", "Look.")},
    "a module moved into a new package": {
        "tool/shared.py": None,
        "tool/core/__init__.py": '"""The core."""',
        "tool/core/steps.py": FILES["tool/shared.py"],
        "tool/engine/search.py": SEARCH.replace(
            "from ..shared import step\nfrom . import moves",
            "from tool.engine import moves\nfrom tool.core.steps import step",
        ),
    },
}


@pytest.mark.parametrize("change", COUNTED | IGNORED)
def test_what_changes_the_digest(change, tmp_path):
    changed = digest(tmp_path / "after", (COUNTED | IGNORED)[change])
    assert (changed != digest(tmp_path / "before", {})) == (change in COUNTED)


def test_a_name_from_the_top_of_the_package_brings_in_what_it_loads_on_demand(tmp_path):
    script = {"script.py": "from tool import draw"}
    changed = digest(tmp_path / "after", script | IGNORED["a module that is not used"])
    assert changed != digest(tmp_path / "before", script)


def test_every_data_file_of_the_package_counts_for_some_rule():
    used = set().union(*map(files_used, REPOSITORY.glob("scripts/*/*.py")))
    data = {path for path in PACKAGE.rglob("*.*") if path.is_file() and path.suffix != ".py"}
    assert {path for path in data if "__pycache__" not in path.parts} <= used


def test_no_computing_rule_depends_on_plotting_code():
    patterns = ("*/build_*.py", "*/score_*.py", "sweep/optimise.py", "sweep/r_matrix.py")
    plotting = {PACKAGE / "paper/figures", PACKAGE / "views"}
    for pattern in patterns:
        used = set().union(*map(files_used, REPOSITORY.glob(f"scripts/{pattern}")))
        assert used and not [path for path in used if plotting & set(path.parents)]


def test_a_judge_counts_for_the_choice_and_for_nothing_before_it():
    def depends(script, folder, *without):
        used = files_used(REPOSITORY / f"scripts/{script}.py", without=without)
        return any(path.is_relative_to(PACKAGE / folder) for path in used)

    for script in ("paper/build_lfr", "network/read_network", "sweep/optimise"):
        assert depends(script, "kinds/signed.py") and not depends(script, "kinds/judges")
    for judge in ("block_model", "signed_block_model", "factor_model"):
        assert depends("network/choose_scale", f"kinds/judges/{judge}.py", "views")
