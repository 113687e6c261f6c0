# docs/cluster.md explains this profile.
executor: slurm
# A plain command line would be expanded twice, which breaks paths.
slurm-pass-command-as-script: true
slurm-logdir: logs/slurm

jobs: 100
cores: 8
local-cores: 2
retries: 2
keep-going: true
latency-wait: 60
default-resources:
  mem_mb: 2000 * attempt
  runtime: 20 * attempt

# Compute nodes may not be able to write to the home folder, where caches go by default.
shared-fs-usage: [input-output, persistence, software-deployment, sources, storage-local-copies]
precommand: export XDG_CACHE_HOME="$(pwd)/.snakemake/cache"
