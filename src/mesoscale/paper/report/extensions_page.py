"""The page on the extensions. Every statement is computed from the tables."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from mesoscale.core.settings import MID_INDEX
from mesoscale.dynamics.names import is_energy_method
from mesoscale.paper.extensions.label_free import RULES
from mesoscale.paper.extensions.summaries import GOAL_MARGIN, PEERS
from mesoscale.paper.report.model import Notice, Page, Picture, Section, Table, Tile

Tables = Mapping[str, pd.DataFrame]
LINEAR_ERROR = 0.1
SECTIONS = {
    "ext1_dynamics": ("All dynamics", ["dynamics_overall", "dynamics", "linearised_ec"]),
    "ext2_label_free": ("Without labels", ["label_free_overall", "label_free_flights", "leads"]),
    "ext3_open_choices": ("The open choices", ["open_choices", "silhouettes"]),
    "ext4_thermodynamics": ("The thermodynamics", ["thermodynamics"]),
    "ext5_default": ("The optimiser and the default", ["communities", "origins", "optimisers"]),
}


def extensions_page(
    tables: Tables, pictures: Mapping[str, Picture], provenance: Section, flights_notice: str
) -> Page:
    writers = (_dynamics, _label_free, _open_choices, _thermodynamics, _default)
    sections = [
        Section(
            title,
            list(write(tables)),
            [pictures[figure]],
            [Table(f"{name}.csv", tables[name], folded=True) for name in names if name in tables],
        )
        for write, (figure, (title, names)) in zip(writers, SECTIONS.items(), strict=True)
    ]
    goal, overall = tables["communities"], _overall_leads(tables)
    tiles = [
        Tile(f"{overall['ec'].iloc[0]:.3f}", "mean EC of communities, with no labels"),
        *(Tile(f"{row.reference:.3f}", f"mean EC of {row.peer}") for row in overall.itertuples()),
        Tile(
            f"{goal['goal_met'].sum()} / {len(goal)}",
            f"settings within {GOAL_MARGIN} of the better",
        ),
    ]
    subtitle = (
        f"{overall['graphs'].iloc[0]} benchmark graphs in {len(goal)} settings. Intervals are "
        "Student's at 95% over graphs; differences are paired."
    )
    notices = [Notice("Without flights", flights_notice.splitlines())] if flights_notice else []
    return Page("Beyond the paper", subtitle, [*sections, provenance], notices, tiles)


def _overall_leads(tables: Tables) -> pd.DataFrame:
    return tables["leads"].query("family == 'all' and chooser == 'communities'")


def _interval(row: Any) -> str:
    bounds = "" if pd.isna(row.ci_low) else f" ({row.ci_low:+z.3f} to {row.ci_high:+z.3f})"
    return f"{row.difference:+z.3f}{bounds}"


def _dynamics(tables: Tables) -> Iterator[str]:
    for (null, family), rows in tables["dynamics_overall"].groupby(["null_model", "family"]):
        best, worst = rows.loc[rows["ec"].idxmax()], rows.loc[rows["ec"].idxmin()]
        ahead = ", ".join(rows["method"][rows["ci_low"] > 0]) or "none"
        yield (
            f"{family.upper()}, {null} null: {best.method} does best, with mean "
            f"EC {best.ec:.3f} at "
            f"its best scale, and {worst.method} worst, with {worst.ec:.3f}. Clearly ahead of the "
            f"paper's random walk at the same inertia: {ahead}."
        )
    for name, rows in tables["linearisation"].groupby("dynamics", sort=False):
        first = rows[rows["relative_error"] > LINEAR_ERROR].groupby("graph")["tau_index"].min()
        span = " to ".join(map(str, sorted({first.min(), first.max()})))
        where = f"from τ index {span}" if len(first) else "nowhere"
        yield (
            f"For {name.replace('_', ' ')}, the linearised R is off by more than "
            f"{LINEAR_ERROR:.0%} "
            f"{where}; τ_mid is index {MID_INDEX}."
        )
    for method, rows in tables["linearised_ec"].groupby("method", sort=False):
        behind = rows["tau_index"][(rows["ci_high"] < 0) & (rows["difference"] < -GOAL_MARGIN)]
        where = f"first at τ index {behind.min()}" if len(behind) else "at no scale"
        yield (
            f"Linearised {method} falls clearly behind the exact one, by over "
            f"{GOAL_MARGIN}, {where}."
        )


def _label_free(tables: Tables) -> Iterator[str]:
    for family, rows in tables["label_free_overall"].groupby("family"):
        loss = (rows["ec_best_scale"] - rows["ec"]).set_axis(rows["chooser"]).dropna()
        yield (
            f"On {family.upper()}, choosing by the map equation instead of by the truth costs "
            f"{loss['all methods']:.3f} EC over all methods, and at most {loss.max():.3f} "
            f"({loss.idxmax()})."
        )
    for row in (
        tables["leads"].query("chooser == 'energy methods' and family != 'all'").itertuples()
    ):
        outcome = "beat" if row.ci_low > 0 else "lose to" if row.ci_high < 0 else "are level with"
        yield (
            f"On {row.family.upper()}, the energy methods, chosen by the map equation, {outcome} "
            f"{row.peer}: {_interval(row)}."
        )
    if "label_free_flights" in tables:
        flights = tables["label_free_flights"]
        for row in flights[flights["chooser"].isin([*RULES, *PEERS])].itertuples():
            yield (
                f"On flights, {row.chooser!r} gives {row.clusters} clusters, "
                f"{row.code_length:.3f} bits "
                f"and a silhouette over airports of {row.silhouette_nodes:.3f}."
            )


def _open_choices(tables: Tables) -> Iterator[str]:
    for name, rows in tables["open_choices"].groupby("experiment", sort=False):
        most = rows.loc[rows["difference"].abs().idxmax()]
        yield (
            f"{name.replace('_', ' ').capitalize()} changes EC by "
            f"{rows['difference'].mean():+z.3f} on "
            f"average, and most for {most.method} on {most.family.upper()}: {_interval(most)}."
        )
    if "silhouettes" not in tables:
        return
    for scope, rows in tables["silhouettes"].groupby("airports"):
        energy = rows["method"].map(is_energy_method)
        for kind in ("nodes", "clusters") if energy.any() and not energy.all() else ():
            values = rows[f"silhouette_{kind}"]
            yield (
                f"Flights ({scope}), silhouette over {kind}: the energy methods reach "
                f"{values[energy].max():.3f} and the baselines {values[~energy].max():.3f}."
            )


def _thermodynamics(tables: Tables) -> Iterator[str]:
    for graph, rows in tables["thermodynamics"].groupby("graph", sort=False):
        lowest, deepest = rows.loc[rows["z"].idxmin()], rows.loc[rows["delta_energy"].idxmin()]
        rising = rows["tau_index"][rows["energy_of_singletons"] < 0]
        turn = f" It rises again from index {rising.min()}, where E turns negative." * bool(
            len(rising)
        )
        yield (
            f"{graph}: Z falls from {rows['z'].iloc[0]:,.0f} to {lowest.z:,.1f} at τ index "
            f"{lowest.tau_index}.{turn} ΔE is lowest, {deepest.delta_energy:.3f}, at index "
            f"{deepest.tau_index}, with {deepest.clusters} clusters."
        )


def _default(tables: Tables) -> Iterator[str]:
    goal = tables["communities"]
    worst = goal.loc[goal["lead"].idxmin()]
    yield (
        f"With no labels, communities is within {GOAL_MARGIN} of the better of "
        "Infomap and Leiden, or "
        f"ahead of it, in {goal['goal_met'].sum()} of {len(goal)} settings. Its smallest lead is "
        f"{worst.lead:+z.3f}, on {worst.family.upper()} at ⟨k⟩ = "
        f"{worst.avg_degree:g}, μ = {worst.mu:g}."
    )
    for row in _overall_leads(tables).itertuples():
        yield f"Over all graphs, its lead over {row.peer} is {_interval(row)}."
    means = tables["leads"].query("family == 'all'").groupby("chooser")["ec"].first()
    by_rule = (f"{means[chooser]:.3f} with choose={rule!r}" for chooser, rule in RULES.items())
    yield f"Its mean EC is {' and '.join(by_rule)}."
    for step, rows in tables["origins"].groupby("step"):
        rows = rows.sort_values("graphs", ascending=False)
        methods = ", ".join(f"{row.method} {row.graphs}" for row in rows.itertuples())
        yield f"The step '{step}' gave the result on {rows['graphs'].sum()} graphs: {methods}."
    for row in tables["optimisers"].itertuples():
        yield (
            f"{row.method} with {row.experiment}: quality changes by {row.mean_relative_gain:+.2%} "
            f"against the default optimiser, and is worse in {row.worse} of {row.partitions} "
            f"partitions ({row.worse_though_default_connected} where the default's clusters were "
            f"connected). All clusters are connected in {row.connected:.1%} of them, against "
            f"{row.default_connected:.1%}."
        )
