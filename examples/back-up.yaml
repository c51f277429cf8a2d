# A van stands in a lane that a sweeper enters twice, first from behind the van and then from ahead of it.
# The van must pull forward, back up and only then drive off, so --method sweep finds no plan.
#     paretoplan solve examples/back-up.yaml --method boxes -o run.h5
dt: 0.25
clearance: 0.1

robots:
  - name: van
    shape: {box: [2.4, 1.2]}
    heading: tangent
    path: [[0, 0], [11, 0], {arc: {center: [11, 3], angle: 0.6}}]

  - name: sweeper
    shape: {disc: 0.6}
    speed: 1.5
    path:
      - [-4, -3]
      - [-4, -2]
      - arc: {center: [-2, -2], angle: -1.570796}
      - [3, 0]
      - arc: {center: [3, 2.5], angle: 1.570796}
      - arc: {center: [8, 2.5], angle: -1.570796}
      - [11, 5]
      - arc: {center: [11, 2.5], angle: -3.141593}
      - [5, 0]
      - arc: {center: [5, -2], angle: 1.570796}
      - [3, -4]
