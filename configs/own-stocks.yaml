# How much does the paper's shared stock understate the cost? Each instance is solved with one
# safety stock for a route, and with one for each retailer: under the paper's lead-time demand, and
# under a larger one.
name: own-stocks
title: A stock for each route against one for each retailer
seed: 1
instances:
  - generate: {depots: 5, retailers: 50, count: 10}
model:
  lead_time_demand: {max: [10, 100]}
  safety_stock: [route, retailer]
algorithms:
  - {name: exact, time_limit: 60}
brief: true
tables:
  - rows: [lead_time_demand.max]
    columns:
      - {title: shared, where: {safety_stock: route}}
      - {title: own, where: {safety_stock: retailer}}
      - {title: above its bound %, value: bound_gap, statistic: worst}
claims:
  - better: {safety_stock: route}
    than: {safety_stock: retailer}
    at_every: [lead_time_demand.max]
