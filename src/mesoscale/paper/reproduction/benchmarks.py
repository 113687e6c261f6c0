"""The claims on the LFR and SBM benchmarks."""

from collections.abc import Iterator

import pandas as pd

from mesoscale.paper.reproduction.claims import Claim, above, between, near, same
from mesoscale.paper.reproduction.evidence import Evidence
from mesoscale.paper.tables.comparison import agreement, lead_over_baselines

# Below this μ every method is perfect on SBM graphs, whatever their blocks.
TELLING_MU = 0.4
SATURATED_INERTIA = 10


def agreement_claims(evidence: Evidence) -> Iterator[Claim]:
    tolerances, total = evidence.tolerances, evidence.paper.ec_values
    within, allowed = tolerances["value_error"], tolerances["mean_error"]
    best = agreement(evidence.comparison, "ec_best", within)
    values = f"the {total}" if best.cells == total else f"{best.cells} of the {total}"
    values += " published EC values"
    yield near(f"mean absolute error of ec_best over {values}", 0, best.mean_error, allowed)
    claim = f"share of {values} that ec_best meets within {within:g}"
    yield near(claim, 1, best.share_within, 1.0 - tolerances["share_within"])


def text_claims(evidence: Evidence) -> Iterator[Claim]:
    """Where the paper's description and its numbers may part."""
    text, grid = evidence.paper.facts["text"], evidence.settings["benchmarks"]
    within, allowed = evidence.tolerances["value_error"], evidence.tolerances["mean_error"]
    cells = evidence.published_cells

    def error(rows: pd.DataFrame, column: str = "ec_best") -> float:
        return agreement(rows, column, within).mean_error

    def choice(key: str, ours: object, error_with_it: float) -> object:
        """A miss with another choice than the text's says nothing on the text's."""
        if error_with_it <= allowed:
            return ours
        return f"not {ours}" if ours == text[key] and pd.notna(error_with_it) else None

    repeated = cells if grid["realizations"] > 1 else cells.iloc[:0]
    errors = {"mean": error(repeated, "ec_mean"), "best": error(repeated)}
    nearer = min(errors, key=errors.__getitem__) if len(repeated) else None
    yield near("values are means; mean absolute error of ec_mean", 0, errors["mean"], allowed)
    yield same("statistic over realizations nearest the values", text["statistic"], nearer)

    size = grid["block_size"]
    missed = error(cells[(cells["family"] == "sbm") & (cells["mu"] >= TELLING_MU)])
    claim = f"mean absolute error on SBM at μ ≥ {TELLING_MU} with blocks of {size}"
    yield near(claim, 0, missed, allowed)
    claim = "SBM block size with which this run meets the values"
    yield same(claim, text["block_size"], choice("block_size", size, missed))

    optimiser = choice("optimiser", evidence.settings["optimiser"], error(cells))
    yield same("optimiser with which this run meets the values", text["optimiser"], optimiser)


def stability_claims(evidence: Evidence) -> Iterator[Claim]:
    facts = evidence.paper.facts
    degree, mu, last = (facts["recovery"][key] for key in ("avg_degree", "mu", "last_tau_index"))
    mus = facts["protocol"]["benchmarks"]["mus"]
    shown = f"method == 'RW' and avg_degree == {degree} and mu in {mus}"
    curves, similarity = evidence.curves.query(shown), evidence.similarity.query(shown)
    for family in facts["protocol"]["benchmarks"]["families"]:
        early = curves.query(f"family == '{family}' and mu == {mu} and tau_index <= {last}")
        claim = f"RW on {family.upper()} at μ = {mu}, lowest mean EC up to τ index {last}"
        yield near(claim, 1, early["ec_mean"].min(), evidence.tolerances["value_error"])
        by_mu = similarity[similarity["family"] == family].groupby("mu")["ec"].mean()
        fall = by_mu.iloc[0] - by_mu.iloc[-1] if len(by_mu) > 1 else None
        claim = f"RW on {family.upper()}, fall of mean EC between scales from least to greatest μ"
        yield above(claim, 0, fall)
    peaks = curves.groupby(["family", "mu"])["ec_mean"].max().groupby("family").mean()
    lead = peaks["sbm"] - peaks["lfr"] if len(peaks) == 2 else None
    yield above("RW's peak mean EC, SBM minus LFR", 0, lead)


def inertia_claims(evidence: Evidence) -> Iterator[Claim]:
    stated, tolerances = evidence.paper.facts["inertia_gain"], evidence.tolerances
    lfr = evidence.gains.query("family == 'lfr' and reference == 'RW'")
    gains = lfr.query("inertia > 0").dropna(subset="gain_published").fillna({"gain": 0})
    low, high = stated["range"]
    claim = "mean relative gain in best EC on LFR, where the paper's RW is imperfect"
    yield between(claim, low, high, gains["gain"].mean(), tolerances["gain"])

    cells = evidence.published_cells.query("family == 'lfr'")
    mu = evidence.paper.facts["recovery"]["mu"]
    clearest = cells.query(f"method == 'RW' and mu == {mu}")["ec_best"].min()
    yield near(f"lowest best EC of RW on LFR at μ = {mu}", 1, clearest, tolerances["rounding"])

    by_inertia = lfr.merge(cells[["avg_degree", "mu", "method"]]).groupby("inertia")["ec_best"]
    late = by_inertia.mean().loc[SATURATED_INERTIA:]
    spread = late.max() - late.min() if len(late) > 1 else None
    claim = f"gains level off; range of mean best EC over inertia ≥ {SATURATED_INERTIA}"
    yield near(claim, 0, spread, tolerances["mean_error"])

    labelled, plotted = (stated["last_panel"][f"{key}_degree"] for key in ("labelled", "plotted"))
    claim = f"⟨k⟩ at which our gains are nearest the paper's panel for ⟨k⟩ = {labelled}"
    yield same(claim, labelled, _degree_nearest_panel(gains, labelled, plotted))
    # The gains at the two degrees are alike enough for our own noise to hide the slip.
    theirs = gains.pivot(index=["mu", "inertia"], columns="avg_degree", values="gain_published")
    theirs = theirs.reindex(columns=[labelled, plotted])
    claim = f"that panel's largest gap to the gains of the paper's own values for ⟨k⟩ = {labelled}"
    yield near(claim, 0, (theirs[labelled] - theirs[plotted]).abs().max(), tolerances["gain"])


def _degree_nearest_panel(gains: pd.DataFrame, labelled: float, plotted: float) -> float | None:
    if not {labelled, plotted} <= set(gains["avg_degree"]):
        return None
    by_degree = gains.set_index(["avg_degree", "mu", "inertia"]).sort_index()
    panel = by_degree.loc[plotted, "gain_published"]
    return min((labelled, plotted), key=lambda k: (by_degree.loc[k, "gain"] - panel).abs().mean())


def comparison_claims(evidence: Evidence) -> Iterator[Claim]:
    """The paper's words, as leads computed alike from its values and from ours."""
    cells, tolerances = evidence.published_cells, evidence.tolerances
    for family, method in (("sbm", "RW"), ("lfr", "RW"), ("lfr", None)):
        rows = cells[cells["family"] == family]
        published, ours = (
            lead_over_baselines(rows, column, method).mean()
            for column in ("ec_published", "ec_best")
        )
        contender = method or "the best inertia"
        claim = f"mean lead of {contender} over the best baseline on {family.upper()}"
        yield near(claim, published, ours, tolerances["mean_error"])
    level = (lead_over_baselines(cells) >= -tolerances["rounding"]).mean()
    yield above("share of settings where an energy method matches every baseline", 0.5, level)
