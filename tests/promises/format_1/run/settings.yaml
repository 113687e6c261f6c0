# The settings with which release 1.0.0 wrote results/.
restarts: 2
inertia: [10]
baselines: [Markov-RW]
store_r: [ring]
ring: {cliques: 3, clique_size: 3, inertia: [1]}
benchmarks:
  nodes: 100
  avg_degrees: [10]
  mus: [0.1]
  realizations: 2
  block_size: 25
  lfr: {max_degree: 20, max_community: 40}
figures: {dpi: 40, formats: [pdf, png]}
networks:
  towns:
    file: towns.csv
    labels: {file: regions.csv}
    coordinates: {file: places.csv}
    methods: [Markov-RW, RW-10]
