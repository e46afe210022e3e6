## A small shooting range to try gibs.gd in.
extends Node3D

const Gibs := preload("gibs.gd")
const Blood := preload("blood.gd")

const WALKS := {{character.walks}}
const LAST_STEPS_SECONDS := 3.0 ## How long an enemy goes on without its head or a leg.
const RETURN_SECONDS := 4.0
const TRUNK_HEALTH := 3 ## The number of shots to the trunk that burst an enemy.
const BODY_RADIUS := 2.0 ## The radius of an enemy's bounding sphere.
const AIM_STEP := 0.08

## The level's boxes. Each has a size, a centre, a colour, and a roll in degrees.
const BLOCKS := [
	[Vector3(16, 1, 16), Vector3(0, -0.5, 0), "70747c", 0],
	[Vector3(16, 6, 1), Vector3(0, 3, -6.5), "596377", 0],
	[Vector3(1, 6, 16), Vector3(-7.5, 3, 0), "596377", 0],
	[Vector3(1, 6, 16), Vector3(7.5, 3, 0), "596377", 0],
	[Vector3(16, 6, 1), Vector3(0, 3, 8.5), "596377", 0],
	[Vector3(4.5, 1.25, 3), Vector3(-4.75, 0.625, -4.5), "8a8474", 0], # A landing, and its stairs.
	[Vector3(3, 0.25, 0.45), Vector3(-4, 0.125, -1.425), "9a927c", 0],
	[Vector3(3, 0.5, 0.45), Vector3(-4, 0.25, -1.875), "9a927c", 0],
	[Vector3(3, 0.75, 0.45), Vector3(-4, 0.375, -2.325), "9a927c", 0],
	[Vector3(3, 1, 0.45), Vector3(-4, 0.5, -2.775), "9a927c", 0],
	[Vector3(5, 3, 5), Vector3(6, 0.6, -3.5), "6d8578", 65], # Too steep to rest on.
	[Vector3(3.4, 1, 2.4), Vector3(5, -0.1, 0.6), "6d8578", 15],
]
## Where each enemy stands, and the radius of the circle that it walks in.
const POSTS := [Vector4(0, 0, 1.5, 0), Vector4(-2.2, 0, 0.6, 0.9), Vector4(2, 0, -1.6, 1), Vector4(-4, 1.25, -4.2, 0), Vector4(-0.6, 0, -3.8, 1.2)]

class Enemy extends Node3D:
	var model: Node3D
	var post: Vector3
	var radius: float
	var velocity: Vector3
	var health := TRUNK_HEALTH
	var until_burst := INF
	var until_return := INF

var pieces := read("res://gibs.glb")
var generic := read("res://generic.glb")
var casings := read("res://casings.glb")
var enemies: Array[Enemy] = []
var sounds := {}
var voices: Array[AudioStreamPlayer3D] = []
@onready var gibs: Gibs = $Gibs
@onready var blood: Blood = $Blood
@onready var camera: Camera3D = $Camera

## Loads a .glb as an imported resource, as an exported game must, or else from the file, for a folder that the editor has never opened.
static func read(path: String) -> Node3D:
	if ResourceLoader.exists(path):
		return load(path).instantiate()
	var document := GLTFDocument.new()
	var state := GLTFState.new()
	document.append_from_file(path, state)
	return document.generate_scene(state)

static func painted(colour: String) -> StandardMaterial3D:
	var material := StandardMaterial3D.new()
	material.albedo_color = Color(colour)
	return material

func _ready() -> void:
	camera.look_at(Vector3(0, 1.2, 0))
	for block: Array in BLOCKS:
		add_block(block[0], block[1], block[2], block[3])
	add_enemies()
	for sound: String in ["shot", "shotgun", "blast", "gib", "brass", "shell"]:
		var path := "res://%s.wav" % sound
		sounds[sound] = load(path) if ResourceLoader.exists(path) else AudioStreamWAV.load_from_file(path)
	for _voice in 16:
		voices.append(AudioStreamPlayer3D.new())
		voices[-1].playback_type = AudioServer.PLAYBACK_TYPE_STREAM
		add_child(voices[-1])
	gibs.max_pieces = 200
	gibs.bounced.connect(on_bounce)

func _exit_tree() -> void:
	for file: Node in [pieces, generic, casings]:
		file.free()

func add_block(size: Vector3, centre: Vector3, colour: String, roll: float) -> void:
	var body := StaticBody3D.new()
	var look := MeshInstance3D.new()
	var solid := CollisionShape3D.new()
	look.mesh = BoxMesh.new()
	look.mesh.size = size
	look.material_override = painted(colour)
	look.cast_shadow = GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
	solid.shape = BoxShape3D.new()
	solid.shape.size = size
	body.position = centre
	body.rotation_degrees.z = roll
	body.add_child(look)
	body.add_child(solid)
	add_child(body)

func add_enemies() -> void:
	var character := read("res://character.glb")
	var clip: String = Gibs.Wounds.table_of(pieces).clip
	for node: Node3D in character.find_children("*", "Node3D", true, false):
		if node.get_meta("extras", {}).get("leftOut"):
			node.hide()
	# This transform makes the character about as tall as a person, with its feet on the floor, facing +Z.
	character.scale = Vector3.ONE * {{character.scale}}
	character.position = Vector3({{character.position}})
	character.rotation.y = {{character.yaw}}
	for post: Vector4 in POSTS:
		var enemy := Enemy.new()
		enemy.model = character.duplicate()
		enemy.post = Vector3(post.x, post.y, post.z)
		enemy.radius = post.w if WALKS else 0.0
		enemy.rotation.y = 2.0 * enemies.size() if enemy.radius > 0 else 0.0
		enemy.add_child(enemy.model)
		add_child(enemy)
		gibs.prepare(enemy.model, pieces)
		if clip:
			# The importer changes some characters in a clip's name, and drops an ending such as -loop.
			var player: AnimationPlayer = enemy.model.get_node("AnimationPlayer")
			var played: String = Array(player.get_animation_list()).reduce(func(a: String, b: String) -> String: return b if b.similarity(clip) > a.similarity(clip) else a)
			player.get_animation(played).loop_mode = Animation.LOOP_LINEAR
			player.play(played)
			player.advance(0.37 * enemies.size())
		enemies.append(enemy)
	character.free()

