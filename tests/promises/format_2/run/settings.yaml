# The settings with which release 1.1.0 wrote results/.
restarts: 2
inertia: [10]
baselines: [Markov-RW]
store_r: []
benchmarks:
  families: [sbm]
  nodes: 100
  avg_degrees: [10]
  mus: [0.1]
  realizations: 2
  block_size: 25
figures: {dpi: 40, formats: [png]}
networks:
  towns:
    file: towns.csv
    labels: {file: regions.csv}
    methods: [Markov-RW, RW-inf]
    engine: sparse
  camps:
    file: camps.csv
    read: {negative: signed}
  series:
    file: series.csv
    read: {negative: signed}
    methods: [RW-inf, Diff-inf]
