"""Surfaces that are grids of points. Each row is a closed ring, and the rows are lofted into a tube."""

from dataclasses import dataclass, replace

import numpy as np

from . import skeleton
from .maths import FORWARD, LEFT, MIRROR, Flags, Floats, Integers, Point, rotate


@dataclass(eq=False)
class Patch:
    # Chooses the function that paints it.
    name: str
    # The joints that move it, each after its parent.
    joints: tuple[str, ...]
    # By row and column. The last column repeats the first.
    points: Floats
    # Two coordinates of each point, by which markings are placed.
    chart: Floats
    # Flags the cells that are left open, where a limb joins.
    holes: Flags | None = None
    # Its texture's resolution, beside that of other patches.
    detail: float = 1
    # Whether its first row of cells lies against the body, and so needs next to no texture.
    has_hidden_base: bool = False
    is_right: bool = False

    def with_twin(self) -> list["Patch"]:
        """This patch of the left side, and its mirror image."""
        joints = tuple(map(skeleton.twin, self.joints))
        return [self, replace(self, joints=joints, points=self.points * MIRROR, is_right=True)]

    def triangles(self) -> Integers:
        """Places in the flattened grid, counter-clockwise from outside."""
        rows, columns, _ = self.points.shape
        grid = np.arange(rows * columns).reshape(rows, columns)
        cells = np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]], axis=-1)
        cells = cells.reshape(-1, 4) if self.holes is None else cells[~self.holes]
        triangles = cells[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
        points = self.points.reshape(-1, 3)
        a, b, c = (points[triangles] - points.mean(axis=0)).transpose(1, 0, 2)
        volume = np.sum(a * np.cross(b, c))
        # A ring that has shrunk to a point leaves half of each cell with no area.
        has_area = np.linalg.norm(np.cross(b - a, c - a), axis=-1) > 1e-10
        return triangles[has_area][:, :: 1 if volume > 0 else -1]


def angles(sides: int, first: float = -180) -> Floats:
    """Degrees round a ring, from its front towards its left."""
    return first + np.linspace(0, 360, sides + 1)


def superellipse(degrees: Floats, power: float) -> tuple[Floats, Floats]:
    """A unit circle for a `power` of 2, which grows squarer with higher powers. It gives the side and the front."""
    sine, cosine = np.sin(np.radians(degrees)), np.cos(np.radians(degrees))
    radius = (np.abs(sine) ** power + np.abs(cosine) ** power) ** (-1 / power)
    return radius * sine, radius * cosine


def ring(degrees: Floats, centre: Point | Floats, width: float, front: float, back: float, power: float = 2,
         side_axis: Floats = LEFT, front_axis: Floats = FORWARD) -> Floats:
    """A cross-section, which reaches `width` to each side of its centre."""
    side, ahead = superellipse(degrees, power)
    return centre + np.outer(side * width, side_axis) + np.outer(ahead * np.where(ahead > 0, front, back), front_axis)


def loft(name: str, joints: tuple[str, ...], degrees: Floats, rings: list[Floats], levels: list[float] | None = None,
         detail: float = 1) -> Patch:
    """Its chart is the angle round each ring, and the ring's level, which by default is each point's height."""
    points = np.array(rings)
    along = points[..., 1] if levels is None else np.array(levels)[:, None]
    chart = np.stack(np.broadcast_arrays(degrees[None], along), axis=-1)
    return Patch(name, joints, points, chart, detail=detail)


def pad(name: str, joints: tuple[str, ...], *, centre: Point, facing: Floats, half_size: tuple[float, float],
        depth: float, bevel: float = 0.008, power: float = 4, taper: float = 0,
        bend: tuple[float, float] = (9, 9), sides: int = 16, detail: float = 1) -> Patch:
    """A closed, bevelled slab, such as a plate or a pouch. Its chart is x and y on its face.

    `centre` is the middle of its face, which looks along Z until it is turned by the quaternion `facing`. It is wider
    at the top by the share `taper`, and is wrapped round cylinders with the radii of `bend`, across and then up.
    """
    # Squarer outlines need their points crowded into the corners.
    degrees = angles(sides)
    degrees += np.sin(np.radians(4 * degrees)) * min(power - 2, 4) * 2.6
    outline = np.stack(superellipse(degrees, power), axis=-1)
    size = np.array(half_size)
    face = size - bevel
    # A face that is bent far needs more rings to stay round.
    inner = {0: [], 1: [0.55]}.get(int(max(size / bend) / 0.55), [0.7, 0.36])
    steps = [(0 * size, -depth), (size, -depth), (size, -bevel), (face, 0), *((face * share, 0) for share in inner), (0 * size, 0)]
    chart = np.array([outline * extent for extent, _ in steps])
    chart[..., 0] *= 1 + taper * chart[..., 1] / size[1]
    x, y = chart.transpose(2, 0, 1)
    z = np.array([level for _, level in steps])[:, None]
    across, up = bend
    y, z = (up + z) * np.sin(y / up), (up + z) * np.cos(y / up) - up
    x, z = (across + z) * np.sin(x / across), (across + z) * np.cos(x / across) - across
    points = centre + rotate(facing, np.stack([x, y, z], axis=-1))
    return Patch(name, joints, points, chart, detail=detail, has_hidden_base=True)
