# The instances are not part of clrip; docs/lns.md says where to get them. Name their folder with
#   clrip run configs/uchoa.yaml --set 'files=FOLDER/*.vrp'
name: uchoa
title: The X instances of vehicle routing, by Uchoa and others (2017)
seed: 1
replicates: 1
instances:
  - files: uchoa/*.vrp
best_known: best_known.csv
algorithms:
  - {name: lns, time_limit: 20}
tables:
  - name: uchoa-mean
    title: Over all instances
    rows: [algorithm]
    columns:
      - {title: runs, statistic: count}
      - {title: mean gap %, value: gap}
      - {title: gap of best %, value: gap, statistic: best}
  - rows: [instance, algorithm]
