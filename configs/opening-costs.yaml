# Do the verdicts on claims 5 to 8 depend on the opening costs, which the paper does not give?
# Each claim is judged with depots a fifth as dear as assumed, as assumed, and four times as dear.
# opening-costs-parameters.yaml does the same for claims 1 to 4.
name: opening-costs
title: Claims 5 to 8 under other opening costs
seed: 1
replicates: 1
model:
  - &printed {vehicle_capacity: 300, dispatch_cost: 30, distance_cost: 1.0,
              order_cost_in_quantity: false}
  - {<<: *printed, vehicle_capacity: 400, dispatch_cost: 40, distance_cost: 1.4}
  - {<<: *printed, vehicle_capacity: 500, dispatch_cost: 50, distance_cost: 1.8}
instances:
  - generate:
      depots: [5, 10, 30]
      retailers: 100
      count: 12
      opening_cost: [{min: 120, max: 200}, {min: 600, max: 1000}, {min: 2400, max: 4000}]
algorithms:
  - {name: eea}
  - {name: hm}
tables:
  - rows: [opening_cost.min, depots]
    where: {vehicle_capacity: 300}
    columns:
      - {title: EEA cost, where: {algorithm: eea}}
      - {title: EEA open, value: open_depots, where: {algorithm: eea}}
      - {title: HM cost, where: {algorithm: hm}}
claims:
  - text: 5. EEA is cheaper than HM, at 100 retailers
    <<: &pair {better: {algorithm: eea}, than: {algorithm: hm}, at_every: depots,
               where: {vehicle_capacity: 300}, separately_for: opening_cost.min}
  - {<<: *pair, text: "6. EEA is faster than HM, at 100 retailers", value: cpu_seconds}
  - text: 7. More candidates lower the cost and open more depots
    separately_for: opening_cost.min
    all:
      - {falls: depots, where: &first {algorithm: eea, vehicle_capacity: 300}}
      - {rises: depots, value: open_depots, where: *first}
  - text: 8. Larger vehicles lower the cost
    separately_for: opening_cost.min
    falls: vehicle_capacity
    where: {algorithm: eea, depots: 10}
