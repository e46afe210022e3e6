"""The clothed body. Trunk, head, arms and legs share their rims, and so make one closed surface."""

import numpy as np

from .maths import FORWARD, UP, Floats, Point, about, bell, rotate, smoothstep, unit
from .patch import Patch, angles, loft, ring
from .skeleton import position

TRUNK_SIDES = 24
# Height, half width, front, back and squareness.
TRUNK = [
    (0.905, 0.186, 0.104, 0.122, 2.4),
    (0.960, 0.180, 0.112, 0.130, 2.4),
    (1.012, 0.166, 0.112, 0.116, 2.4),
    (1.016, 0.175, 0.121, 0.124, 2.4),  # belt
    (1.066, 0.170, 0.120, 0.118, 2.4),
    (1.070, 0.158, 0.110, 0.106, 2.4),
    (1.115, 0.154, 0.111, 0.100, 2.4),
    (1.160, 0.157, 0.113, 0.104, 2.4),
    (1.165, 0.170, 0.128, 0.118, 2.6),  # vest
    (1.255, 0.180, 0.140, 0.126, 2.6),
    (1.345, 0.190, 0.146, 0.134, 2.6),
    (1.405, 0.196, 0.142, 0.136, 2.6),
    (1.465, 0.196, 0.122, 0.128, 2.5),
    (1.528, 0.176, 0.090, 0.110, 2.3),
    (1.568, 0.104, 0.080, 0.096, 2.0),
    (1.602, 0.090, 0.080, 0.098, 2.0),  # collar
    (1.590, 0.065, 0.058, 0.074, 2.0),
]
# The rows and columns of the trunk between which the left arm joins.
ARMHOLE_ROWS = (10, 13)
ARMHOLE_COLUMNS = (16, 20)

# Height, half width, front, back, how far the jaw's line rises at the back, and how far the nose stands out.
HEAD = [
    (1.600, 0.064, 0.062, 0.072, 0.022, 0),
    (1.607, 0.068, 0.094, 0.072, 0.032, 0),
    (1.624, 0.075, 0.108, 0.076, 0.028, 0),
    (1.650, 0.077, 0.106, 0.082, 0.016, 0.002),
    (1.672, 0.080, 0.105, 0.090, 0.008, 0.002),
    (1.683, 0.082, 0.103, 0.095, 0.006, 0.026),
    (1.715, 0.084, 0.100, 0.102, 0, 0.010),
    (1.752, 0.084, 0.103, 0.105, 0, 0),
    (1.790, 0.077, 0.092, 0.098, 0, 0),
    (1.820, 0.052, 0.060, 0.070, 0, 0),
    (1.834, 0, 0, 0, 0, 0),
]

# The distance down from the shoulder, half the thickness from side to side, front, back and squareness.
ARM = [
    (0.165, 0.064, 0.073, 0.072, 2),
    (0.235, 0.058, 0.063, 0.064, 2),
    (0.275, 0.051, 0.052, 0.058, 2),
    (0.315, 0.051, 0.051, 0.057, 2),
    (0.350, 0.051, 0.054, 0.054, 2),
    (0.354, 0.058, 0.061, 0.061, 2.2),  # bracer
    (0.420, 0.053, 0.057, 0.056, 2.2),
    (0.520, 0.039, 0.045, 0.044, 2.2),
    (0.524, 0.030, 0.036, 0.036, 2),  # glove
    (0.556, 0.029, 0.037, 0.036, 2.2),
    (0.596, 0.029, 0.050, 0.046, 2.8),
    (0.658, 0.020, 0.051, 0.047, 3.2),
    (0.672, 0, 0, 0, 2),
]

