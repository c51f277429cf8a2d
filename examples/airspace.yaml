# Two drones share an airspace with a low and a high crossing, while a hoist lifts a crate through it.
dt: 0.25
dimensions: 3
clearance: 0.1

roadmaps:
  air:
    nodes:
      west: [-4, 0, 1]
      east: [4, 0, 1]
      south: [0, -4, 1]
      north: [0, 4, 1]
      low: [0, 0, 1]
      high: [0, 0, 3]
    edges: [[west, low], [low, east], [south, low], [low, north],
            [west, high], [high, east], [south, high], [high, north]]

robots:
  - {name: scout, shape: {sphere: 0.4}, roadmap: air, start: west, goal: east}
  - {name: courier, shape: {cylinder: [0.6, 0.3]}, roadmap: air, start: south, goal: north}
  - name: crate
    shape: {box: [1.4, 0.8, 0.8]}
    speed: 0.5
    path: [[0.3, 0, -0.5], [0.3, 0, 4.5, 0, 0, 0.7071, 0.7071]]
