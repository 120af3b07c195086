# EEA against the baseline, without a budget. The gain is (HM - EEA) / HM.
name: table4
title: "Table 4: EEA against HM"
part_of: Song and Lee's Tables 1 to 6, reproduced
notes:
  - The verdicts hold for one reading of the paper. 'clrip reproduce --claims' tries the others.
  - Our costs are the best of the replicates, and our times their mean CPU time. The paper's are from
    instances that it does not publish, in seconds on a 2.13 GHz PC. Compare trends, not digits.
  - The paper gives no opening costs. Ours, 600 to 1000, fit its Table 4 but not its Table 5.
source: paper
brief: true
samples_for_claims: 10
seed: 1
replicates: 5
optimum: true
model: {order_cost_in_quantity: false}  # Equation (14) as printed
instances:
  - generate: {depots: 5, retailers: [10, 20, 30, 40, 50]}
  - generate: {depots: 10, retailers: [20, 40, 60, 80, 100]}
algorithms:
  - {name: eea}
  - {name: hm}
tables:
  - rows: [depots, retailers]
    columns:
      - {title: EEA, statistic: best, where: {algorithm: eea}}
      - {title: HM, statistic: best, where: {algorithm: hm}}
      - title: gain %
        statistic: best
        where: {algorithm: eea}
        improvement_over: {algorithm: hm}
      - {title: optimum, value: reference, block: 2}
      - {title: EEA gap %, value: gap, statistic: best, where: {algorithm: eea}, block: 2}
      - {title: HM gap %, value: gap, statistic: best, where: {algorithm: hm}, block: 2}
      - {title: EEA time, value: cpu_seconds, where: {algorithm: eea}}
      - {title: HM time, value: cpu_seconds, where: {algorithm: hm}}
      - {title: paper EEA, published: eea, block: 2}
      - {title: paper HM, published: hm, block: 2}
      - {title: paper gain %, published: gain, block: 2}
      - {title: paper EEA time, published: eea_s, block: 2}
      - {title: paper HM time, published: hm_s, block: 2}
    published:
      - {depots: 5, retailers: 10, eea: 6213.72, hm: 6431.96, gain: 3.39, eea_s: 2.88, hm_s: 1.20}
      - {depots: 5, retailers: 20, eea: 10199.09, hm: 10606.72, gain: 3.84, eea_s: 5.72, hm_s: 5.13}
      - {depots: 5, retailers: 30, eea: 13226.18, hm: 13887.90, gain: 4.76, eea_s: 9.17, hm_s: 12.20}
      - {depots: 5, retailers: 40, eea: 17252.60, hm: 18397.26, gain: 6.22, eea_s: 13.52, hm_s: 23.25}
      - {depots: 5, retailers: 50, eea: 20079.70, hm: 21477.87, gain: 6.50, eea_s: 19.17, hm_s: 37.03}
      - {depots: 10, retailers: 20, eea: 10165.33, hm: 10685.07, gain: 4.86, eea_s: 7.33, hm_s: 5.39}
      - {depots: 10, retailers: 40, eea: 16695.48, hm: 17725.28, gain: 5.81, eea_s: 15.94, hm_s: 27.58}
      - {depots: 10, retailers: 60, eea: 22601.97, hm: 23864.43, gain: 5.29, eea_s: 28.16, hm_s: 79.47}
      - {depots: 10, retailers: 80, eea: 26161.11, hm: 27359.85, gain: 4.37, eea_s: 44.50, hm_s: 173.30}
      - {depots: 10, retailers: 100, eea: 32068.77, hm: 34077.33, gain: 5.89, eea_s: 64.81, hm_s: 301.00}
# 'reported' follows from the published rows, in per cent. The margin is below every difference
# in cost that the paper reports.
claims:
  - text: 5. EEA is cheaper than HM at every size (Table 4)
    better: {algorithm: eea}
    than: {algorithm: hm}
    at_every: [depots, retailers]
    reported: [3.39, 3.84, 4.76, 6.22, 6.5, 4.86, 5.81, 5.29, 4.37, 5.89]
    margin: 2
  - text: 6. EEA is faster than HM above 20 retailers (Table 4)
    better: {algorithm: eea}
    than: {algorithm: hm}
    value: cpu_seconds
    where: {retailers: [30, 40, 50, 60, 80, 100]}
    at_every: [depots, retailers]
    reported: [24.8, 41.8, 48.2, 42.2, 64.6, 74.3, 78.5]
    not_testable: Our HM is a part of EEA's own seeding, so it must be quicker. The paper timed other code.
