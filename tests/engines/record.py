"""Records what the real engines make of our examples, and of the lines that Tumble prints.

Usage: record.py TUMBLE [NAME...]. ./scripts/engines runs it.

Each line of a file in examples/ is one text, or a comment.

    «a|b»                 One example for each choice. The groups of a line are chosen in step.
    text ==> formula      It cannot be run, so its answer is this formula, from its reference.
    faulty ~~> right      Both are run, and so is each mend that Tumble makes of the first.
"""

import json
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

import numpy as np
from scipy.spatial.transform import Rotation

import formulas
import runners

HERE = Path(__file__).parent
TUMBLE, *CHOSEN = sys.argv[1:]


@dataclass
class Habits:
    """How a program for an engine holds a rotation, for running the lines that we print for it."""

    angle_names: str
    axes: str
    product: str
    per_degree: float
    declaration: str
    literal: str
    quaternion: str
    vector: str


@dataclass
class Library:
    engine: str
    run: Callable | None = None
    habits: Habits | None = None


RADIANS = np.pi / 180
LIBRARIES = {
    "godot": Library("godot", runners.godot, Habits("x y z", "XYZ", "YXZ", 1, "var {} = {}", "{}", "Quaternion({x}, {y}, {z}, {w})", "Vector3({})")),
    "threejs": Library("threejs", runners.threejs, Habits("x y z", "XYZ", "XYZ", RADIANS, "let {} = {};", "{}", "new THREE.Quaternion({x}, {y}, {z}, {w})", "new THREE.Vector3({})")),
    "blender": Library("blender", runners.blender, Habits("x y z", "XYZ", "ZYX", 1, "{} = {}", "{}", "Quaternion(({w}, {x}, {y}, {z}))", "Vector(({}))")),
    "bevy": Library("bevy", runners.bevy, Habits("yaw pitch roll", "YXZ", "YXZ", RADIANS, "let mut {} = {};", "{}_f32", "Quat::from_xyzw({x}, {y}, {z}, {w})", "Vec3::new({})")),
    "numerics": Library("xna", runners.numerics, Habits("yaw pitch roll", "YXZ", "YXZ", RADIANS, "var {} = {};", "{}f", "new Quaternion({x}, {y}, {z}, {w})", "new Vector3({})")),
    "tf2": Library("ros", runners.tf2, Habits("roll pitch yaw", "XYZ", "ZYX", RADIANS, "auto {} = {};", "{}", "tf2::Quaternion({x}, {y}, {z}, {w})", "tf2::Vector3({})")),
    "irrlicht": Library("irrlicht", runners.irrlicht, Habits("x y z", "XYZ", "ZYX", 1, "auto {} = {};", "{}f", "core::quaternion({x}, {y}, {z}, {w})", "core::vector3df({})")),
    "opencv": Library("opencv", runners.opencv, Habits("x y z", "XYZ", "ZYX", 1, "auto {} = {};", "{}", "cv::Quatd({w}, {x}, {y}, {z})", "cv::Vec3d({})")),
    "tf": Library("ros", runners.tf),
    "scipy": Library("ros", runners.scipy),
    "eigen": Library("ros", runners.eigen),
    "glm": Library("threejs", runners.glm),
    **{name: Library(name) for name in ["unity", "unreal", "unrealscript", "roblox", "quake"]},
    "max": Library("3dsmax"),
}


def examples(name):
    for line in (HERE / "examples" / f"{name}.txt").read_text().splitlines():
        if not line.startswith("#"):
            groups = [group.split("|") for group in re.findall("«(.*?)»", line)]
            for choices in zip(*groups, strict=True) if groups else [()]:
                choices = iter(choices)
                yield re.sub("«.*?»", lambda _: next(choices), line)


