# The config keys and values that release 1.1.0 added to those of every_key_1_0.yaml. Frozen.
engine: sparse
choose: map_equation
clusters: 2
network_methods: [RW-inf, Diff-inf]
labelled: {folder: known, pygenstability_nodes: 0}
networks:
  towns: towns.csv
  camps:
    file: camps.csv
    read: {negative: signed}
    engine: auto
    choose: auto
    clusters: 4
  dropped:
    file: camps.csv
    read: {negative: drop}
    engine: dense
  packed:
    file: both.zip
    read: {negative: absolute, part: camps.csv}
