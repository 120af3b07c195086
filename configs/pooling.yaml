# A depot holds safety stock too. Its retailers' demands vary independently, each by 30%, so that
# stock grows only with the root of their number, and fewer depots need less of it.
name: pooling
title: Stock that is pooled at the depots
instances:
  - generate: {depots: 10, retailers: 100, count: 5}
model:
  constants: {z: 1.65}
  terms:
    pooling: {depot: "z * sqrt(sum((0.3 * demand)^2))", price: [0, 0.5, 1, 2, 4]}
algorithms:
  - {name: lns, iterations: 60000}
tables:
  - rows: [terms.pooling.price]
    columns:
      - {title: cost}
      - {title: stock at depots, value: terms.pooling}
      - {title: depots, value: open_depots}
