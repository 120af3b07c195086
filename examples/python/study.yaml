title: My algorithm against eea
instances:
  - generate: {depots: 5, retailers: 30, count: 8}
algorithms:
  - {name: mine, python: "mine.py:search", tries: 100}
  - {name: eea}
optimum: true
claims:
  - {text: mine is cheaper than eea, better: {algorithm: mine}, than: {algorithm: eea}}
