# The runs of pinned.csv. They reach both distributions, Q below its cap, a budget, both decoders,
# every ranking kernel, instances with and without a distance matrix, great circles, both objectives,
# depot capacities, a fleet, a limit on length and a depot rule.
model:
  - {budget: 2500}
  - {vehicle_capacity: 900, order_cost_in_quantity: false, lead_time_demand: {distribution: normal}}
  - {objective: distance, route_capacity: 1500}
  - max_route_length: 400
    min_open_depots: 3
    fleet: {van: {vehicle_capacity: 200, dispatch_cost: 5, distance_cost: 0.5, route_capacity: 900}, truck: {}}
instances:
  - generate: {depots: 6, retailers: 45}
  - generate: {depots: 8, retailers: 420, coordinates: {distribution: clustered}}
  - files: earth.yaml
  - files: capacities.yaml
algorithms:
  - {name: hm}
  - {name: eea, generations: 40, heuristic_rate: 0.05}
  - {name: eea, generations: 1, heuristic_rate: 0.05, neighborhood: 5, decoder: optimal_split}
  - {name: lns, iterations: 1500}
  - {name: hm, split: true, restarts: 3}
  - {name: sea, generations: 40, heuristic_rate: 0.05}
  - {name: ga, generations: 100, heuristic_rate: 0.05}
  - {name: exact, start_effort: [0, 150]}
exclude:
  - {algorithm: [hm, eea, sea, ga], instance: capacities}
  - {algorithm: [hm, eea, sea, ga], max_route_length: 400}
  - {algorithm: exact, retailers: [45, 420]}
  - {algorithm: exact, instance: earth}
  - {max_route_length: 400, instance: earth}
  - {max_route_length: 400, retailers: 420}
  - {objective: distance, instance: earth}
  - {objective: distance, retailers: 420}
