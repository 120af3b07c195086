# What does each further point of service cost? Shortages cost nothing here, so the promise alone
# sets the reorder points. The paper's lead-time demand of 5 against loads of 300 would give a fill
# rate near 98% with no stock at all, so this takes a longer lead time.
name: service
title: The cost of a promised fill rate
seed: 1
instances:
  - generate: {depots: 5, retailers: 50, count: 10}
model:
  shortage_cost: 0
  lead_time_demand: {distribution: normal, mean: 40, sd: 15}
  min_fill_rate: [0.95, 0.96, 0.97, 0.98, 0.99, 0.999]
algorithms:
  - {name: exact, time_limit: 60}
brief: true
tables:
  - rows: [min_fill_rate]
    columns:
      - {title: cost}
      - {title: holding, value: cost_holding}
      - {title: fill rate, value: fill_rate}
      - {title: above its bound %, value: bound_gap}
claims:
  - rises: min_fill_rate
