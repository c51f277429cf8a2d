"""Kinematics and inverse dynamics by Orocos KDL, from a parse of the URDF that is not the program's."""
from xml.etree import ElementTree

import numpy as np
import PyKDL as kdl


def numbers(element, name, default):
    text = None if element is None else element.get(name)
    return [float(word) for word in text.split()] if text else default


def frame(xyz=(0, 0, 0), rpy=(0, 0, 0)):
    return kdl.Frame(kdl.Rotation.RPY(*rpy), kdl.Vector(*xyz))


def origin_of(element):
    origin = element.find("origin")
    return frame(numbers(origin, "xyz", [0, 0, 0]), numbers(origin, "rpy", [0, 0, 0]))


def inertia_of(link):
    inertial = link.find("inertial")
    if inertial is None:
        return kdl.RigidBodyInertia()
    tensor = [float(inertial.find("inertia").get(key)) for key in ("ixx", "iyy", "izz", "ixy", "ixz", "iyz")]
    return origin_of(inertial) * kdl.RigidBodyInertia(float(inertial.find("mass").get("value")),
                                                      kdl.Vector(), kdl.RotationalInertia(*tensor))


def segment_of(joint, inertia):
    origin = origin_of(joint)
    if joint.get("type") == "fixed":
        return kdl.Segment(kdl.Joint(), origin, inertia)
    axis = origin.M * kdl.Vector(*numbers(joint.find("axis"), "xyz", [1, 0, 0]))
    kind = kdl.Joint.TransAxis if joint.get("type") == "prismatic" else kdl.Joint.RotAxis
    return kdl.Segment(kdl.Joint(origin.p, axis, kind), origin, inertia)


def array_of(values):
    array = kdl.JntArray(len(values))
    for k, value in enumerate(values):
        array[k] = value
    return array


class Arm:
    """KDL solves chains. So each link gets the chain that leads to it, in which only that link has mass."""

    def __init__(self, text, base=None, joints=None):
        root = ElementTree.fromstring(text)
        self.base = frame(**(base or {}))
        self.elements = {joint.get("name"): joint for joint in root.findall("joint")}
        self.joints = joints or [name for name, joint in self.elements.items()
                                 if joint.get("type") != "fixed" and joint.find("mimic") is None]
        self.chains = {link.get("name"): self.chain_to(link) for link in root.findall("link")}

    def limits(self, name):
        """An attribute of each driven joint's <limit>."""
        return np.array([float(self.elements[joint].find("limit").get(name)) for joint in self.joints])

    def coupling(self, joint):
        """The weights of the driven joints in this one's value, and then its offset."""
        mimic = joint.find("mimic")
        if mimic is None:
            return np.array([float(name == joint.get("name")) for name in self.joints] + [0])
        row = float(mimic.get("multiplier", 1)) * self.coupling(self.elements[mimic.get("joint")])
        row[-1] += float(mimic.get("offset", 0))
        return row

    def chain_to(self, link):
        above = {joint.find("child").get("link"): joint for joint in self.elements.values()}
        joints, name = [], link.get("name")
        while name in above:
            joints.insert(0, above[name])
            name = above[name].find("parent").get("link")
        chain = kdl.Chain()
        for joint in joints:
            chain.addSegment(
                segment_of(joint, inertia_of(link) if joint is joints[-1] else kdl.RigidBodyInertia()))
        rows = np.array([self.coupling(joint) for joint in joints if joint.get("type") != "fixed"])
        rows = rows.reshape(-1, len(self.joints) + 1)
        return chain, rows[:, :-1], rows[:, -1]

    def pose(self, link, position):
        """The link's origin and rotation matrix in the world."""
        chain, weights, offsets = self.chains[link]
        own = kdl.Frame()
        kdl.ChainFkSolverPos_recursive(chain).JntToCart(array_of(weights @ position + offsets), own)
        world = self.base * own
        return np.array(list(world.p)), np.array([[world.M[i, j] for j in range(3)] for i in range(3)])

    def efforts(self, position, velocity, acceleration):
        total, gravity = np.zeros(len(self.joints)), self.base.M.Inverse(kdl.Vector(0, 0, -9.81))
        for chain, weights, offsets in self.chains.values():
            own = kdl.JntArray(len(offsets))
            code = kdl.ChainIdSolver_RNE(chain, gravity).CartToJnt(
                array_of(weights @ position + offsets), array_of(weights @ velocity),
                array_of(weights @ acceleration), [kdl.Wrench()] * chain.getNrOfSegments(), own)
            assert code == 0
            total += np.array([own[k] for k in range(len(offsets))]) @ weights
        return total
