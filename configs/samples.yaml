# exact and lns on the eight sample instances, whose optima were also found independently.
name: samples
title: The sample instances
seed: 1
replicates: 3
instances:
  - files: ../tests/data/instances/*.yaml
best_known: ../tests/data/instances/best.csv
algorithms:
  - {name: exact, time_limit: 60}
  - {name: lns, time_limit: 1}
tables:
  - rows: [instance]
    columns:
      - {title: best known, value: reference}
      - {title: exact gap %, value: gap, statistic: worst, where: {algorithm: exact}}
      - {title: exact seconds, value: wall_seconds, statistic: median, where: {algorithm: exact}}
      - {title: lns mean gap %, value: gap, where: {algorithm: lns}}
      - {title: lns worst gap %, value: gap, statistic: worst, where: {algorithm: lns}}
