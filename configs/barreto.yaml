# The instances are not part of clrip; docs/lns.md says where to get them. Name their folder with
#   clrip run configs/barreto.yaml --set 'files=FOLDER/*.dat'
name: barreto
title: The location-routing instances of Barreto (2004)
seed: 1
replicates: 1
instances:
  - files: barreto/*.dat
best_known: best_known.csv
algorithms:
  - {name: lns, time_limit: 30}
tables:
  - name: barreto-mean
    title: Over all instances
    rows: [algorithm]
    columns:
      - {title: runs, statistic: count}
      - {title: mean gap %, value: gap}
      - {title: gap of best %, value: gap, statistic: best}
  - rows: [instance, algorithm]
