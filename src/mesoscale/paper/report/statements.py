"""What the study found, in sentences computed from its tables."""

from collections.abc import Iterable, Iterator

import pandas as pd

from mesoscale.dynamics.names import BASELINES
from mesoscale.formats.phrases import counted
from mesoscale.paper.reproduction.evidence import Evidence, FlightsResults
from mesoscale.paper.tables.comparison import PERFECT, agreement, lead_over_baselines
from mesoscale.paper.tables.flights import SILHOUETTES, best_scales, silhouette_ranking
from mesoscale.pipeline.names import TOY_TITLES


def on_agreement(evidence: Evidence) -> Iterator[str]:
    within, total = evidence.tolerances["value_error"], evidence.paper.ec_values
    best, mean = (agreement(evidence.comparison, ec, within) for ec in ("ec_best", "ec_mean"))
    if not best.cells:
        yield f"This run has none of the settings behind the paper's {total} EC values."
        return
    yield (
        f"This run covers {best.cells} of the paper's {total} EC values. Our best over "
        f"realizations and τ is off by {best.mean_error:.3f} on average, and "
        f"{best.share_within:.1%} of the values lie within {within:g}."
    )
    grid = evidence.settings["benchmarks"]
    if grid["realizations"] > 1:
        nearer = "mean" if mean.mean_error <= best.mean_error else "best"
        yield (
            "The paper describes its values as means over realizations. Our mean is off by "
            f"{mean.mean_error:.3f} (signed: {mean.bias:+.3f}), so the {nearer} is nearer."
        )
    cells = evidence.published_cells
    worst = cells.loc[(cells["ec_best"] - cells["ec_published"]).abs().idxmax()]
    yield (
        f"The largest difference is for {worst['method']} on {_setting(worst)}: "
        f"{worst['ec_best']:.2f} against {worst['ec_published']:.2f}."
    )
    text = evidence.paper.facts["text"]
    yield (
        f"The paper's text has SBM blocks of {text['block_size']} and the optimiser "
        f"{text['optimiser']}; this run has {grid['block_size']} and "
        f"{evidence.settings['optimiser']}. The settings benchmarks.block_size and optimiser "
        "change them."
    )


def on_toy(toy: pd.DataFrame) -> Iterator[str]:
    for graph, rows in toy.groupby("graph", sort=False):
        found = f"{TOY_TITLES[graph]}: the number of clusters is {_span(rows['clusters'], 'd')}"
        found += f" and modularity {_span(rows['modularity'], '.3f')}"
        if rows["ec"].notna().any():
            found += f"; EC against the planted blocks is {_span(rows['ec'], '.2f')}"
        yield f"{found}."


def on_stability(curves: pd.DataFrame) -> Iterator[str]:
    for family, rows in curves.groupby("family"):
        by_mu = rows.groupby(["mu", "avg_degree"])["ec_mean"].max().groupby("mu").mean()
        peaks = _listed(f"{ec:.2f} at μ = {mu:g}" for mu, ec in by_mu.items())
        yield (
            f"On {family.upper()} graphs the mean EC of {rows['method'].iloc[0]} at its best "
            f"scale, averaged over ⟨k⟩, is {peaks}."
        )


def on_inertia(gains: pd.DataFrame) -> Iterator[str]:
    slowed = gains[gains["method"] != gains["reference"]]
    if slowed.empty:
        yield "Only one inertia was swept, so there is no gain to measure."
    for (family, reference), rows in slowed.groupby(["family", "reference"]):
        if rows["gain"].isna().all():
            yield f"On {family.upper()} graphs {reference} is already perfect in every setting."
            continue
        top = rows.loc[rows["gain"].idxmax()]
        yield (
            f"On {family.upper()} graphs, where {reference} is imperfect, more inertia changes "
            f"its best EC by {rows['gain'].mean():+.0%} on average. The highest change is "
            f"{top['gain']:+.0%}, for {top['method']} on {_setting(top)}."
        )


def on_comparison(comparison: pd.DataFrame, rounding: float) -> Iterator[str]:
    leads = lead_over_baselines(comparison)
    if leads.empty:
        yield "No baseline was swept, so there is nothing to compare the energy method with."
    for family, lead in leads.groupby("family"):
        ahead, behind = (lead > rounding).sum(), (lead < -rounding).sum()
        found = (
            f"Of {counted(len(lead), f'{family.upper()} setting')}, the best inertia is ahead of "
            f"the best baseline in {ahead}, within {rounding:g} of it in "
            f"{len(lead) - ahead - behind} and behind in {behind}."
        )
        if behind:
            worst = lead.reset_index().loc[lead.argmin()]
            found += f" It is furthest behind on {_setting(worst)}, by {-lead.min():.2f}."
        yield found


def on_ring(ring: pd.DataFrame, cliques: int) -> Iterator[str]:
    best = best_scales(ring, "ec")
    perfect = best["ec"] >= PERFECT
    if perfect.any():
        methods = _listed(best["method"][perfect])
        yield f"All {cliques} cliques are found, at some scale, by {methods}."
    for row in best[~perfect].itertuples():
        clusters = counted(row.clusters, "cluster")
        yield f"{row.method} reaches EC {row.ec:.2f} at best, with {clusters}."


def on_flights(flights: FlightsResults) -> Iterator[str]:
    yield f"The network has {flights.nodes:,} airports and {flights.edges:,} edges."
    for silhouette, ranked in silhouette_ranking(flights.scores).groupby("silhouette", sort=False):
        leaders = ranked.groupby(ranked["method"].isin(list(BASELINES))).head(1).itertuples()
        first, *other = (f"{row.method} ({row.score:.3f})" for row in leaders)
        rival = "energy method" if ranked["method"].iloc[0] in BASELINES else "baseline"
        behind = f"; the best {rival} is {other[0]}" if other else ""
        yield f"By the {SILHOUETTES[silhouette]} the best silhouette is that of {first}{behind}."
    walks = flights.scores[~flights.scores["method"].isin(list(BASELINES))]
    walk = walks[walks["method"] == walks["method"].iloc[0]]
    fewest, last = walk.loc[walk["clusters"].idxmin()], walk.iloc[-1]
    yield (
        f"{last['method']} has its fewest clusters, {fewest['clusters']}, at τ index "
        f"{fewest['tau_index']}; at the last index it has {last['clusters']}."
    )


def _setting(row: pd.Series) -> str:
    return f"{row['family'].upper()} with ⟨k⟩ = {row['avg_degree']:g} and μ = {row['mu']:g}"


def _span(values: pd.Series, form: str) -> str:
    low, high = format(values.min(), form), format(values.max(), form)
    return f"{low} at every scale" if low == high else f"{low} to {high}"


def _listed(items: Iterable[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last
