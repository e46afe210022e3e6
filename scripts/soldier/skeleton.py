"""The joints, and the weights that bind a surface to them. Lengths are in metres; X is left, Y up and Z forward."""

from typing import NamedTuple

import numpy as np

from .maths import FORWARD, MIRROR, UP, Floats, Point, smoothstep, unit


class Joint(NamedTuple):
    parent: str | None
    position: Point
    # The skin passes from the parent to this joint across a plane with this normal, within `blend` on each side.
    normal: Point = tuple(UP)
    blend: float = 0.05


SPINE = {
    "hips": Joint(None, (0, 0.98, 0)),
    "spine": Joint("hips", (0, 1.115, 0)),
    "chest": Joint("spine", (0, 1.26, 0), blend=0.08),
    "neck": Joint("chest", (0, 1.598, -0.01), (0, 1, 0.25), 0.012),
    "head": Joint("neck", (0, 1.635, -0.01), (0, 1, 0.55), 0.02),
}
LEFT_SIDE = {
    "left_shoulder": Joint("chest", (0.05, 1.48, -0.01), (1, 0, 0)),
    "left_upper_arm": Joint("left_shoulder", (0.205, 1.455, -0.01), (1, -0.25, 0), 0.04),
    "left_forearm": Joint("left_upper_arm", (0.328, 1.185, -0.025), (0.38, -0.92, 0.08), 0.045),
    "left_hand": Joint("left_forearm", (0.42, 0.945, 0.03), (0.35, -0.92, 0.2), 0.02),
    "left_thigh": Joint("hips", (0.098, 0.94, 0), (0.3, -1, 0), 0.11),
    "left_shin": Joint("left_thigh", (0.118, 0.525, 0.018), (0, -1, 0), 0.055),
    "left_foot": Joint("left_shin", (0.128, 0.105, -0.015), (0, -1, 0.35), 0.04),
    "left_toes": Joint("left_foot", (0.134, 0.02, 0.115), tuple(FORWARD), 0.03),
}


def twin(name: str) -> str:
    """The name of the same joint on the other side."""
    return name.replace("left_", "right_") if name.startswith("left_") else name.replace("right_", "left_")


def mirrored(joint: Joint) -> Joint:
    return Joint(twin(joint.parent), tuple(MIRROR * joint.position), tuple(MIRROR * joint.normal), joint.blend)


JOINTS = SPINE | LEFT_SIDE | {twin(name): mirrored(joint) for name, joint in LEFT_SIDE.items()}
NAMES = list(JOINTS)


def position(name: str) -> Floats:
    return np.array(JOINTS[name].position, dtype=float)


def offset(name: str) -> Floats:
    """A joint's translation from its parent. No joint is rotated at rest."""
    parent = JOINTS[name].parent
    return position(name) - (position(parent) if parent else 0)


def weights(points: Floats, joints: tuple[str, ...]) -> Floats:
    """The weight of every joint at each point. Each of the `joints` after the first takes over from its parent."""
    result = np.zeros((len(points), len(NAMES)))
    branches = {joints[0]: np.ones(len(points))}
    for name in joints[1:]:
        joint = JOINTS[name]
        share = smoothstep(-joint.blend, joint.blend, (points - joint.position) @ unit(np.array(joint.normal)))
        if twin(name) in joints and twin(name) != name:
            # Twins divide the middle of the body between them.
            share *= smoothstep(-0.07, 0.07, points[:, 0] * np.sign(joint.position[0]))
        branches[name] = branches[joint.parent] * share
        result[:, NAMES.index(joint.parent)] -= branches[name]
    for name, branch in branches.items():
        result[:, NAMES.index(name)] += branch
    return result.clip(0, 1)
