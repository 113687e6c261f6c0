# The files and parameters of users' networks.

from mesoscale.formats import folders
from mesoscale.formats.files import sha256
from mesoscale.pipeline.experiments import network_request
from mesoscale.pipeline.locations import NETWORKS_FOLDER

NETWORK_FOLDER = "results/networks/{network}"
NETWORK_GRAPH = f"{names.NETWORK_PREFIX}{{network}}"


def network_outputs(wildcards):
    networks = SETTINGS["networks"]
    files = ["report.html", "communities.csv", str(folders.NETWORK), str(folders.FINDINGS)]
    return expand(f"{NETWORK_FOLDER}/{{file}}", network=networks, file=files)


def command_stamp(wildcards):
    """As an input, reruns a rule whose files `mesoscale FILE` or `Scan.write` has replaced."""
    stamp = NETWORKS_FOLDER / wildcards.network / folders.STAMP
    return [str(stamp)] if stamp.exists() else []


def network_experiment(wildcards):
    return EXPERIMENTS[NETWORK_GRAPH.format(network=wildcards.network)]


def network_shards(wildcards):
    return planned_shards(NETWORK_GRAPH.format(network=wildcards.network))


def network_entry(*keys):
    return lambda wildcards: {
        key: value for key, value in SETTINGS["networks"][wildcards.network].items() if key in keys
    }


def network_checksums(*keys):
    """A user's files count by content: a touch reruns nothing, and an older copy does."""

    def checksums(wildcards):
        values = network_entry(*keys)(wildcards).values()
        paths = [value.get("file") if isinstance(value, dict) else value for value in values]
        return [file_checksum(path) for path in paths if path and compat.is_main_process(workflow)]

    return checksums


file_checksum = cache(sha256)


def network_choice(wildcards):
    request = network_request(SETTINGS, wildcards.network, EXPERIMENTS)
    return {key: value for key, value in vars(request).items() if key != "settings"}


def network_settings(wildcards):
    experiment = network_experiment(wildcards)
    return settings_that_matter(experiment.settings, experiment.methods)


def network_size(wildcards):
    return graph_size(NETWORK_GRAPH.format(network=wildcards.network))


def network_threads(wildcards):
    return sizing.sparse_threads(network_size(wildcards))


def network_memory(wildcards, attempt, threads):
    experiment = network_experiment(wildcards)
    partitions = sum(experiment.settings.scale_count(parse_method(m)) for m in experiment.methods)
    return sizing.choice_memory_mb(network_size(wildcards), partitions, threads, attempt)


def network_minutes(wildcards, attempt):
    return sizing.choice_minutes(network_size(wildcards), attempt)
