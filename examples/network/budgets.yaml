name: budgets
title: What a larger budget for depots saves
instances:
  - files: korea.yaml
model:
  budget: [1000, 1200, 2200, 3000]
algorithms:
  - name: exact
tables:
  - rows: [budget]
    columns:
      - {title: cost}
      - {title: depots, value: sites}
