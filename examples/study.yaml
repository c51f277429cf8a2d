# Two scenes by two methods at two steps, for the front and for two weightings: paretoplan batch examples/study.yaml -o results
scenes: [junction.yaml, h-corridor.yaml]
methods: [sweep, search]
dt: [1, 0.5]
weights: [null, [1, 1, 1], [5, 1, 1]]
time_limit: 60
no_field: true
