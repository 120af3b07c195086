# How well lns and exact do with three products, at the paper's volume of demand and at three times
# that.
name: bounds-products
title: lns and exact with three products
seed: 1
instances:
  - generate: {depots: 5, retailers: 30, demand: &demands [{min: 70, max: 200}, {min: 200, max: 600}]}
  - generate: {depots: 10, retailers: 100, demand: *demands}
model:
  safety_stock: [route, retailer]
  products:
    rice: {}
    milk: {size: 0.4, holding_cost: 2, shortage_cost: 9, min_fill_rate: 0.99}
    soap: {size: 1.5, holding_cost: 0.3}
algorithms:
  - {name: lns, time_limit: 2 cpu}
  - {name: exact, time_limit: 60 cpu}
tables:
  - rows: [retailers, demand.max, safety_stock]
    columns:
      - {title: exact, where: {algorithm: exact}}
      - {title: its bound, value: lower_bound, where: {algorithm: exact}}
      - {title: seconds, value: cpu_seconds, where: {algorithm: exact}}
      - {title: lns, where: {algorithm: lns}}
