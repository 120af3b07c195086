# The benchmark set. docs/suite.md describes it. To compare your own algorithm, add its entry at the
# end of `algorithms`. The instances must not change: suite/best.csv has their keys.
name: suite
title: The benchmark set
seed: 1
best_known: suite/best.csv
algorithms:
  - {name: hm, time_limit: 0.01 cpu per retailer}
  - {name: eea, generations: 1e12, time_limit: 0.01 cpu per retailer}
  - {name: eea, label: memetic, decoder: optimal_split, local_search: descent, generations: 1e12,
     time_limit: 0.01 cpu per retailer}
  - {name: lns, time_limit: 0.01 cpu per retailer}
instances:
  - generate: {name: n50a, seed: 101, depots: 6, retailers: 50,
               coordinates: {distribution: clustered, clusters: 5}}
    model: {vehicle_capacity: 150, route_capacity: 3000, holding_cost: 2, shortage_cost: 8, budget: 2700}
  - generate: {name: n50b, seed: 102, depots: 6, retailers: 50,
               demand: &skewed {distribution: lognormal, mean: 400, sd: 300, min: 50, max: 2000},
               opening_cost: {min: 2400, max: 4000}}
    model: {vehicle_capacity: 5000, route_capacity: 4000}
  - generate: {name: n50c, seed: 103, depots: 6, retailers: 50,
               coordinates: {distribution: clustered, clusters: 5, scattered: 0.5},
               demand: *skewed,
               opening_cost: {min: 200, max: 400}}
    model: {vehicle_capacity: 2000, route_capacity: 9000, budget: 400}
  - generate: {name: n75a, seed: 104, depots: 8, retailers: 75}
    model: {vehicle_capacity: 1500, route_capacity: 2400, holding_cost: 2, shortage_cost: 8, budget: 1300}
  - generate: {name: n75b, seed: 105, depots: 8, retailers: 75,
               coordinates: {distribution: clustered, clusters: 6},
               demand: *skewed,
               opening_cost: {min: 2400, max: 4000}}
    model: {vehicle_capacity: 900, route_capacity: 4000, budget: 4000}
  - generate: {name: n75c, seed: 106, depots: 8, retailers: 75,
               coordinates: {distribution: clustered, clusters: 6, scattered: 0.5}, opening_cost: {min: 200, max: 400}}
    model: {vehicle_capacity: 10000, route_capacity: 9000, holding_cost: 2, shortage_cost: 8}
  - generate: {name: n100a, seed: 107, depots: 10, retailers: 100,
               coordinates: {distribution: clustered, clusters: 6}, demand: *skewed}
    model: {vehicle_capacity: 300, route_capacity: 3000, budget: 1400}
  - generate: {name: n100b, seed: 108, depots: 10, retailers: 100,
               opening_cost: {min: 200, max: 400}}
    model: {vehicle_capacity: 2500, route_capacity: 4000, holding_cost: 2, shortage_cost: 8, budget: 1000}
  - generate: {name: n100c, seed: 109, depots: 10, retailers: 100,
               coordinates: {distribution: clustered, clusters: 6, scattered: 0.5},
               opening_cost: {min: 2400, max: 4000}}
    model: {vehicle_capacity: 1000, route_capacity: 9000, holding_cost: 2, shortage_cost: 8}
  - generate: {name: n150a, seed: 110, depots: 12, retailers: 150,
               coordinates: {distribution: clustered, clusters: 7, scattered: 0.5},
               demand: *skewed,
               opening_cost: {min: 200, max: 400}}
    model: {vehicle_capacity: 3000, route_capacity: 2400, budget: 1000}
  - generate: {name: n150b, seed: 111, depots: 12, retailers: 150,
               coordinates: {distribution: clustered, clusters: 7},
               demand: *skewed,
               opening_cost: {min: 2400, max: 4000}}
    model: {vehicle_capacity: 450, route_capacity: 4000, holding_cost: 2, shortage_cost: 8, budget: 4000}
  - generate: {name: n150c, seed: 112, depots: 12, retailers: 150}
    model: {vehicle_capacity: 20000, route_capacity: 9000}
  - generate: {name: n200a, seed: 113, depots: 15, retailers: 200,
               coordinates: {distribution: clustered, clusters: 8},
               demand: *skewed,
               opening_cost: {min: 2400, max: 4000}}
    model: {vehicle_capacity: 300, route_capacity: 3000}
  - generate: {name: n200b, seed: 114, depots: 15, retailers: 200,
               opening_cost: {min: 200, max: 400}}
    model: {vehicle_capacity: 2500, route_capacity: 4000, holding_cost: 2, shortage_cost: 8, budget: 1500}
  - generate: {name: n200c, seed: 115, depots: 15, retailers: 200,
               coordinates: {distribution: clustered, clusters: 8, scattered: 0.5}}
    model: {vehicle_capacity: 1000, route_capacity: 9000, holding_cost: 2, shortage_cost: 8, budget: 1000}
  - generate: {name: n300a, seed: 116, depots: 15, retailers: 300,
               demand: *skewed}
    model: {vehicle_capacity: 3000, route_capacity: 2400}
  - generate: {name: n300b, seed: 117, depots: 15, retailers: 300,
               coordinates: {distribution: clustered, clusters: 9, scattered: 0.5}, opening_cost: {min: 200, max: 400}}
    model: {vehicle_capacity: 450, route_capacity: 4000, holding_cost: 2, shortage_cost: 8, budget: 2900}
  - generate: {name: n300c, seed: 118, depots: 15, retailers: 300,
               coordinates: {distribution: clustered, clusters: 9},
               demand: *skewed,
               opening_cost: {min: 2400, max: 4000}}
    model: {vehicle_capacity: 20000, route_capacity: 9000, budget: 4000}
  - generate: {name: n400a, seed: 119, depots: 20, retailers: 400,
               coordinates: {distribution: clustered, clusters: 10, scattered: 0.5},
               demand: *skewed,
               opening_cost: {min: 2400, max: 4000}}
    model: {vehicle_capacity: 300, route_capacity: 3000}
  - generate: {name: n400b, seed: 120, depots: 20, retailers: 400}
    model: {vehicle_capacity: 2500, route_capacity: 4000, holding_cost: 2, shortage_cost: 8, budget: 1600}
  - generate: {name: n400c, seed: 121, depots: 20, retailers: 400,
               coordinates: {distribution: clustered, clusters: 10},
               demand: *skewed,
               opening_cost: {min: 200, max: 400}}
    model: {vehicle_capacity: 1000, route_capacity: 9000, holding_cost: 2, shortage_cost: 8, budget: 2200}
  - generate: {name: n600a, seed: 122, depots: 20, retailers: 600}
    model: {vehicle_capacity: 3000, route_capacity: 2400, budget: 1700}
  - generate: {name: n600b, seed: 123, depots: 20, retailers: 600,
               coordinates: {distribution: clustered, clusters: 11, scattered: 0.5},
               opening_cost: {min: 200, max: 400}}
    model: {vehicle_capacity: 900, route_capacity: 4000, budget: 3000}
  - generate: {name: n600c, seed: 124, depots: 20, retailers: 600,
               coordinates: {distribution: clustered, clusters: 11},
               demand: *skewed,
               opening_cost: {min: 2400, max: 4000}}
    model: {vehicle_capacity: 10000, route_capacity: 9000, holding_cost: 2, shortage_cost: 8}
  - generate: {name: n800a, seed: 125, depots: 25, retailers: 800,
               coordinates: {distribution: clustered, clusters: 12},
               demand: *skewed,
               opening_cost: {min: 200, max: 400}}
    model: {vehicle_capacity: 150, route_capacity: 3000, holding_cost: 2, shortage_cost: 8}
  - generate: {name: n800b, seed: 126, depots: 25, retailers: 800,
               coordinates: {distribution: clustered, clusters: 12, scattered: 0.5},
               opening_cost: {min: 2400, max: 4000}}
    model: {vehicle_capacity: 5000, route_capacity: 4000, budget: 5100}
  - generate: {name: n800c, seed: 127, depots: 25, retailers: 800}
    model: {vehicle_capacity: 2000, route_capacity: 9000, budget: 1500}
  - generate: {name: n1000a, seed: 128, depots: 25, retailers: 1000,
               coordinates: {distribution: clustered, clusters: 14},
               demand: *skewed,
               opening_cost: {min: 200, max: 400}}
    model: {vehicle_capacity: 1500, route_capacity: 2400, holding_cost: 2, shortage_cost: 8, budget: 2400}
  - generate: {name: n1000b, seed: 129, depots: 25, retailers: 1000,
               coordinates: {distribution: clustered, clusters: 14, scattered: 0.5},
               demand: *skewed,
               opening_cost: {min: 2400, max: 4000}}
    model: {vehicle_capacity: 450, route_capacity: 4000, holding_cost: 2, shortage_cost: 8}
  - generate: {name: n1000c, seed: 130, depots: 25, retailers: 1000}
    model: {vehicle_capacity: 20000, route_capacity: 9000, budget: 2500}
  - generate: {name: n1500a, seed: 131, depots: 30, retailers: 1500,
               coordinates: {distribution: clustered, clusters: 16, scattered: 0.5},
               opening_cost: {min: 200, max: 400}}
    model: {vehicle_capacity: 150, route_capacity: 3000, holding_cost: 2, shortage_cost: 8, budget: 2900}
  - generate: {name: n1500b, seed: 132, depots: 30, retailers: 1500,
               demand: *skewed}
    model: {vehicle_capacity: 5000, route_capacity: 4000, budget: 4900}
  - generate: {name: n1500c, seed: 133, depots: 30, retailers: 1500,
               coordinates: {distribution: clustered, clusters: 16},
               demand: *skewed,
               opening_cost: {min: 2400, max: 4000}}
    model: {vehicle_capacity: 900, route_capacity: 4000}
  - generate: {name: n2000a, seed: 134, depots: 40, retailers: 2000,
               coordinates: {distribution: clustered, clusters: 18, scattered: 0.5},
               opening_cost: {min: 2400, max: 4000}}
    model: {vehicle_capacity: 1500, route_capacity: 2400, holding_cost: 2, shortage_cost: 8, budget: 9200}
  - generate: {name: n2000b, seed: 135, depots: 40, retailers: 2000,
               opening_cost: {min: 200, max: 400}}
    model: {vehicle_capacity: 450, route_capacity: 4000, holding_cost: 2, shortage_cost: 8, budget: 7700}
  - generate: {name: n2000c, seed: 136, depots: 40, retailers: 2000,
               coordinates: {distribution: clustered, clusters: 18}, demand: *skewed}
    model: {vehicle_capacity: 300, route_capacity: 3000}
