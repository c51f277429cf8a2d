# Two robots want the same door from opposite sides, and it fits only one. The heavier weight goes first:
#   paretoplan solve examples/door.yaml --weights 9,1:1,9
dt: 0.2
workspace:
  bounds: [[0, 0], [9, 5]]
  obstacles:
    - [[4.1, 0], [4.9, 0], [4.9, 2], [4.1, 2]]
    - [[4.1, 3.2], [4.9, 3.2], [4.9, 5], [4.1, 5]]
    - [[6.6, 0], [9, 0], [9, 0.8], [7.4, 0.8]]  # a counter
robots:
  - name: porter
    shape: {disc: 0.45}
    start: [1, 1.4]
    goal: [8, 3.8]
    goal_radius: 0.2
  - name: trolley
    shape: {box: [1, 0.7]}
    start: [8, 2]
    goal: [1, 3.8]
    goal_radius: 0.2
