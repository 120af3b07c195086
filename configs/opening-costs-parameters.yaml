# Do the verdicts on claims 1 to 4 depend on the opening costs? See opening-costs.yaml.
name: opening-costs-parameters
title: Claims 1 to 4 under other opening costs
seed: 1
replicates: 1
model: {order_cost_in_quantity: false}
instances:
  - generate:
      depots: 10
      retailers: 100
      count: 12
      opening_cost: [{min: 120, max: 200}, {min: 600, max: 1000}, {min: 2400, max: 4000}]
algorithms:
  - {name: eea}
  - {name: eea, heuristic_rate: [0.1, 0.9]}
  - {name: eea, crossover_rate: [0.1, 0.9]}
  - {name: eea, mutation_rate: [0.01, 0.2]}
  - {name: eea, neighborhood: 5}
claims:
  - text: 1. A heuristic rate of 0.3 is best
    best: {heuristic_rate: 0.3}
    where: {crossover_rate: 0.3, mutation_rate: 0.05, neighborhood: 3}
    separately_for: opening_cost.min
  - text: 2. A crossover rate of 0.3 is best
    best: {crossover_rate: 0.3}
    where: {heuristic_rate: 0.3, mutation_rate: 0.05, neighborhood: 3}
    separately_for: opening_cost.min
  - text: 3. A mutation rate of 0.05 is best
    best: {mutation_rate: 0.05}
    where: {heuristic_rate: 0.3, crossover_rate: 0.3, neighborhood: 3}
    separately_for: opening_cost.min
  - text: 4. A 3x3 neighbourhood is best, and fastest
    separately_for: opening_cost.min
    all:
      - best: {neighborhood: 3}
        where: &rates {heuristic_rate: 0.3, crossover_rate: 0.3, mutation_rate: 0.05}
      - {best: {neighborhood: 3}, value: cpu_seconds, where: *rates}
