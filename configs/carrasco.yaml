# The instances are not part of clrip; docs/lns.md says where to get them. Name their folder with
#   clrip run configs/carrasco.yaml --set 'files=FOLDER/*.dat'
name: carrasco
title: The large instances of Carrasco Heine, Demleitner and Matuschke (2022)
seed: 1
replicates: 1
instances:
  - files: carrasco/*.dat
algorithms:
  - {name: lns, time_limit: [2 cpu, 20 cpu, 180 cpu]}
tables:
  - rows: [instance, time_limit]
    columns:
      - {title: cost}
      - {title: depots, value: open_depots}
      - {title: routes, value: routes}
