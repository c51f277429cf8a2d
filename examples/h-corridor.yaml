# Three robots change corners of an H. The crossbar fits one, so each order and each way of stepping aside is a
# trade-off of its own.
dt: 0.5

roadmaps:
  aisles:
    nodes:
      top_left: [0, 3]
      left: [0, 0]
      bottom_left: [0, -3]
      top_right: [4, 3]
      right: [4, 0]
      bottom_right: [4, -3]
    edges: [[top_left, left], [left, bottom_left], [top_right, right], [right, bottom_right], [left, right]]

robots:
  - {name: picker, shape: {disc: 0.4}, roadmap: aisles, start: top_left, goal: bottom_right}
  - {name: packer, shape: {disc: 0.4}, roadmap: aisles, start: bottom_right, goal: bottom_left, speed: 0.8}
  - {name: porter, shape: {disc: 0.4}, roadmap: aisles, start: top_right, goal: top_left,
     loss: {moving: 1, waiting: 0.5}}
