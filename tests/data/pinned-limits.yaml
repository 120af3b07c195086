# More runs of pinned.csv. They reach counts that bind, a promise, own stocks and products.
model:
  - fleet: {van: {vehicle_capacity: 200, dispatch_cost: 5, route_capacity: 900}, truck: {count: 1}}
    max_routes: 9
  - {min_fill_rate: 0.999, safety_stock: retailer}
instances:
  - files: capacities.yaml
  - files: products.yaml
algorithms:
  - {name: lns, iterations: 1500}
  - {name: exact, start_effort: 0}
