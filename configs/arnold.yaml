# The instances are not part of clrip; docs/lns.md says where to get them. Name their folder with
#   clrip run configs/arnold.yaml --set 'files=FOLDER/*.vrp'
name: arnold
title: The very large instances of Arnold, Gendreau and Sörensen (2019)
seed: 1
replicates: 1
instances:
  - files: arnold/*.vrp
best_known: best_known.csv
algorithms:
  - {name: lns, time_limit: 75 cpu}
tables:
  - rows: [instance, algorithm]
    columns:
      - {title: routes, value: routes}
      - {title: gap %, value: gap}
      - {title: iterations, value: evaluations}
