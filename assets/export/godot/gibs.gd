## Gibs and shell casings that spin by quaternions, for Godot 4.4 or later. Lengths are in metres.
## Add a Node with this script to a scene. It follows Engine.time_scale.
## This file throws the pieces and simulates their flight, bounces and rest. wounds.gd takes them off the character.
extends Node

## Emitted for each piece's hardest bounce in a physics frame. The speed is the impact speed along the normal.
signal bounced(piece: Piece, point: Vector3, normal: Vector3, speed: float)

const Wounds := preload("wounds.gd")
const HOP_SECONDS := {{hop_seconds}} ## A piece slides down a steep face in hops of this many seconds.
const WEDGE_SECONDS := {{wedge_seconds}} ## A slow piece that touches two steep faces within this time is wedged between them.
const LOOK_AHEAD := {{look_ahead}}; const SHORT_LOOK := {{short_look}} ## The seconds of flight that one pair of ray casts covers: usually, and near an edge.
const TOUCH_REACH := {{touch_reach}}; const SAME_NORMAL := {{same_normal}} ## A ray of this many radii confirms a contact, if the two normals have at least this dot product.
const LONGEST_FRAME := {{longest_frame}} ## The most seconds that pieces fly in one frame. They still age by the whole frame.
const EASE_RATE := {{ease_rate}}; const EASE_SECONDS := {{ease_seconds}} ## How fast a stopped piece is eased onto its side, per second, and for how long.
const FIRST_TILT := {{first_tilt}}; const LAST_TILT := {{last_tilt}}; const TILT_DECAY := {{tilt_decay}} ## The steps of the search for a piece's lowest resting pose, in radians.
const AIM_WEIGHT := {{aim_weight}}; const SCATTER := {{scatter}} ## The weights of a hit's direction and of randomness in a throw. The direction away from the hit weighs 1.
const BLAST_LIFT := {{blast_lift}}; const SECOND_LIFE := {{second_life}} ## A blast pushes from this far below its point, and the pieces that it throws live at least this many seconds more.
const NOWHERE := Plane(0, 1, 0, -INF)

@export var gravity := {{gravity}}
@export var rest_speed := {{rest_speed}} ## A piece comes to rest if it bounces off the ground more slowly than this.
@export var flat_enough := {{flat_enough}} ## The least normal.y of ground that a piece can rest on.
@export var sliding_friction := {{sliding_friction}} ## The friction coefficient on ground that is too steep to rest on.
@export var sink_speed := {{sink_speed}} ## How fast a resting piece sinks into the ground during its last second.
@export var hit_speed := {{hit_speed}} ## The speed of a hit that gives no speed of its own.
@export var max_spin := {{max_spin}} ## The most spin that a hit gives, in rad/s. A small piece that is grazed would otherwise be a blur.
@export var reach := {{reach}} ## How near a point must be to hit a body, as a share of the model's size.
@export var chip_reach := {{chip_reach}} ## How near a point must be to break a shard off a prop, as a share of the model's size.
@export var blast_radius := {{blast_radius}} ## The radius of a blast that gives no radius of its own.
## How each kind of piece is thrown. Its launch velocity is random between low and high, in the thrower's axes. Spin is in rad/s, and life in seconds.
@export var kinds := {
	gib = {bounce = {{gib.bounce}}, rolling_radius = {{gib.rolling_radius}}, low = Vector3({{gib.low}}), high = Vector3({{gib.high}}), spin = {{gib.spin}}, life = [{{gib.life}}]},
	brass = {bounce = {{brass.bounce}}, rolling_radius = {{brass.rolling_radius}}, low = Vector3({{brass.low}}), high = Vector3({{brass.high}}), spin = {{brass.spin}}, life = [{{brass.life}}]},
	shell = {bounce = {{shell.bounce}}, rolling_radius = {{shell.rolling_radius}}, low = Vector3({{shell.low}}), high = Vector3({{shell.high}}), spin = {{shell.spin}}, life = [{{shell.life}}]},
}
@export var use_euler := {{is_euler}} ## Spins pieces by Euler angles instead of quaternions, to show how wrong that looks.
@export_flags_3d_physics var collision_mask := 1
@export var max_pieces := 0 ## The most pieces at one time. The oldest are removed to make room. At 0 there is no limit.
## An optional ray cast to use instead of the physics world. Given two points, it returns the first hit between them, as intersect_ray does.
var trace: Callable
var pieces: Array[Piece] = []
var _ray := PhysicsRayQueryParameters3D.new()

