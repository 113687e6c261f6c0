R_MATRIX = "results/r_matrices/{graph}/{dynamics}/inertia{inertia}/tau{index}.npy"
R_FACTS = R_MATRIX.replace(".npy", ".json")
R_VARIANTS = r"(?:\+erdos_renyi)?(?:\+linearised)?"
CONTINUOUS = [name for name, dynamics in DYNAMICS.items() if not dynamics.discrete]


ruleorder: r_matrix_series > r_matrix


rule r_matrix:
    """R of any graph, dynamics, inertia and τ index."""
    input:
        graph="results/graphs/{graph}.npz",
    output:
        matrices=[R_MATRIX],
        facts=[R_FACTS],
    log:
        "logs/r_matrices/{graph}/{dynamics}/inertia{inertia}_tau{index}.log",
    wildcard_constraints:
        dynamics=f"(?:{'|'.join(DYNAMICS)}){R_VARIANTS}",
        inertia=names.NUMBER,
        index=r"\d+",
    group:
        "matrices"
    conda:
        ENVIRONMENT
    threads: graph_threads
    resources:
        mem_mb=matrix_memory,
        runtime=matrix_minutes,
    params:
        steps=matrix_steps,
        code=code("sweep/r_matrix"),
    script:
        "../../scripts/sweep/r_matrix.py"


rule r_matrix_series:
    """R at all τ indices in one job, for graphs too small to be worth a job each."""
    input:
        graph="results/graphs/{graph}.npz",
    output:
        matrices=expand(R_MATRIX, index=range(GRID_SIZE), allow_missing=True),
        facts=expand(R_FACTS, index=range(GRID_SIZE), allow_missing=True),
    log:
        "logs/r_matrices/{graph}/{dynamics}/inertia{inertia}.log",
    wildcard_constraints:
        graph="|".join([*names.TOY_GRAPHS, "ring"]),
        dynamics=f"(?:{'|'.join(CONTINUOUS)}){R_VARIANTS}",
        inertia=names.NUMBER,
    group:
        "small_graphs"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=matrix_memory,
        runtime=matrix_minutes,
    params:
        steps=matrix_steps,
        code=code("sweep/r_matrix"),
    script:
        "../../scripts/sweep/r_matrix.py"
