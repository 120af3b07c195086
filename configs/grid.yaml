# A full factorial grid. The paper varies one rate at a time, which cannot show interactions.
name: grid
title: EEA's three rates in every combination
seed: 1
replicates: 2
instances:
  - generate: {depots: 10, retailers: 60, count: 8}
algorithms:
  - name: eea
    generations: 2000
    heuristic_rate: [0.1, 0.5, 0.9]
    crossover_rate: [0.1, 0.5, 0.9]
    mutation_rate: [0.01, 0.1, 0.3]
