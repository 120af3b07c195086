model:
  constants: {z: 1.65}
  terms:
    carbon: {route: "co2 * length * trips", price: 0.2, max_total: 9000}
    pooling: {depot: "z * sqrt(sum(sd^2)) + unit_cost * demand", max_each: 900}
  fleet: {van: {co2: 0.2}, truck: {co2: 0.9, vehicle_capacity: 600}}
depots: [{id: D, x: 0, y: 0, opening_cost: 8, unit_cost: 0.1}]
retailers: [{id: A, x: 3, y: 4, demand: 300, sd: 6}, {id: B, x: 9, y: 1, demand: 400, sd: 8}]
