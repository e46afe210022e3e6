"""Runs the aim scene's code in Godot, three.js and Bevy, and compares every frame with the panes.

./scripts/engines runs it, with what lesson_rounds.rs prints in rounds.json. It records some of each
engine's frames in tests/data/lessons.jsonl, for the tests to hold the panes to.
"""

import json
import math
import sys
from pathlib import Path

import runners

TOLERANCE_DEGREES = 0.1
RECORDED_FRAMES = 6


def godot(rounds):
    return runners.play_in_godot("""extends Node
const PROLOGUE = \"\"\"extends Node3D
var heading = 0.0
var own_pitch = 0.0
var shown = Vector3.ZERO
func frame(delta, target, wanted, yaw_step, pitch_step, step, angle, x, y, z, w):
    \"\"\"
func vector(v): return Vector3(v[0], v[1], v[2])
func quat(q): return Quaternion(q[0], q[1], q[2], q[3])
func _ready():
	print("version ", Engine.get_version_info().major, ".", Engine.get_version_info().minor)
	for one in JSON.parse_string(FileAccess.get_file_as_string("res://rounds.json")):
		var script = GDScript.new()
		script.source_code = PROLOGUE + one.code.replace("\\n", "\\n    ")
		if script.reload() != OK:
			printerr(one.code)
			continue
		var deck = Node3D.new()
		var turret = script.new()
		add_child(deck)
		deck.add_child(turret)
		turret.position = vector(one.position)
		turret.quaternion = quat(one.rotation)
		turret.heading = one.heading
		var results = []
		for i in one.inputs:
			deck.quaternion = quat(i.deck)
			turret.callv("frame", [i.delta, vector(i.target), quat(i.wanted), i.yaw_step, i.pitch_step, i.step, i.angle] + i.parts)
			var cells = []
			for v in [turret.basis.x, turret.basis.y, turret.basis.z, turret.shown]:
				cells += [v.x, v.y, v.z]
			results.append(cells)
		print("= ", JSON.stringify(results))
	print("end")
""", {"rounds.json": json.dumps(rounds)})


def threejs(rounds):
    blocks = [f"""{{
const round = {json.dumps(round)}, deck = new Object3D(), turret = new Object3D();
let heading = round.heading, ownYaw = 0, shown = [0, 0, 0];
deck.add(turret);
turret.position.fromArray(round.position);
turret.quaternion.fromArray(round.rotation);
console.log("= " + JSON.stringify(round.inputs.map((input) => {{
  const {{ delta, yaw_step: yawStep, pitch_step: pitchStep, step, angle, parts: [x, y, z, w] }} = input;
  const target = new Vector3(...input.target), wanted = new Quaternion(...input.wanted);
  deck.quaternion.fromArray(input.deck);
  deck.updateMatrixWorld();
  {{ {round["code"]}
  }}
  turret.updateMatrix();
  return [...new THREE.Matrix3().setFromMatrix4(turret.matrix).elements, ...shown];
}})));
}}""" for round in rounds]
    return runners.run_with_three("const { Euler, MathUtils, Object3D, Quaternion, Vector3 } = THREE;\n" + "\n".join(blocks))


def bevy(rounds):
    flat = lambda values: [part for value in values for part in (value if isinstance(value, list) else [value])]
    blocks = []
    for index, round in enumerate(rounds):
        Path(f"bevy/{index}.txt").write_text("\n".join(" ".join(map(str, flat(input.values()))) for input in round["inputs"]))
        blocks.append(f"""{{
let mut turret = Transform::from_translation({round["position"]}.into()).with_rotation(Quat::from_array({round["rotation"]}));
let (mut heading, mut own_pitch, mut shown) = ({round["heading"]}_f32, 0_f32, Vec3::ZERO);
let mut results = Vec::new();
for line in std::fs::read_to_string("bevy/{index}.txt").unwrap().lines() {{
    let n: Vec<f32> = line.split(' ').map(|number| number.parse().unwrap()).collect();
    let deck = GlobalTransform::from_rotation(Quat::from_slice(&n[1..]));
    let (delta, target, wanted) = (n[0], Vec3::from_slice(&n[5..]), Quat::from_slice(&n[8..]));
    let [yaw_step, pitch_step, step, angle, x, y, z, w] = n[12..] else {{ panic!() }};
    {round["code"]}
    results.push([&turret.compute_affine().matrix3.to_cols_array()[..], &shown.to_array()].concat());
}}
println!("= {{results:?}}");
}}""")
    return runners.run_with_bevy("fn main() {\n" + "\n".join(blocks) + "}")


def degrees_apart(a, b):
    """For two rotations, the angle between them. A stretch of 1% counts as about 0.6°."""
    size = math.hypot(*a[:9]) / math.sqrt(3)
    turned = math.dist(a[:9], b[:9]) / math.sqrt(2) / size
    # 180° and −180° are one angle.
    shown = [abs(x) - abs(y) if abs(abs(x) - math.pi) < 1e-3 else x - y for x, y in zip(a[9:], b[9:])]
    return math.degrees(max(turned, *map(abs, shown)))


all_rounds = json.loads(Path("rounds.json").read_text())
rows, failures = [], []
for run in [godot, threejs, bevy]:
    rounds = [round for round in all_rounds if round["engine"] == run.__name__]
    title, results = run([{**round, "results": None} for round in rounds])
    worst = 0
    for one, frames in zip(rounds, results, strict=True):
        errors = [degrees_apart(got, shown) for got, shown in zip(frames, one["results"], strict=True)]
        worst = max(worst, *errors)
        if not all(error <= TOLERANCE_DEGREES for error in errors):
            failures.append(f"{title}, {one['name']}: {max(errors):.3f}° at frame {errors.index(max(errors))}")
        stride = len(frames) // RECORDED_FRAMES
        kept = [[index, [round(cell, 5) + 0.0 for cell in frames[index]]] for index in range(2 * stride // 3, len(frames), stride)]
        rows.append({"engine": one["engine"], "name": one["name"], "ran_in": title, "code": one["code"], "frames": kept})
    print(f"{title}: {len(rounds)} rounds, {sum(map(len, results))} frames, within {worst:.4f}° of the panes")
if failures:
    sys.exit("\n".join(failures))

path = Path(__file__).parent.parent / "data" / "lessons.jsonl"
unfinished = path.with_suffix(".new")
unfinished.write_text("".join(json.dumps(row, separators=(",", ":")) + "\n" for row in rows))
unfinished.replace(path)
