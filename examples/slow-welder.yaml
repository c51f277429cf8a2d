# A welder crosses a carrier's lane twice, and neither may stop once it has begun. At full pace the welder would
# come back to the lane while the carrier is still there. Slowed down, it crosses ahead and returns behind.
#
#     paretoplan solve examples/slow-welder.yaml --method start-times
#     paretoplan solve examples/slow-welder.yaml --method time-scaling
dt: 0.05

robots:
  - name: carrier
    shape: {box: [4, 1]}
    path: [[0, 0], [14, 0]]

  - name: welder
    shape: {disc: 0.3}
    time_scale: [1, 2]
    path: [[6, 1], [6, -2], [8, -2], [8, 1]]
