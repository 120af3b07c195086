# The instances are not part of clrip; docs/lns.md says where to get them. Name their folder with
#   clrip run configs/bounds-lrp.yaml --set 'files=FOLDER/coord[25]0-*.dat'
name: bounds-lrp
title: exact on public location-routing instances
instances:
  - files: prins/coord[25]0-*.dat
best_known: best_known.csv
algorithms:
  - {name: exact, time_limit: 60}
tables:
  - rows: [instance]
    columns:
      - {title: best known, value: reference}
      - {title: cost}
      - {title: lower bound, value: lower_bound}
      - {title: above bound %, value: bound_gap}
      - {title: seconds, value: wall_seconds}
