# Two long robots turn as they go, each on a roadmap of its own. Each has a direct route and a wider one.
dt: 0.2
clearance: 0.05

roadmaps:
  across:
    nodes: {west: [-5, 0, 0], middle: [0, 0, 1.57], east: [5, 0, 3.14]}
    edges:
      - [west, middle]
      - [middle, east]
      - {from: west, to: east, via: [[-2, 2.2, 0.9], [2, 2.2, 2.2]], one_way: true}
  along:
    nodes: {south: [0, -5, 1.57], middle: [0.3, 0, 0], north: [0, 5, -1.57]}
    edges:
      - [south, middle]
      - [middle, north]
      - {from: south, to: north, via: [[-2.6, -1, 0.5], [-2.6, 1.5, -0.5]]}

robots:
  - {name: beam, shape: {box: [2.6, 0.4]}, roadmap: across, start: west, goal: east}
  - name: hook
    shape: {polygon: [[-1.2, -0.2], [1.2, -0.2], [1.2, 0.8], [0.8, 0.8], [0.8, 0.2], [-1.2, 0.2]]}
    roadmap: along
    start: south
    goal: north
