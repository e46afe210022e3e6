"""The clothes and markings, and the two palettes that make them a soldier's or a robot's.

The markings are there to show a spin. The left side is yellow and the right blue, a stripe runs down the outside of
each limb, and white bands go round it: one on the left and two on the right.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .maths import Flags, Floats, bell, smoothstep
from .patch import Patch


class Texels(NamedTuple):
    """The samples of one patch's texture."""

    patch: Patch
    # The rows and columns that they fill in the atlas.
    place: tuple[slice, slice]
    position: Floats
    normal: Floats
    # The patch's chart.
    u: Floats
    v: Floats
    # The row of the patch's grid, with a fraction between two rows.
    row: Floats


class Finish(NamedTuple):
    srgb: int
    roughness: float
    metallic: float = 0
    glow: float = 0


class Palette(NamedTuple):
    is_robot: bool
    cloth: Finish
    vest: Finish
    armour: Finish
    webbing: Finish
    leather: Finish
    rubber: Finish
    steel: Finish
    skin: Finish
    lens: Finish
    white: Finish
    left: Finish
    right: Finish


SOLDIER = Palette(
    is_robot=False, cloth=Finish(0x6C7F45, 0.9), vest=Finish(0x434B3C, 0.8), armour=Finish(0xD8CFB2, 0.42),
    webbing=Finish(0x9A8458, 0.9), leather=Finish(0x6B4A30, 0.5), rubber=Finish(0x2A2C2E, 0.65),
    steel=Finish(0xC4C8CC, 0.35, 1), skin=Finish(0xDCA07C, 0.6), lens=Finish(0xFF8A1E, 0.16, 0.5, 0.22),
    white=Finish(0xF4F1E6, 0.6), left=Finish(0xF7B718, 0.45), right=Finish(0x2C7BE5, 0.45))
ROBOT = Palette(
    is_robot=True, cloth=Finish(0xAEB8C4, 0.36, 0.6), vest=Finish(0x4A5260, 0.4, 0.6), armour=Finish(0xEEF1F4, 0.25),
    webbing=Finish(0x6C7684, 0.4, 0.7), leather=Finish(0x59626F, 0.35, 0.6), rubber=Finish(0x22252B, 0.55),
    steel=Finish(0xD8DDE2, 0.25, 1), skin=Finish(0xBCC5CF, 0.3, 0.6), lens=Finish(0x4DFFC0, 0.2, 0, 1),
    white=Finish(0xF4F6F8, 0.3), left=Finish(0xF7B718, 0.3), right=Finish(0x2C7BE5, 0.3))


def srgb(colour: int) -> Floats:
    return np.array(list(colour.to_bytes(3, "big"))) / 255


def within(value: Floats, middle: float, half_width: float) -> Flags:
    return np.abs(value - middle) < half_width


def noise(points: Floats, size: float | tuple[float, float, float]) -> Floats:
    """Value noise from -1 to 1, with features of a `size` in metres."""
    at = points / size + 100
    cell, t = at.astype(np.uint32), smoothstep(0, 1, at % 1)
    total = np.zeros(points.shape[:-1])
    for corner in np.ndindex(2, 2, 2):
        hashed = ((cell + np.uint32(corner)) * np.uint32([73856093, 19349663, 83492791])).sum(axis=-1, dtype=np.uint32)
        hashed = (hashed ^ hashed >> 13) * np.uint32(0x85EBCA6B)
        total += np.where(corner, t, 1 - t).prod(axis=-1) * (hashed >> 16) / 32768
    return total - 1


