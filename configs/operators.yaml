# EEA's crossovers and mutations, each in place of the paper's, one at a time. docs/algorithms.md
# describes them. Every search may ask for the same number of costs.
name: operators
title: EEA's operators, one at a time
seed: 1
instances:
  - generate: {depots: 10, retailers: 100, count: 20}
algorithms:
  - &paper {name: eea, label: paper, generations: 1e12, max_evaluations: 1e7}
  - {<<: *paper, label: depot crossover, depot_crossover: [one_point, uniform, group]}
  - {<<: *paper, label: depot mutation, depot_mutation: [reassign, nearest, relocate]}
  - {<<: *paper, label: order crossover, order_crossover: [ox, pmx, cycle]}
  - {<<: *paper, label: order mutation, order_mutation: [inversion, insertion, scramble]}
