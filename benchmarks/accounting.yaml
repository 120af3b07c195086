# For accounting.sh. Each run uses 2 s of CPU time and 200 MB in all, shared out among its processes.
# The rows with 0 MB show what Python itself needs.
title: A program that uses 2 s and 200 MB
brief: true
replicates: 2
instances: {generate: {depots: 1, retailers: 1}}
algorithms:
  - name: known
    command: [/usr/bin/python3, -IS, known_use.py, "{output}", "{processes}", "{memory}", "{seconds}", "{megabytes}"]
    processes: [1, 4]
    memory: [shared, private]
    seconds: 2
    megabytes: [0, 200]
tables:
  - rows: [megabytes, processes, memory]
    columns:
      - {title: least CPU time, value: cpu_seconds, statistic: best}
      - {title: most CPU time, value: cpu_seconds, statistic: worst}
      - {title: least memory, value: peak_memory_mb, statistic: best}
      - {title: most memory, value: peak_memory_mb, statistic: worst}
