# A car park at the change of shifts. In each of three aisles some cars leave their bays and others arrive,
# a few of them for a bay that is not yet free. The aisles never meet, and the cars at the kerb meet nobody.
#     paretoplan solve examples/car-park.yaml --method boxes -o run.h5
dt: 0.5
clearance: 0.2

robots:
  - name: a-out1
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[0, 7], [0, 4], {arc: {center: [4, 4], angle: 1.570796}}, [29, 0]]
  - name: a-out2
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[7, -7], [7, -4], {arc: {center: [11, -4], angle: -1.570796}}, [34.5, 0]]
  - name: a-out3
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[10.5, 7], [10.5, 4], {arc: {center: [14.5, 4], angle: 1.570796}}, [40, 0]]
  - name: a-out4
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[17.5, -7], [17.5, -4], {arc: {center: [21.5, -4], angle: -1.570796}}, [45.5, 0]]
  - name: a-out5
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[21, 7], [21, 4], {arc: {center: [25, 4], angle: 1.570796}}, [51, 0]]
  - name: a-in1
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[-7, 0], [17, 0], {arc: {center: [17, 4], angle: 1.570796}}, [21, 7]]
  - name: a-in2
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[-12.5, 0], [10, 0], {arc: {center: [10, -4], angle: -1.570796}}, [14, -7]]
  - name: a-in3
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[-18, 0], [3, 0], {arc: {center: [3, -4], angle: -1.570796}}, [7, -7]]
  - name: a-in4
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[-23.5, 0], [-0.5, 0], {arc: {center: [-0.5, 4], angle: 1.570796}}, [3.5, 7]]
  - name: b-out1
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[3.5, 14], [3.5, 17], {arc: {center: [7.5, 17], angle: -1.570796}}, [29, 21]]
  - name: b-out2
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[7, 28], [7, 25], {arc: {center: [11, 25], angle: 1.570796}}, [34.5, 21]]
  - name: b-out3
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[14, 28], [14, 25], {arc: {center: [18, 25], angle: 1.570796}}, [40, 21]]
  - name: b-out4
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[21, 14], [21, 17], {arc: {center: [25, 17], angle: -1.570796}}, [45.5, 21]]
  - name: b-in1
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[-7, 21], [13.5, 21], {arc: {center: [13.5, 25], angle: 1.570796}}, [17.5, 28]]
  - name: b-in2
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[-12.5, 21], [10, 21], {arc: {center: [10, 25], angle: 1.570796}}, [14, 28]]
  - name: b-in3
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[-18, 21], [6.5, 21], {arc: {center: [6.5, 17], angle: -1.570796}}, [10.5, 14]]
  - name: b-in4
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[-23.5, 21], [-0.5, 21], {arc: {center: [-0.5, 17], angle: -1.570796}}, [3.5, 14]]
  - name: c-out1
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[0, 35], [0, 38], {arc: {center: [4, 38], angle: -1.570796}}, [29, 42]]
  - name: c-out2
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[3.5, 49], [3.5, 46], {arc: {center: [7.5, 46], angle: 1.570796}}, [34.5, 42]]
  - name: c-out3
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[10.5, 35], [10.5, 38], {arc: {center: [14.5, 38], angle: -1.570796}}, [40, 42]]
  - name: c-out4
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[14, 49], [14, 46], {arc: {center: [18, 46], angle: 1.570796}}, [45.5, 42]]
  - name: c-out5
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[21, 35], [21, 38], {arc: {center: [25, 38], angle: -1.570796}}, [51, 42]]
  - name: c-in1
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[-7, 42], [17, 42], {arc: {center: [17, 46], angle: 1.570796}}, [21, 49]]
  - name: c-in2
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[-12.5, 42], [6.5, 42], {arc: {center: [6.5, 38], angle: -1.570796}}, [10.5, 35]]
  - name: c-in3
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[-18, 42], [3, 42], {arc: {center: [3, 46], angle: 1.570796}}, [7, 49]]
  - name: kerb1
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[46, 6], [34, 6], {arc: {center: [34, 10.5], angle: -3.141593}}, [42, 15]]
  - name: kerb2
    shape: {box: [4.2, 1.8]}
    speed: 3
    heading: tangent
    path: [[46, 27], [34, 27], {arc: {center: [34, 31.5], angle: -3.141593}}, [42, 36]]
