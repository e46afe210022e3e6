## Stains where pieces land, and a spurt from each stump. It is optional: gibs.gd does not need it.
## Add a Node with this script to a scene.
extends Node

const MAX_STAINS := 150

@export var spurt_seconds := 2.0
@export var spurt_speed := 2.5

var _stains := MultiMesh.new()
var _stains_made := 0
var _drop := SphereMesh.new()
var _spurts := []

func _ready() -> void:
	var blot := SurfaceTool.new()
	var rim := PackedVector3Array()
	for corner in 18:
		rim.append(Vector3.RIGHT.rotated(Vector3.DOWN, TAU * corner / 18) * randf_range(0.6, 1.15))
	blot.begin(Mesh.PRIMITIVE_TRIANGLES)
	blot.set_material(_painted("5c0a10"))
	blot.set_normal(Vector3.UP)
	for corner in 18:
		for point: Vector3 in [Vector3.ZERO, rim[corner - 1], rim[corner]]:
			blot.add_vertex(point)
	_stains.transform_format = MultiMesh.TRANSFORM_3D
	_stains.mesh = blot.commit()
	_stains.instance_count = MAX_STAINS
	_stains.visible_instance_count = 0
	var stains := MultiMeshInstance3D.new()
	stains.multimesh = _stains
	stains.cast_shadow = GeometryInstance3D.SHADOW_CASTING_SETTING_OFF
	add_child(stains)
	_drop.radius = 0.016
	_drop.height = 0.032
	_drop.radial_segments = 6
	_drop.rings = 2
	_drop.material = _painted("9c0f18")

## Leaves a stain where a piece hit hard. Connect it to the signal bounced. A piece that does not bleed, such as a helmet, leaves none.
func stain(piece: RefCounted, point: Vector3, normal: Vector3, speed: float) -> void:
	if not piece.bleeds or speed < 2.5:
		return
	var turned := Basis(Quaternion(Vector3.UP, normal)).rotated(normal, randf() * TAU)
	_stains.set_instance_transform(_stains_made % MAX_STAINS, Transform3D(turned * minf(0.025 * speed, 0.2), point + 0.004 * normal))
	_stains_made += 1
	_stains.visible_instance_count = mini(_stains_made, MAX_STAINS)

## Starts a spurt from the stump of a piece that sever returned. The spurt follows the stump's bone, and stops when the character is hidden.
func spurt(piece: RefCounted) -> void:
	if not piece.bleeds or not piece.stump:
		return
	var drops := CPUParticles3D.new()
	drops.mesh = _drop
	drops.amount = 60
	drops.lifetime = 0.55
	drops.direction = Vector3.UP
	drops.spread = 14
	drops.scale_amount_min = 0.5
	drops.transform = Transform3D(Basis(Quaternion(Vector3.UP, piece.stump.normal)), piece.stump.position)
	add_child(drops)
	_spurts.append({drops = drops, stump = piece.stump, age = 0.0, on_bone = _bone_pose(piece.stump).affine_inverse() * drops.transform})

func _process(delta: float) -> void:
	for one: Dictionary in _spurts:
		one.age += delta
		var drops: CPUParticles3D = one.drops
		if one.age >= spurt_seconds or not is_instance_valid(one.stump.node) or not one.stump.node.is_visible_in_tree():
			drops.emitting = false
			get_tree().create_timer(drops.lifetime).timeout.connect(drops.queue_free)
			continue
		drops.transform = (_bone_pose(one.stump) * one.on_bone).orthonormalized()
		drops.initial_velocity_max = spurt_speed * (1 - one.age / spurt_seconds) * (0.7 + 0.3 * cos(14 * one.age))
		drops.initial_velocity_min = 0.8 * drops.initial_velocity_max
	_spurts = _spurts.filter(func(one: Dictionary) -> bool: return one.drops.emitting)

static func _bone_pose(stump: Dictionary) -> Transform3D:
	return stump.node.global_transform * (stump.node.get_bone_global_pose(stump.bone) if stump.bone >= 0 else Transform3D.IDENTITY)

static func _painted(colour: String) -> StandardMaterial3D:
	var material := StandardMaterial3D.new()
	material.albedo_color = Color(colour)
	return material
