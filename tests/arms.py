"""Writes URDF text. Vectors are sequences of numbers; an attribute that is None is left out."""
import math
import random
from xml.sax.saxutils import quoteattr


def tag(element, *children, **attributes):
    def text(value):
        return " ".join(map(str, value)) if isinstance(value, (list, tuple)) else str(value)

    written = "".join(f" {key}={quoteattr(text(value))}"
                      for key, value in attributes.items() if value is not None)
    return f"<{element}{written}>{''.join(children)}</{element}>" if children else f"<{element}{written}/>"


def origin(xyz, rpy):
    return tag("origin", xyz=xyz, rpy=rpy) if xyz or rpy else ""


def collision(kind, xyz=None, rpy=None, **sizes):
    """Such as collision("box", size=[1, 1, 1]) or collision("mesh", filename="a.stl", scale=[2, 2, 2])."""
    return tag("collision", origin(xyz, rpy), tag("geometry", tag(kind, **sizes)))


def inertial(mass, moments=(0, 0, 0), products=(0, 0, 0), xyz=None, rpy=None):
    tensor = dict(zip(["ixx", "iyy", "izz", "ixy", "ixz", "iyz"], [*moments, *products]))
    return tag("inertial", origin(xyz, rpy), tag("mass", value=mass), tag("inertia", **tensor))


def link(name, *parts):
    return tag("link", *parts, name=name)


def joint(name, kind, parent, child, xyz=None, rpy=None, axis=None, mimic=None, **limits):
    """`mimic` is (joint, multiplier, offset); the limits are lower, upper, effort and velocity."""
    return tag("joint", tag("parent", link=parent), tag("child", link=child), origin(xyz, rpy),
               tag("axis", xyz=axis) if axis else "", tag("limit", **limits) if limits else "",
               tag("mimic", **dict(zip(["joint", "multiplier", "offset"], mimic))) if mimic else "",
               name=name, type=kind)


def robot(*parts):
    """Part k is on line k + 2."""
    return "\n".join(['<robot name="arm">', *parts, "</robot>\n"])


def bar(name, length=1.0, width=0.1):
    """A link that is a uniform box of 1 kg along x from its origin."""
    across, middle = (length ** 2 + width ** 2) / 12, [length / 2, 0, 0]
    return link(name, inertial(1.0, [width ** 2 / 6, across, across], xyz=middle),
                collision("box", xyz=middle, size=[length, width, width]))


def planar_parts(lengths, width=0.1, axis=(0, 0, 1), kind="revolute", **limits):
    """Bars link1, link2, ... end to end from `base`, on joints j1, j2, ... that turn 3.2 rad each way."""
    parts = [link("base")]
    for k, length in enumerate(lengths, 1):
        parts += [bar(f"link{k}", length, width),
                  joint(f"j{k}", kind, f"link{k - 1}" if k > 1 else "base", f"link{k}", axis=axis,
                        xyz=[lengths[k - 2] if k > 1 else 0, 0, 0],
                        **{"lower": -3.2, "upper": 3.2, **limits})]
    return parts


def planar_arm(lengths=(1, 1), **options):
    return robot(*planar_parts(lengths, **options))


def gripper_parts(parent, at, mimic=True):
    """A `hand`, whose fingers slide 0 to 0.04 m apart on the joints `left` and `right`."""
    finger = collision("box", xyz=[0.04, 0, 0], size=[0.08, 0.01, 0.02])
    return [link("hand"), link("left_finger", finger), link("right_finger", finger),
            joint("flange", "fixed", parent, "hand", xyz=at),
            joint("left", "prismatic", "hand", "left_finger", axis=[0, 1, 0], lower=0, upper=0.04),
            joint("right", "prismatic", "hand", "right_finger", axis=[0, -1, 0], lower=0, upper=0.04,
                  mimic=("left",) if mimic else None)]


def random_chain(seed, joints=4, effort=None, velocity=None):
    """A chain with skewed axes, origins and inertias and every kind of primitive, with some fixed joints
    between the moving j1, j2, ... Returns the URDF, and each moving joint's (least, greatest) value."""
    chance = random.Random(seed)

    def vector(size):
        return [round(chance.uniform(-size, size), 4) for _ in range(3)]

    def size(least, greatest):
        return round(chance.uniform(least, greatest), 4)

    def body(name):
        kind, sizes = chance.choice([("box", {"size": [size(0.05, 0.3) for _ in range(3)]}),
                                     ("sphere", {"radius": size(0.04, 0.1)}),
                                     ("cylinder", {"radius": size(0.03, 0.08), "length": size(0.1, 0.3)}),
                                     ("capsule", {"radius": size(0.03, 0.08), "length": size(0.1, 0.3)})])
        return link(name, collision(kind, vector(0.1), vector(math.pi), **sizes),
                    inertial(size(0.5, 3), [size(0.02, 0.03) for _ in range(3)], vector(0.002), vector(0.1),
                             vector(math.pi)))

    parts, ranges, parent = [body("base")], [], "base"
    for k in range(1, joints + 1):
        if chance.random() < 0.25:
            parts += [body(f"spacer{k}"),
                      joint(f"f{k}", "fixed", parent, f"spacer{k}", vector(0.1), vector(math.pi))]
            parent = f"spacer{k}"
        kind = chance.choice(["revolute", "revolute", "continuous", "prismatic"])
        bound = 0.3 if kind == "prismatic" else 3.0
        parts += [body(f"link{k}"),
                  joint(f"j{k}", kind, parent, f"link{k}", vector(0.25), vector(math.pi), vector(1),
                        lower=-bound, upper=bound, effort=effort, velocity=velocity)]
        ranges.append((-bound, bound))
        parent = f"link{k}"
    return robot(*parts), ranges


def random_path(seed, ranges):
    chance = random.Random(seed)
    return [[round(chance.uniform(*bounds), 4) for bounds in ranges] for _ in range(3)]
