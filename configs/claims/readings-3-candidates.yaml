# Claim 7 under each reading; see readings-1-parameters.yaml.
title: Claim 7 under each reading
part_of: Song and Lee's claims under each reading of their paper
source: paper
brief: true
seed: 1
model: {order_cost_in_quantity: false}
instances:
  - generate:
      depots: [5, 10, 15, 20, 25, 30]
      retailers: 100
      count: 12
      opening_cost: [{min: 20, max: 40}, {min: 600, max: 1000}]
algorithms:
  - {name: eea, decoder: [greedy, optimal_split]}
claims:
  - name: 7
    text: More candidates lower the cost and open more depots
    separately_for: [decoder, opening_cost.min]
    all:
      - {falls: depots, reported: 10.5, margin: 2}
      - {rises: depots, value: open_depots, reported: 19}
