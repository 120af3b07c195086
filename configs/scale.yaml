# lns beside hm on a network a hundred times the paper's largest. exact gives a lower bound.
name: scale
title: 100 depots and 10,000 retailers
instances:
  - generate: {depots: 100, retailers: 10000}
algorithms:
  - {name: hm}
  - {name: lns, time_limit: 20 cpu}
optimum: {time_limit: 300 cpu}
tables:
  - rows: [algorithm]
    columns:
      - {title: cost}
      - {title: above bound %, value: bound_gap}
