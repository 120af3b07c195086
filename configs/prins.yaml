# The instances are not part of clrip; docs/lns.md says where to get them. Name their folder with
#   clrip run configs/prins.yaml --set 'files=FOLDER/*.dat'
name: prins
title: The location-routing instances of Prins, Prodhon and Wolfler Calvo (2006)
seed: 1
replicates: 1
instances:
  - files: prins/*.dat
best_known: best_known.csv
algorithms:
  - {name: lns, time_limit: 30}
tables:
  - rows: [instance]
  - name: prins-mean
    title: Over all instances
    rows: [algorithm]
    columns:
      - {title: runs, statistic: count}
      - {title: mean gap %, value: gap}
      - {title: gap of best %, value: gap, statistic: best}
