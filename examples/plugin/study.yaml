# Build the plug-in first: cmake -B build && cmake --build build
title: My algorithm beside hm and lns
plugins: [build/libmine.so]
instances:
  - generate: {depots: 5, retailers: 30, count: 8}
algorithms:
  - {name: mine, tries: [10, 100]}
  - {name: hm}
  - {name: lns, iterations: 2000}
optimum: true
