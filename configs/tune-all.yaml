# Every parameter of EEA's search. All runs get the same number of evaluations, since a longer run
# would otherwise always win.
name: tune-all
title: Tuning all of EEA's parameters
seed: 1
replicates: 2
instances:
  - generate: {depots: 10, retailers: 60, count: 30}
algorithms:
  - name: eea
    generations: 1e9
    max_evaluations: 30000
    decoder: [greedy, optimal_split]
    heuristic_rate: {min: 0, max: 1}
    crossover_rate: {min: 0, max: 1}
    mutation_rate: {min: 0.001, max: 1, scale: log}
    grid: {min: 3, max: 20}
    neighborhood: {min: 3, max: 9, step: 2}
    steps_per_generation: {min: 1, max: 100, scale: log}
tune: {runs: 1000, test_instances: 10}
