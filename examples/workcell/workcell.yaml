# Three arms share the middle of a cell: one welds a seam, one sets two tacks, and a SCARA brings a part.
# Plain solve gives the ways of taking turns. Under --method time-scaling no arm stops once it has started,
# and speeding up the SCARA ends the job sooner than any of them.
dt: 0.05
clearance: 0.02

robots:
  - name: welder
    urdf: urdf/heron.urdf
    base: {xyz: [-0.72, 0, 0]}
    trajectory: {file: seam.csv}  # the process sets its pace

  - name: tacker
    urdf: urdf/heron.urdf
    base: {xyz: [0.72, 0, 0], rpy: [0, 0, 3.1416]}
    timing: optimal       # as fast as its motors allow
    time_scale: dynamics  # so a schedule can only slow it down
    path:  # waist, shoulder, elbow, twist, bend, spin
      - [1.77, -0.19, 0.39, 0, 0.94, 0]
      - [0.54, 0.06, 0.33, 0, 0.77, 0]
      - [0.18, 1, -0.42, 0, 0.57, 0]
      - [0.12, -0.1, 0.48, 0, 0.77, 0]
      - [-0.08, 0.98, -0.38, 0, 0.55, 0]
      - [-0.36, -0.04, 0.42, 0, 0.77, 0]
      - [-1.77, -0.19, 0.39, 0, 0.94, 0]

  - name: feeder
    urdf: urdf/crab.urdf
    base: {xyz: [0, 0.6, 0], rpy: [0, 0, -1.5708]}
    time_scale: dynamics  # taught at a cautious pace, so a schedule can also speed it up
    trajectory:  # time, shoulder, elbow, lift, turn, grip; the second finger mimics the first
      - [0, -1.9, 0.7, 0, 0, 0.01]
      - [1.5, -0.47, 1.01, 0, 0.8, 0.01]
      - [2.2, -0.47, 1.01, 0.22, 0.8, 0.01]
      - [2.6, -0.47, 1.01, 0.22, 0.8, 0.04]
      - [3.3, -0.47, 1.01, 0, 0.8, 0.04]
      - [4.8, 1.3, 1, 0, 0, 0.04]
