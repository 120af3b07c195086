# More runs of pinned.csv. They reach the savings start, the regions and the auction. The test makes
# the instances.
model:
  - {objective: distance, route_capacity: 6000}
  - {objective: distance, route_capacity: 6000, max_routes: 75}
instances:
  - files: large/*.yaml
algorithms:
  - {name: lns, iterations: 30000}
exclude:
  - {depots: 60, max_routes: 75}
