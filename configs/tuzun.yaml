# The instances are not part of clrip; docs/lns.md says where to get them. Name their folder with
#   clrip run configs/tuzun.yaml --set 'files=FOLDER/*.dat'
name: tuzun
title: The location-routing instances of Tuzun and Burke (1999)
seed: 1
replicates: 3
instances:
  - files: tuzun/*.dat
best_known: best_known.csv
algorithms:
  - {name: lns, time_limit: 30}
tables:
  - rows: [instance]
  - name: tuzun-mean
    title: Over all instances
    rows: [algorithm]
    columns:
      - {title: runs, statistic: count}
      - {title: mean gap %, value: gap}
      - {title: gap of best %, value: gap, statistic: best}
