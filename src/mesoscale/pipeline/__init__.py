"""What a run consists of: settings, experiments, files and jobs. Nothing here imports Snakemake."""
