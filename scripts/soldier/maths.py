"""Vectors and quaternions. A quaternion is x, y, z, w, and every angle is in degrees."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]
Point = tuple[float, float, float]

LEFT, UP, FORWARD = np.eye(3)
MIRROR = np.array([-1.0, 1.0, 1.0])


def length(vectors: Floats) -> Floats:
    return np.linalg.norm(vectors, axis=-1)


def unit(vectors: Floats) -> Floats:
    return vectors / np.maximum(length(vectors), 1e-12)[..., None]


def smoothstep(start: float, end: float, value: ArrayLike) -> Floats:
    t = np.clip((np.asarray(value) - start) / (end - start), 0, 1)
    return t * t * (3 - 2 * t)


def bell(value: ArrayLike, middle: float, width: float) -> Floats:
    """A Gaussian, which is 1 at `middle`."""
    return np.exp(-(((np.asarray(value) - middle) / width) ** 2))


def about(axis: Floats, degrees: float) -> Floats:
    half = np.radians(degrees) / 2
    return np.append(axis * np.sin(half), np.cos(half))


def multiply(a: Floats, b: Floats) -> Floats:
    """The Hamilton product, which applies `b` first."""
    return np.append(a[3] * b[:3] + b[3] * a[:3] + np.cross(a[:3], b[:3]), a[3] * b[3] - a[:3] @ b[:3])


def inverse(rotation: Floats) -> Floats:
    return rotation * [-1, -1, -1, 1]


def rotate(rotation: Floats, vectors: Floats) -> Floats:
    return vectors + 2 * np.cross(rotation[:3], np.cross(rotation[:3], vectors) + rotation[3] * vectors)


def arc(start: Floats, end: Floats) -> Floats:
    """The shortest rotation from one direction to another."""
    return unit(np.append(np.cross(unit(start), unit(end)), 1 + unit(start) @ unit(end)))


def euler(yaw: float = 0, pitch: float = 0, roll: float = 0) -> Floats:
    """Yaw turns the front to the left, pitch turns it down, and roll raises the left side."""
    return multiply(about(UP, yaw), multiply(about(LEFT, pitch), about(FORWARD, roll)))