class Piece:
	var node := Node3D.new()
	var name: String; var kind: Dictionary; var stump := {}
	var is_vital: bool; var bleeds: bool; var life: float
	var position: Vector3; var radius: float ## The centre and radius of the piece's collision sphere.
	var velocity: Vector3; var spin: Vector3 ## Spin is the angular velocity in world space, in rad/s.
	var corners: PackedVector3Array; var sides: PackedVector3Array; var outer_radius: float ## The hull's corners, the outward normals of the sides that it can lie on, and its bounding radius, in the node's frame.
	var is_resting := false; var rest: Transform3D; var rest_seconds: float ## The pose that a stopped piece is eased into, and the seconds of easing so far.
	var body_centre := Vector3.INF ## A point in the character's body, known to be inside the level. It is cleared at the piece's first step.
	var clear_for := 0.0 ## The seconds that the piece can fly before its next contact or ray cast.
	var will_touch := false; var is_near_edge := false; var touch: Plane ## Whether a contact is due when clear_for runs out, whether its face may end first, and its plane.
	var floor_plane := NOWHERE; var wall_plane := NOWHERE ## The last floor and the last steep face that the piece's rays hit. The piece is drawn clear of both planes.
	var expected_position := Vector3.INF; var expected_velocity: Vector3 ## The position and velocity after the last step, to detect changes that the game makes.
	var ground := Vector3.UP ## The normal of the last upward-facing surface that the piece bounced on.
	var steep: Vector3; var since_steep := INF ## The normal of the last steep face that the piece touched, and the seconds since.
	var bounce_point: Vector3; var bounce_normal: Vector3; var bounce_speed := 0.0 ## The piece's hardest bounce in this frame.

	## For each corner, a vector whose x is the corner's dot product with a direction. Vectors compare by x, so the native Array.max() finds the farthest.
	func reaches(along: Vector3) -> Array:
		return Array(Transform3D(Vector3(along.x, 0, 0), Vector3(along.y, 0, 0), Vector3(along.z, 0, 0), Vector3.ZERO) * corners)

## Instantiates a file of pieces, hidden, to be freed with this node.
func open(file: PackedScene) -> Node3D:
	var scene: Node3D = file.instantiate()
	scene.hide()
	add_child(scene)
	return scene

## Binds the pieces to a character ahead of time, to avoid a hitch at its first wound.
func prepare(character: Node3D, gibs: Node3D) -> void: _body_of(character, gibs)

## The name of the piece at a point, or "" if that is off the body.
func limb_at(character: Node3D, gibs: Node3D, point: Vector3) -> String:
	var body := _body_of(character, gibs)
	var near := body.near(body.shown(), point, reach) if body else []
	return body.table.pieces[near[0]].name if near else ""

## Throws the pieces of gibs.glb that the character still has, each from where it is now, and returns them.
## The hit may have the keys point, direction, speed, and velocity, which is the character's own and is added to each piece's.
func burst(character: Node3D, gibs: Node3D, hit := {}) -> Array[Piece]:
	var body := _body_of(character, gibs)
	return _throw_apart(body, body.shown() if body else [], hit)

