# Two carts meet in a hall. Either takes the middle while the other waits, or both creep along the walls.
# Sharing is the fairest way, and is Pareto-optimal, but no weighted sum selects it: see 'paretoplan compare'.
dt: 0.25

roadmaps:
  hall:
    nodes: {west: [-1, 1.5], west_out: [-1, -1.5], W: [0, 0], E: [6, 0], east: [7, -1.5], east_out: [7, 1.5]}
    edges:
      - [west, W]
      - [W, west_out]
      - [east, E]
      - [E, east_out]
      - [W, E]
      - {from: W, to: E, via: [[0.8, 0.55], [5.2, 0.55]], cost: 1.6}
      - {from: W, to: E, via: [[0.8, -0.55], [5.2, -0.55]], cost: 1.6}

robots:
  - {name: eastbound, shape: {disc: 0.5}, roadmap: hall, start: west, goal: east_out}
  - {name: westbound, shape: {disc: 0.5}, roadmap: hall, start: east, goal: west_out}
