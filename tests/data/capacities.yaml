# Made up. Any two depots hold the demand, with little to spare.
name: capacities
depots:
  - {id: D1, x: 68, y: 121, opening_cost: 904, capacity: 3005}
  - {id: D2, x: 184, y: 99, opening_cost: 965, capacity: 3020}
  - {id: D3, x: 109, y: 101, opening_cost: 972, capacity: 3035}
  - {id: D4, x: 147, y: 113, opening_cost: 668, capacity: 3050}
retailers:
  - {id: R1, x: 60, y: 151, demand: 478}
  - {id: R2, x: 33, y: 94, demand: 509}
  - {id: R3, x: 121, y: 160, demand: 497}
  - {id: R4, x: 16, y: 155, demand: 206}
  - {id: R5, x: 120, y: 66, demand: 482}
  - {id: R6, x: 59, y: 49, demand: 567}
  - {id: R7, x: 120, y: 138, demand: 481}
  - {id: R8, x: 121, y: 101, demand: 527}
  - {id: R9, x: 38, y: 59, demand: 525}
  - {id: R10, x: 38, y: 133, demand: 399}
  - {id: R11, x: 189, y: 3, demand: 543}
  - {id: R12, x: 198, y: 16, demand: 281}
  - {id: R13, x: 194, y: 151, demand: 221}
  - {id: R14, x: 77, y: 199, demand: 215}
