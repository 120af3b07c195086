# Section 4.2: neighbourhoods of 3x3, 5x5 and 7x7 cells.
name: table3
title: "Table 3: neighbourhood size"
notes:
  - Columns headed "paper" are Song and Lee's figures, from instances that they did not publish and
    a 2.13 GHz PC. Compare the trends, not the digits. Costs are the best of the replicates, and
    times their mean in CPU seconds. Gaps are to the proven optimum.
  - Deciding the claims takes many instances, which 'clrip reproduce --claims' runs.
seed: 1
replicates: 5
optimum: true
model: {order_cost_in_quantity: false}  # Equation (14) as printed
instances:
  - generate: {depots: 10, retailers: 100}
algorithms:
  - {name: eea, neighborhood: [3, 5, 7]}
tables:
  - rows: [neighborhood]
    columns:
      - {title: cost, statistic: best}
      - {title: optimum, value: reference}
      - {title: gap %, value: gap, statistic: best}
      - {title: time, value: cpu_seconds}
      - {title: paper cost, published: cost}
      - {title: paper time, published: time}
    published:
      - {neighborhood: 3, cost: 32068.77, time: 64.81}
      - {neighborhood: 5, cost: 34961.40, time: 181.63}
      - {neighborhood: 7, cost: 35270.54, time: 363.86}
claims:
  - text: 4. A 3x3 neighbourhood is best, and fastest
    all:
      - {best: {neighborhood: 3}}
      - {best: {neighborhood: 3}, value: cpu_seconds}
