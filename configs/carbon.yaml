# What if carbon had a price? A vehicle emits one unit of carbon for each unit of its way.
name: carbon
title: A price on carbon
instances:
  - generate: {depots: 10, retailers: 100, count: 8}
model:
  terms:
    carbon: {route: "length * trips", price: [0, 1, 2, 4, 8]}
algorithms:
  - {name: eea, decoder: optimal_split, generations: 1000000, time_limit: 1 cpu}
  - {name: lns, time_limit: 1 cpu}
tables:
  - rows: [terms.carbon.price]
    columns:
      - {title: eea, where: {algorithm: eea}}
      - {title: lns, where: {algorithm: lns}}
      - {title: carbon of lns, value: terms.carbon, where: {algorithm: lns}}
      - {title: depots of lns, value: open_depots, where: {algorithm: lns}}
