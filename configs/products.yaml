# What do joint trips save against a network for each product? A product has the same demands alone
# as beside the others, so the first three rows add up to three separate networks.
name: products
title: Three products, alone and on joint trips
seed: 1
instances:
  - generate: {depots: 5, retailers: 30, count: 10}
model:
  products:
    - &rice {rice: {}}
    - &milk {milk: {size: 0.4, holding_cost: 2, shortage_cost: 9, min_fill_rate: 0.99}}
    - &soap {soap: {size: 1.5, holding_cost: 0.3}}
    - {<<: [*rice, *milk, *soap]}
algorithms:
  - {name: lns}
brief: true
tables:
  - rows: [products]
    columns:
      - {title: cost}
      - {title: opening, value: cost_opening}
      - {title: transport, value: cost_transport}
