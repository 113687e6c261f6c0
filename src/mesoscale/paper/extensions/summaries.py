"""The extensions' tables, from the scores of single graphs.

Intervals are Student's at 95%, over graphs. Differences are paired by setting and realization.
"""

import numpy as np
import pandas as pd

from mesoscale.dynamics.names import is_energy_method, parse_method
from mesoscale.paper.tables.comparison import SETTING, best_ec, mean_with_interval

DRAW = [*SETTING, "realization"]
PEERS = ["Infomap", "Leiden"]
# The goal for `communities`: no setting more than this behind the better peer.
GOAL_MARGIN = 0.02
# Qualities are compared to the optimiser's single precision.
QUALITY_TOLERANCE = 1e-6


def summarise(
    scores: pd.DataFrame,
    choices: pd.DataFrame,
    published: pd.DataFrame,
    experiments: dict[str, dict],
) -> dict[str, pd.DataFrame]:
    """The tables by name. What an experiment's entry sets decides which of them it enters."""

    def setting(key: str) -> list[str]:
        return [name for name, entry in experiments.items() if entry.get(key) and name != "default"]

    every_dynamics = scores["experiment"].isin(setting("every_dynamics_at"))
    return {
        "dynamics": dynamics_table(scores[every_dynamics]),
        "dynamics_overall": dynamics_overall(scores[every_dynamics]),
        "linearised_ec": by_scale(scores, setting("linearised")),
        "open_choices": open_choices(scores[~every_dynamics], published),
        "optimisers": optimisers(scores, setting("optimiser")),
        "label_free": label_free_table(choices, SETTING),
        "label_free_overall": label_free_table(choices, ["family"]),
        "leads": leads_over_peers(choices),
        "communities": goal_table(choices),
        "origins": origins(choices),
    }


def at_best_scale(scores: pd.DataFrame) -> pd.DataFrame:
    keys = ["experiment", "null_model", *DRAW, "method"]
    return scores.groupby(keys, sort=False)["ec"].max().reset_index()


def dynamics_table(scores: pd.DataFrame) -> pd.DataFrame:
    table = pd.concat(
        best_ec(rows).assign(null_model=null_model)
        for null_model, rows in scores.groupby("null_model")
    )
    return table[["null_model", *table.columns[:-1]]]


def dynamics_overall(scores: pd.DataFrame) -> pd.DataFrame:
    """EC at the best scale over a whole family, and its lead over `RW` at that inertia."""
    best = at_best_scale(scores)
    best["inertia"] = [parse_method(method).inertia for method in best["method"]]
    walks = best[best["method"].str.fullmatch(r"RW(-[\d.]+|-inf)?")]
    reference = (
        walks[walks["null_model"] == "configuration"].groupby([*DRAW, "inertia"])["ec"].mean()
    )
    best = best.join(reference.rename("reference"), on=[*DRAW, "inertia"])
    return _with_difference(best, ["null_model", "family", "method"])


