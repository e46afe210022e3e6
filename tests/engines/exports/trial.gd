## Runs gibs.gd on what jobs.json lists, and prints each result as a line of JSON. "steps" is the driver of cases.js.
extends Node3D

const Gibs := preload("gibs.gd")
const Blood := preload("blood.gd")
const BAKED_SCALE := 0.01

## Keeps the errors and warnings that a job gives.
class Listener extends Logger:
	var heard := []
	func _log_error(_function: String, _file: String, _line: int, code: String, rationale: String, _notify: bool, _type: int, _traces: Array[ScriptBacktrace]) -> void:
		heard.append(code + rationale)

var gibs: Gibs
var planes := []
var listener := Listener.new()

func _ready() -> void:
	OS.add_logger(listener)
	get_viewport().disable_3d = true
	for job: Dictionary in JSON.parse_string(FileAccess.get_file_as_string("res://jobs.json")):
		gibs = Gibs.new()
		add_child(gibs)
		gibs.set_physics_process(false)
		seed(1)
		var value: Variant = await call(job.call, job)
		for child in get_children():
			child.free()
		print("result ", JSON.stringify({value = value, heard = listener.heard}))
		listener.heard.clear()
	print("end")

func read(path: String, clip := -1) -> Node3D:
	var state := GLTFState.new()
	var document := GLTFDocument.new()
	var heard := listener.heard.duplicate()
	state.handle_binary_image = GLTFState.HANDLE_BINARY_DISCARD_TEXTURES
	document.append_from_buffer(FileAccess.get_file_as_bytes("res://" + path), "res://", state)
	if clip >= 0:
		state.get_animations()[clip].resource_name = "played"
	var scene: Node3D = document.generate_scene(state, 30, false, false)
	add_child(scene)
	# What Godot says of the reference models is not ours to mend.
	listener.heard = heard
	return scene

func vector(parts: Array, first := 0) -> Vector3:
	return Vector3(parts[first], parts[first + 1], parts[first + 2])

func parts_of(of: Vector3) -> Array:
	return [of.x, of.y, of.z]

func frames(count: int) -> void:
	for _frame in count:
		await get_tree().process_frame

func meshes(root: Node) -> Array:
	return root.find_children("*", "MeshInstance3D", true, false).filter(func(node: Node3D) -> bool: return node.is_visible_in_tree())

## The character at a moment of its clip, in its place.
func posed(job: Dictionary) -> Node3D:
	var character := read(job.character, job.clip)
	if job.clip >= 0:
		var player: AnimationPlayer = character.get_node("AnimationPlayer")
		player.play("played")
		player.seek(job.time, true)
		player.pause()
	for node: MeshInstance3D in meshes(character):
		for shape in node.get_blend_shape_count():
			node.set_blend_shape_value(shape, job.morphed)
	character.transform = Transform3D(vector(job.place, 0), vector(job.place, 4), vector(job.place, 8), vector(job.place, 12))
	await frames(1)
	return character

## What the editor's importer can do to a scene, and loading it as the game runs does not: rename bones, reorder
## triangles, and bake a Root Scale into meshes, bones and skins.
func as_if_imported(root: Node3D, factor: float) -> void:
	var skins := {}
	for node: Node in root.find_children("*", "", true, false):
		if node is AnimationPlayer:
			node.active = false
		if node is Node3D:
			node.position *= factor
		if node is Skeleton3D:
			for bone: int in node.get_bone_count():
				node.set_bone_name(bone, node.get_bone_name(bone) + "_renamed")
				node.set_bone_pose_position(bone, node.get_bone_pose_position(bone) * factor)
		if node is MeshInstance3D:
			node.mesh = remade(node.mesh, Transform3D.IDENTITY.scaled(Vector3.ONE * factor))
			if node.skin:
				skins[node.skin] = true
	for attachment: BoneAttachment3D in root.find_children("*", "BoneAttachment3D", true, false):
		attachment.bone_idx = attachment.bone_idx
	for skin: Skin in skins:
		for bind in skin.get_bind_count():
			var pose := skin.get_bind_pose(bind)
			skin.set_bind_pose(bind, Transform3D(pose.basis, pose.origin * factor))
			if skin.get_bind_name(bind):
				skin.set_bind_name(bind, skin.get_bind_name(bind) + "_renamed")

