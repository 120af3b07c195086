# Claim 8 has a condition: in Table 6, a larger vehicle also costs more a trip (f) and a unit of
# distance (c). This judges the optimum, so no algorithm's weakness counts, with and without that.
title: "Claim 8's condition: the optimum with a larger vehicle"
part_of: Song and Lee's claims under each reading of their paper
source: paper
brief: true
seed: 1
optimum: true
model:
  - &printed {vehicle_capacity: 300, dispatch_cost: 30, distance_cost: 1.0,
              order_cost_in_quantity: false}
  - {<<: *printed, vehicle_capacity: 500}
  - {<<: *printed, vehicle_capacity: 500, dispatch_cost: 50, distance_cost: 1.8}
instances:
  - generate: {depots: 10, retailers: 100, count: 12}
algorithms:
  - {name: eea}
tables:
  - rows: [vehicle_capacity, dispatch_cost, distance_cost]
    columns:
      - {title: optimum, value: reference}
      - {title: EEA}
claims:
  - text: 8a. A larger vehicle lowers the optimum, even with Table 6's higher f and c
    better: {vehicle_capacity: 500, dispatch_cost: 50}
    than: {vehicle_capacity: 300}
    value: reference
    margin: 2
  - text: 8b. A larger vehicle lowers the optimum at the same f and c
    better: {vehicle_capacity: 500, dispatch_cost: 30}
    than: {vehicle_capacity: 300}
    value: reference
    margin: 2
