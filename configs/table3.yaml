# Section 4.2: neighbourhoods of 3x3, 5x5 and 7x7 cells.
name: table3
title: "Table 3: neighbourhood size"
part_of: Song and Lee's Tables 1 to 6, reproduced
notes:
  - The verdicts hold for one reading of the paper. 'clrip reproduce --claims' tries the others.
  - Claims 1-4 ask whether the paper's tuning on one instance carries over to others.
  - Our costs are the best of the replicates, and our times their mean CPU time. The paper's are from
    instances that it does not publish, in seconds on a 2.13 GHz PC. Compare trends, not digits.
  - The paper gives no opening costs. Ours, 600 to 1000, fit its Table 4 but not its Table 5.
source: paper
brief: true
samples_for_claims: 10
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
      - {title: optimum, value: reference, block: 2}
      - {title: gap %, value: gap, statistic: best, block: 2}
      - {title: time, value: cpu_seconds}
      - {title: paper cost, published: cost, block: 2}
      - {title: paper time, published: time, block: 2}
    published:
      - {neighborhood: 3, cost: 32068.77, time: 64.81}
      - {neighborhood: 5, cost: 34961.40, time: 181.63}
      - {neighborhood: 7, cost: 35270.54, time: 363.86}
# 'reported' follows from the published rows, in per cent. The margin is below every difference
# in cost that the paper reports.
claims:
  - text: 4. A 3x3 neighbourhood is best, and fastest (Table 3)
    all:
      - {best: {neighborhood: 3}, reported: [8.3, 9.1], margin: 2}
      - {best: {neighborhood: 3}, value: cpu_seconds, reported: [64.3, 82.2]}
