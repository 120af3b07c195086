# A study for clrip. 'clrip run FILE --dry-run' lists its runs, and 'clrip run FILE' does them and
# writes a report. After a change, running it again does only what is new.
#
# A list where one value belongs is an axis, and the grid is every combination of the axes.
# For checking and completion in an editor, run 'clrip schema -o spec.schema.json' and remove the
# first # of the next line.
# # yaml-language-server: $schema=spec.schema.json

seed: 1
replicates: 2          # runs of each setting on each instance

# Takes instances one after another, and drops the settings that cannot win. It ends once every
# claim has a verdict, and the recommended setting is within this many per cent of the best.
until_decided: {margin: 1}

instances:
  - generate: {depots: 5, retailers: 30, count: 60}    # at most so many
  # - files: networks/*.yaml          # your own, relative to this file

model:                 # every key defaults to the paper's value
  vehicle_capacity: 300
  # budget: [1000, 2000]              # the most that the open depots may cost

algorithms:            # 'clrip algorithms' lists their parameters
  - name: hm
  - name: eea
    generations: 500
    decoder: [greedy, optimal_split]
  - name: lns
    iterations: 5000

optimum: true          # solves each instance exactly, and shows every cost's gap

claims:                # each gets a verdict, such as supported or contradicted
  - text: lns is cheaper than hm
    better: {algorithm: lns}
    than: {algorithm: hm}
    margin: 1          # a difference within 1% counts as none
