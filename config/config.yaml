# The full study, and the default of every key. README.md in this folder explains them.
seed: 0
restarts: 10
inertia: [0, 1, 2, 3, 4, 5, 10, 20, 50, 100, 200, 500, 750, 1000, 2000, 5000]
baselines: [Markov-Diff, Markov-RW, MultiLouvain]
null_model: configuration
linearised: false
optimiser: louvain
moves: auto
steps: [0, 1, 2, 3, 5, 8]
store_r: [toy, ring]

ring:
  cliques: 30
  clique_size: 5
  inertia: [0, 0.1, 0.5, 1, 10]

benchmarks:
  families: [lfr, sbm]
  nodes: 1000
  avg_degrees: [10, 15, 20]
  mus: [0.05, 0.1, 0.2, 0.4, 0.5, 0.6]
  realizations: 10
  block_size: 50
  lfr:
    max_degree: 50
    degree_exponent: 2
    size_exponent: 3
    min_community: 10
    max_community: 100

openflights:
  source: https://raw.githubusercontent.com/jpatokal/openflights/e3bc6dedbcceb8b7b74248a00dcd6207254da6bd/data/
  required: false
  timeout: 30
  retries: 3

figures:
  dpi: 300
  formats: [pdf, png]
  map:
    method: RW-10
    tau_index: 12

# How far a result may lie from the paper's and still count as reproduced.
reproduction:
  mean_error: 0.02 # of EC, averaged over many values
  value_error: 0.05 # of one EC value, which moves with the graphs drawn
  share_within: 0.88 # of the published EC values, that must lie within value_error
  rounding: 0.005 # of a value that the paper prints to two decimals
  clusters: 1
  modularity: 0.01
  ring_ec: 0.04 # one cluster more or fewer moves it by 1/30
  gain: 0.05 # the paper gives it to the nearest 10%
  silhouette: 0.02

networks: {}
network_methods: [Markov-Diff, Markov-RW, MultiLouvain, RW, RW-2, RW-10, RW-100, RW-inf, Diff-10, Diff-inf]
engine: auto
choose: auto

# The target `labelled` also needs a `folder` here.
labelled:
  pygenstability_nodes: 1000

# The target `extensions`. An experiment is compared with `default`, which has the study's settings.
extensions:
  realizations: 3
  experiments:
    default: {}
    dynamics: {every_dynamics_at: [0, 10], restarts: 3}
    dynamics_erdos_renyi: {every_dynamics_at: [0, 10], restarts: 3, null_model: erdos_renyi}
    linearised: {methods: [RW, RW-10], linearised: true, benchmarks: {avg_degrees: [10]}}
    blocks_of_20:
      methods: [Markov-RW, MultiLouvain, RW, RW-10]
      benchmarks: {families: [sbm], block_size: 20}
    moves_only: {methods: [Markov-RW, RW, RW-10], optimiser: moves_only, benchmarks: {avg_degrees: [10]}}
    leiden: {methods: [Markov-RW, RW, RW-10], optimiser: leiden, benchmarks: {avg_degrees: [10]}}