def tumble(*arguments):
    done = subprocess.run([TUMBLE, *arguments, "--json"], capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{arguments}: {done.stderr}")
    return json.loads(done.stdout)


def labelled(rotation):
    return "x={:.7f} y={:.7f} z={:.7f} w={:.7f}".format(*rotation.as_quat())


def rotation_of(numbers):
    if len(numbers) == 4:
        return Rotation.from_quat(numbers)
    axes = np.reshape(numbers, (3, 3))
    return Rotation.from_matrix((axes / np.linalg.norm(axes, axis=1, keepdims=True)).T)


def planted(habits):
    """The usual mistakes: what was expected, what came out, and the faulty program's variables."""
    number = lambda value: habits.literal.format(f"{value:.9f}")
    places = [habits.axes.index(axis) for axis in habits.product]
    from_angles = lambda degrees: Rotation.from_euler(habits.product, np.array(degrees)[places], degrees=True)
    named = lambda values: dict(zip(habits.angle_names.split(), map(number, values)))
    degrees = np.array([23.0, 41.0, -67.0])
    expected = from_angles(degrees)

    other_order = habits.product[::-1]
    in_other_order = expected.as_euler(other_order, degrees=True)[[other_order.index(axis) for axis in habits.axes]]
    for wrong in [degrees * [1, -1, 1], degrees[[1, 0, 2]], degrees[[2, 0, 1]], in_other_order]:
        yield expected, from_angles(wrong), named(wrong * habits.per_degree)
    yield expected, from_angles(degrees / RADIANS), named(degrees)
    yield expected, from_angles(degrees * RADIANS), named(degrees * RADIANS)
    yield expected, formulas.quat(*degrees[[habits.axes.index(axis) for axis in "XYZ"]], 1), named(degrees)

    axis = np.array([2, -3, 6]) / 7
    axis_code = habits.vector.format(", ".join(map(number, axis)))
    for wrong, angle in [(80, 40 * RADIANS), (40 / RADIANS, 40), (40 * RADIANS, 40 * RADIANS)]:
        yield formulas.about(axis, 40), formulas.about(axis, wrong), {"axis": axis_code, "angle": number(angle)}

    x, y, z, w = expected.as_quat()
    quarter = formulas.X(90)
    for got in [formulas.quat(w, x, y, z), formulas.quat(y, z, w, x), expected.inv(), formulas.quat(-x, -z, -y, w), expected * quarter, quarter * expected]:
        yield expected, got, {}


def printed_lines(library):
    """Rows for the paste line and for each mend, with the statements that they need before them."""
    habits = library.habits

    def quaternion(rotation):
        return habits.quaternion.format(**{part: habits.literal.format(f"{value:.9f}") for part, value in zip("xyzw", rotation.as_quat())})

    for expected, got, variables in planted(habits):
        pair = {"expected": labelled(expected), "got": labelled(got)}
        line = tumble("diagnose", "--from", library.engine, "--expected", pair["expected"], "--got", pair["got"])["causes"][0]["fix"]
        statements = [habits.declaration.format(*item) for item in {**variables, "q": quaternion(got)}.items()]
        yield {"text": "\n".join([*statements, line]), **pair, "printed": line}
    line = tumble("convert", "--from", library.engine, "--text", labelled(expected))["paste"]
    yield {"text": habits.declaration.format("q", line), "expected": labelled(expected), "printed": line}


def run(library, rows):
    if rows:
        title, results = library.run([row["text"] for row in rows])
        for row, numbers in zip(rows, results, strict=True):
            row.update(quat=rotation_of(numbers), ran_in=title)
    return rows


def record(name, library):
    rows, runnable, mistakes = [], [], []
    for example in examples(name):
        if " ==> " in example:
            text, formula = example.split(" ==> ")
            rows.append({"text": text, "quat": eval(formula, vars(formulas)), "ran_in": None})
            continue
        both = [{"text": text} for text in example.split(" ~~> ")]
        runnable += both
        mistakes += [both] if len(both) == 2 else []
    rows = run(library, runnable) + rows

    printed = list(printed_lines(library)) if library.habits else []
    for faulty, right in mistakes:
        pair = {"expected": labelled(right["quat"]), "got": faulty["text"]}
        causes = tumble("diagnose", "--from", library.engine, "--expected", pair["expected"], "--got", pair["got"])["causes"]
        printed += [{"text": cause["code"], **pair, "printed": cause["code"]} for cause in causes if "code" in cause]
    rows += run(library, printed)

    for row in rows:
        row["quat"] = [round(part, 6) + 0.0 for part in row["quat"].as_quat(canonical=True)]
    path = HERE.parent / "data" / "engines" / f"{name}.jsonl"
    unfinished = path.with_suffix(".new")
    unfinished.write_text("".join(json.dumps({"from": library.engine, **row}) + "\n" for row in rows))
    unfinished.replace(path)
    print(f"{name}: {len(rows)} texts, of which {sum(row['ran_in'] is not None for row in rows)} were run")


if unknown := set(CHOSEN) - set(LIBRARIES):
    sys.exit(f"There are no examples for {', '.join(unknown)}. Choose from {', '.join(LIBRARIES)}.")
for name in CHOSEN or LIBRARIES:
    record(name, LIBRARIES[name])
