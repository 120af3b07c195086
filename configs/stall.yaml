# When and why does EEA stall? The report draws what its populations were doing.
title: Watching EEA
series: true
instances:
  - generate: {depots: 10, retailers: 100}
model: {vehicle_capacity: 900}
replicates: 20
algorithms:
  - name: eea
    mutation_rate: [0.05, 0.3]
