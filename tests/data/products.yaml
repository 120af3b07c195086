# Made up.
name: products
model:
  products: {rice: {}, milk: {size: 0.4, holding_cost: 2, shortage_cost: 9}}
depots:
  - {id: D1, x: 40, y: 60, opening_cost: 300, max_routes: 2}
  - {id: D2, x: 150, y: 120, opening_cost: 450}
retailers:
  - {id: R1, x: 12, y: 85, demand: {rice: 300, milk: 120}}
  - {id: R2, x: 66, y: 14, demand: {milk: 460}}
  - {id: R3, x: 91, y: 77, demand: {rice: 520, milk: 200}}
  - {id: R4, x: 170, y: 160, demand: {rice: 410}}
  - {id: R5, x: 135, y: 42, demand: {rice: 280, milk: 640}}
  - {id: R6, x: 30, y: 150, demand: {rice: 590, milk: 90}}
  - {id: R7, x: 188, y: 95, demand: {rice: 350, milk: 330}}
  - {id: R8, x: 58, y: 102, demand: {rice: 470, milk: 510}}
