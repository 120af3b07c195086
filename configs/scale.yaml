# lns beside hm on a network a hundred times the paper's largest.
name: scale
title: 100 depots and 10,000 retailers
instances:
  - generate: {depots: 100, retailers: 10000}
algorithms:
  - {name: hm}
  - {name: lns, time_limit: 60}
