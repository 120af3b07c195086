instances: [generate: {depots: 2, retailers: 3, count: 3}]
algorithms:
  - {name: eea, decoder: [greedy, optimal_split], grid: {min: 4, max: 9, type: integer},
     mutation_rate: {min: 1e-3, max: 0.5, scale: log}}
tune: {runs: 20, test_instances: 1, seed: 2, defaults: {grid: 5}}
