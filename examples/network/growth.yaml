name: growth
title: What moving shops saves once demand has grown by a fifth
instances:
  - files: fleet.yaml
model:
  demand_scale: 1.2
  fleet.truck.count: 12
algorithms:
  - {name: lns, start: today.csv, max_moved: [0, 1, 3, 5, 10, 22]}
brief: true
tables:
  - rows: [max_moved]
    columns:
      - {title: moved, value: metrics.moved}
      - {title: saving, value: metrics.saving}
      - {title: depots, value: sites}