func remade(whole: ArrayMesh, by: Transform3D) -> ArrayMesh:
	var mesh := ArrayMesh.new()
	mesh.blend_shape_mode = whole.blend_shape_mode
	for shape in whole.get_blend_shape_count():
		mesh.add_blend_shape(whole.get_blend_shape_name(shape))
	for surface in whole.get_surface_count():
		var arrays := whole.surface_get_arrays(surface)
		var shapes := whole.surface_get_blend_shape_arrays(surface)
		for each: Array in [arrays] + shapes:
			each[Mesh.ARRAY_VERTEX] = by * each[Mesh.ARRAY_VERTEX]
		if arrays[Mesh.ARRAY_INDEX] != null:
			var corners: PackedInt32Array = arrays[Mesh.ARRAY_INDEX]
			var middle := int(corners.size() / 6.0) * 3
			arrays[Mesh.ARRAY_INDEX] = corners.slice(middle) + corners.slice(0, middle)
		mesh.add_surface_from_arrays(Mesh.PRIMITIVE_TRIANGLES, arrays, shapes, {}, whole.surface_get_format(surface) & ~Mesh.ARRAY_FLAG_COMPRESS_ATTRIBUTES)
		mesh.surface_set_material(surface, whole.surface_get_material(surface))
	return mesh

## Each surface that is drawn under a node, with all that is needed to skin it. Packed arrays are in base 64.
func drawn(root: Node) -> Array:
	var packed := func(array: Variant) -> String: return Marshalls.raw_to_base64(array.to_byte_array()) if array else ""
	var columns := func(of: Transform3D) -> Array: return [of.basis.x, of.basis.y, of.basis.z, of.origin].map(parts_of)
	var found := []
	for node: MeshInstance3D in meshes(root):
		var poses := [Transform3D.IDENTITY]
		if node.has_meta("frozen"):
			var rid: RID = node.get_meta("frozen").rid
			poses = range(RenderingServer.skeleton_get_bone_count(rid)).map(func(bind: int) -> Transform3D: return RenderingServer.skeleton_bone_get_transform(rid, bind))
		elif node.skin:
			var skeleton: Skeleton3D = node.get_node(node.skeleton)
			var bone := func(bind: int) -> int: return skeleton.find_bone(node.skin.get_bind_name(bind)) if node.skin.get_bind_name(bind) else node.skin.get_bind_bone(bind)
			poses = range(node.skin.get_bind_count()).map(func(bind: int) -> Transform3D: return skeleton.get_bone_global_pose(bone.call(bind)) * node.skin.get_bind_pose(bind))
		for surface in node.mesh.get_surface_count():
			var arrays := node.mesh.surface_get_arrays(surface)
			var material := node.get_active_material(surface)
			found.append({
				isCap = material != null and material.resource_name.begins_with("cap"),
				arrays = [Mesh.ARRAY_VERTEX, Mesh.ARRAY_INDEX, Mesh.ARRAY_BONES, Mesh.ARRAY_WEIGHTS].map(func(kind: int) -> String: return packed.call(arrays[kind])),
				shapes = node.mesh.surface_get_blend_shape_arrays(surface).map(func(shape: Array) -> String: return packed.call(shape[Mesh.ARRAY_VERTEX])),
				shares = range(node.get_blend_shape_count()).map(node.get_blend_shape_value),
				poses = poses.map(func(pose: Transform3D) -> Array: return columns.call(node.global_transform * pose)),
				isMirrored = node.global_basis.determinant() < 0,
			})
	return found

func described(piece: Gibs.Piece) -> Dictionary:
	var stump: Variant = null
	if piece.stump:
		var bone: String = piece.stump.node.get_bone_name(piece.stump.bone) if piece.stump.bone >= 0 else piece.stump.node.name
		stump = {bone = bone, position = parts_of(piece.stump.position), normal = parts_of(piece.stump.normal)}
	if piece.node.name != piece.name.validate_node_name():
		push_error("The node of %s is called %s." % [piece.name, piece.node.name])
	return {name = piece.name, isVital = piece.is_vital, bleeds = piece.bleeds, position = parts_of(piece.position), velocity = parts_of(piece.velocity), spin = parts_of(piece.spin), stump = stump}

func trace_planes(from: Vector3, to: Vector3) -> Dictionary:
	var hit := {}
	for normal: Vector3 in planes:
		if from.dot(normal) >= 0 and to.dot(normal) < 0:
			to = from.lerp(to, from.dot(normal) / (from - to).dot(normal))
			hit = {position = to, normal = normal}
	return hit

