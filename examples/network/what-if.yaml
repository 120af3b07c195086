name: what-if
title: What more depots would cost
instances:
  - files: fleet.yaml
model:
  min_open_depots: [2, 3, 4, 5]
algorithms:
  - name: exact
tables:
  - rows: [min_open_depots]
    columns:
      - {title: cost}
      - {title: depots, value: sites}