def open_choices(scores: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    """How much each experiment moves EC at the best scale, against `default`."""
    best, cell = at_best_scale(scores), [*SETTING, "method"]
    default = best[best["experiment"] == "default"]
    maximum = default.assign(
        experiment="best_of_realizations", ec=default.groupby(cell)["ec"].transform("max")
    )
    others = pd.concat([maximum, best[best["experiment"] != "default"]])
    reference = default[[*DRAW, "method", "ec"]].rename(columns={"ec": "reference"})
    pairs = others.merge(reference, on=[*DRAW, "method"])
    keys = ["experiment", "family", "method"]
    cells = (
        pairs.groupby(["experiment", *cell], sort=False)[["ec", "reference"]].max().reset_index()
    )
    theirs = published[[*cell, "ec"]].rename(columns={"ec": "published"})
    cells = cells.astype({"avg_degree": float}).merge(theirs.astype({"avg_degree": float}), on=cell)
    errors = cells[["ec", "reference"]].sub(cells["published"], axis=0).abs()
    errors = errors.set_axis(["error_to_paper", "default_error_to_paper"], axis=1)
    by_row = pd.concat([cells[keys], errors], axis=1).groupby(keys).mean()
    return _with_difference(pairs, keys).join(by_row, on=keys)


def by_scale(scores: pd.DataFrame, experiments: list[str]) -> pd.DataFrame:
    """EC at each τ index of `experiments`, beside `default` on the same graphs."""
    pairs = _paired(scores, experiments).rename(columns={"ec_default": "reference"})
    return _with_difference(pairs, ["experiment", "method", "tau_index"])


def optimisers(scores: pd.DataFrame, experiments: list[str]) -> pd.DataFrame:
    """Quality and connectedness of `experiments`, beside `default` on the same matrices."""
    pairs = _paired(scores, experiments).query("tau > 0")
    sign = np.where(pairs["method"].map(is_energy_method), -1, 1)
    gain = sign * (pairs["quality"] - pairs["quality_default"]) / pairs["quality_default"].abs()
    pairs = pairs.assign(gain=gain, worse=gain < -QUALITY_TOLERANCE)
    pairs["worse_though_default_connected"] = pairs["worse"] & pairs["connected_default"]
    table = pairs.groupby(["experiment", "method"], sort=False).agg(
        partitions=("gain", "size"),
        mean_relative_gain=("gain", "mean"),
        worse=("worse", "sum"),
        worse_though_default_connected=("worse_though_default_connected", "sum"),
        connected=("connected", "mean"),
        default_connected=("connected_default", "mean"),
    )
    return table.reset_index()


def label_free_table(choices: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    keys = [*by, "chooser"]
    table = mean_with_interval(choices, keys, "ec").clip(0, 1)
    table["ec_best_scale"] = choices.groupby(keys, sort=False)["ec_best_scale"].mean()
    return table.reset_index()


def goal_table(choices: pd.DataFrame) -> pd.DataFrame:
    """`communities` against the better of the peers, in each setting."""
    ec = choices.pivot(index=DRAW, columns="chooser", values="ec")[["communities", *PEERS]]
    table = ec.groupby(SETTING).mean().rename(columns=str.lower)
    better = ec[PEERS].groupby(SETTING).transform("mean").to_numpy().argmax(axis=1)
    lead = ec["communities"] - ec[PEERS].to_numpy()[np.arange(len(ec)), better]
    leads = mean_with_interval(lead.rename("lead").reset_index(), SETTING, "lead")
    table = table.join(leads)
    return table.assign(goal_met=table["lead"] >= -GOAL_MARGIN).reset_index()


def leads_over_peers(choices: pd.DataFrame) -> pd.DataFrame:
    """Every chooser's mean lead over each peer: by family, and over all graphs."""
    peers = choices[choices["chooser"].isin(PEERS)][[*DRAW, "chooser", "ec"]]
    peers = peers.rename(columns={"chooser": "peer", "ec": "reference"})
    pairs = choices[~choices["chooser"].isin(PEERS)].merge(peers, on=DRAW)
    return _with_difference(
        pd.concat([pairs.assign(family="all"), pairs]), ["family", "chooser", "peer"]
    )


def origins(choices: pd.DataFrame) -> pd.DataFrame:
    """Which method and step produced the result of `communities`, and how often."""
    ours = choices[choices["chooser"] == "communities"].fillna({"method": "none"})
    return ours.groupby(["method", "step"]).size().rename("graphs").reset_index()


def _paired(scores: pd.DataFrame, experiments: list[str]) -> pd.DataFrame:
    default = scores[scores["experiment"] == "default"]
    others = scores[scores["experiment"].isin(experiments)]
    return others.merge(default, on=["graph", "method", "tau_index"], suffixes=("", "_default"))


def _with_difference(pairs: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """The means of `ec` and `reference`, and their difference with its interval."""
    groups = pairs.groupby(keys, sort=False)
    table = groups.agg(graphs=("ec", "size"), ec=("ec", "mean"), reference=("reference", "mean"))
    differences = pairs.assign(difference=pairs["ec"] - pairs["reference"])
    return table.join(mean_with_interval(differences, keys, "difference")).reset_index()