## Takes off the limb at the hit's point, or the one that its key "limb" names, with all that hangs from it. The hit may
## also be just the limb's name. Returns an array with the thrown limb, or empty if nothing came off. A prop throws the shards near the point.
func sever(character: Node3D, gibs: Node3D, hit: Variant) -> Array[Piece]:
	if hit is not Dictionary: hit = {limb = hit}
	var body := _body_of(character, gibs)
	if not body: return []
	var rows: Array = body.table.pieces
	var names := rows.map(func(row): return row.name)
	if hit.get("limb") not in names and (hit.has("limb") or not hit.has("point")):
		push_error("There is no limb %s. sever needs a hit with a point, or one of %s." % [hit.get("limb"), ", ".join(names)])
		return []
	var shown := body.shown()
	var struck: int = names.find(hit.limb) if hit.has("limb") else (body.near(shown, hit.point, reach) + [-1])[0]
	if struck not in shown or (rows[struck].isTrunk and not hit.has("limb")): return []
	if body.table.isProp:
		var chips := [struck] + ([] if hit.has("limb") else body.near(shown, hit.point, chip_reach))
		# Shards that are no longer joined to the prop's base come off too, or they would hang in the air.
		var held := shown.filter(func(shard): return rows[shard].isGrounded and shard not in chips)
		for shard: int in held: held.append_array(rows[shard].neighbours.filter(func(other): return other in shown and other not in chips + held))
		var taken := shown.filter(func(shard): return shard not in held)
		var thrown := _throw_apart(body, taken, hit)
		body.lose(taken)
		return thrown
	var limb: Dictionary = body.limbs([rows[struck].limb.filter(shown.has)])[0]
	var piece := _throw(limb, kinds.gib, body.centre())
	piece.stump = body.stump(struck)
	piece.velocity = hit.get("direction", piece.stump.get("normal", Vector3.UP)).normalized() * hit.get("speed", hit_speed)
	if hit.has("point"): _spin_from(piece, body, limb, hit.point)
	piece.velocity += hit.get("velocity", Vector3.ZERO)
	body.lose(rows[struck].limb)
	return [piece]

## Gives back every limb that sever took.
func restore(character: Node3D) -> void:
	if character.has_meta("_gibs_body") and is_same(character.get_meta("_gibs_body").character, character): character.get_meta("_gibs_body").restore()

## Throws each mesh of generic.glb from the hit's point, and returns them. At a size of 1 they suit a person.
func scatter(generic: Node3D, hit: Dictionary, size := 1.0) -> Array[Piece]:
	var thrown: Array[Piece] = []
	var models := Wounds.meshes_under(generic) if hit.has("point") else []
	if models.size() < 3: push_error("scatter needs a hit with a point, and a node for each of three gibs or more. Give gltfpack -kn, or gltf-transform --join false.")
	for model: Node3D in models:
		var piece := _throw_copy(model, kinds.gib, hit.point, size)
		piece.node.basis = Basis(_any_direction(), randf() * TAU)
		piece.bleeds = {{has_blood}}
		if hit.has("direction") or hit.has("speed"): _aim(piece, hit, hit.point + _any_direction())
		piece.velocity += hit.get("velocity", Vector3.ZERO)
		thrown.append(piece)
	return thrown

## Throws a copy of any node's meshes from a gun's ejection port, at the scale that the node has.
func eject(casing: Node3D, port: Node3D, kind := {}) -> Piece:
	if not casing or not Wounds.meshes_under(casing):
		push_error("That node has no mesh to throw.")
		return null
	var piece := _throw_copy(casing, kind if kind else (kinds.shell if casing.name == "shell" else kinds.brass), port.global_position, 1)
	piece.node.quaternion = port.global_basis.get_rotation_quaternion()
	piece.velocity = piece.node.quaternion * piece.velocity
	return piece

## Throws the loose pieces within the hit's radius of its point again, unless the level shelters them, and returns them.
func blast(hit: Dictionary) -> Array[Piece]:
	var radius: float = hit.get("radius", blast_radius)
	var thrown: Array[Piece] = []
	for piece in pieces:
		var away: Vector3 = piece.position - hit.point
		if away.length() >= radius or not is_instance_valid(piece.node) or (_cast(piece, hit.point, piece.position) and _cast(piece, hit.point + Vector3.UP * BLAST_LIFT, piece.position)): continue
		var push: Vector3 = (away + Vector3.UP * BLAST_LIFT).normalized() + AIM_WEIGHT * hit.get("direction", Vector3.ZERO).normalized()
		push = push.normalized() * hit.get("speed", hit_speed) * (1 - away.length() / radius)
		piece.velocity = push if piece.is_resting else piece.velocity + push
		piece.spin = (Vector3.UP.cross(push) / piece.kind.rolling_radius).limit_length(max_spin)
		piece.life = maxf(piece.life, SECOND_LIFE)
		piece.is_resting = false
		thrown.append(piece)
	return thrown

