# The paper gives no opening costs. How close does each choice bring us to its Tables 4 and 5?
# Tables 1 to 3 only vary EEA's parameters on the instance of Table 4's last row, and are left out.
title: Opening costs against the paper's Tables 4 and 5
part_of: Song and Lee's claims under each reading of their paper
notes:
  - A distance from the paper is the mean, over the rows of its table, of how many per cent our figure
    lies from its figure. Ours is the best of five runs, averaged over four instances.
source: paper
brief: true
seed: 1
replicates: 5
model: {order_cost_in_quantity: false}
instances:
  - generate: &small
      depots: 5
      retailers: [10, 20, 30, 40, 50]
      count: 4
      opening_cost: [{min: 20, max: 40}, {min: 150, max: 250}, {min: 300, max: 500},
                     {min: 600, max: 1000}]
  - generate: {<<: *small, depots: 10, retailers: [20, 40, 60, 80]}
  - generate: {<<: *small, depots: [5, 10, 15, 20, 25, 30], retailers: 100}
algorithms:
  - {name: eea}
  - {name: hm}
tables:
  - name: opening-costs-sizes-table4
    title: Distance from the paper's Table 4, by opening cost
    rows: [opening_cost.min, opening_cost.max]
    columns:
      - {title: EEA %, statistic: best, where: {algorithm: eea}, distance_from: eea}
      - {title: HM %, statistic: best, where: {algorithm: hm}, distance_from: hm}
      - title: gain %
        statistic: best
        where: {algorithm: eea}
        improvement_over: {algorithm: hm}
        distance_from: gain
    published_by: [depots, retailers]
    published:
      - {depots: 5, retailers: 10, eea: 6213.72, hm: 6431.96, gain: 3.39}
      - {depots: 5, retailers: 20, eea: 10199.09, hm: 10606.72, gain: 3.84}
      - {depots: 5, retailers: 30, eea: 13226.18, hm: 13887.90, gain: 4.76}
      - {depots: 5, retailers: 40, eea: 17252.60, hm: 18397.26, gain: 6.22}
      - {depots: 5, retailers: 50, eea: 20079.70, hm: 21477.87, gain: 6.50}
      - {depots: 10, retailers: 20, eea: 10165.33, hm: 10685.07, gain: 4.86}
      - {depots: 10, retailers: 40, eea: 16695.48, hm: 17725.28, gain: 5.81}
      - {depots: 10, retailers: 60, eea: 22601.97, hm: 23864.43, gain: 5.29}
      - {depots: 10, retailers: 80, eea: 26161.11, hm: 27359.85, gain: 4.37}
      - {depots: 10, retailers: 100, eea: 32068.77, hm: 34077.33, gain: 5.89}
  - name: opening-costs-sizes-table5
    title: Distance from the paper's Table 5, by opening cost
    rows: [opening_cost.min, opening_cost.max]
    where: {algorithm: eea, retailers: 100}
    columns:
      - {title: cost %, statistic: best, distance_from: cost}
      - {title: open depots %, value: open_depots, statistic: of_best, distance_from: open}
    published_by: depots
    published:
      - {depots: 5, open: 4, cost: 34025.89}
      - {depots: 10, open: 9, cost: 32068.77}
      - {depots: 15, open: 12, cost: 31859.05}
      - {depots: 20, open: 15, cost: 31678.15}
      - {depots: 25, open: 19, cost: 31154.84}
      - {depots: 30, open: 23, cost: 30456.65}
