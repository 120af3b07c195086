# Table 6 asks which one vehicle is best. This asks what a planner would: which of the five to buy,
# and whether several together do better than any one. Every plan is a proven optimum, so the
# answer does not depend on a heuristic. The instances are those of Table 6.
name: fleet
title: Table 6's five vehicles, singly and mixed
seed: 1
model:
  order_cost_in_quantity: false  # Equation (14) as printed
  fleet:
    - &v300 {v300: {vehicle_capacity: 300, dispatch_cost: 30, distance_cost: 1.0}}
    - &v350 {v350: {vehicle_capacity: 350, dispatch_cost: 35, distance_cost: 1.2}}
    - &v400 {v400: {vehicle_capacity: 400, dispatch_cost: 40, distance_cost: 1.4}}
    - &v450 {v450: {vehicle_capacity: 450, dispatch_cost: 45, distance_cost: 1.6}}
    - &v500 {v500: {vehicle_capacity: 500, dispatch_cost: 50, distance_cost: 1.8}}
    - {<<: [*v300, *v500]}
    - {<<: [*v300, *v350, *v400, *v450, *v500]}
instances:
  - generate: {depots: 10, retailers: 100, count: 10}
algorithms:
  - {name: exact, time_limit: 120}
brief: true
tables:
  - rows: [fleet]
    columns:
      - {title: cost}
      - {title: routes, value: routes}
      - {title: above its bound %, value: bound_gap}
claims:
  - text: The smallest vehicle alone is cheaper than the largest alone
    better: {fleet: v300}
    than: {fleet: v500}
    margin: 1
  - text: All five together are cheaper than the smallest alone
    better: {fleet: "v300, v350, v400, v450, v500"}
    than: {fleet: v300}
    margin: 1