func _physics_process(delta: float) -> void:
	var flight := minf(delta, LONGEST_FRAME * Engine.time_scale)
	var too_many := pieces.size() - max_pieces if max_pieces > 0 else 0
	var kept := 0
	var have_bounced: Array[Piece] = []
	for nth in pieces.size():
		var piece := pieces[nth]
		piece.life -= delta
		if piece.life <= 0 or nth < too_many or not is_instance_valid(piece.node):
			_put_away(piece)
			continue
		pieces[kept] = piece
		kept += 1
		if not piece.is_resting:
			piece.bounce_speed = 0
			_step(piece, flight)
			if piece.bounce_speed > 0: have_bounced.append(piece)
		elif piece.rest_seconds < EASE_SECONDS:
			piece.rest_seconds += flight
			piece.position = piece.position.lerp(piece.rest.origin, 1 - exp(-EASE_RATE * flight))
			piece.node.quaternion = piece.node.quaternion.slerp(piece.rest.basis.get_rotation_quaternion(), 1 - exp(-EASE_RATE * flight))
			_draw(piece)
		elif piece.life < 1:
			piece.node.position.y -= sink_speed * flight
			piece.expected_position = piece.node.position
	pieces.resize(kept)
	# Bounces are reported after the loop, so that a handler can safely throw more pieces.
	for piece in have_bounced: bounced.emit(piece, piece.bounce_point, piece.bounce_normal, piece.bounce_speed)

## Advances a flying piece by the seconds in `left`. Flight is a parabola, so the piece jumps from event to event: a contact, or the end of its ray casts.
func _step(piece: Piece, left: float) -> void:
	if piece.node.position != piece.expected_position: _place(piece)
	if piece.velocity != piece.expected_velocity: piece.clear_for = 0
	# The number of events is limited, because in a tight corner contacts could follow each other without end.
	for _event in 6 + int(2 * left / SHORT_LOOK):
		if piece.clear_for <= 0: _look_ahead(piece, SHORT_LOOK if piece.is_near_edge else LOOK_AHEAD)
		var time := minf(left, piece.clear_for)
		piece.position += (piece.velocity + Vector3.DOWN * (0.5 * gravity * time)) * time
		piece.velocity.y -= gravity * time
		if use_euler:
			# Each Euler angle turns the axes of the angles inside it, so the true spin axis wanders.
			piece.node.rotation += piece.spin * time
		elif not piece.spin.is_zero_approx():
			# Quaternion spin: a small rotation about a fixed axis, multiplied on the left because the axis is in world space.
			piece.node.quaternion = (Quaternion(piece.spin.normalized(), piece.spin.length() * time) * piece.node.quaternion).normalized()
		left -= time
		piece.clear_for -= time
		piece.since_steep += time
		if piece.clear_for > 0: break
		piece.is_near_edge = piece.will_touch and not piece.is_near_edge and not _is_touching(piece)
		if piece.will_touch and not piece.is_near_edge: _bounce(piece)
		if piece.is_resting: break
	piece.expected_velocity = piece.velocity
	_draw(piece)

## Moves a piece's collision sphere to its node. An arm can reach into a wall, so a new piece is pulled back to the body's side of the wall.
func _place(piece: Piece) -> void:
	var hit := _cast(piece, piece.body_centre, piece.node.position) if piece.body_centre.is_finite() else {}
	piece.position = hit.position.move_toward(piece.body_centre, piece.radius) if hit else piece.node.position
	piece.body_centre = Vector3.INF
	piece.floor_plane = NOWHERE; piece.wall_plane = NOWHERE
	_foresee(piece, piece.position + Vector3.DOWN * piece.outer_radius)
	piece.clear_for = 0

