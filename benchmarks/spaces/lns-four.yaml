# Small gains, on instances of two sizes.
instances: {generate: {depots: 10, retailers: [40, 80], count: 30}}
algorithms:
  name: lns
  iterations: 300
  removed: {min: 1, max: 40, scale: log}
  start_temperature: {min: 0.1, max: 100, scale: log}
  end_temperature: {min: 0.001, max: 0.1, scale: log}
  scouting: {min: 0, max: 0.6}
tune: {runs: 300}