func steps(job: Dictionary) -> Dictionary:
	var character := await posed(job)
	var pieces := read(job.pieces)
	var port := Node3D.new()
	add_child(port)
	port.position = Vector3.UP
	if job.get("isImported"):
		as_if_imported(character, BAKED_SCALE)
		as_if_imported(pieces, 3)
		character.scale /= BAKED_SCALE
		await frames(1)
	var files := {generic = null, casings = null}
	for file: String in files if job.steps.any(func(step: Dictionary) -> bool: return step.op in ["scatter", "eject", "launch"]) else {}:
		files[file] = read(file + ".glb")
	var whole := drawn(character) if job.steps.any(func(step: Dictionary) -> bool: return step.op == "drawn") else []
	planes = []
	gibs.trace = trace_planes
	var results := []
	for step: Dictionary in job.steps:
		var hit := step.duplicate()
		for key: String in ["point", "direction", "velocity", "position", "spin"].filter(func(it: String) -> bool: return step.has(it)):
			hit[key] = vector(step[key])
		var result: Variant = null
		match step.op:
			"set":
				planes = step.planes.map(func(normal: Array) -> Vector3: return vector(normal).normalized()) if step.has("planes") else planes
				for key: String in ["gravity", "maxPieces", "useEuler"].filter(func(it: String) -> bool: return step.has(it)):
					gibs.set(key.to_snake_case(), step[key])
			"prepare": gibs.prepare(character, pieces)
			"restore": gibs.restore(character)
			"limbAt": result = gibs.limb_at(character, pieces, hit.point)
			"sever": result = gibs.sever(character, pieces, hit.limb if hit.size() == 2 and hit.has("limb") else hit).map(described)
			"burst": result = gibs.burst(character, pieces, hit).map(described)
			"scatter": result = gibs.scatter(files.generic, hit).map(described)
			"eject": result = [described(gibs.eject(files.casings.get_node("brass"), port))]
			"blast": result = gibs.blast(hit).size()
			"launch":
				var piece := gibs.eject(files.casings.get_node("brass"), port, gibs.kinds[step.kind])
				piece.node.transform = Transform3D(Basis(Quaternion(step.rotation[0], step.rotation[1], step.rotation[2], step.rotation[3]).normalized()), hit.position)
				for key: String in ["radius", "velocity", "spin"]:
					piece.set(key, hit[key])
			"fly":
				result = []
				for frame in int(step.frames):
					gibs._physics_process(step.seconds)
					if (frame + 1) % int(step.get("every", 1)) == 0:
						result.append(gibs.pieces.map(func(piece: Gibs.Piece) -> Array:
							var turn := piece.node.quaternion
							return parts_of(piece.position) + parts_of(piece.node.position) + [turn.x, turn.y, turn.z, turn.w, int(piece.is_resting)]))
			"drawn": result = {body = drawn(character), limbs = gibs.pieces.reduce(func(all: Array, piece: Gibs.Piece) -> Array: return all + drawn(piece.node), [])}
		results.append(result)
	return {whole = whole, results = results}

## Tints a character and arms it. Returns what its limbs, its body and the gun are like at each step.
func dressed(job: Dictionary) -> Dictionary:
	var character := await posed(job)
	var pieces := read(job.pieces)
	var blue := StandardMaterial3D.new()
	for node: MeshInstance3D in meshes(character):
		for surface in node.mesh.get_surface_count():
			node.set_surface_override_material(surface, blue)
	var hand := BoneAttachment3D.new()
	var gun := MeshInstance3D.new()
	gun.mesh = BoxMesh.new()
	gun.material_override = blue
	hand.add_child(gun)
	character.find_children("*", "Skeleton3D", true, false)[0].add_child(hand)
	hand.bone_name = job.hand
	await frames(1)
	var surfaces := func(root: Node) -> Array:
		return meshes(root).reduce(func(all: Array, node: MeshInstance3D) -> Array: return all + range(node.mesh.get_surface_count()).map(node.get_active_material), [])
	var found := {draws = [surfaces.call(character).size()]}
	var arm := gibs.sever(character, pieces, job.arm)[0]
	var copies := meshes(arm.node).filter(func(node: MeshInstance3D) -> bool: return node.mesh == gun.mesh)
	found.gunOffsets = copies.map(func(copy: Node3D) -> float: return copy.global_position.distance_to(gun.global_position))
	found.gunShown = [gun.is_visible_in_tree()]
	found.draws.append(surfaces.call(character).size())
	gibs.burst(character, pieces)
	found.others = (surfaces.call(character) + surfaces.call(gibs)).filter(func(material: Material) -> bool: return material != blue and material.resource_name != "cap").size()
	gibs.restore(character)
	found.gunShown.append(gun.is_visible_in_tree())
	found.draws.append(surfaces.call(character).size())
	return found

