# The counts bind: the plans use every vehicle of both fleets.
name: bounds-counts
title: exact with counts that bind
seed: 1
instances:
  - generate: {depots: 10, retailers: 100, count: 2}
model:
  fleet:
    - {large: {vehicle_capacity: 400, count: 10}, small: {vehicle_capacity: 250, count: 20}}
    - {large: {vehicle_capacity: 400, count: 6}, small: {vehicle_capacity: 250, count: 12}}
algorithms:
  - {name: exact, time_limit: 60 cpu}
tables:
  - rows: [fleet.large.count, instance]
    columns:
      - {title: cost}
      - {title: routes, value: routes}
      - {title: above its bound %, value: bound_gap}
      - {title: seconds, value: cpu_seconds}
