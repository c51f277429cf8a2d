<?xml version="1.0"?>
<!-- A six-axis arm with a welding torch. At zero the upper arm is upright and the forearm points along x. -->
<robot name="heron">
  <link name="base">
    <inertial>
      <origin xyz="0 0 0.05"/><mass value="9"/>
      <inertia ixx="0.038" iyy="0.038" izz="0.054" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision>
      <origin xyz="0 0 0.015"/><geometry><cylinder radius="0.13" length="0.03"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.08"/><geometry><cylinder radius="0.095" length="0.1"/></geometry>
    </collision>
  </link>

  <joint name="waist" type="revolute">
    <parent link="base"/><child link="turret"/><origin xyz="0 0 0.13"/><axis xyz="0 0 1"/>
    <limit lower="-2.9" upper="2.9" effort="90" velocity="2.5"/>
  </joint>
  <link name="turret">
    <inertial>
      <origin xyz="0 0 0.11"/><mass value="6"/>
      <inertia ixx="0.043" iyy="0.04" izz="0.026" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision>
      <origin xyz="0 0 0.085"/><geometry><cylinder radius="0.075" length="0.17"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.17" rpy="1.5708 0 0"/><geometry><cylinder radius="0.08" length="0.19"/></geometry>
    </collision>
  </link>

  <joint name="shoulder" type="revolute">
    <parent link="turret"/><child link="upper_arm"/><origin xyz="0 0 0.17"/><axis xyz="0 1 0"/>
    <limit lower="-1.6" upper="1.9" effort="130" velocity="2"/>
  </joint>
  <link name="upper_arm">
    <inertial>
      <origin xyz="0 0 0.19"/><mass value="5.5"/>
      <inertia ixx="0.12" iyy="0.12" izz="0.0083" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision>
      <origin xyz="0 0 0.21"/><geometry><box size="0.085 0.1 0.42"/></geometry>
    </collision>
    <collision>
      <origin xyz="0 0 0.42" rpy="1.5708 0 0"/><geometry><cylinder radius="0.062" length="0.15"/></geometry>
    </collision>
  </link>

  <joint name="elbow" type="revolute">
    <parent link="upper_arm"/><child link="forearm"/><origin xyz="0 0 0.42"/><axis xyz="0 1 0"/>
    <limit lower="-2.2" upper="1.3" effort="55" velocity="2.5"/>
  </joint>
  <link name="forearm">
    <inertial>
      <origin xyz="0.05 0 0"/><mass value="2.8"/>
      <inertia ixx="0.0038" iyy="0.02" izz="0.02" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision>
      <origin xyz="0.04 0 0" rpy="0 1.5708 0"/><geometry><cylinder radius="0.05" length="0.3"/></geometry>
    </collision>
  </link>

  <joint name="twist" type="revolute">
    <parent link="forearm"/><child link="sleeve"/><origin xyz="0.19 0 0"/><axis xyz="1 0 0"/>
    <limit lower="-3.1" upper="3.1" effort="14" velocity="4"/>
  </joint>
  <link name="sleeve">
    <inertial>
      <origin xyz="0.11 0 0"/><mass value="1.4"/>
      <inertia ixx="0.0011" iyy="0.0067" izz="0.0067" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision>
      <origin xyz="0.105 0 0" rpy="0 1.5708 0"/><geometry><cylinder radius="0.037" length="0.21"/></geometry>
    </collision>
    <collision>
      <origin xyz="0.21 0 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.043" length="0.1"/></geometry>
    </collision>
  </link>

  <joint name="bend" type="revolute">
    <parent link="sleeve"/><child link="wrist"/><origin xyz="0.21 0 0"/><axis xyz="0 1 0"/>
    <limit lower="-2.1" upper="2.1" effort="12" velocity="4"/>
  </joint>
  <link name="wrist">
    <inertial>
      <origin xyz="0.04 0 0"/><mass value="0.6"/>
      <inertia ixx="0.0003" iyy="0.00047" izz="0.00047" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision>
      <origin xyz="0.04 0 0" rpy="0 1.5708 0"/><geometry><cylinder radius="0.03" length="0.08"/></geometry>
    </collision>
  </link>

  <joint name="spin" type="continuous">
    <parent link="wrist"/><child link="torch"/><origin xyz="0.08 0 0"/><axis xyz="1 0 0"/>
    <limit effort="5" velocity="6"/>
  </joint>
  <link name="torch">
    <inertial>
      <origin xyz="0.05 0 0"/><mass value="0.7"/>
      <inertia ixx="0.00029" iyy="0.0013" izz="0.0013" ixy="0" ixz="0" iyz="0"/>
    </inertial>
    <collision>
      <geometry><mesh filename="package://workcell/meshes/torch.obj" scale="0.001 0.001 0.001"/></geometry>
    </collision>
  </link>

  <joint name="tip" type="fixed">
    <parent link="torch"/><child link="tool"/><origin xyz="0.15 0 0"/>
  </joint>
  <link name="tool"/>
</robot>
