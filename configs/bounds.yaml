# How close exact's bound comes to its own solution in a minute. With a vehicle_capacity of 3000, the
# load of a trip is below its cap, and routes are long.
name: bounds
title: exact with large vehicles, and on large instances
model: {vehicle_capacity: [300, 3000]}
instances:
  - generate: {depots: 5, retailers: 30}
  - generate: {depots: 10, retailers: 100}
  - generate: {depots: 50, retailers: 1000}
  - generate: {depots: 100, retailers: 10000}
exclude:
  - {vehicle_capacity: 300, retailers: [30, 100]}
  - {vehicle_capacity: 3000, retailers: [1000, 10000]}
algorithms:
  - {name: exact, time_limit: 60}
tables:
  - rows: [instance, vehicle_capacity]
    columns:
      - {title: cost}
      - {title: lower bound, value: lower_bound}
      - {title: above bound %, value: bound_gap}
      - {title: seconds, value: wall_seconds}
