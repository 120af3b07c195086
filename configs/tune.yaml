# EEA's three rates on the paper's levels. The full grid is 125 configurations, or 2500 runs on the
# 20 training instances; the race gets a fifth of that. The runs are short, to keep this quick.
name: tune
title: Tuning EEA's rates
seed: 1
replicates: 2
instances:
  - generate: {depots: 10, retailers: 60, count: 30}
algorithms:
  - name: eea
    generations: 300
    heuristic_rate: [0.1, 0.3, 0.5, 0.7, 0.9]
    crossover_rate: [0.1, 0.3, 0.5, 0.7, 0.9]
    mutation_rate: [0.01, 0.05, 0.1, 0.2, 0.3]
tune: {runs: 500, test_instances: 10}
