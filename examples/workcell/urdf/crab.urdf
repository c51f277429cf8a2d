<?xml version="1.0"?>
<!-- A SCARA with a sliding quill and a parallel gripper. At zero it points along x, with the quill raised. -->
<robot name="crab">
  <link name="column">
    <inertial>
      <origin xyz="0 0 0.2"/><mass value="14"/>
      <inertia ixx="0.27" iyy="0.27" izz="0.046" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision>
      <origin xyz="0 0 0.015"/><geometry><box size="0.24 0.24 0.03"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.245"/><geometry><cylinder radius="0.075" length="0.43"/></geometry>
    </collision>
  </link>

  <joint name="shoulder" type="revolute">
    <parent link="column"/><child link="inner_arm"/><origin xyz="0 0 0.46"/><axis xyz="0 0 1"/>
    <limit lower="-2.4" upper="2.4" effort="60" velocity="6"/>
  </joint>
  <link name="inner_arm">
    <inertial>
      <origin xyz="0.15 0 0.035"/><mass value="4.5"/>
      <inertia ixx="0.0072" iyy="0.074" izz="0.078" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision>
      <origin xyz="0 0 0.035"/><geometry><cylinder radius="0.075" length="0.07"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.17 0 0.035"/><geometry><box size="0.34 0.11 0.06"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.34 0 0.035"/><geometry><cylinder radius="0.062" length="0.07"/></geometry>
    </collision>
  </link>

  <joint name="elbow" type="revolute">
    <parent link="inner_arm"/><child link="outer_arm"/><origin xyz="0.34 0 0.07"/><axis xyz="0 0 1"/>
    <limit lower="-2.5" upper="2.5" effort="25" velocity="7"/>
  </joint>
  <link name="outer_arm">
    <inertial>
      <origin xyz="0.13 0 0.045"/><mass value="3.8"/>
      <inertia ixx="0.0057" iyy="0.048" izz="0.049" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision>
      <origin xyz="0 0 0.06"/><geometry><cylinder radius="0.062" length="0.12"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.15 0 0.04"/><geometry><box size="0.3 0.09 0.07"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.3 0 0.04"/><geometry><cylinder radius="0.05" length="0.08"/></geometry>
    </collision>
  </link>

  <joint name="lift" type="prismatic">
    <parent link="outer_arm"/><child link="quill"/><origin xyz="0.3 0 -0.06"/><axis xyz="0 0 -1"/>
    <limit lower="0" upper="0.24" effort="80" velocity="1.2"/>
  </joint>
  <link name="quill">
    <inertial>
      <origin xyz="0 0 0.2"/><mass value="0.8"/>
      <inertia ixx="0.011" iyy="0.011" izz="0.000083" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision>
      <origin xyz="0 0 0.2"/><geometry><cylinder radius="0.014" length="0.4"/></geometry>
    </collision>
  </link>

  <joint name="turn" type="continuous">
    <parent link="quill"/><child link="palm"/><origin xyz="0 0 0"/><axis xyz="0 0 1"/>
    <limit effort="3" velocity="8"/>
  </joint>
  <link name="palm">
    <inertial>
      <origin xyz="0 0 -0.02"/><mass value="0.5"/>
      <inertia ixx="0.00067" iyy="0.00017" izz="0.0007" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision>
      <origin xyz="0 0 -0.02"/><geometry><box size="0.05 0.12 0.04"/></geometry>
    </collision>
  </link>

  <joint name="tip" type="fixed">
    <parent link="palm"/><child link="tool"/><origin xyz="0 0 -0.1"/>
  </joint>
  <link name="tool"/>

  <joint name="grip" type="prismatic">
    <parent link="palm"/><child link="left_finger"/><origin xyz="0 0.006 -0.04"/><axis xyz="0 1 0"/>
    <limit lower="0" upper="0.045" effort="30" velocity="0.2"/>
  </joint>
  <link name="left_finger">
    <inertial>
      <origin xyz="0 0 -0.03"/><mass value="0.05"/>
      <inertia ixx="0.000016" iyy="0.000018" izz="0.000003" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision>
      <origin xyz="0 0 -0.03"/><geometry><box size="0.025 0.012 0.06"/></geometry>
    </collision>
  </link>

  <joint name="grip_mirror" type="prismatic">
    <parent link="palm"/><child link="right_finger"/><origin xyz="0 -0.006 -0.04"/><axis xyz="0 1 0"/>
    <limit lower="-0.045" upper="0" effort="30" velocity="0.2"/>
    <mimic joint="grip" multiplier="-1"/>
  </joint>
  <link name="right_finger">
    <inertial>
      <origin xyz="0 0 -0.03"/><mass value="0.05"/>
      <inertia ixx="0.000016" iyy="0.000018" izz="0.000003" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision>
      <origin xyz="0 0 -0.03"/><geometry><box size="0.025 0.012 0.06"/></geometry>
    </collision>
  </link>
</robot>
