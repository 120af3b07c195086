name: "a b"
model: {<<: &m {budget: 2_500, order_cost: 010}, lead_time_demand: {distribution: normal, sd: 3}}
depots:
  - {id: no, x: 1, y: 2e0, opening_cost: 10, capacity: 900}
retailers:
  - &r {id: 007, x: 3, y: 4, demand: 100, lead_time_mean: 8, lead_time_sd: 2}
  - <<: *r
    id: 서울
