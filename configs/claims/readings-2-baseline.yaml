# Claim 5 under each reading; see readings-1-parameters.yaml. One run of HM ends before EEA has built
# its first population, so HM is also restarted, which gives it about as much time as EEA.
title: Claim 5 under each reading
part_of: Song and Lee's claims under each reading of their paper
notes:
  - One run of HM ends before EEA has a solution, so claim 5 stays open at equal time. Column 5r gives
    HM about EEA's time instead.
source: paper
brief: true
seed: 1
model: {order_cost_in_quantity: false}
instances:
  - generate: &small
      depots: 5
      retailers: [10, 20, 30, 40, 50]
      count: 12
      opening_cost: [{min: 20, max: 40}, {min: 600, max: 1000}]
  - generate: {<<: *small, depots: 10, retailers: [20, 40, 60, 80, 100]}
algorithms:
  - {name: eea, decoder: [greedy, optimal_split]}
  - {name: hm}
  - {name: hm, restarts: 10000, label: hm restarted}
claims:
  - name: 5
    text: EEA is cheaper than HM at every size
    <<: &each_size
      better: {algorithm: eea}
      at_every: [depots, retailers]
      margin: 2
      separately_for: [decoder, opening_cost.min]
    than: {algorithm: hm}
    reported: [3.39, 3.84, 4.76, 6.22, 6.5, 4.86, 5.81, 5.29, 4.37, 5.89]
  - name: 5r
    text: EEA is cheaper than the best of 10,000 runs of HM at every size, which the paper does not claim
    <<: *each_size
    than: {algorithm: hm restarted}
