## Times gibs.gd against RigidBody3D on the launches in job.json, and then times wounds. Nothing is drawn.
extends Node3D

const Gibs := preload("gibs.gd")
const FRAMES := 180
const ROUNDS := 3

var pieces := read("gibs.glb")
var rigid := read("rigid.glb")
var soldier := read("character.glb")
var job: Dictionary = JSON.parse_string(FileAccess.get_file_as_string("res://job.json"))

static func vector(parts: Array, first := 0) -> Vector3:
	return Vector3(parts[first], parts[first + 1], parts[first + 2])

static func read(path: String) -> Node3D:
	var document := GLTFDocument.new()
	var state := GLTFState.new()
	document.append_from_buffer(FileAccess.get_file_as_bytes("res://" + path), "", state)
	return document.generate_scene(state)

func _ready() -> void:
	# The browser paces frames. With many physics steps in each, nearly all the time between steps is the steps' own.
	Engine.max_physics_steps_per_frame = 1000
	var level := read("level.glb")
	add_child(level)
	add_child(soldier)
	get_viewport().disable_3d = true
	level.find_children("*", "MeshInstance3D", true, false)[0].create_trimesh_collision()
	var times := [[], []]
	for _round in ROUNDS:
		times[0].append(await milliseconds_each(with_bodies))
		times[1].append(await milliseconds_each(with_script))
	for side: Array in times:
		side.sort()
	print("ms a frame: %.2f against our %.2f" % [times[0][ROUNDS >> 1], times[1][ROUNDS >> 1]])
	print("ratio script_vs_rigid_body %.1f" % (times[0][ROUNDS >> 1] / times[1][ROUNDS >> 1]))
	for figure: Dictionary in job.wounded:
		await time_wounds(figure)
	print("end")

func milliseconds(work: Callable) -> float:
	var start := Time.get_ticks_usec()
	work.call()
	return (Time.get_ticks_usec() - start) / 1000.0

func median(times: Array) -> float:
	var sorted := times.duplicate()
	sorted.sort()
	return sorted[sorted.size() >> 1]

func time_wounds(figure: Dictionary) -> void:
	var model := read(figure.files[0])
	var own := read(figure.files[1])
	var gibs := Gibs.new()
	var crowd := range(31).map(func(_nth: int) -> Node: return model.duplicate())
	for node: Node in [gibs] + crowd:
		add_child(node)
	gibs.set_physics_process(false)
	var preparing := crowd.map(func(character: Node3D) -> float: return milliseconds(gibs.prepare.bind(character, own)))
	var severing := []
	for limb: String in figure.limbs + figure.limbs:
		await get_tree().process_frame
		gibs.restore(crowd[0])
		severing.append(milliseconds(gibs.sever.bind(crowd[0], own, limb)))
	var bursting := []
	for _round in ROUNDS:
		gibs._physics_process(60)
		await get_tree().process_frame
		bursting.append(milliseconds(func() -> void: for character: Node3D in crowd.slice(1): gibs.burst(character, own)))
	print("ms for %s in Godot: prepare %.1f, then %.1f; sever %.1f, then %.1f, at worst %.1f; burst 30 in %.1f" % [figure.name, preparing[0], median(preparing), severing[0], median(severing), severing.max(), median(bursting)])
	for node: Node in [gibs, model, own] + crowd:
		node.free()

## Whole physics frames of the engine, with all that it does in them.
func milliseconds_each(throw: Callable) -> float:
	var thrown: Node = throw.call()
	# After this stall Godot owes all the frames, and runs them back to back.
	await get_tree().process_frame
	OS.delay_msec(FRAMES * 1000 / 60 + 500)
	add_child(thrown)
	await get_tree().physics_frame
	var start := Time.get_ticks_usec()
	for _frame in FRAMES:
		await get_tree().physics_frame
	var time := (Time.get_ticks_usec() - start) / 1000.0 / FRAMES
	thrown.queue_free()
	return time

func with_script() -> Node:
	var gibs := Gibs.new()
	for ground: Array in job.grounds:
		soldier.position = vector(ground)
		gibs.burst(soldier, pieces)
	for nth in gibs.pieces.size():
		gibs.pieces[nth].velocity = vector(job.launches[nth], 4)
		gibs.pieces[nth].spin = vector(job.launches[nth], 7)
	return gibs

## With the pieces' hulls, no contacts between them, and sleeping allowed.
func with_bodies() -> Node:
	var all := Node.new()
	var hulls := {}
	var material := PhysicsMaterial.new()
	material.bounce = 0.6
	material.friction = 0.7
	for row: Array in job.launches:
		var look := MeshInstance3D.new()
		var solid := CollisionShape3D.new()
		var body := RigidBody3D.new()
		look.mesh = rigid.get_node(row[0]).mesh
		if row[0] not in hulls:
			hulls[row[0]] = look.mesh.create_convex_shape()
		solid.shape = hulls[row[0]]
		body.add_child(look)
		body.add_child(solid)
		body.collision_layer = 2
		body.gravity_scale = 20.32 / 9.8
		body.physics_material_override = material
		body.position = vector(row, 1)
		body.linear_velocity = vector(row, 4)
		body.angular_velocity = vector(row, 7)
		all.add_child(body)
	return all
