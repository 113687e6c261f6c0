$schema: https://json-schema.org/draft/2020-12/schema
description: The settings of mesoscale. config/README.md explains them; config/config.yaml has the defaults.
type: object
additionalProperties: false
properties:
  seed: &seed {type: integer}
  restarts: &count {type: integer, minimum: 1}
  inertia: &inertia {type: array, minItems: 1, items: {type: number, minimum: 0, maximum: 1000000000}}
  baselines: {type: array, items: {enum: [Markov-Diff, Markov-RW, MultiLouvain]}}
  null_model: &null_model {enum: [configuration, erdos_renyi]}
  linearised: &flag {type: boolean}
  optimiser: &optimiser {enum: [louvain, moves_only, leiden]}
  moves: &moves {enum: [auto, neighbours, any]}
  steps: &steps {type: array, minItems: 1, items: {type: integer, minimum: 0}}
  store_r: {type: array, items: {enum: [toy, ring, benchmarks, flights, networks, extensions]}}
  ring:
    type: object
    additionalProperties: false
    properties:
      cliques: {type: integer, minimum: 3}
      clique_size: {type: integer, minimum: 2}
      inertia: *inertia
  benchmarks:
    type: object
    additionalProperties: false
    properties:
      families: &families {type: array, minItems: 1, items: {enum: [lfr, sbm]}}
      nodes: {type: integer, minimum: 4}
      avg_degrees: &avg_degrees {type: array, minItems: 1, items: {type: number, minimum: 1}}
      mus: &mus {type: array, minItems: 1, items: {type: number, minimum: 0, maximum: 1}}
      realizations: *count
      block_size: &block_size {type: integer, minimum: 2}
      lfr:
        type: object
        additionalProperties: false
        properties:
          max_degree: *count
          degree_exponent: {type: number, minimum: 0}
          size_exponent: {type: number, minimum: 0}
          min_community: *count
          max_community: *count
  openflights:
    type: object
    additionalProperties: false
    properties:
      source: &text {type: string, minLength: 1}
      required: *flag
      timeout: {type: number, exclusiveMinimum: 0}
      retries: {type: integer, minimum: 0}
  figures:
    type: object
    additionalProperties: false
    properties:
      dpi: {type: integer, minimum: 20, maximum: 1200}
      formats: {type: array, minItems: 1, items: {enum: [pdf, png, svg]}}
      map:
        type: object
        additionalProperties: false
        properties:
          method: *text
          tau_index: {type: integer, minimum: 0, maximum: 18}
  reproduction:
    type: object
    additionalProperties: false
    properties:
      mean_error: &tolerance {type: number, minimum: 0, maximum: 1}
      value_error: *tolerance
      share_within: *tolerance
      rounding: *tolerance
      clusters: {type: integer, minimum: 0}
      modularity: *tolerance
      ring_ec: *tolerance
      gain: *tolerance
      silhouette: *tolerance
  network:
    description: One file, or one entry as under `networks`.
    type: [string, object]
  network_methods: &methods {type: array, minItems: 1, items: *text}
  engine: &engine {enum: [auto, dense, sparse]}
  choose: &choose {enum: [auto, map_equation]}
  clusters: *count
  networks:
    type: object
    propertyNames: &name {pattern: '^\w[\w.-]{0,59}$'}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [file]
      properties:
        file: *text
        read:
          description: The properties of src/mesoscale/formats/reading/options.schema.json.
          type: object
        labels:
          type: object
          additionalProperties: false
          minProperties: 1
          properties:
            file: *text
            column: {type: [string, integer]}
            attribute: *text
        coordinates:
          type: object
          additionalProperties: false
          properties:
            file: *text
        methods: *methods
        engine: *engine
        choose: *choose
        clusters: *count
        seed: *seed
        restarts: *count
        null_model: *null_model
        linearised: *flag
        optimiser: *optimiser
        moves: *moves
        steps: *steps
  labelled:
    type: object
    additionalProperties: false
    properties:
      folder: *text
      pygenstability_nodes: {type: integer, minimum: 0}
  extensions:
    type: object
    additionalProperties: false
    properties:
      realizations: *count
      experiments:
        type: object
        propertyNames: *name
        additionalProperties:
          type: object
          additionalProperties: false
          properties:
            methods: *methods
            every_dynamics_at: *inertia
            benchmarks:
              type: object
              additionalProperties: false
              properties:
                families: *families
                avg_degrees: *avg_degrees
                mus: *mus
                block_size: *block_size
            seed: *seed
            restarts: *count
            null_model: *null_model
            linearised: *flag
            optimiser: *optimiser
            moves: *moves
            steps: *steps
