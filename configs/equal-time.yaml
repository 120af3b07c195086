# Every heuristic gets one second, beside the proven optimum. hm ends far sooner.
name: equal-time
title: The heuristics at equal time
seed: 1
replicates: 2
optimum: true
instances:
  - generate: {depots: 10, retailers: [20, 60, 100], count: 3}
algorithms:
  - {name: hm, time_limit: 1}
  - {name: eea, time_limit: 1, generations: 1e12}
  - {name: eea, time_limit: 1, generations: 1e12, decoder: optimal_split, label: eea-split}
  - {name: lns, time_limit: 1}
tables:
  - rows: [algorithm, retailers]
    columns:
      - {title: mean gap %, value: gap}
      - {title: worst gap %, value: gap, statistic: worst}
      - {title: seconds, value: wall_seconds}
