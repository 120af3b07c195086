# Larger vehicles cost more a trip and a unit of distance. The paper gives no size; 10x100 is assumed.
name: table6
title: "Table 6: vehicle capacity"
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
model:
  - &printed {vehicle_capacity: 300, dispatch_cost: 30, distance_cost: 1.0,
              order_cost_in_quantity: false}  # Equation (14) as printed
  - {<<: *printed, vehicle_capacity: 350, dispatch_cost: 35, distance_cost: 1.2}
  - {<<: *printed, vehicle_capacity: 400, dispatch_cost: 40, distance_cost: 1.4}
  - {<<: *printed, vehicle_capacity: 450, dispatch_cost: 45, distance_cost: 1.6}
  - {<<: *printed, vehicle_capacity: 500, dispatch_cost: 50, distance_cost: 1.8}
instances:
  - generate: {depots: 10, retailers: 100}
algorithms:
  - {name: eea}
tables:
  - rows: [vehicle_capacity, dispatch_cost, distance_cost]
    columns:
      - {title: cost, statistic: best}
      - {title: optimum, value: reference, block: 2}
      - {title: gap %, value: gap, statistic: best, block: 2}
      - {title: paper cost, published: cost, block: 2}
    published:
      - {vehicle_capacity: 300, dispatch_cost: 30, distance_cost: 1.0, cost: 33065.01}
      - {vehicle_capacity: 350, dispatch_cost: 35, distance_cost: 1.2, cost: 32048.95}
      - {vehicle_capacity: 400, dispatch_cost: 40, distance_cost: 1.4, cost: 31897.05}
      - {vehicle_capacity: 450, dispatch_cost: 45, distance_cost: 1.6, cost: 30746.09}
      - {vehicle_capacity: 500, dispatch_cost: 50, distance_cost: 1.8, cost: 30525.74}
# 'reported' follows from the published rows, in per cent. The margin is below every difference
# in cost that the paper reports.
claims:
  - text: 8. Larger vehicles lower the cost, even with Table 6's higher f and c
    falls: vehicle_capacity
    reported: 7.7
    margin: 2
