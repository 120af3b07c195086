# The instances are not part of clrip; docs/lns.md says where to get them. Name their folder with
#   clrip run configs/akca.yaml --set 'files=FOLDER/r*'
name: akca
title: The location-routing instances of Akca, Berger and Ralphs
seed: 1
replicates: 1
instances:
  - files: akca/r*
best_known: best_known.csv
algorithms:
  - {name: lns, time_limit: 10}
tables:
  - name: akca-mean
    title: Over all instances
    rows: [algorithm]
    columns:
      - {title: runs, statistic: count}
      - {title: mean gap %, value: gap}
      - {title: gap of best %, value: gap, statistic: best}
  - rows: [instance, algorithm]
