# Build the plug-in first: cmake -B build && cmake --build build
# To time the decoder alone: clrip-bench --plugin=build/libmine.so
title: Does my decoder help EEA?
plugins: [build/libmine.so]
instances:
  - generate: {depots: 10, retailers: 60, count: 12}
algorithms:
  - name: eea
    generations: 1000
    decoder: [mine, greedy, optimal_split]
