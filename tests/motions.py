"""Scenes of one timed robot, and its motion as the exports give it."""
import numpy as np

from arms import collision, inertial, joint, link, robot

ERD = "data/example-robot-data/robots/"
REAL_ARMS = [ERD + "ur_description/urdf/ur5_robot.urdf", ERD + "panda_description/urdf/panda.urdf",
             ERD + "panda_description/urdf/panda_collision.urdf", "data/bullet3/franka_panda/panda.urdf",
             "data/bullet3/kuka_iiwa/model.urdf"]
UPRIGHT, LEVEL = (0, 0, 1), (0, 1, 0)
WEIGHT = 9.81  # the torque that holds a lever out level


def lever(axis=UPRIGHT, mass=2, **limits):
    """An arm of one joint, `pivot`, about which its inertia is half its mass."""
    return robot(link("base"),
                 link("bar", inertial(mass, [mass / 4] * 3, xyz=[0.5, 0, 0]),
                      collision("box", xyz=[0.5, 0, 0], size=[1, 0.1, 0.1])),
                 joint("pivot", "continuous", "base", "bar", axis=axis, **limits))


def arm_scene(cli, urdf, **keys):
    return {"dt": 0.25, "robots": [{"name": "arm", "urdf": cli.write("arm.urdf", urdf), **keys}]}


def refusal(cli, scene, *words):
    return cli.refuse("solve", cli.write("scene.yaml", scene), *words)


def scale_range(cli, scene):
    cli.store(scene)
    with cli.open() as run:
        return list(run["robots/0"].attrs["time_scale"])


def columns(rows, *names):
    return np.array([[float(row[name]) for name in names] for row in rows])


def dynamics(cli, step):
    """The times; then positions, velocities, accelerations and efforts, each as [time, joint]."""
    rows = cli.export("--format", "dynamics", "--step", step)
    table = columns(rows, "time", "position", "velocity", "acceleration", "effort")
    table = table.reshape(-1, len({row["joint"] for row in rows}), 5)
    return table[:, 0, 0], *table.transpose(2, 0, 1)[1:]


def random_points(seed, low, high, count):
    return np.random.default_rng(seed).uniform(low, high, (count, len(low)))


def timed(times, points):
    return np.column_stack([times, points]).tolist()
