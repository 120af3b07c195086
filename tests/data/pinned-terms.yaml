# Pinned runs under terms. Their formulas use every function that a standard library would round in its own way.
model:
  - terms: &priced
      carbon: {route: "length ^ 1.1 * trips * exp(-quantity / 900)", price: 0.4}
      pooling: {depot: "sqrt(sum(demand ^ 2)) + 20 * log(1 + stops)", price: 0.5}
  - vehicle_capacity: 900
    terms: *priced
  - max_route_length: 400
    fleet: {diesel: {co2: 1}, electric: {co2: 0.2, dispatch_cost: 60}}
    terms:
      carbon: {route: "co2 * length * trips", price: 0, max_total: 2500}
      age: {route: "quantity / demand", price: 0, max_each: 0.5}
instances:
  - generate: {depots: 4, retailers: 24}
algorithms:
  - {name: hm, split: true}
  - {name: eea, generations: 10, heuristic_rate: 0.05, decoder: optimal_split}
  - {name: lns, iterations: 1500}
exclude:
  - {algorithm: [hm, eea], max_route_length: 400}
