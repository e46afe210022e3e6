## The character, and keys to try gibs.gd with.
extends Node3D

const RETURN_SECONDS := 4.0

var character := read("res://character.glb")
var pieces := read("res://gibs.glb")
var casings := read("res://casings.glb")
@onready var gibs := $Gibs

## Reads a model as the game runs, so that nothing has to be imported first.
static func read(path: String) -> Node3D:
	var document := GLTFDocument.new()
	var state := GLTFState.new()
	document.append_from_buffer(FileAccess.get_file_as_bytes(path), "", state)
	return document.generate_scene(state)

func _ready() -> void:
	$Camera.look_at(Vector3(0, 1.1, 0))
	# This makes it about as tall as a person, with its feet on the floor.
	character.scale = Vector3.ONE * {{character.scale}}
	character.position = Vector3({{character.position}})
	add_child(character)
	var player: AnimationPlayer = character.get_node("AnimationPlayer")
	player.get_animation("walk").loop_mode = Animation.LOOP_LINEAR
	player.play("walk")

func _exit_tree() -> void:
	pieces.free()
	casings.free()

func _unhandled_key_input(event: InputEvent) -> void:
	if not event.is_pressed():
		return
	match event.keycode:
		KEY_SPACE when character.visible:
			gibs.burst(character, pieces)
			character.hide()
			get_tree().create_timer(RETURN_SECONDS).timeout.connect(character.show)
		KEY_1:
			gibs.eject(casings.get_node("brass"), $Port)
		KEY_2:
			gibs.eject(casings.get_node("shell"), $Port)
		KEY_T:
			Engine.time_scale = 0.2 if Engine.time_scale == 1 else 1.0
		KEY_E:
			gibs.use_euler = not gibs.use_euler

func _process(_delta: float) -> void:
	var mode := "Euler angles" if gibs.use_euler else "quaternions"
	$Keys.text = "Space: burst · 1, 2: casings · T: time ×%s · E: %s · %d pieces" % [Engine.time_scale, mode, gibs.pieces.size()]
