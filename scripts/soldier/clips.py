"""The walk and the flinch, as rotations of the joints and a translation of the hips."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .maths import FORWARD, LEFT, UP, Floats, about, arc, euler, inverse, length, multiply, rotate, smoothstep, unit
from .skeleton import offset, position

# In seconds, for two paces.
CYCLE = 0.9
# In metres a second. It is the arena's speed, for a figure of this height.
SPEED = 1.71
# The share of the cycle for which a foot is on the ground.
STANCE = 0.57
FLINCH_SECONDS = 0.4
# Each side's name, the sign of its X, and its delay as a share of the cycle.
SIDES = [("left", 1, 0.0), ("right", -1, 0.5)]


class Pose(NamedTuple):
    # From where the hips are at rest.
    shift: Floats
    # Each joint's rotation against its parent.
    rotations: dict[str, Floats]


class Clip(NamedTuple):
    name: str
    times: Floats
    poses: list[Pose]


class Foot(NamedTuple):
    ankle: Floats
    # In degrees. It is positive with the heel up.
    pitch: float


def sampled(name: str, seconds: float, keys: int, pose_at: Callable[[float], Pose]) -> Clip:
    shares = np.linspace(0, 1, keys + 1)
    return Clip(name, shares * seconds, [pose_at(share) for share in shares])


def walk() -> Clip:
    return sampled("walk", CYCLE, 36, lambda share: walking(share % 1))


def flinch() -> Clip:
    return sampled("flinch", FLINCH_SECONDS, 12, flinching)


def planted_foot(phase: float) -> Foot:
    """The left foot, which lands on its heel at `phase` 0, and leaves from its ball. The point that it rolls on moves
    back exactly as fast as the ground does."""
    pitch = -20 * (1 - np.clip(phase / 0.1, 0, 1)) ** 2 + 52 * np.clip((phase - 0.3) / (STANCE - 0.3), 0, None) ** 2
    ankle = position("left_foot")
    pivot = position("left_toes") if pitch > 0 else ankle * LEFT + FORWARD * (ankle[2] - 0.075)
    travel = FORWARD * (0.355 - SPEED * CYCLE * phase) - LEFT * 0.026
    return Foot(pivot + rotate(about(LEFT, pitch), ankle - pivot) + travel, pitch)


def foot(phase: float) -> Foot:
    """In the air it follows a Hermite curve, which leaves and meets the ground's motion smoothly."""
    if phase <= STANCE:
        return planted_foot(phase)
    t, step = (phase - STANCE) / (1 - STANCE), 1e-3
    start, before, end, after = (np.append(*planted_foot(at)) for at in (STANCE, STANCE - step, 0, step))
    leaving, landing = (start - before) / step * (1 - STANCE), (after - end) / step * (1 - STANCE)
    curve = start + (end - start) * smoothstep(0, 1, t) + 0.7 * leaving * t * (1 - t) ** 2 - 0.5 * landing * t * t * (1 - t)
    # The foot rises early, while its toes still point at the floor.
    lift = 0.52 * t * (1 - t) ** 2 * np.sin(np.pi * t)
    return Foot(curve[:3] + UP * lift, curve[3])


def leg(side: str, hips: Floats, shift: Floats, ankle: Floats, sole: Floats) -> dict[str, Floats]:
    """Two-bone inverse kinematics, with the knee forwards. `hips` and `sole` are rotations in the model's frame."""
    hip = position("hips") + shift + rotate(hips, offset(f"{side}_thigh"))
    upper, lower = offset(f"{side}_shin"), offset(f"{side}_foot")
    down, reach = unit(ankle - hip), length(ankle - hip)
    along = (length(upper) ** 2 - length(lower) ** 2 + reach ** 2) / (2 * reach)
    if along > length(upper):
        raise ValueError(f"the {side} leg cannot reach its foot")
    knee = hip + down * along + unit(FORWARD - down * down[2]) * np.sqrt(length(upper) ** 2 - along ** 2)
    thigh, shin = arc(upper, knee - hip), arc(lower, ankle - knee)
    return {
        f"{side}_thigh": multiply(inverse(hips), thigh),
        f"{side}_shin": multiply(inverse(thigh), shin),
        f"{side}_foot": multiply(inverse(shin), sole),
    }


def walking(phase: float) -> Pose:
    def wave(delay: float, beats: int = 1) -> float:
        return float(np.cos(2 * np.pi * beats * (phase - delay)))

    # The hips sway over the planted foot, and are lowest while both feet are down.
    shift = LEFT * 0.02 * wave(0.28) - UP * (0.031 + 0.016 * wave(0, 2))
    hips = euler(-7 * wave(0), 2, 3 * wave(0.2))
    rotations = {
        "hips": hips,
        "spine": euler(6 * wave(0), 1.5 + wave(0.1, 2), -2.5 * wave(0.2)),
        "chest": euler(8 * wave(0.02), 0, -2 * wave(0.24)),
        "neck": euler(-3 * wave(0.02), -1, 0.8 * wave(0.24)),
        "head": euler(-3.5 * wave(0.02), -1 - wave(0.14, 2), 0.7 * wave(0.24)),
    }
    for side, sign, delay in SIDES:
        own_phase = (phase - delay) % 1
        ankle, pitch = foot(own_phase)
        rotations |= leg(side, hips, shift, ankle * [sign, 1, 1], about(LEFT, pitch))
        rotations[f"{side}_toes"] = about(LEFT, -max(pitch, 0) * smoothstep(STANCE + 0.22, STANCE, own_phase))
        # Each arm swings back as its own leg goes forwards, and the forearm trails it.
        rotations[f"{side}_shoulder"] = euler(sign * 3 * wave(delay + 0.02))
        rotations[f"{side}_upper_arm"] = euler(0, 7 + 21 * wave(delay + 0.02), sign * -10)
        rotations[f"{side}_forearm"] = euler(0, -15 + 12 * wave(delay + 0.08), sign * -4)
        rotations[f"{side}_hand"] = euler(0, 6 * wave(delay + 0.14), sign * -5)
    return Pose(shift, rotations)


def flinching(share: float) -> Pose:
    """The trunk is knocked back, and the head and arms follow it. The legs are left to the walk."""
    def jolt(delay: float) -> float:
        return float(smoothstep(delay, delay + 0.17, share) * smoothstep(1, delay + 0.17, share))

    rotations = {
        "spine": euler(4 * jolt(0), -9 * jolt(0)),
        "chest": euler(9 * jolt(0), -8 * jolt(0), 3 * jolt(0)),
        "neck": euler(0, 12 * jolt(0) - 16 * jolt(0.14)),
        "head": euler(-12 * jolt(0.1), 8 * jolt(0) - 16 * jolt(0.16)),
    }
    for side, sign, delay in SIDES:
        late = jolt(0.05 + 0.12 * delay)
        rotations[f"{side}_shoulder"] = euler(0, 0, sign * 9 * jolt(0))
        rotations[f"{side}_upper_arm"] = euler(0, -6 * late, sign * 13 * late)
        rotations[f"{side}_forearm"] = euler(0, -34 * late)
        rotations[f"{side}_hand"] = euler(0, 0, sign * 22 * jolt(0.16))
    return Pose(np.zeros(3), rotations)
