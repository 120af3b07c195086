# Goods that keep only so long. A load lasts quantity / demand periods, so a route needs enough
# demand to sell it in time. The second term only counts the demand whose loads last over 0.4.
name: shelf-life
title: A limit on the age of goods
instances:
  - generate: {depots: 10, retailers: 100, count: 5}
model:
  terms:
    age: {route: "quantity / demand", price: 0, max_each: [none, 0.6, 0.4, 0.3, 0.2]}
    stale: {route: "quantity / demand > 0.4 ? demand : 0", price: 0}
algorithms:
  - {name: lns, iterations: 60000}
tables:
  - rows: [terms.age.max_each]
    columns:
      - {title: cost}
      - {title: routes, value: routes}
      - {title: stale demand, value: terms.stale}
