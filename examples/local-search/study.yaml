# Build the plug-in first: cmake -B build && cmake --build build
title: How long should a local search go on?
plugins: [build/librehome.so]
instances:
  - generate: {depots: 10, retailers: 60, count: 12}
algorithms:
  - name: eea
    max_evaluations: 500000
    local_search: rehome
    tries: [5, 50]
