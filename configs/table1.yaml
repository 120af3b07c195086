# Section 4.2: how much of the first population the heuristic should build.
name: table1
title: "Table 1: share of heuristic individuals"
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
  - {name: eea, heuristic_rate: [0.1, 0.3, 0.5, 0.7, 0.9]}
tables:
  - rows: [heuristic_rate]
    columns:
      - {title: cost, statistic: best}
      - {title: optimum, value: reference}
      - {title: gap %, value: gap, statistic: best}
      - {title: time, value: cpu_seconds}
      - {title: paper cost, published: cost}
      - {title: paper time, published: time}
    published:
      - {heuristic_rate: 0.1, cost: 35687.97, time: 64.89}
      - {heuristic_rate: 0.3, cost: 32068.77, time: 64.81}
      - {heuristic_rate: 0.5, cost: 33814.08, time: 64.34}
      - {heuristic_rate: 0.7, cost: 34132.22, time: 64.78}
      - {heuristic_rate: 0.9, cost: 34496.57, time: 64.69}
claims:
  - {text: 1. A heuristic rate of 0.3 is best, best: {heuristic_rate: 0.3}}