# Height, half width, front, back and squareness.
LEG = [
    (0.815, 0.098, 0.106, 0.112, 2.1),
    (0.720, 0.098, 0.106, 0.104, 2.1),
    (0.615, 0.086, 0.089, 0.087, 2.1),
    (0.555, 0.075, 0.076, 0.075, 2.1),
    (0.500, 0.072, 0.070, 0.074, 2.1),
    (0.420, 0.078, 0.072, 0.092, 2.1),
    (0.335, 0.078, 0.075, 0.088, 2.1),
    (0.305, 0.058, 0.058, 0.068, 2.1),
    (0.300, 0.065, 0.066, 0.074, 2.2),  # boot
    (0.190, 0.053, 0.060, 0.060, 2.2),
    (0.130, 0.052, 0.074, 0.060, 2.3),
    (0.094, 0.056, 0.125, 0.068, 2.5),
    (0.074, 0.060, 0.186, 0.073, 2.7),
    (0.032, 0.063, 0.206, 0.075, 2.9),
    (0.029, 0.068, 0.213, 0.080, 2.9),  # sole
    (0.000, 0.067, 0.209, 0.078, 2.9),
    (0.000, 0, 0, 0, 2),
]

SHOULDER, ELBOW, WRIST = (position(f"left_{name}") for name in ("upper_arm", "forearm", "hand"))
ELBOW_DISTANCE = float(np.linalg.norm(ELBOW - SHOULDER))


def patches() -> list[Patch]:
    torso = trunk()
    limbs = [arm(torso), leg(torso), *fingers()]
    return [torso, head(torso), *(side for limb in limbs for side in limb.with_twin())]


def armhole_rim() -> tuple[list[int], list[int]]:
    """The trunk's rows and columns round the left armhole: from the armpit, by the back, the top and the front."""
    (low, high), (front, back) = ARMHOLE_ROWS, ARMHOLE_COLUMNS
    middle = (front + back) // 2
    rim = [(low, column) for column in range(middle, back)] + [(row, back) for row in range(low, high)]
    rim += [(high, column) for column in range(back, front, -1)] + [(row, front) for row in range(high, low, -1)]
    rim += [(low, column) for column in range(front, middle + 1)]
    return [row for row, _ in rim], [column for _, column in rim]


def arm_angles() -> Floats:
    """From the inside of the arm, by its back. The outside is at 90 degrees."""
    return angles(len(armhole_rim()[0]) - 1, -90)[::-1]


def trunk() -> Patch:
    degrees = angles(TRUNK_SIDES)
    points = np.array([ring(degrees, (0, y, 0), *section) for y, *section in TRUNK])
    # The collar dips at the throat, and the hips' rim rises at each side as the crease of the groin does.
    points[-3:, :, 1] -= 0.019 * np.cos(np.radians(degrees))
    points[0, :, 1] -= 0.03 * np.cos(np.radians(degrees)) ** 4
    rows, columns = armhole_rim()
    rim = ring(arm_angles(), (0.184, 1.435, -0.008), 0.09, 0.08, 0.084, 2.4, unit(np.array([0.02, 1, 0])))
    points[rows, columns] = rim
    points[rows, TRUNK_SIDES - np.array(columns)] = rim * [-1, 1, 1]
    patch = loft("trunk", ("hips", "left_thigh", "right_thigh", "spine", "chest"), degrees, list(points))
    patch.holes = np.zeros((len(TRUNK) - 1, TRUNK_SIDES), dtype=bool)
    patch.holes[slice(*ARMHOLE_ROWS), slice(*ARMHOLE_COLUMNS)] = True
    patch.holes |= patch.holes[:, ::-1]
    return patch


def head(torso: Patch) -> Patch:
    # The columns crowd towards the face.
    degrees = angles(TRUNK_SIDES)
    degrees -= 30 * np.sin(np.radians(degrees))
    rings = [torso.points[-1]]
    for y, width, front, back, jaw, nose in HEAD:
        points = ring(degrees, (0, y, 0), width, front, back, 2.2)
        points[:, 1] += jaw * smoothstep(15, 110, np.abs(degrees))
        points[:, 2] += nose * bell(degrees, 0, 10.5)
        rings.append(points)
    return loft("head", ("chest", "neck", "head"), degrees, rings, detail=1.7)


def arm_frame(distance: float) -> tuple[Floats, Floats, Floats]:
    """The centre of the left arm at a `distance` from the shoulder, and the directions outwards and forwards there."""
    upper, lower = unit(ELBOW - SHOULDER), unit(WRIST - ELBOW)
    beyond = distance - ELBOW_DISTANCE
    down = unit(upper + (lower - upper) * smoothstep(-0.05, 0.05, beyond))
    outwards = unit(np.cross(FORWARD, down))
    return ELBOW + beyond * (lower if beyond > 0 else upper), outwards, np.cross(down, outwards)