class Coat:
    """The paint on one patch, which is laid on in layers."""

    def __init__(self, texels: Texels, palette: Palette) -> None:
        self.texels = texels
        self.palette = palette
        self.side = palette.right if texels.patch.is_right else palette.left
        self.colour = np.zeros_like(texels.position)
        self.roughness, self.metallic, self.glow = np.zeros((3, *texels.u.shape))

    def fill(self, finish: Finish, where: Flags | bool = True) -> None:
        where = np.broadcast_to(where, self.glow.shape)
        self.colour[where] = srgb(finish.srgb)
        self.roughness[where], self.metallic[where], self.glow[where] = finish[1:]

    def tint(self, colour: int, opacity: Floats) -> None:
        self.colour += (srgb(colour) - self.colour) * opacity[..., None]

    def shade(self, amount: Floats) -> None:
        """Lightens by a share, or darkens by a negative one."""
        self.colour *= 1 + amount[..., None]

    def groove(self, distance: Floats, where: Flags | bool = True) -> None:
        """A seam along the line where `distance` is zero, with a lit edge beside it."""
        self.shade(where * (0.12 * bell(distance, 0.005, 0.003) - 0.45 * bell(distance, 0, 0.0026)))

    def strap(self, finish: Finish, distance: Floats, half_width: float, where: Flags | bool = True) -> None:
        """A raised band along the line where `distance` is zero, with the shadow that it casts."""
        self.shade(where * -0.4 * bell(np.abs(distance), half_width, 0.005))
        self.fill(finish, within(distance, 0, half_width) & where)

    def bands(self, along: Floats) -> None:
        """One white band round a left limb, and two round a right one, where `along` is zero."""
        is_right = self.texels.patch.is_right
        self.fill(self.palette.white, within(np.abs(along), 0.017, 0.009) if is_right else within(along, 0, 0.018))

    def roundel(self, x: Floats, y: Floats, radius: float, where: Flags | bool = True) -> None:
        """The quartered disc that crash tests track a rotation by."""
        self.fill(self.palette.rubber, (np.hypot(x, y) < radius) & where)
        self.fill(self.palette.white, (np.hypot(x, y) < 0.88 * radius) & (x * y > 0) & where)

    def cloth(self) -> None:
        self.fill(self.palette.cloth)
        if not self.palette.is_robot:
            position = self.texels.position
            blotches = noise(position, (0.07, 0.05, 0.07)) + 0.4 * noise(position, 0.022)
            self.tint(0x4C5F35, 0.7 * smoothstep(0.22, 0.28, blotches))
            self.tint(0x97996A, 0.6 * smoothstep(-0.36, -0.42, blotches))

    def joint(self, along: Floats, half_width: float) -> None:
        """Where `along` is zero, a soldier's clothes crease and a robot has ribbed bellows."""
        if self.palette.is_robot:
            self.strap(self.palette.rubber, along, half_width)
            self.shade(within(along, 0, half_width) * (0.35 + 0.55 * np.cos(along * 420)))
        else:
            folds = np.sin(along * 190 + 5 * noise(self.texels.position, 0.06))
            self.shade(0.15 * folds * bell(along, 0, 1.5 * half_width))

    def worn_edge(self) -> None:
        """Darkens a pad's sides and lightens its bevel."""
        row = self.texels.row
        self.shade(0.14 * bell(row, 2.7, 0.35) - 0.22 * smoothstep(2.2, 1.8, row))


def trunk(coat: Coat) -> None:
    palette, row = coat.palette, coat.texels.row
    x, y, z = coat.texels.position.transpose(2, 0, 1)
    coat.cloth()
    coat.joint(y - 1.115, 0.045)
    coat.groove(x, y < 1.16)
    coat.groove(np.abs(x) - 0.1 - (y - 0.93) * -0.5, (y < 1.01) & (z > 0))
    for side, finish in [(1, palette.left), (-1, palette.right)]:
        coat.fill(finish, (y < 1.014) & within(side * coat.texels.u, 90, 7))
    is_vest = row > 7.3
    coat.fill(palette.vest, is_vest)
    for height in (1.195, 1.235, 1.275):
        coat.strap(palette.webbing, y - height, 0.008, is_vest)
    coat.strap(palette.webbing, np.abs(x) - 0.118, 0.024, y > 1.42)
    coat.fill(palette.rubber if palette.is_robot else palette.cloth, row > 13.8)
    coat.shade(0.2 * bell(row, 15, 0.25) + 0.25 * bell(row, 8, 0.12))
    is_belt = within(row, 3.5, 1.2)
    coat.fill(palette.leather, is_belt)
    coat.groove(np.abs(y - 1.041) - 0.018, is_belt)
    coat.strap(palette.steel, x, 0.036, is_belt & (z > 0))
    coat.fill(palette.rubber, within(x, 0, 0.022) & within(y, 1.041, 0.011) & (z > 0))