## The names of the pieces that are not thrown, once the game has hidden one mesh and freed another.
func unthrown(job: Dictionary) -> Array:
	var pieces := read(job.pieces)
	return [false, true].map(func(is_prepared: bool) -> Array:
		var character := read(job.character)
		var all := gibs.burst(character if is_prepared else read(job.character), pieces).map(func(piece: Gibs.Piece) -> String: return piece.name)
		character.find_children(job.hidden, "MeshInstance3D", true, false)[0].hide()
		character.find_children(job.removed, "MeshInstance3D", true, false)[0].free()
		character.hide()
		var thrown := gibs.burst(character, pieces).map(func(piece: Gibs.Piece) -> String: return piece.name)
		gibs.sever(character, pieces, job.arm)
		gibs.restore(character)
		return all.filter(func(piece: String) -> bool: return piece not in thrown))

## How many pieces a burst throws, of a character whose body may have been stretched since the export.
func counted(job: Dictionary) -> int:
	var character := read(job.character)
	if job.get("isStretched"):
		var body: MeshInstance3D = character.find_child("body", true, false)
		body.mesh = remade(body.mesh, Transform3D.IDENTITY.scaled(Vector3(1, 1.2, 1)))
	return gibs.burst(character, read(job.pieces)).size()

## The sizes of a case that is a game's own mesh with a scale, and of our two.
func cases(_job: Dictionary) -> Array:
	var own := MeshInstance3D.new()
	own.mesh = CylinderMesh.new()
	own.scale = Vector3.ONE * 0.04
	var sizes := ([own] + meshes(read("casings.glb"))).map(func(casing: Node3D) -> float:
		var copy: MeshInstance3D = gibs.eject(casing, self).node.get_child(0)
		return (copy.global_transform * copy.get_aabb()).get_longest_axis_size())
	own.free()
	return sizes

## How many objects there are after ten deaths, and after a thousand more. Every tenth is of a character that is then freed.
func deaths(_job: Dictionary) -> Array:
	var character := read("character.glb")
	var pieces := read("gibs.glb")
	var counts := []
	for count: int in [10, 1000]:
		for death in count:
			var victim: Node3D = character.duplicate() if death % 10 == 0 else character
			if victim != character:
				add_child(victim)
			gibs.sever(victim, pieces, "helmet" if death % 10 > 1 else "left_forearm")
			gibs.burst(victim, pieces)
			gibs._physics_process(60)
			if victim == character:
				gibs.restore(victim)
			else:
				victim.queue_free()
			if death % 50 == 0:
				await frames(1)
		await frames(3)
		counts.append([Performance.OBJECT_COUNT, Performance.OBJECT_ORPHAN_NODE_COUNT, Performance.RENDER_BUFFER_MEM_USED].map(Performance.get_monitor))
	return counts

## The code in GIBS.md, on a floor of Godot's own physics. Returns the pieces after each call, and what outlives the game.
func snippet(_job: Dictionary) -> Dictionary:
	# Only the editor imports a model, so each is saved as the scene that it would become.
	for file: String in ["gibs", "generic", "casings"]:
		var scene := PackedScene.new()
		scene.pack(read(file + ".glb"))
		ResourceSaver.save(scene, "user://%s.scn" % file)
	var script := GDScript.new()
	script.source_code = FileAccess.get_file_as_string("res://snippet.txt").replace("res://", "user://").replace(".glb", ".scn")
	script.reload()
	var orphans := Performance.get_monitor(Performance.OBJECT_ORPHAN_NODE_COUNT)
	var game := Node3D.new()
	var children := {Gibs = Gibs.new(), Blood = Blood.new(), Character = read("character.glb"), Gun = Node3D.new(), Floor = StaticBody3D.new()}
	remove_child(children.Character)
	children.Gun.add_child(Node3D.new())
	children.Gun.get_child(0).name = "Port"
	children.Floor.add_child(CollisionShape3D.new())
	children.Floor.get_child(0).shape = WorldBoundaryShape3D.new()
	for child: String in children:
		children[child].name = child
		game.add_child(children[child])
	game.set_script(script)
	add_child(game)
	var counts := []
	for action: Callable in [game.shoot.bind(Vector3(0.13, 0.3, 0), Vector3.FORWARD), game.explode.bind(Vector3.UP), game.respawn]:
		await get_tree().physics_frame
		action.call()
		counts.append(children.Gibs.pieces.size())
	for _frame in 120:
		await get_tree().physics_frame
	var lowest: float = children.Gibs.pieces.map(func(piece: Gibs.Piece) -> float: return piece.position.y).min()
	var stains: int = children.Blood.get_child(0).multimesh.visible_instance_count
	game.free()
	await frames(2)
	return {counts = counts, lowest = lowest, stains = stains, leaked = Performance.get_monitor(Performance.OBJECT_ORPHAN_NODE_COUNT) - orphans}
