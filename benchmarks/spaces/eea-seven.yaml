# With a choice that matters most, and values that do not go together.
instances: {generate: {depots: 10, retailers: 60, count: 30}}
algorithms:
  name: eea
  generations: 1000000
  max_evaluations: 5000
  decoder: [greedy, optimal_split]
  heuristic_rate: {min: 0, max: 1}
  crossover_rate: {min: 0, max: 1}
  mutation_rate: {min: 0.001, max: 1, scale: log}
  grid: {min: 3, max: 20, type: integer}
  neighborhood: [3, 5, 7, 9]
  steps_per_generation: {min: 1, max: 100, scale: log, type: integer}
tune: {runs: 300}
