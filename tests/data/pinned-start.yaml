# More runs of pinned.csv, from a start and with a limit on moves.
instances:
  - files: ../../examples/network/korea.yaml
algorithms:
  - {name: lns, iterations: 1500, start: ../../examples/network/today.csv, max_moved: [none, 3]}
