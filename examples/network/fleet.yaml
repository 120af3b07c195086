# The wholesaler of korea.xlsx, with vans and trucks. Demands and costs are for a week.
name: korea
sites: korea.xlsx
distances: korea.xlsx#Roads
model:
  order_cost: 20
  holding_cost: 0.4          # a case for a week
  shortage_cost: 3           # a case short
  lead_time_demand: {distribution: normal, mean: 40, sd: 15}
  route_capacity: 2000       # cases a week on one route
  max_route_length: 450      # kilometres in a driver's day
  fleet:
    van:   {vehicle_capacity: 200, dispatch_cost: 30, distance_cost: 0.6, max_route_length: 250}
    truck: {vehicle_capacity: 500, dispatch_cost: 90, distance_cost: 1.1}