## Finds the first contact of the piece's collision sphere within a span of seconds, by two rays. One ray follows the chord of the
## flight arc. The other ends lower, to find ground that is met at a shallow angle or that a corner of the piece could reach.
func _look_ahead(piece: Piece, span: float) -> void:
	# The span ends at the top of the arc, because a chord across the top would pass under a ceiling that the arc meets.
	if gravity > 0 and piece.velocity.y > gravity * SHORT_LOOK: span = minf(span, piece.velocity.y / gravity)
	var way := (piece.velocity + Vector3.DOWN * (0.5 * gravity * span)) * span
	piece.clear_for = span
	piece.will_touch = false
	var stretch := 1 + 2 * piece.radius / maxf(way.length(), 1e-9)
	var seen := span * stretch * _foresee(piece, piece.position + way * stretch)
	_foresee(piece, piece.position + way - piece.ground * piece.outer_radius)
	# Nothing is known beyond the point where the chord's ray was blocked, so the piece must cast again by the time it gets there.
	if piece.clear_for <= seen or span <= SHORT_LOOK: return
	piece.clear_for = seen
	piece.will_touch = false
	if seen < SHORT_LOOK: _look_ahead(piece, SHORT_LOOK)

## Casts a ray from the piece, and records when its sphere would touch the plane of the face hit. Returns the fraction of the ray that is clear.
func _foresee(piece: Piece, to: Vector3) -> float:
	var hit := _cast(piece, piece.position, to)
	if hit.is_empty():
		# If a ray crosses a remembered plane and hits nothing, the piece has passed the edge of that face.
		if not piece.floor_plane.is_point_over(to): piece.floor_plane = NOWHERE
		if not piece.wall_plane.is_point_over(to): piece.wall_plane = NOWHERE
		return 1.0
	var face := Plane(hit.normal, hit.position)
	if face.normal.y >= flat_enough: piece.floor_plane = face
	else: piece.wall_plane = face
	# The time of contact solves gap + speed·t − ½·pull·t² = 0, with each term measured along the normal.
	var gap := maxf(face.distance_to(piece.position) - piece.radius, 0)
	var speed := piece.velocity.dot(face.normal)
	var pull := gravity * face.normal.y
	var square := speed * speed + 2 * pull * gap
	if square >= 0 and (speed < 0 or pull > 0):
		var time := 2 * gap / (sqrt(square) - speed) if speed < 0 else (speed + sqrt(square)) / pull
		if time < piece.clear_for:
			piece.clear_for = time
			piece.will_touch = true
			piece.touch = face
	return piece.position.distance_to(hit.position) / piece.position.distance_to(to)

## A short ray confirms the predicted contact: the piece may have passed the face's edge, or the face may have moved.
func _is_touching(piece: Piece) -> bool:
	var hit := _cast(piece, piece.position, piece.position - piece.touch.normal * (TOUCH_REACH * piece.radius))
	return not hit.is_empty() and piece.touch.normal.dot(hit.normal) > SAME_NORMAL

func _bounce(piece: Piece) -> void:
	var normal := piece.touch.normal
	var bounce: float = piece.kind.bounce
	var arriving := maxf(-piece.velocity.dot(normal), 0)
	if arriving > piece.bounce_speed:
		piece.bounce_point = piece.touch.project(piece.position)
		piece.bounce_normal = normal
		piece.bounce_speed = arriving
	# The piece leaves with the spin of a ball that rolled along the surface.
	piece.spin = normal.cross(piece.velocity) / piece.kind.rolling_radius
	if normal.y > 0.01: piece.ground = normal
	if normal.y > 0.001 and normal.y < flat_enough and arriving * bounce < rest_speed:
		# On a steep slope, ever smaller bounces would stop the piece halfway down. It slides in hops instead, and loses only what friction takes.
		var leaving := maxf(arriving * bounce, gravity * normal.y * HOP_SECONDS / 2)
		piece.velocity = piece.velocity.slide(normal).move_toward(Vector3.ZERO, sliding_friction * (arriving + leaving)) + normal * leaving
	else: piece.velocity = (piece.velocity + 2 * arriving * normal) * bounce
	if normal.y >= flat_enough:
		if absf(piece.velocity.y) < rest_speed: _lie_down(piece, normal, piece.touch.distance_to(piece.position))
		return
	# Two steep faces that meet in a V hold a slow piece as ground would.
	var between := (piece.steep + normal).normalized()
	if piece.since_steep < WEDGE_SECONDS and between.y >= flat_enough and piece.velocity.length() < rest_speed: _lie_down(piece, between, piece.radius)
	piece.steep = normal
	piece.since_steep = 0

