# A wholesaler's week in South Korea. The places are real; demands, costs and roads are made up.
name: korea
depots: depots.csv
retailers: retailers.csv
model:
  vehicle_capacity: 500      # cases on a truck
  route_capacity: 2000       # cases a week on one route
  dispatch_cost: 90          # a trip
  distance_cost: 1.1         # a kilometre
  order_cost: 20
  holding_cost: 0.4          # a case for a week
  shortage_cost: 3           # a case short
  lead_time_demand: {distribution: normal, mean: 40, sd: 15}
