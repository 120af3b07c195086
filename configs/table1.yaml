# Section 4.2: how much of the first population the heuristic should build.
name: table1
title: "Table 1: share of heuristic individuals"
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
  - {name: eea, heuristic_rate: [0.1, 0.3, 0.5, 0.7, 0.9]}
tables:
  - rows: [heuristic_rate]
    columns:
      - {title: cost, statistic: best}
      - {title: optimum, value: reference, block: 2}
      - {title: gap %, value: gap, statistic: best, block: 2}
      - {title: time, value: cpu_seconds}
      - {title: paper cost, published: cost, block: 2}
      - {title: paper time, published: time, block: 2}
    published:
      - {heuristic_rate: 0.1, cost: 35687.97, time: 64.89}
      - {heuristic_rate: 0.3, cost: 32068.77, time: 64.81}
      - {heuristic_rate: 0.5, cost: 33814.08, time: 64.34}
      - {heuristic_rate: 0.7, cost: 34132.22, time: 64.78}
      - {heuristic_rate: 0.9, cost: 34496.57, time: 64.69}
# 'reported' follows from the published rows, in per cent. The margin is below every difference
# in cost that the paper reports.
claims:
  - text: 1. A heuristic rate of 0.3 is best (Table 1)
    best: {heuristic_rate: 0.3}
    reported: [10.1, 5.2, 6.0, 7.0]
    margin: 2
