# The instances are not part of clrip; docs/lns.md says where to get them. Name their folder with
#   clrip run configs/pessoa.yaml --set 'files=FOLDER/*-H*.vrp'
name: pessoa
title: The mixed fleets of Pessoa, Sadykov and Uchoa (2018)
seed: 1
replicates: 1
instances:
  - files: pessoa/*.vrp
best_known: best_known.csv
algorithms:
  - {name: lns, time_limit: 60 cpu}
tables:
  - name: pessoa-mean
    title: Over all instances
    rows: [algorithm]
    columns:
      - {title: runs, statistic: count}
      - {title: mean gap %, value: gap}
  - rows: [instance, algorithm]
