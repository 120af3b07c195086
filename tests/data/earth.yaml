# Made-up places all over the Earth, so that great circles of every length occur.
name: earth
depots:
  - {id: D1, lat: -34.548, lon: 125.076, opening_cost: 991}
  - {id: D2, lat: -42.743, lon: -137.549, opening_cost: 989}
  - {id: D3, lat: 1.691, lon: 54.573, opening_cost: 707}
  - {id: D4, lat: -39.206, lon: -169.795, opening_cost: 799}
retailers:
  - {id: R1, lat: -0.232, lon: 94.421, demand: 200}
  - {id: R2, lat: 30.021, lon: -84.121, demand: 200}
  - {id: R3, lat: 17.983, lon: -143.198, demand: 300}
  - {id: R4, lat: -46.482, lon: -170.839, demand: 200}
  - {id: R5, lat: 58.002, lon: -42.766, demand: 200}
  - {id: R6, lat: 61.440, lon: 81.307, demand: 200}
  - {id: R7, lat: 37.826, lon: 158.100, demand: 200}
  - {id: R8, lat: -10.244, lon: 63.665, demand: 450}
  - {id: R9, lat: 59.508, lon: 153.542, demand: 450}
  - {id: R10, lat: 46.321, lon: 20.324, demand: 200}
  - {id: R11, lat: -28.621, lon: 177.316, demand: 300}
  - {id: R12, lat: -36.098, lon: -60.230, demand: 450}
  - {id: R13, lat: 8.387, lon: 147.667, demand: 200}
  - {id: R14, lat: -15.113, lon: 31.529, demand: 450}
  - {id: R15, lat: 47.313, lon: 1.902, demand: 200}
  - {id: R16, lat: 5.226, lon: 87.743, demand: 450}
  - {id: R17, lat: -2.354, lon: -117.717, demand: 300}
  - {id: R18, lat: -40.056, lon: 58.953, demand: 200}
  - {id: R19, lat: 39.521, lon: 7.538, demand: 450}
  - {id: R20, lat: -7.390, lon: 83.796, demand: 450}
  - {id: R21, lat: -44.999, lon: 73.218, demand: 450}
  - {id: R22, lat: 24.423, lon: -119.306, demand: 200}
  - {id: R23, lat: 62.939, lon: 97.388, demand: 200}
  - {id: R24, lat: -3.488, lon: -56.223, demand: 300}
