"""The page on the reproduction of the paper."""

from collections.abc import Iterator, Mapping

import pandas as pd

from mesoscale.paper.report import statements
from mesoscale.paper.report.model import Notice, Page, Picture, Section, Table, Tile
from mesoscale.paper.reproduction.claims import VERDICTS, value_text
from mesoscale.paper.reproduction.evidence import Evidence
from mesoscale.paper.reproduction.table import ALTERED, REDUCED
from mesoscale.paper.tables.comparison import agreement
from mesoscale.paper.tables.flights import best_scales, silhouette_ranking

TITLE = "Functional mesoscale organization of complex networks"
SUBTITLE = (
    "A reproduction of the paper by A. Ghavasieh, S. Sikdar, M. De Domenico and S. Fortunato. "
    "EC is the element-centric similarity of two partitions, 1 if they are equal. RW is energy "
    "minimisation under a random walk, and RW-x the same with inertia x."
)
CONSEQUENCES = {
    REDUCED: "This run covers only part of the paper's grid, so its verdicts are indicative.",
    ALTERED: "These settings are not the paper's, so a difference may be due to them.",
}
FLIGHTS_CREDIT = "The data are from OpenFlights (openflights.org), under the Open Database License."


def study_page(
    evidence: Evidence,
    verdicts: pd.DataFrame,
    pictures: Mapping[str, Picture],
    provenance: Section,
    flights_notice: str,
) -> Page:
    topics = verdicts["claim"].str.split(": ", n=1, expand=True)
    verdicts = verdicts.assign(topic=topics[0], claim=topics[1])
    notices = list(_departure_notices(verdicts))
    if evidence.flights is None:
        notices.append(Notice("No flights results", flights_notice.splitlines()))
    sections = [
        Section("Agreement", list(statements.on_agreement(evidence)), [pictures["agreement"]]),
        _verdict_section(verdicts),
        *_result_sections(evidence, pictures),
        _flights_section(evidence, pictures, flights_notice),
        provenance,
    ]
    return Page(TITLE, SUBTITLE, sections, notices, list(_tiles(evidence, verdicts)))


def _departure_notices(verdicts: pd.DataFrame) -> Iterator[Notice]:
    for kind, consequence in CONSEQUENCES.items():
        lines = [
            f"{row.claim}: {value_text(row.ours)} (paper: {value_text(row.published)})"
            for row in verdicts[verdicts["topic"] == kind].itertuples()
        ]
        if lines:
            yield Notice(kind, [consequence, *lines])


def _tiles(evidence: Evidence, verdicts: pd.DataFrame) -> Iterator[Tile]:
    claims = verdicts[~verdicts["topic"].isin(list(CONSEQUENCES))]
    for verdict in VERDICTS:
        yield Tile(
            str((claims["verdict"] == verdict).sum()), f"{verdict}, of {len(claims)}", verdict
        )
    within = evidence.tolerances["value_error"]
    best = agreement(evidence.comparison, "ec_best", within)
    if best.cells:
        yield Tile(f"{best.mean_error:.3f}", f"mean error of {best.cells} ECs")
        yield Tile(f"{best.share_within:.1%}", f"of them within {within:g}")


def _verdict_section(verdicts: pd.DataFrame) -> Section:
    how = (
        "A claim is reproduced if our value lies within the tolerance of the published one, and "
        "not run if this run lacks what it needs. The tolerances are the settings under "
        "“reproduction”."
    )
    table = Table("Every claim (tables/reproduction.csv)", verdicts, group_by="topic")
    return Section("Verdicts", [how], tables=[table])


def _result_sections(evidence: Evidence, pictures: Mapping[str, Picture]) -> Iterator[Section]:
    rounding, cliques = evidence.tolerances["rounding"], evidence.settings["ring"]["cliques"]
    ring = best_scales(evidence.ring, "ec").drop(columns="graph")
    tables = {
        "fig4_comparison": [
            Table("Every value, with its mean and 95% interval", evidence.comparison, folded=True)
        ],
        "fig5_ring": [Table("Each method at its best scale", ring, folded=True)],
    }
    for title, figure, found in (
        ("Toy graphs", "fig1_toy", statements.on_toy(evidence.toy)),
        ("Stability", "fig2_stability", statements.on_stability(evidence.curves)),
        ("Inertia", "fig3_inertia", statements.on_inertia(evidence.gains)),
        ("Baselines", "fig4_comparison", statements.on_comparison(evidence.comparison, rounding)),
        ("Ring of cliques", "fig5_ring", statements.on_ring(evidence.ring, cliques)),
    ):
        yield Section(title, list(found), [pictures[figure]], tables.get(figure, []))


def _flights_section(evidence: Evidence, pictures: Mapping[str, Picture], notice: str) -> Section:
    if evidence.flights is None:
        return Section("Flights", notice.splitlines())
    ranking = silhouette_ranking(evidence.flights.scores)
    return Section(
        "Flights",
        [*statements.on_flights(evidence.flights), FLIGHTS_CREDIT],
        [pictures["fig6_silhouette"], pictures["fig7_map"]],
        [Table("Every method's best silhouette", ranking, folded=True, group_by="silhouette")],
    )
