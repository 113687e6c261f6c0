# `mkdocs serve` shows the manual, and `mkdocs build` writes it to build/site.
site_name: mesoscale
site_description: A study of communities at every scale, as a Snakemake workflow and a library
site_dir: build/site
strict: true
use_directory_urls: false
exclude_docs: /tools/
hooks: [docs/tools/site_hooks.py]
watch: [README.md, CONTRIBUTING.md, config]
extra_css: [site.css]

theme:
  name: readthedocs
  highlightjs: false # it would load from another host
  navigation_depth: 2

markdown_extensions:
  - codehilite: {guess_lang: false, noclasses: true}
  - toc: {permalink: true}

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Overview: index.md
  - Start:
      - install.md
      - method.md
  - The study:
      - study.md
      - workflow.md
      - settings.md
      - cluster.md
  - Your networks:
      - tutorial.md
      - command.md
      - python.md
      - formats.md
      - levels.md
      - outputs.md
      - signed.md
      - comparison.md
      - performance.md
  - The code:
      - architecture.md
      - contributing.md
