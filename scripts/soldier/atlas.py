"""Gives each patch a rectangle of one texture, and bakes paint and ambient occlusion into it."""

from typing import NamedTuple

import numpy as np
from PIL import Image

from . import paint
from .maths import FORWARD, Floats, arc, length, rotate, unit
from .paint import Palette, Texels
from .patch import Patch

# In pixels.
WIDTH, HEIGHT = 1024, 512
MARGIN = 3
# Paint is sampled this many times each way in a pixel.
SAMPLES = 2


class Island(NamedTuple):
    """Where a patch's columns and rows lie in the texture, in pixels."""

    columns: Floats
    rows: Floats

    def uvs(self) -> Floats:
        return np.stack(np.meshgrid(self.columns / WIDTH, self.rows / HEIGHT), axis=-1)


class Maps(NamedTuple):
    base_colour: Image.Image
    metallic_roughness: Image.Image
    emission: Image.Image


def unrolled(patch: Patch) -> Island:
    """A patch's columns and rows, spaced as they are on its surface, in metres."""
    across = length(np.diff(patch.points, axis=1))
    along = length(np.diff(patch.points, axis=0)).mean(axis=1)
    if patch.has_hidden_base:
        along[0] = 0.004
    steps = (across[across.sum(axis=1).argmax()], along)
    return Island(*(np.append(0, np.cumsum(step)) * patch.detail for step in steps))


def lay_out(patches: list[Patch]) -> dict[Patch, Island]:
    """At the finest scale that fits."""
    flat = {patch: unrolled(patch) for patch in patches}
    layouts = (pack(flat, pixels_per_metre) for pixels_per_metre in range(400, 0, -2))
    return next(layout for layout in layouts if layout)


def pack(flat: dict[Patch, Island], scale: float) -> dict[Patch, Island] | None:
    """Drops each island, the largest first, at the lowest place on the skyline of those before it."""
    skyline = np.zeros(WIDTH, dtype=int)
    layout = {}
    for patch in sorted(flat, key=lambda patch: -flat[patch].columns[-1] * flat[patch].rows[-1]):
        width, height = (int(np.ceil(steps[-1] * scale)) for steps in flat[patch])
        tops = np.lib.stride_tricks.sliding_window_view(skyline, width + 2 * MARGIN).max(axis=1)
        x, y = tops.argmin(), tops.min()
        skyline[x:x + width + 2 * MARGIN] = y + height + 2 * MARGIN
        columns, rows = flat[patch]
        layout[patch] = Island(x + MARGIN + columns / columns[-1] * width, y + MARGIN + rows / rows[-1] * height)
    return {patch: layout[patch] for patch in flat} if skyline.max() <= HEIGHT else None


def texels(patch: Patch, island: Island) -> Texels:
    """The samples of an island and its margin."""
    spans = [slice((round(steps[0]) - MARGIN) * SAMPLES, (round(steps[-1]) + MARGIN) * SAMPLES) for steps in island]
    column, row = np.meshgrid(*(
        np.interp((np.arange(span.start, span.stop) + 0.5) / SAMPLES, steps, np.linspace(1e-4, len(steps) - 1.0001, len(steps)))
        for span, steps in zip(spans, island)))
    i, j = row.astype(int), column.astype(int)
    down, across = (row - i)[..., None], (column - j)[..., None]

    def sample(grid: Floats) -> Floats:
        """Interpolates within each cell's two triangles, as the GPU will."""
        corner = np.where(across > down, grid[i, j + 1], grid[i + 1, j])
        near, far = np.minimum(across, down), np.maximum(across, down)
        return grid[i, j] * (1 - far) + corner * (far - near) + grid[i + 1, j + 1] * near

    points = patch.points.reshape(-1, 3)
    triangles = patch.triangles()
    a, b, c = points[triangles].transpose(1, 0, 2)
    _, point_of = np.unique(points.round(6) + 0.0, axis=0, return_inverse=True)
    normals = np.zeros_like(points)
    np.add.at(normals, point_of[triangles], unit(np.cross(b - a, c - a))[:, None])
    normal = unit(sample(unit(normals[point_of]).reshape(patch.points.shape)))
    u, v = sample(patch.chart).transpose(2, 0, 1)
    return Texels(patch, (spans[1], spans[0]), sample(patch.points), normal, u, v, row)


def occlusion(islands: list[Texels]) -> list[Floats]:
    """The share of the sky that each sample sees, from depth maps of all the samples in many directions."""
    directions, cell, bias = 96, 0.007, 0.008
    points = np.concatenate([island.position[::SAMPLES, ::SAMPLES].reshape(-1, 3) for island in islands])
    normals = np.concatenate([island.normal[::SAMPLES, ::SAMPLES].reshape(-1, 3) for island in islands])
    points -= points.mean(axis=0)
    side = int(2 * (length(points).max() + bias) / cell) + 2
    seen, total = np.zeros(len(points)), np.zeros(len(points))
    for nth in range(directions):
        # A Fibonacci spiral covers the sphere evenly.
        z = 1 - (2 * nth + 1) / directions
        direction = np.append(np.sqrt(1 - z * z) * np.array([np.cos(2.39996 * nth), np.sin(2.39996 * nth)]), z)
        to_view = rotate(arc(direction, FORWARD), np.eye(3))
        surface, lifted = points @ to_view, (points + bias * normals) @ to_view
        cells = [((view[:, :2] / cell + side / 2).astype(int) * [side, 1]).sum(axis=1) for view in (surface, lifted)]
        nearest = np.full(side * side, -np.inf)
        np.maximum.at(nearest, cells[0], surface[:, 2])
        cosine = np.maximum(normals @ direction, 0)
        # What is far off hides less, since limbs move and come off.
        gap = nearest[cells[1]] - lifted[:, 2]
        seen += cosine * np.where(gap > 0, np.clip(gap / 0.6, 0, 0.7), 1)
        total += cosine
    shapes = [island.row[::SAMPLES, ::SAMPLES].shape for island in islands]
    shares = np.split(seen / np.maximum(total, 1e-9), np.cumsum([rows * columns for rows, columns in shapes])[:-1])
    return [blurred(share.reshape(shape)).repeat(SAMPLES, 0).repeat(SAMPLES, 1) for share, shape in zip(shares, shapes)]


def blurred(values: Floats) -> Floats:
    return np.lib.stride_tricks.sliding_window_view(np.pad(values, 1, "edge"), (3, 3)).mean(axis=(2, 3))


def bake(islands: list[Texels], occlusions: list[Floats], palette: Palette) -> Maps:
    """Occlusion goes into the base colour, which is the only map that low quality reads."""
    base_colour, metallic_roughness, emission = np.zeros((3, HEIGHT * SAMPLES, WIDTH * SAMPLES, 3))
    base_colour[:] = 0.3
    for island, sky in zip(islands, occlusions):
        coat = paint.painted(island, palette)
        base_colour[island.place] = coat.colour * (0.42 + 0.58 * sky[..., None])
        metallic_roughness[island.place] = np.stack([0 * sky, coat.roughness, coat.metallic], axis=-1)
        emission[island.place] = coat.colour * coat.glow[..., None]

    def image(values: Floats, reduction: int) -> Image.Image:
        return Image.fromarray((values.clip(0, 1) * 255).round().astype(np.uint8)).reduce(SAMPLES * reduction)

    return Maps(image(base_colour, 1), image(metallic_roughness, 4), image(emission, 4))
