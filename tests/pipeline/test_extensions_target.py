from dataclasses import replace

import pandas as pd
from workflow_runs import copy_product

# As in docs/study.md.
LAZY_WALK = (
    'OfAdjacency("lazy_walk", "Lazy", lambda d: 0.5, right=lambda d: 0.5 / d, discrete=True),'
)
GRID = {"benchmarks": {"families": ["lfr"], "mus": [0.1]}, "extensions": {"realizations": 2}}


def test_extensions_run_and_take_in_a_new_dynamics(finished, tmp_path):
    checkout = copy_product(finished.checkout, tmp_path / "edited")
    source = checkout / "src/mesoscale/dynamics/builtin.py"
    anchor = '        OfAdjacency("diffusion"'
    source.write_text(
        source.read_text("utf-8").replace(anchor, f"        {LAZY_WALK}\n{anchor}"), "utf-8"
    )
    study = replace(finished, checkout=checkout)
    study.run("extensions", settings=GRID)

    def table(name):
        return pd.read_csv(study.folder / f"results/tables/extensions/{name}.csv")

    dynamics = table("dynamics")
    assert len(dynamics) == 7 * 2 * 2
    assert {"Lazy", "Lazy-10"} < set(dynamics["method"])
    assert (table("communities")[["communities", "infomap"]] > 0.9).all(axis=None)
    assert (table("optimisers").query("experiment == 'leiden'")["connected"] == 1).all()
    clusters = table("cluster_leakage").groupby(["graph", "tau_index"], sort=False)
    assert (abs(clusters["leakage"].sum().array - table("thermodynamics")["energy"]) < 1e-8).all()
    page = study.text("results/extensions.html")
    assert page.count("data:image/png") == 5
    assert "The flights part was left out" in page