def arm(torso: Patch) -> Patch:
    degrees = arm_angles()
    rings = [
        torso.points[armhole_rim()],
        ring(degrees, (0.232, 1.425, -0.01), 0.084, 0.076, 0.078, 2, rotate(about(FORWARD, -28), UP)),
        ring(degrees, (0.252, 1.368, -0.014), 0.067, 0.071, 0.072, 2, rotate(about(FORWARD, -56), UP)),
    ]
    for distance, *section in ARM:
        centre, outwards, forwards = arm_frame(distance)
        rings.append(ring(degrees, centre, *section, outwards, forwards))
    joints = ("chest", "left_shoulder", "left_upper_arm", "left_forearm", "left_hand")
    return loft("arm", joints, degrees, rings, [-0.02, 0.04, 0.1, *(row[0] for row in ARM)])


def finger(knuckles: list[Point], radius: float) -> Patch:
    """The `knuckles` are given in the left hand: out of its back, along the arm from the shoulder, and forwards."""
    _, outwards, forwards = arm_frame(ARM[-1][0])
    path = np.array([arm_frame(along)[0] + out * outwards + ahead * forwards for out, along, ahead in knuckles])
    headings = unit(np.gradient(path, axis=0))
    centres = [path[0], *path, path[-1] + headings[-1] * radius * 0.6]
    radii = [0, *np.linspace(1.08, 0.8, len(path)) * radius, 0]
    degrees = angles(6)
    rings = []
    for centre, heading, size in zip(centres, [headings[0], *headings, headings[-1]], radii):
        side = unit(np.cross(forwards, heading))
        rings.append(ring(degrees, centre, size, size, size, 2, side, np.cross(heading, side)))
    return loft("finger", ("left_hand",), degrees, rings, list(np.linspace(0, 1, len(rings))))


def fingers() -> list[Patch]:
    """Those of the left hand, loosely curled, and its thumb."""
    patches = [finger([(-0.004, 0.575, 0.022), (-0.016, 0.612, 0.056), (-0.028, 0.645, 0.066), (-0.036, 0.674, 0.062)], 0.0155)]
    for ahead, reach, curl in [(0.038, 0.95, 0.8), (0.0135, 1.0, 1.0), (-0.011, 0.95, 1.15), (-0.0345, 0.8, 1.25)]:
        knuckles = [(0.002, 0.645, ahead)]
        for bone, bend in [(0.052, 20), (0.03, 62), (0.021, 98)]:
            out, along, _ = knuckles[-1]
            angle = np.radians(bend * curl)
            knuckles.append((out - reach * bone * np.sin(angle), along + reach * bone * np.cos(angle), ahead * 1.06))
        patches.append(finger(knuckles, 0.0138))
    return patches


def leg(torso: Patch) -> Patch:
    """The left one. It starts from half of the trunk's lowest ring, closed by a seam under the crotch."""
    half = torso.points[0, TRUNK_SIDES // 2:]
    crotch = np.array([(0, 0.842, -0.062), (0, 0.832, -0.004), (0, 0.842, 0.054)])
    rings = [np.concatenate([crotch[1:], half, crotch[:2]])]
    degrees = angles(len(rings[0]) - 1, -90)
    joints = np.array([position(f"left_{name}") for name in ("foot", "shin", "thigh")])
    for y, width, front, back, power in LEG:
        x, z = (np.interp(y, joints[:, 1], joints[:, axis]) for axis in (0, 2))
        # The foot's rings are centred under its arch, which spreads their points along it.
        shift = max(front - back, 0) / 2
        points = ring(degrees, (x, y, z + shift), width, front - shift, back + shift, power)
        # The foot is wider at the ball than at the heel, and turns out a little.
        ahead = (points[:, 2] - z) * (y < 0.1)
        points[:, 0] = x + (points[:, 0] - x) * (1 + 0.7 * ahead) + 0.06 * ahead
        rings.append(points)
    return loft("leg", ("hips", "left_thigh", "left_shin", "left_foot", "left_toes"), degrees, rings)
