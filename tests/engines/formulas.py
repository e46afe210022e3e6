"""What the formulas after ==> are written in. SciPy works them out. Angles are in degrees."""

import numpy as np
from scipy.spatial.transform import Rotation

x, y, z = np.eye(3)
deg = np.degrees


def about(axis, degrees):
    return Rotation.from_rotvec(np.divide(axis, np.linalg.norm(axis)) * degrees, degrees=True)


def X(degrees):
    return about(x, degrees)


def Y(degrees):
    return about(y, degrees)


def Z(degrees):
    return about(z, degrees)


def quat(*xyzw):
    return Rotation.from_quat(xyzw)


def rows(*matrix):
    return Rotation.from_matrix(matrix)


def rotator(pitch, yaw, roll):
    """Unreal's."""
    return Z(yaw) * Y(-pitch) * X(-roll)


def arc(start, end):
    return Rotation.align_vectors([end], [start])[0]


def aim(nose, direction, top, up):
    """Takes the axis `nose` to `direction`, and `top` as near to `up` as it can."""
    return Rotation.align_vectors([direction, up], [nose, top], weights=[np.inf, 1])[0]


def slerp(start, end, share):
    return start * (start.inv() * end) ** share


def nlerp(start, end, share):
    start, end = start.as_quat(), end.as_quat()
    return Rotation.from_quat(start * (1 - share) + end * np.sign(start @ end) * share)
