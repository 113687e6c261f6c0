# The settings of this run. Give a copy to --configfile to repeat it.
baselines: [Markov-RW]
benchmarks:
  avg_degrees: [10]
  block_size: 25
  families: [sbm]
  lfr: {degree_exponent: 2, max_community: 100, max_degree: 50, min_community: 10, size_exponent: 3}
  mus: [0.1]
  nodes: 100
  realizations: 2
choose: auto
engine: auto
extensions:
  experiments:
    blocks_of_20:
      benchmarks:
        block_size: 20
        families: [sbm]
      methods: [Markov-RW, MultiLouvain, RW, RW-10]
    default: {}
    dynamics:
      every_dynamics_at: [0, 10]
      restarts: 3
    dynamics_erdos_renyi:
      every_dynamics_at: [0, 10]
      null_model: erdos_renyi
      restarts: 3
    leiden:
      benchmarks:
        avg_degrees: [10]
      methods: [Markov-RW, RW, RW-10]
      optimiser: leiden
    linearised:
      benchmarks:
        avg_degrees: [10]
      linearised: true
      methods: [RW, RW-10]
    moves_only:
      benchmarks:
        avg_degrees: [10]
      methods: [Markov-RW, RW, RW-10]
      optimiser: moves_only
  realizations: 3
figures:
  dpi: 40
  formats: [png]
  map: {method: RW-10, tau_index: 12}
inertia: [10]
labelled: {pygenstability_nodes: 1000}
linearised: false
moves: auto
network_methods: [Diff-10, Diff-inf, Markov-Diff, Markov-RW, MultiLouvain, RW, RW-10, RW-100, RW-2, RW-inf]
networks:
  camps:
    file: camps.csv
    read: {negative: signed}
  series:
    file: series.csv
    methods: [Diff-inf, RW-inf]
    read: {negative: signed}
  towns:
    engine: sparse
    file: towns.csv
    labels: {file: regions.csv}
    methods: [Markov-RW, RW-inf]
null_model: configuration
openflights: {required: false, retries: 3, source: no such folder, timeout: 30}
optimiser: louvain
reproduction: {clusters: 1, gain: 0.05, mean_error: 0.02, modularity: 0.01, ring_ec: 0.04, rounding: 0.005,
  share_within: 0.88, silhouette: 0.02, value_error: 0.05}
restarts: 2
ring:
  clique_size: 5
  cliques: 30
  inertia: [0, 0.1, 0.5, 1, 10]
seed: 0
steps: [0, 1, 2, 3, 5, 8]
store_r: []
