# The runs of pinned.csv. They reach both distributions, Q below its cap, a budget, both decoders,
# every ranking kernel, instances with and without a distance matrix, and great circles.
model:
  - {budget: 2500}
  - {vehicle_capacity: 900, order_cost_in_quantity: false, lead_time_demand: {distribution: normal}}
instances:
  - generate: {depots: 6, retailers: 45}
  - generate: {depots: 8, retailers: 420, coordinates: {distribution: clustered}}
  - files: earth.yaml
algorithms:
  - {name: hm}
  - {name: eea, generations: 40, heuristic_rate: 0.05}
  - {name: eea, generations: 1, heuristic_rate: 0.05, neighborhood: 5, decoder: optimal_split}
  - {name: lns, iterations: 1500}
  - {name: hm, split: true, restarts: 3}
  - {name: sea, generations: 40, heuristic_rate: 0.05}
  - {name: ga, generations: 100, heuristic_rate: 0.05}
