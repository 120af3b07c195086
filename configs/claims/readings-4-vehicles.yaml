# Claim 8 under each reading; see readings-1-parameters.yaml.
title: Claim 8 under each reading
part_of: Song and Lee's claims under each reading of their paper
source: paper
brief: true
seed: 1
model:
  - &printed {vehicle_capacity: 300, dispatch_cost: 30, distance_cost: 1.0,
              order_cost_in_quantity: false}
  - {<<: *printed, vehicle_capacity: 350, dispatch_cost: 35, distance_cost: 1.2}
  - {<<: *printed, vehicle_capacity: 400, dispatch_cost: 40, distance_cost: 1.4}
  - {<<: *printed, vehicle_capacity: 450, dispatch_cost: 45, distance_cost: 1.6}
  - {<<: *printed, vehicle_capacity: 500, dispatch_cost: 50, distance_cost: 1.8}
instances:
  - generate:
      depots: 10
      retailers: 100
      count: 12
      opening_cost: [{min: 20, max: 40}, {min: 600, max: 1000}]
algorithms:
  - {name: eea, decoder: [greedy, optimal_split]}
claims:
  - name: 8
    text: Larger vehicles lower the cost, even with Table 6's higher f and c
    falls: vehicle_capacity
    reported: 7.7
    margin: 2
    separately_for: [decoder, opening_cost.min]
