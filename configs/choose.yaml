# The example of docs/grids.md.
name: choose
instances: {generate: {depots: 10, retailers: 60, count: 500}}
until_decided: {margin: 1}
algorithms:
  - name: eea
    generations: 1000
    heuristic_rate: [0.1, 0.3, 0.9]
    crossover_rate: [0.1, 0.3, 0.9]
    mutation_rate: [0.01, 0.05, 0.2, 0.5]
    neighborhood: [3, 7]
