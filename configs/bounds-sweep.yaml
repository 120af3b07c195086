# Looks for values of the paper's keys at which exact's bound is weak. For the bound after a minute,
# add --set 'time_limit=60 cpu'.
name: bounds-sweep
title: The bound of exact, across the model's keys
instances:
  - generate: {depots: 10, retailers: 100, seed: 77}
  - generate: {depots: 20, retailers: 100, seed: 78, coordinates: {distribution: clustered}, demand: {min: 5, max: 800}}
model:
  - {vehicle_capacity: [500, 800, 1200, 2000]}
  - {vehicle_capacity: 100000, route_capacity: 4000}
  - {vehicle_capacity: 600, route_capacity: 1000000}
  - {holding_cost: 5, shortage_cost: [0.1, 20]}
  - {holding_cost: 40, shortage_cost: 400}
  - {vehicle_capacity: 900, route_capacity: 4000, shortage_cost: [0.02, 200]}
  - {vehicle_capacity: 1500, dispatch_cost: 0.5, order_cost: 0}
  - {vehicle_capacity: 2500, order_cost: 400, order_cost_in_quantity: [true, false]}
  - {vehicle_capacity: 1500, distance_cost: [0.1, 8]}
  - {vehicle_capacity: 900, lead_time_demand: {max: 400}}
  - {vehicle_capacity: 900, budget_share: 0.1}
algorithms:
  - {name: exact, time_limit: 5 cpu}