func _process(delta: float) -> void:
	for enemy in enemies:
		if enemy.radius > 0:
			enemy.rotate_y(delta / enemy.radius)
			enemy.velocity = enemy.basis.z
		enemy.position = enemy.post - enemy.basis.x * enemy.radius
		enemy.until_burst -= delta
		enemy.until_return -= delta
		if enemy.until_burst <= 0:
			burst(enemy, {speed = 1.5})
		if enemy.until_return <= 0:
			gibs.restore(enemy.model)
			enemy.health = TRUNK_HEALTH
			enemy.until_return = INF
			enemy.show()
	var mode := "Euler angles" if gibs.use_euler else "quaternions"
	$Keys.text = "Click: shoot · Space: burst · G: grenade · 1, 2: casings · T: time ×%s · E: %s · %d pieces" % [Engine.time_scale, mode, gibs.pieces.size()]

func burst(enemy: Enemy, hit: Dictionary) -> void:
	gibs.burst(enemy.model, pieces, hit.merged({velocity = enemy.velocity}))
	play("gib", enemy.position, 1)
	enemy.hide()
	enemy.until_burst = INF
	enemy.until_return = RETURN_SECONDS

func play(sound: String, point: Vector3, volume: float) -> void:
	var voice: AudioStreamPlayer3D = voices.pop_front()
	voices.append(voice)
	voice.stream = sounds[sound]
	voice.position = point
	voice.volume_db = linear_to_db(0.5 * volume)
	voice.pitch_scale = Engine.time_scale * randf_range(0.9, 1.1)
	voice.play()

func on_bounce(piece: Gibs.Piece, point: Vector3, normal: Vector3, speed: float) -> void:
	if speed > 1:
		play(gibs.kinds.find_key(piece.kind), point, minf(speed / 8, 1))
	blood.stain(piece, point, normal, speed)

## The hit under the mouse pointer: a point, the shot's direction, and any enemy. A game would use its own hit boxes.
func aimed() -> Dictionary:
	var from := camera.global_position
	var direction := camera.project_ray_normal(get_viewport().get_mouse_position())
	var wall := get_world_3d().direct_space_state.intersect_ray(PhysicsRayQueryParameters3D.create(from, from + 30 * direction))
	var hit := {point = wall.get("position", from + 8 * direction), direction = direction}
	var reach := gibs.reach
	gibs.reach = 0.015
	for enemy: Enemy in enemies.filter(func(enemy: Enemy) -> bool: return enemy.visible):
		# Marches along the ray through the enemy's bounding sphere, until a point is on a limb.
		var chord := Geometry3D.segment_intersects_sphere(from, hit.point, enemy.position + Vector3.UP, BODY_RADIUS)
		var point := chord[0] if chord else from
		while chord and point.distance_to(enemy.position + Vector3.UP) < BODY_RADIUS + AIM_STEP and (hit.point - point).dot(direction) > 0:
			if gibs.limb_at(enemy.model, pieces, point):
				hit.merge({point = point, enemy = enemy}, true)
			point += AIM_STEP * direction
	gibs.reach = reach
	return hit

func fire(sound: String, casing: String) -> void:
	play(sound, camera.position, 0.5)
	gibs.eject(casings.get_node(casing), $Camera/Port)

func shoot() -> void:
	var hit := aimed()
	fire("shot", "brass")
	# A shot that hits no enemy kicks any loose pieces near where it lands.
	if not hit.has("enemy"):
		gibs.blast(hit.merged({point = hit.point - 0.05 * hit.direction, radius = 0.8}, true))
		return
	var limbs := gibs.sever(hit.enemy.model, pieces, hit.merged({speed = 5.0, velocity = hit.enemy.velocity}))
	if limbs.is_empty():
		hit.enemy.health -= 1
	if hit.enemy.health == 0:
		burst(hit.enemy, hit)
	for limb in limbs:
		blood.spurt(limb)
		if limb.is_vital:
			hit.enemy.until_burst = minf(hit.enemy.until_burst, LAST_STEPS_SECONDS)

func _unhandled_input(event: InputEvent) -> void:
	if event is InputEventMouseButton and event.is_pressed() and event.button_index == MOUSE_BUTTON_LEFT:
		shoot()
	if event is not InputEventKey or not event.is_pressed():
		return
	match event.keycode:
		KEY_SPACE:
			var hit := aimed()
			var standing := enemies.filter(func(enemy: Enemy) -> bool: return enemy.visible)
			fire("shotgun", "shell")
			if hit.has("enemy"):
				burst(hit.enemy, hit)
			elif standing:
				burst(standing[0], {})
		KEY_G:
			var hit := aimed()
			play("blast", hit.point, 1)
			gibs.blast({point = hit.point - 0.5 * hit.direction, speed = 10.0})
			gibs.scatter(generic, {point = hit.point - 0.5 * hit.direction})
		KEY_1:
			fire("shot", "brass")
		KEY_2:
			fire("shotgun", "shell")
		KEY_T:
			Engine.time_scale = 0.2 if Engine.time_scale == 1 else 1.0
		KEY_E:
			gibs.use_euler = not gibs.use_euler
