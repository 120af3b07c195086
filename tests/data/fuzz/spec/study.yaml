name: s
title: t
notes: [n]
seed: 3
replicates: 2
optimum: {time_limit: 1}
slurm: {cpus: 2, time: "1:00"}
model: [{budget_share: 0.9}, {vehicle_capacity: 400, metric: euclidean}]
instances:
  - generate: {depots: 2, retailers: [3, 4], count: 2, demand: {distribution: normal, sd: 9, whole: yes}}
  - generate: {depots: 2, retailers: 3, coordinates: {distribution: clustered, clusters: 2, min: -5}}
algorithms:
  - hm
  - {name: eea, label: e, grid: [4, 5]}
  - {name: own, command: [x, "{instance}", "{output}", "{k}"], k: [1, 2], grace: 1}
tables:
  - rows: [retailers]
    where: {grid: 4}
    columns: [{value: gap, statistic: best, improvement_over: {algorithm: hm}}, {published: c}]
    published: [{retailers: 3, c: 1}]
claims:
  - {text: x, better: {algorithm: e}, than: {algorithm: hm}, at_every: retailers}
  - {separately_for: grid, all: [{rises: retailers, where: {algorithm: [e]}}, {best: {grid: 4}}]}
