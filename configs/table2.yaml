# Section 4.2: each rate is varied with the other at its default.
name: table2
title: "Table 2: crossover and mutation rates"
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
  - {name: eea, crossover_rate: [0.1, 0.3, 0.5, 0.7, 0.9]}
  - {name: eea, mutation_rate: [0.01, 0.05, 0.1, 0.2, 0.3]}
tables:
  - name: table2-crossover
    title: "Table 2, left half: crossover rate"
    rows: [crossover_rate]
    where: {mutation_rate: 0.05}
    columns: &columns
      - {title: cost, statistic: best}
      - {title: optimum, value: reference, block: 2}
      - {title: gap %, value: gap, statistic: best, block: 2}
      - {title: time, value: cpu_seconds}
      - {title: paper cost, published: cost, block: 2}
      - {title: paper time, published: time, block: 2}
    published:
      - {crossover_rate: 0.1, cost: 34585.14, time: 63.83}
      - {crossover_rate: 0.3, cost: 32068.77, time: 64.81}
      - {crossover_rate: 0.5, cost: 33814.08, time: 65.02}
      - {crossover_rate: 0.7, cost: 34077.33, time: 65.44}
      - {crossover_rate: 0.9, cost: 34933.22, time: 64.75}
  - name: table2-mutation
    title: "Table 2, right half: mutation rate"
    rows: [mutation_rate]
    where: {crossover_rate: 0.3}
    columns: *columns
    published:
      - {mutation_rate: 0.01, cost: 34217.48, time: 64.14}
      - {mutation_rate: 0.05, cost: 32068.77, time: 64.81}
      - {mutation_rate: 0.1, cost: 34246.83, time: 64.55}
      - {mutation_rate: 0.2, cost: 34438.65, time: 64.59}
      - {mutation_rate: 0.3, cost: 34687.19, time: 64.64}
# 'reported' follows from the published rows, in per cent. The margin is below every difference
# in cost that the paper reports.
claims:
  - text: 2. A crossover rate of 0.3 is best (Table 2)
    best: {crossover_rate: 0.3}
    where: {mutation_rate: 0.05}
    reported: [7.3, 5.2, 5.9, 8.2]
    margin: 2
  - text: 3. A mutation rate of 0.05 is best (Table 2)
    best: {mutation_rate: 0.05}
    where: {crossover_rate: 0.3}
    reported: [6.3, 6.4, 6.9, 7.5]
    margin: 2
