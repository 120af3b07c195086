# How soon does lns settle under carbon and pooling? For the time of an iteration, run it with
#   --set 'algorithms=[{name: lns, iterations: 200000}]'
# and again with --set terms=none too.
name: terms
seed: 7
instances:
  - generate: {depots: 10, retailers: 100, count: 6}
model:
  terms:
    carbon: {route: "length * trips", price: 0.5}
    pooling: {depot: "1.65 * sqrt(sum((0.3 * demand)^2))", price: 0.5}
algorithms:
  - {name: lns, time_limit: [2 cpu, 60 cpu]}
