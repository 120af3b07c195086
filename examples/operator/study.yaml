# Build the plug-in first: cmake -B build && cmake --build build
title: Does following a neighbour help EEA?
plugins: [build/libnearby.so]
instances:
  - generate: {depots: 10, retailers: 60, count: 12}
algorithms:
  - name: eea
    generations: 1000
    mutation_rate: 0.3
    depot_mutation: [swap, nearby]
claims:
  - {better: {depot_mutation: nearby}, than: {depot_mutation: swap}, margin: 0.5}
