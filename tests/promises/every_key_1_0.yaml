# Every config key that release 1.0.0 documents, but `network` and `openflights.source`. Frozen.
seed: 1
restarts: 2
inertia: [0, 10]
baselines: [Markov-Diff, Markov-RW, MultiLouvain]
null_model: erdos_renyi
linearised: false
optimiser: leiden
moves: neighbours
steps: [1, 2]
store_r: [benchmarks, extensions, flights, networks, ring, toy]
ring: {cliques: 4, clique_size: 4, inertia: [0.5]}
benchmarks:
  families: [lfr, sbm]
  nodes: 100
  avg_degrees: [10]
  mus: [0.1]
  realizations: 1
  block_size: 25
  lfr: {max_degree: 20, degree_exponent: 2.5, min_community: 12, max_community: 40, size_exponent: 2}
openflights: {required: false, timeout: 5, retries: 0}
figures:
  dpi: 50
  formats: [pdf, png, svg]
  map: {method: RW, tau_index: 3}
reproduction:
  mean_error: 0.1
  value_error: 0.1
  share_within: 0.1
  rounding: 0.1
  clusters: 2
  modularity: 0.1
  ring_ec: 0.1
  gain: 0.1
  silhouette: 0.1
network_methods: [Markov-RW, RW-10]
networks:
  short: towns.csv
  by_attribute:
    file: towns.csv
    labels: {attribute: region}
  towns:
    file: towns.csv
    read:
      format: edgelist
      weight: weight
      source: source
      target: 2
      header: true
      delimiter: ","
      decimal: "."
      encoding: utf-8
      repeated: max
    labels: {file: regions.csv, column: region}
    coordinates: {file: places.csv}
    methods: [Diff]
    seed: 2
    restarts: 1
    null_model: configuration
    linearised: true
    optimiser: moves_only
    moves: any
    steps: [3]
extensions:
  realizations: 1
  experiments:
    dynamics: {every_dynamics_at: [0]}
    dynamics_erdos_renyi: {every_dynamics_at: [0]}
    blocks_of_20: {benchmarks: {block_size: 20}}
    mine:
      methods: [RW]
      every_dynamics_at: [1]
      benchmarks: {families: [sbm], avg_degrees: [8], mus: [0.2], block_size: 50}
      seed: 3
      restarts: 1
      null_model: configuration
      linearised: false
      optimiser: louvain
      moves: auto
      steps: [1]
