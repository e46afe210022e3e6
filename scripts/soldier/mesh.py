"""Joins patches into one indexed, skinned mesh."""

from typing import NamedTuple

import numpy as np

from . import skeleton
from .atlas import Island
from .maths import Floats, Integers, unit
from .patch import Patch


class Mesh(NamedTuple):
    positions: Floats
    normals: Floats
    uvs: Floats
    # For each vertex, the weight of every joint.
    weights: Floats
    triangles: Integers


def join(patches: list[Patch], layout: dict[Patch, Island]) -> Mesh:
    """Vertices at one place keep their own texture coordinates, but share a position, a normal and weights."""
    grids = [patch.points.reshape(-1, 3) for patch in patches]
    firsts = np.cumsum([0, *map(len, grids)])
    triangles = np.concatenate([patch.triangles() + first for patch, first in zip(patches, firsts)])
    uvs = np.concatenate([layout[patch].uvs().reshape(-1, 2) for patch in patches])
    weights = np.concatenate([skeleton.weights(grid, patch.joints) for patch, grid in zip(patches, grids)])
    points, point_of = np.unique(np.concatenate(grids).round(6) + 0.0, axis=0, return_inverse=True)
    faces = point_of[triangles]
    check_closed(faces)

    # Normals are weighted by area, so that a narrow bevel does not bend the light on the face beside it.
    a, b, c = points[faces].transpose(1, 0, 2)
    normals = np.zeros_like(points)
    np.add.at(normals, faces, np.cross(b - a, c - a)[:, None])
    shared_weights = np.zeros((len(points), weights.shape[1]))
    np.add.at(shared_weights, point_of, weights)
    shared_weights /= shared_weights.sum(axis=1, keepdims=True)

    used, triangles = np.unique(triangles, return_inverse=True)
    kept = point_of[used]
    return Mesh(points[kept], unit(normals[kept]), uvs[used], shared_weights[kept], triangles.reshape(-1, 3))


def check_closed(faces: Integers) -> None:
    """In a watertight surface each edge is walked once in each direction."""
    edges = [(a, b) for face in faces.tolist() for a, b in zip(face, face[1:] + face[:1])]
    if len(set(edges)) != len(edges) or set(edges) != {(b, a) for a, b in edges}:
        raise ValueError("the surface is not watertight")
