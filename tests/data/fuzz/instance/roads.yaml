model: {vehicle_capacity: 50, holding_cost: 1, shortage_cost: 9, lead_time_demand: {min: 1, max: 7}}
csv: {encoding: cp949, decimal: comma, columns: {id: [a, b]}}
depots: [{id: D, lat: 37.5, lon: 127, opening_cost: 1}]
retailers: [{id: A, lat: -3, lon: 179, demand: 5}, {id: B, lat: 90, lon: -180, demand: 7}]
distances: [[0, 1, 2], 3 0 4.5, [5, 6, 0]]
