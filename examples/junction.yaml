# A forklift, a cart and a cleaning robot cross one warehouse junction.
dt: 0.1
clearance: 0.1

robots:
  - name: forklift
    shape: {polygon: [[-0.8, -0.5], [1.4, -0.5], [1.4, -0.3], [0.5, -0.3],
                      [0.5, 0.3], [1.4, 0.3], [1.4, 0.5], [-0.8, 0.5]]}
    speed: 1.2
    heading: tangent
    path: [[-6, -1], [0, -1], [4.5, 4.5]]

  - name: cart
    shape: {box: [1.2, 0.7]}
    heading: tangent
    path: [[2, 6], [1, 1], [-2, -6]]

  - name: cleaner
    shape: {disc: 0.45}
    speed: 0.9
    path: [[6, 1], [0, 0.5], [-5, 3]]
