"""Every Pareto-optimal way to coordinate robots that share a workspace.

`solve` runs the C program on a scene, and `load` opens what it stored. Both give a `Result`.
"""
from .errors import Error, InputError, Interrupted, Stopped, SystemFailure
from .field import MinimalSet
from .result import Group, Picture, Result, load
from .solving import compare, solve
from .trajectory import Trajectory

__all__ = ["Error", "Group", "InputError", "Interrupted", "MinimalSet", "Picture", "Result", "Stopped",
           "SystemFailure", "Trajectory", "compare", "load", "solve"]
