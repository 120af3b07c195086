# Claims 1 to 4 under each reading of the paper: either decoder, and cheap or dear depots.
# The other readings-*.yaml files do the same for claims 5 to 8, and all fill one grid.
title: Claims 1 to 4 under each reading
part_of: Song and Lee's claims under each reading of their paper
notes:
  - In the grid of readings, opening costs are drawn from 20 to 40, which fits the depots that the
    paper opens, or from 600 to 1000, which fits its costs of EEA. "As run" is equal generations, and
    "equal time" stops each setting when the quicker one ends. Each cell rests on 12 instances with one
    run each, so it can miss a difference of 1% or 2% that the table of claims finds.
source: paper
brief: true
seed: 1
model: {order_cost_in_quantity: false}
instances:
  - generate:
      depots: 10
      retailers: 100
      count: 12
      opening_cost: [{min: 20, max: 40}, {min: 600, max: 1000}]
algorithms:
  - &eea {name: eea, decoder: [greedy, optimal_split]}
  - {<<: *eea, heuristic_rate: [0.1, 0.5, 0.7, 0.9]}
  - {<<: *eea, crossover_rate: [0.1, 0.5, 0.7, 0.9]}
  - {<<: *eea, mutation_rate: [0.01, 0.1, 0.2, 0.3]}
  - {<<: *eea, neighborhood: [5, 7]}
claims:
  - name: 1
    text: A heuristic rate of 0.3 is best
    best: {heuristic_rate: 0.3}
    where: {crossover_rate: 0.3, mutation_rate: 0.05, neighborhood: 3}
    reported: [10.1, 5.2, 6.0, 7.0]
    margin: 2
    separately_for: &readings [decoder, opening_cost.min]
  - name: 2
    text: A crossover rate of 0.3 is best
    best: {crossover_rate: 0.3}
    where: {heuristic_rate: 0.3, mutation_rate: 0.05, neighborhood: 3}
    reported: [7.3, 5.2, 5.9, 8.2]
    margin: 2
    separately_for: *readings
  - name: 3
    text: A mutation rate of 0.05 is best
    best: {mutation_rate: 0.05}
    where: {heuristic_rate: 0.3, crossover_rate: 0.3, neighborhood: 3}
    reported: [6.3, 6.4, 6.9, 7.5]
    margin: 2
    separately_for: *readings
  - name: 4
    text: A 3x3 neighbourhood is best, and fastest
    separately_for: *readings
    all:
      - best: {neighborhood: 3}
        where: &rates {heuristic_rate: 0.3, crossover_rate: 0.3, mutation_rate: 0.05}
        reported: [8.3, 9.1]
        margin: 2
      - {best: {neighborhood: 3}, value: cpu_seconds, where: *rates, reported: [64.3, 82.2]}
