# How close exact gets in a minute, at three times the paper's largest size. The gap is between its
# own solution and its own bound.
name: exact-large
title: exact on 20 depots and 300 retailers
instances:
  - generate: {depots: 20, retailers: 300, count: 3}
algorithms:
  - {name: exact, time_limit: 60}
tables:
  - rows: [instance]
    columns:
      - {title: cost}
      - {title: lower bound, value: lower_bound}
      - {title: above bound %, value: bound_gap}
      - {title: seconds, value: wall_seconds}
