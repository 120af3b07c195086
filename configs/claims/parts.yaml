# What is each part of EEA worth? The paper's reason for EEA is that it beats simpler evolutionary
# algorithms, which it does not test. Each search may ask for ten million costs, about as many as the
# paper's 10,000 generations do.
title: What each part of EEA is worth
part_of: Song and Lee's claims under each reading of their paper
notes:
  - In the table of EEA's parts, every search asks for ten million costs; "decoded" counts those that
    were not cached. The seeds are 30 solutions of the five-step heuristic, and the first population
    is 100 solutions, about 30 of them seeds, after decoding.
source: paper
brief: true
seed: 1
model: {order_cost_in_quantity: false}
instances:
  - generate: {depots: 10, retailers: 100, count: 20}
algorithms:
  - &search {name: eea, decoder: [greedy, optimal_split], generations: 1e12, max_evaluations: 1e7}
  - {<<: *search, name: sea}
  - {<<: *search, name: ga}
  - {<<: *search, label: eea unseeded, heuristic_rate: 0}
  - {<<: *search, label: first population, generations: 0}
  - {name: hm, split: true, restarts: 30, label: best seed as built}
  - {name: hm, split: true, label: one seed as built}
tables:
  - rows: [algorithm]
    columns:
      - {title: greedy cost, where: {decoder: greedy}}
      - {title: greedy decoded, value: evaluations, where: {decoder: greedy}}
      - {title: greedy time, value: cpu_seconds, where: {decoder: greedy}}
      - {title: optimal_split cost, where: {decoder: optimal_split}}
      - {title: optimal_split decoded, value: evaluations, where: {decoder: optimal_split}}
      - {title: optimal_split time, value: cpu_seconds, where: {decoder: optimal_split}}
claims:
  - &part
    name: sea
    text: EEA is cheaper than SEA at equal evaluations
    better: {algorithm: eea}
    than: {algorithm: sea}
    margin: 2
    separately_for: decoder
  - {<<: *part, name: ga, text: EEA is cheaper than GA at equal evaluations, than: {algorithm: ga}}
  - {<<: *part, name: unseeded, text: Seeding makes EEA cheaper, than: {algorithm: eea unseeded}}
  - <<: *part
    name: seeds
    text: EEA ends cheaper than the best of 30 seeds as built
    than: {algorithm: best seed as built}
  - text: A decoder that cuts routes where that is cheapest makes EEA cheaper
    better: {algorithm: eea, decoder: optimal_split}
    than: {algorithm: eea, decoder: greedy}
    margin: 2
