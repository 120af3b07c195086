depots: [{id: D, lat: 37°30'N, lon: 127, opening_cost: 1}, {id: "E, F", lat: 37, lon: 127, opening_cost: 2}]
retailers: [{id: A, lat: 37.2, lon: 127.1, demand: 3}, {id: B, lat: 37.4, lon: 127, demand: 90}]
model:
  max_route_length: 60
  fleet: {7.5t: {}, van: {route_capacity: 5, max_route_length: none, distance_cost: 0.5}}
  force_open: E, F
  min_open_depots: 2
