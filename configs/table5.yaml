# Candidates are added to one fixed set of 100 retailers.
name: table5
title: "Table 5: number of candidate depots"
part_of: Song and Lee's Tables 1 to 6, reproduced
notes:
  - The verdicts hold for one reading of the paper. 'clrip reproduce --claims' tries the others.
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
  - generate: {depots: [5, 10, 15, 20, 25, 30], retailers: 100}
algorithms:
  - {name: eea}
tables:
  - rows: [depots]
    columns:
      - {title: open, value: open_depots, statistic: of_best}
      - {title: sites, value: sites}
      - {title: routes, value: routes, statistic: of_best, block: 2}
      - {title: cost, statistic: best}
      - {title: optimum, value: reference, block: 2}
      - {title: gap %, value: gap, statistic: best, block: 2}
      - {title: time, value: cpu_seconds}
      - {title: paper open, published: open, block: 2}
      - {title: paper cost, published: cost, block: 2}
      - {title: paper time, published: time, block: 2}
      - {title: paper sites, published: sites, block: 2}
    published:
      - {depots: 5, open: 4, sites: 1 2 4 5, cost: 34025.89, time: 40.15}
      - {depots: 10, open: 9, sites: 2 3 4 5 6 7 8 9 10, cost: 32068.77, time: 64.81}
      - {depots: 15, open: 12, sites: 1 3 4 5 6 8 9 10 11 13 14 15, cost: 31859.05, time: 72.94}
      - {depots: 20, open: 15, sites: 2 3 5 7 8 9 10 12 13 14 15 17 18 19 20, cost: 31678.15, time: 85.67}
      - {depots: 25, open: 19, sites: 1 3 4 5 6 8 9 10 12 13 15 17 18 20 21 22 23 24 25, cost: 31154.84, time: 91.63}
      - {depots: 30, open: 23, sites: 1 2 3 5 7 8 9 10 11 12 14 16 17 19 20 21 22 24 25 27 28 29 30, cost: 30456.65, time: 97.89}
# 'reported' follows from the published rows, in per cent. The margin is below every difference
# in cost that the paper reports.
claims:
  - text: 7. More candidates lower the cost and open more depots (Table 5)
    all:  # A trend's size is the change from the first level to the last; for open_depots it is in depots.
      - {falls: depots, reported: 10.5, margin: 2}
      - {rises: depots, value: open_depots, reported: 19}
