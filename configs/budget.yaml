# The budget of the paper's title, which its experiments never set. All ten candidates together
# cost about 8000, and the cheapest at most 1000.
name: budget
title: Cost against the budget for opening depots
seed: 1
replicates: 3
optimum: true
model: {budget: [1000, 2000, 3000, 4000, 5000, 6000, 8000]}
instances:
  - generate: {depots: 10, retailers: 100, count: 8}
algorithms:
  - {name: hm}
  - {name: eea}
tables:
  - rows: [budget]
    columns:
      - {title: optimum, value: reference}
      - {title: EEA cost, where: {algorithm: eea}}
      - {title: EEA open, value: open_depots, where: {algorithm: eea}}
      - {title: HM cost, where: {algorithm: hm}}
      - {title: HM open, value: open_depots, where: {algorithm: hm}}