## Stops a piece, and chooses its resting pose: on a side that is near its centre and nearly faces the ground. The height is its centre's above the ground.
func _lie_down(piece: Piece, ground: Vector3, height: float) -> void:
	var down := -ground * piece.node.quaternion
	var costs := Array(piece.sides).map(func(side: Vector3) -> float: return piece.reaches(side).max().x * (2 - side.dot(down)))
	var side := piece.sides[costs.find(costs.min())].normalized()
	var lowest := Plane(side, INF)
	# The stored sides are from the rest pose and may not fit a bent limb, so the chosen side is tilted in ever smaller steps to find a lower pose.
	var tilt := FIRST_TILT
	while tilt > LAST_TILT * TILT_DECAY:
		var reaches := piece.reaches(side)
		var most: Vector3 = reaches.max()
		if most.x < lowest.d: lowest = Plane(side, most.x)
		side = (side - tilt * piece.corners[reaches.find(most)].slide(side).normalized()).normalized()
		tilt *= TILT_DECAY
	piece.rest = Transform3D(Basis((piece.node.quaternion * Quaternion(lowest.normal, down)).normalized()), piece.position + ground * (lowest.d - height))
	piece.rest_seconds = 0
	piece.is_resting = true

## Puts the node at the centre of the collision sphere, and then pushes it out until the piece's corners are clear of the floor and wall planes.
func _draw(piece: Piece) -> void:
	var drawn := piece.position
	if piece.wall_plane.distance_to(drawn) < piece.outer_radius: drawn = _lifted(piece, drawn, piece.wall_plane)
	if piece.floor_plane.distance_to(drawn) < piece.outer_radius: drawn = _lifted(piece, drawn, piece.floor_plane)
	piece.node.position = drawn
	piece.expected_position = drawn

func _lifted(piece: Piece, from: Vector3, face: Plane) -> Vector3:
	return from + face.normal * maxf(piece.reaches(-face.normal * piece.node.basis).max().x - face.distance_to(from), 0) if face.is_point_over(from) else from

func _cast(piece: Piece, from: Vector3, to: Vector3) -> Dictionary:
	if from == to: return {}
	if trace.is_valid(): return trace.call(from, to)
	_ray.from = from; _ray.to = to; _ray.collision_mask = collision_mask
	return piece.node.get_world_3d().direct_space_state.intersect_ray(_ray)

## The Wounds object of a character, made at the first call and updated to the present pose. Returns null after an error.
func _body_of(character: Node3D, gibs: Node3D) -> Wounds:
	var table := Wounds.table_of(gibs)
	var body: Wounds = character.get_meta("_gibs_body") if character.has_meta("_gibs_body") else null
	if not table: return null
	if not body or not is_same(body.character, character) or not is_same(body.table, table):
		restore(character)
		body = Wounds.new(character, table)
		character.set_meta("_gibs_body", null if body.error else body)
	if body.error: push_error(body.error)
	body.read_pose()
	return null if body.error else body

## Adds a piece, with a random velocity, spin and life from the ranges of its kind.
func _throw(limb: Dictionary, kind: Dictionary, body_centre := Vector3.INF) -> Piece:
	while max_pieces > 0 and pieces.size() >= max_pieces: _put_away(pieces.pop_front())
	var piece := Piece.new()
	for key: StringName in [&"name", &"is_vital", &"bleeds", &"radius", &"corners", &"sides"]: piece.set(key, limb[key])
	piece.kind = kind; piece.position = limb.centre; piece.body_centre = body_centre
	piece.outer_radius = TOUCH_REACH * piece.radius
	for corner in piece.corners: piece.outer_radius = maxf(piece.outer_radius, corner.length())
	piece.life = randf_range(kind.life[0], kind.life[1])
	piece.velocity = kind.low + (kind.high - kind.low) * Vector3(randf(), randf(), randf())
	piece.spin = _any_direction() * randf_range(0, kind.spin)
	for mesh: Node3D in limb.meshes:
		mesh.position -= piece.position
		piece.node.add_child(mesh)
	# Siblings cannot share a name, so each piece is under a plain Node of its own.
	piece.node.name = piece.name if piece.name else "piece"
	piece.node.position = piece.position
	var holder := Node.new()
	holder.add_child(piece.node)
	add_child(holder)
	piece.node.tree_exited.connect(holder.queue_free)
	pieces.append(piece)
	return piece

