# The space that the tuner was developed on.
instances: {generate: {depots: 5, retailers: 30, count: 30}}
algorithms:
  name: eea
  generations: 1000000
  max_evaluations: 20000
  heuristic_rate: {min: 0, max: 1}
  crossover_rate: {min: 0, max: 1}
  mutation_rate: {min: 0.001, max: 1, scale: log}
  grid: {min: 3, max: 20, type: integer}
  steps_per_generation: {min: 1, max: 100, scale: log, type: integer}
tune: {runs: 300}