def head(coat: Coat) -> None:
    palette, degrees = coat.palette, np.abs(coat.texels.u)
    position = coat.texels.position
    x, y, z = position.transpose(2, 0, 1)
    is_face = z > 0.04
    coat.fill(palette.skin)
    if palette.is_robot:
        coat.fill(palette.rubber, coat.texels.row < 1.7)
        coat.fill(palette.rubber, is_face & within(y, 1.644, 0.014) & within(x, 0, 0.036))
        coat.fill(palette.steel, is_face & within(y, 1.644, 0.011) & within(x, 0, 0.033) & (np.cos(x * 520) > 0.2))
        coat.groove(np.abs(x) - 0.05, y < 1.71)
        coat.groove(np.abs(x) - 0.028, y > 1.75)
    else:
        beard = smoothstep(1.676, 1.664, y - 0.03 * smoothstep(50, 85, degrees)) * smoothstep(100, 85, degrees)
        coat.tint(0x5A463C, beard * smoothstep(0.8, 2, coat.texels.row) * (0.36 + 0.08 * noise(position, 0.003)))
        coat.tint(0xD9745C, is_face * 0.3 * (bell(np.abs(x), 0.048, 0.02) + bell(x, 0, 0.012)) * bell(y, 1.688, 0.014))
        mouth = y - 1.649 + 3.5 * x * x
        coat.tint(0xB56A5A, is_face * smoothstep(1.15, 0.8, np.hypot(x / 0.027, (mouth + 0.001) / 0.0075)))
        coat.tint(0x3C1E1A, is_face * bell(mouth, 0, 0.0017) * smoothstep(0.031, 0.024, np.abs(x)))
        coat.shade(is_face * -0.2 * bell(mouth, -0.013, 0.004) * bell(x, 0, 0.02))
        coat.shade(is_face * -0.55 * bell(np.abs(x), 0.009, 0.005) * bell(y, 1.676, 0.003))
        hairline = np.interp(degrees, [0, 40, 66, 78, 100, 130, 180], [1.785, 1.782, 1.75, 1.70, 1.725, 1.675, 1.655])
        coat.tint(0x3B2A1E, smoothstep(-0.004, 0.006, y - hairline))
        coat.shade((y > hairline) * 0.25 * noise(position, (0.004, 0.012, 0.012)))
    # The visor's strap, and an earphone on each side.
    coat.strap(palette.rubber, y - 1.729, 0.013, degrees > 50)
    ear = np.hypot(z + 0.004, y - 1.705)
    coat.strap(palette.rubber, ear, 0.031)
    coat.fill(palette.left, (ear < 0.018) & (x > 0))
    coat.fill(palette.right, (ear < 0.018) & (x < 0))


def arm(coat: Coat) -> None:
    palette, degrees, along = coat.palette, coat.texels.u, coat.texels.v
    coat.cloth()
    coat.fill(coat.side, within(degrees, 90, 17))
    coat.bands(along - 0.19)
    coat.joint(along - 0.298, 0.04)
    coat.joint(along, 0.04)
    is_bracer = within(along, 0.437, 0.0855)
    coat.fill(palette.armour, is_bracer)
    coat.fill(coat.side, is_bracer & within(degrees, 90, 30))
    for level in (0.385, 0.49):
        coat.strap(palette.rubber, along - level, 0.009, ~within(degrees, 90, 75))
    coat.groove(np.abs(along - 0.437) - 0.073, is_bracer)
    coat.fill(palette.rubber, along > 0.5225)
    coat.fill(palette.leather, along > 0.55)
    coat.strap(palette.armour, along - 0.622, 0.024, within(degrees, 90, 52))


def finger(coat: Coat) -> None:
    row = coat.texels.row
    coat.fill(coat.palette.skin)
    coat.fill(coat.palette.leather, row < 1.85)
    coat.shade(-(0.6 if coat.palette.is_robot else 0.15) * (bell(row, 2, 0.1) + bell(row, 3, 0.12)))


def leg(coat: Coat) -> None:
    palette, degrees = coat.palette, coat.texels.u
    x, y, z = coat.texels.position.transpose(2, 0, 1)
    coat.cloth()
    coat.fill(coat.side, within(degrees, 90, 14))
    coat.bands(y - 0.64)
    coat.joint(y - 0.525, 0.045)
    if palette.is_robot:
        coat.groove(y - 0.79)
    else:
        coat.joint(y - 0.86 - 0.35 * (np.abs(x) - 0.1), 0.018)
    coat.joint(y - 0.325, 0.022)
    coat.groove(np.radians(degrees - 180) * 0.08, y > 0.3)
    coat.strap(palette.rubber, y - 0.462, 0.01)
    is_boot = coat.texels.row > 8.2
    coat.fill(palette.leather, is_boot)
    coat.shade(is_boot * 0.1 * noise(coat.texels.position, (0.04, 0.012, 0.04)))
    coat.strap(coat.side, y - 0.278, 0.016, is_boot)
    from_middle = np.abs(x) - 0.129 - 0.06 * np.maximum(z, 0) * (y < 0.1)
    is_laced = (z > 0.02) & (z < 0.125) & within(y, 0.165, 0.092)
    coat.strap(palette.rubber, from_middle, 0.02, is_laced)
    coat.fill(palette.webbing, is_laced & within(from_middle, 0, 0.019) & (np.cos((y - z) * 230) > 0.35))
    coat.strap(palette.armour if palette.is_robot else palette.vest, z - 0.185, 0.055, is_boot)
    coat.groove(np.hypot(z + 0.09, y - 0.02) - 0.09, is_boot)
    coat.fill(palette.rubber, y < 0.031)
    coat.fill(coat.side, (y < 0.0005) & (np.cos((z + np.abs(from_middle)) * 170) > 0.3) & within(from_middle, 0, 0.045))