func _throw_apart(body: Wounds, taken: Array, hit: Dictionary) -> Array[Piece]:
	var thrown: Array[Piece] = []
	if not taken: return thrown
	var centre := body.centre()
	var struck := body.near(taken, hit.point, reach).slice(0, 1) if hit.has("point") else []
	for limb: Dictionary in body.limbs(taken.map(func(piece): return [piece])):
		thrown.append(_throw(limb, kinds.gib, centre))
		if hit.has("point") or hit.has("direction") or hit.has("speed"): _aim(thrown[-1], hit, hit.get("point", centre))
		if limb.members == struck: _spin_from(thrown[-1], body, limb, hit.point)
		thrown[-1].velocity += hit.get("velocity", Vector3.ZERO)
	return thrown

## Throws a copy of a node's meshes. Their bounding box is the piece's shape for collision and resting.
func _throw_copy(model: Node3D, kind: Dictionary, centre: Vector3, size: float) -> Piece:
	var to_piece := Transform3D(Basis(model.quaternion) * Basis.from_scale(_in_scene(model).basis.get_scale() * size)) * _in_scene(model).affine_inverse()
	var meshes := []
	for node: MeshInstance3D in Wounds.meshes_under(model):
		meshes.append(Wounds.copy_of(node, node.mesh))
		meshes[-1].transform = to_piece * _in_scene(node)
	var box: AABB = meshes.map(func(mesh): return mesh.transform * mesh.get_aabb()).reduce(func(a, b): return a.merge(b)).grow(1e-4)
	for mesh: Node3D in meshes: mesh.position += centre - box.get_center()
	var corners := PackedVector3Array(range(8).map(func(nth): return box.get_endpoint(nth) - box.get_center()))
	var sides := PackedVector3Array([Vector3.LEFT, Vector3.RIGHT, Vector3.DOWN, Vector3.UP, Vector3.FORWARD, Vector3.BACK])
	return _throw({name = model.name, is_vital = false, bleeds = false, meshes = meshes, centre = centre, corners = corners, sides = sides, radius = box.get_shortest_axis_size() / 2}, kind)

## A node's global transform, whether or not it is in the tree.
func _in_scene(node: Node3D) -> Transform3D: return _in_scene(node.get_parent()) * node.transform if node.get_parent() is Node3D else node.transform

## Replaces a piece's velocity with one that points away from the point `from`, bent towards the hit's direction and scattered at random.
func _aim(piece: Piece, hit: Dictionary, from: Vector3) -> void:
	var away: Vector3 = from.direction_to(piece.position) + AIM_WEIGHT * hit.get("direction", Vector3.ZERO).normalized() + SCATTER * (_any_direction() + Vector3.UP)
	piece.velocity = away.normalized() * hit.get("speed", hit_speed) * randf_range(1 - SCATTER, 1 + SCATTER)

## An impulse at r from the centre of mass gives Δω = (r × Δv) / I, so a graze spins a piece and a square hit does not.
func _spin_from(piece: Piece, body: Wounds, limb: Dictionary, point: Vector3) -> void:
	var moment := (point - piece.position).limit_length(piece.outer_radius).cross(piece.velocity)
	piece.spin = (moment / body.inertia_about(limb, moment.normalized())).limit_length(max_spin) if moment else moment

## A random direction, uniform on the sphere. A random point in a cube would favour the diagonals.
func _any_direction() -> Vector3: return Vector3(randfn(0, 1), randfn(0, 1), randfn(0, 1)).normalized()

func _put_away(piece: Piece) -> void:
	if is_instance_valid(piece.node): piece.node.queue_free()
