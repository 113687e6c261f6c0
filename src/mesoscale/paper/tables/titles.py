"""What readers see for the names in the tables."""

TOY_TITLES = {
    "sbm_symmetric": "Symmetric SBM",
    "sbm_asymmetric": "Asymmetric SBM",
    "erdos_renyi": "Erdős–Rényi graph",
}


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
