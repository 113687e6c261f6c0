"""Store R at the τ indices that the outputs name."""

from pathlib import Path
from typing import TYPE_CHECKING

from mesoscale.core.errors import MesoscaleError
from mesoscale.core.memory import require_dense_memory
from mesoscale.core.methods import Method
from mesoscale.core.settings import DEFAULT_STEPS, SweepSettings
from mesoscale.engines.dense.engine import objectives
from mesoscale.engines.interface import Job
from mesoscale.formats.stored.networks import load_network
from mesoscale.pipeline.job import logged
from mesoscale.pipeline.names import parse_r_dynamics
from mesoscale.pipeline.stored_r import save_r

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with logged(snakemake.log[0]):
    dynamics, null_model, linearised = parse_r_dynamics(snakemake.wildcards.dynamics)
    method = Method(dynamics, float(snakemake.wildcards.inertia))
    steps = snakemake.params.steps or DEFAULT_STEPS
    settings = SweepSettings(null_model=null_model, linearised=linearised, steps=steps)
    paths = {int(Path(path).stem.removeprefix("tau")): path for path in snakemake.output.matrices}
    if max(paths) >= (count := settings.scale_count(method)):
        raise MesoscaleError(f"{dynamics.name} has τ indices 0 to {count - 1}, not {max(paths)}.")
    network = load_network(snakemake.input.graph)
    require_dense_memory(network.size)
    job = Job(network, settings, indices=lambda _: paths)
    for _, index, objective in objectives(job, [method]):
        save_r(paths[index], objective)
