# What is a local search worth to EEA, at equal time? Routes have a few stops, or about twenty.
title: EEA with and without a local search
instances:
  - generate: {depots: 10, retailers: 100, count: 8}
model:
  - {vehicle_capacity: 900, route_capacity: 3000}
  - {vehicle_capacity: 3000, route_capacity: 12000}
algorithms:
  - {name: eea, label: eea-split, decoder: optimal_split, generations: 1e12, time_limit: 1 cpu}
  - {name: eea, label: memetic, decoder: optimal_split, local_search: descent, generations: 1e12, time_limit: 1 cpu}
  - {name: lns, time_limit: 1 cpu}
