# As opening-costs-sizes.yaml, for Table 6, which has other vehicles.
title: Distance from the paper's Table 6, by opening cost
part_of: Song and Lee's claims under each reading of their paper
notes:
  - A distance from the paper is the mean, over the rows of its table, of how many per cent our figure
    lies from its figure. Ours is the best of five runs, averaged over four instances.
source: paper
brief: true
seed: 1
replicates: 5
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
      count: 4
      opening_cost: [{min: 20, max: 40}, {min: 150, max: 250}, {min: 300, max: 500},
                     {min: 600, max: 1000}]
algorithms:
  - {name: eea}
tables:
  - rows: [opening_cost.min, opening_cost.max]
    columns:
      - {title: cost %, statistic: best, distance_from: cost}
    published_by: vehicle_capacity
    published:
      - {vehicle_capacity: 300, cost: 33065.01}
      - {vehicle_capacity: 350, cost: 32048.95}
      - {vehicle_capacity: 400, cost: 31897.05}
      - {vehicle_capacity: 450, cost: 30746.09}
      - {vehicle_capacity: 500, cost: 30525.74}
