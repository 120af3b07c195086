name: external
title: A solver of one's own beside hm and the optimum
optimum: true
instances:
  - generate: {depots: 4, retailers: 15, count: 6}
algorithms:
  - {name: hm}
  - name: nearest
    command: [python3, nearest.py, "{instance_json}", "{output}", "{seed}", "{stops}"]
    stops: [1, 3]
    time_limit: 30
    memory_limit: 500
