# 100,000 runs so short that the runner and the store are all that is measured.
name: tiny-runs
replicates: 100
instances:
  - generate: {depots: 5, retailers: [10, 20], count: 500}
algorithms:
  - {name: hm}
