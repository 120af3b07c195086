# Mostly choices without an order.
instances: {generate: {depots: 5, retailers: 30, count: 30}}
algorithms:
  name: ga
  max_evaluations: 5000
  depot_crossover: [two_point, one_point, uniform, group]
  depot_mutation: [swap, reassign, nearest, relocate]
  order_crossover: [rank_ox, ox, pmx, cycle]
  order_mutation: [swap, inversion, insertion, scramble]
  mutation_rate: {min: 0.01, max: 1, scale: log}
  population: {min: 5, max: 300, scale: log, type: integer}
tune: {runs: 300}