def helmet(coat: Coat) -> None:
    palette, row = coat.palette, coat.texels.row
    x, y, z = coat.texels.position.transpose(2, 0, 1)
    coat.fill(palette.armour)
    # An arrow over the crown points forwards.
    is_arrow = np.where((z > 0.045) & (y < 1.856), np.abs(x) < (y - 1.792) * 0.72, within(x, 0, 0.02))
    coat.fill(palette.vest, is_arrow)
    for side, finish in [(1, palette.left), (-1, palette.right)]:
        coat.fill(finish, (np.hypot(y - 1.775, z + 0.018) < 0.036) & (side * x > 0))
    coat.groove((row - 5) * 0.03)
    coat.fill(palette.vest, row < 4.3)
    coat.fill(palette.rubber, row < 2.5)
    coat.fill(palette.webbing, (row < 2) & (within(x, 0, 0.012) | within(z, 0, 0.012)))


def visor(coat: Coat) -> None:
    x, y = coat.texels.u, coat.texels.v
    coat.fill(coat.palette.rubber)
    is_lens = (coat.texels.row > 3.05) & within(x, 0, 0.092) & (y > -0.03 + 0.022 * bell(x, 0, 0.016))
    if coat.palette.is_robot:
        is_lens &= within(y, 0.003, 0.011)
    coat.fill(coat.palette.lens, is_lens)
    coat.shade(is_lens * (-14 * y - 0.12))
    coat.tint(0xFFF3D0, is_lens * 0.45 * bell(y, 0.012, 0.004) * bell(np.abs(x), 0.04, 0.03))


def breastplate(coat: Coat) -> None:
    palette, x, y = coat.palette, coat.texels.u, coat.texels.v
    coat.fill(palette.armour)
    is_face = coat.texels.row > 3
    chevron = y + 0.012 - 0.55 * np.abs(x)
    coat.fill(palette.left, within(chevron, 0, 0.026) & (x > 0))
    coat.fill(palette.right, within(chevron, 0, 0.026) & (x < 0))
    coat.groove(chevron + 0.05, is_face)
    coat.groove(x, is_face & (chevron < -0.05))
    coat.fill(palette.lens if palette.is_robot else palette.vest, within(x, 0, 0.03) & within(y, 0.078, 0.011))
    for rivet_x, rivet_y in [(0.13, 0.096), (0.095, -0.088)]:
        coat.strap(palette.steel, np.hypot(np.abs(x) - rivet_x, y - rivet_y), 0.006)
    coat.worn_edge()


def pack(coat: Coat) -> None:
    palette, x, y = coat.palette, coat.texels.u, coat.texels.v
    coat.fill(palette.webbing)
    is_face = coat.texels.row > 3
    coat.strap(palette.leather, np.abs(x) - 0.082, 0.011)
    coat.groove(y - 0.075)
    coat.fill(palette.steel, within(np.abs(x), 0.082, 0.014) & within(y, 0.06, 0.011))
    coat.strap(palette.white, np.hypot(x, y + 0.025), 0.068, is_face)
    coat.roundel(x, y + 0.025, 0.061, is_face)
    coat.worn_edge()


def pauldron(coat: Coat) -> None:
    x, y = coat.texels.u, coat.texels.v
    coat.fill(coat.side)
    coat.fill(coat.palette.armour, coat.texels.row < 3.12)
    if coat.texels.patch.is_right:
        coat.fill(coat.palette.white, within(np.abs(y + 0.03 - 0.6 * np.abs(x)), 0.018, 0.009) & within(x, 0, 0.05))
    else:
        coat.roundel(x, y + 0.02, 0.048)
    coat.worn_edge()


def knee_pad(coat: Coat) -> None:
    coat.fill(coat.palette.armour)
    coat.strap(coat.side, coat.texels.v - 0.4 * np.abs(coat.texels.u) + 0.005, 0.018)
    coat.worn_edge()


def pouch(coat: Coat) -> None:
    x, y = coat.texels.u, coat.texels.v
    coat.fill(coat.palette.webbing)
    coat.groove(y - 0.25 * np.abs(x))
    coat.strap(coat.palette.lens if coat.palette.is_robot else coat.palette.steel, np.hypot(x, y - 0.014), 0.006)
    coat.worn_edge()


PAINTERS: dict[str, Callable[[Coat], None]] = {
    "trunk": trunk, "head": head, "arm": arm, "finger": finger, "leg": leg, "helmet": helmet, "visor": visor,
    "breastplate": breastplate, "pack": pack, "pauldron": pauldron, "knee_pad": knee_pad, "pouch": pouch, "pocket": pouch,
}


def painted(texels: Texels, palette: Palette) -> Coat:
    coat = Coat(texels, palette)
    PAINTERS[texels.patch.name](coat)
    # A little grime keeps large areas from looking like plastic.
    coat.shade(0.04 * noise(texels.position, 0.035))
    return coat
