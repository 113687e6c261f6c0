# The tables and figures of each part of the study.

from mesoscale.dynamics.names import is_energy_method

TABLES = {
    "toy": ["toy", "toy_similarity", "toy_clusters"],
    "ring": ["ring", "ring_similarity", "ring_clusters"],
    "benchmarks": [
        "scores",
        "method_comparison",
        "stability_similarity",
        "stability_curves",
        "inertia_gain",
    ],
    "flights": ["flights", "flights_ranking", "flights_clusters"],
}
FIGURES = {
    "toy": ["fig1_toy"],
    "ring": ["fig5_ring"],
    "benchmarks": ["fig2_stability", "fig3_inertia", "fig4_comparison", "agreement"],
    "flights": ["fig6_silhouette", "fig7_map"],
}
OFFLINE_FIGURES = FIGURES["toy"] + FIGURES["ring"] + FIGURES["benchmarks"]
PROVENANCE = ["results/provenance.json", "results/config.yaml"]
# Only these bear on a verdict, so a figure setting leaves the table of verdicts alone.
JUDGED_SETTINGS = {
    key: SETTINGS[key]
    for key in (
        *("restarts", "inertia", "baselines", "null_model", "linearised", "optimiser", "moves"),
        *("ring", "benchmarks", "reproduction"),
    )
}


def caption_file(name):
    return str(ROOT / "workflow/report" / f"{name}.rst")


def captioned(path, category):
    """An output that `snakemake --report` shows, with the caption file of its name."""
    return report(path, caption=caption_file(Path(path).stem), category=category)


def figure_paths(name):
    return [f"results/figures/{name}.{suffix}" for suffix in SETTINGS["figures"]["formats"]]


def figure_files(name, category="Figures"):
    return [captioned(path, category) for path in figure_paths(name)]


def preview_file(name):
    """The copy that a page embeds, whatever formats and resolution are configured."""
    return f"results/previews/{name}.png"


def part_outputs(part):
    """Only the flights part is behind a function, so no other waits for the download."""
    files = [f"results/tables/{name}.csv" for name in TABLES[part]]
    files += [path for name in FIGURES[part] for path in figure_paths(name)]
    return [*PROVENANCE, *([flights_files(*files)] if part == "flights" else files)]


def study_outputs():
    parts = [output for part in TABLES for output in part_outputs(part)]
    return [*dict.fromkeys(parts), "results/tables/reproduction.csv", "results/report.html"]
