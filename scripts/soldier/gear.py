"""What the soldier wears over his clothes. Each thing is a closed surface of its own."""

import numpy as np

from .maths import euler, smoothstep
from .patch import Patch, angles, loft, pad, ring

# From inside the crown, round the rim and up the outside: height, half width, front, back, and the share of the
# rim's drop over the ears and the nape.
HELMET = [
    (1.838, 0, 0, 0, 0),
    (1.812, 0.072, 0.085, 0.088, 0.1),
    (1.764, 0.096, 0.112, 0.114, 1),
    (1.758, 0.113, 0.140, 0.132, 1),
    (1.772, 0.113, 0.138, 0.132, 1),
    (1.779, 0.106, 0.124, 0.125, 0.85),
    (1.806, 0.101, 0.116, 0.120, 0.36),
    (1.834, 0.087, 0.099, 0.104, 0.1),
    (1.856, 0.064, 0.072, 0.078, 0.02),
    (1.869, 0.034, 0.038, 0.042, 0),
    (1.874, 0, 0, 0, 0),
]


def helmet() -> Patch:
    degrees = angles(22)
    rings = []
    for y, width, front, back, share in HELMET:
        points = ring(degrees, (0, y, -0.002), width, front, back, 2.2)
        points[:, 1] -= share * 0.072 * smoothstep(45, 100, np.abs(degrees))
        rings.append(points)
    return loft("helmet", ("head",), degrees, rings, detail=1.25)


def patches() -> list[Patch]:
    paired = [
        pad("pauldron", ("left_upper_arm",), centre=(0.304, 1.492, -0.011), facing=euler(90, -40),
            half_size=(0.148, 0.128), depth=0.022, power=3, bend=(0.104, 0.125), sides=20),
        pad("knee_pad", ("left_shin",), centre=(0.119, 0.492, 0.116), facing=euler(3, 5),
            half_size=(0.088, 0.086), depth=0.03, power=3.5, taper=0.12, bend=(0.086, 0.24)),
        pad("pouch", ("hips",), centre=(0.122, 1.022, 0.142), facing=euler(30),
            half_size=(0.039, 0.05), depth=0.046, power=6, sides=12),
    ]
    return [
        pad("visor", ("head",), centre=(0, 1.729, 0.121), facing=euler(), half_size=(0.122, 0.029), depth=0.026,
            bevel=0.006, power=5, bend=(0.098, 0.4), sides=24, detail=1.6),
        pad("breastplate", ("chest",), centre=(0, 1.368, 0.172), facing=euler(0, -5), half_size=(0.166, 0.134),
            depth=0.04, bevel=0.012, power=4.5, taper=0.13, bend=(0.27, 0.34), sides=20, detail=1.15),
        pad("pack", ("chest",), centre=(0, 1.358, -0.225), facing=euler(180, -2), half_size=(0.128, 0.155),
            depth=0.12, bevel=0.024, power=6, taper=0.06, bend=(0.6, 0.9)),
        pad("pocket", ("left_thigh",), centre=(0.228, 0.745, 0.004), facing=euler(88, 3), half_size=(0.062, 0.075),
            depth=0.042, bevel=0.012, power=6, bend=(0.14, 9), sides=12),
        *(side for patch in paired for side in patch.with_twin()),
    ]
