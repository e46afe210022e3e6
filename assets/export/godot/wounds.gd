## Binds the pieces of gibs.glb to a game's own character, and takes limbs off it. gibs.gd keeps one for each character.
extends RefCounted

const VERSION := {{version}}
const SMALLEST_SCALE := {{smallest_scale}} ## A piece whose bone has shrunk below this share of the character's scale is hidden.
const STALE_SHARE := {{stale_share}} ## A mesh has changed if its box is off by this share of its size, or if it has gained triangles.
const AGAIN := " Run tumble export again, on the very file that the game loads."
const SHAPED := [Mesh.ARRAY_VERTEX, Mesh.ARRAY_NORMAL, Mesh.ARRAY_TANGENT] ## The vertex arrays that a blend shape has.

## The bone matrices of a limb that has come off. They are freed with the last mesh that uses them.
class Frozen:
	var rid := RenderingServer.skeleton_create()
	func _notification(what: int) -> void:
		if what == NOTIFICATION_PREDELETE: RenderingServer.free_rid(rid)

var character: Node3D
var table: Dictionary
var error := "" ## Why the pieces could not be bound.
var hosts := [] ## The hosts: the surfaces of the character's meshes that the pieces were cut from.
var parts := {} ## For each piece, its parts from the table, each with its host surface and its vertex arrays converted to that surface's frame and skin.
var bones := {} ## For each bone of the table: its node, its index if that node is a Skeleton3D or else −1, and the transform from the model's frame to the bone's.
var frames := {} ## For each bone of the table, the transform from the model's rest pose to the world, as of the last read_pose.
var carriers := {} ## Maps a node, or a skeleton and bone index, to the piece that takes with it whatever the game has attached there.
var baked_scale := 1.0 ## The Root Scale that the importer baked into the character's meshes.
var lost := []
var hidden := [] ## The game's attachments, such as weapons, that were hidden because their pieces came off.
var stumps := {} ## For each wounded mesh node, the children that were added to draw its caps and any other parts with their own material.

func _init(own: Node3D, pieces: Dictionary) -> void:
	character = own
	table = pieces
	var host_of := _find_hosts()
	if hosts.is_empty(): error = "The character has none of the meshes that the pieces were cut from." + AGAIN
	for part: Dictionary in table.parts:
		if part.has("model") and host_of[part.source] and not error: _bind(part, host_of[part.source])
	for host: Dictionary in hosts:
		if not error and not host.cache.has(host.surface): _check(host, range(host_of.size()).filter(func(nth): return is_same(host_of[nth], host)))

## Reads the piece table from a gibs.glb's extras, and converts its numbers to integers, vectors and transforms. Returns {} after an error.
static func table_of(gibs: Node3D) -> Dictionary:
	if gibs.has_meta("_gibs_table"): return gibs.get_meta("_gibs_table")
	var nodes := gibs.find_children("*", "Node3D", true, false).filter(func(node): return node.get_meta("extras", {}).has("pose"))
	var found := {}
	for node: Node in nodes: found.merge(node.get_meta("extras").get("tumble", {}).duplicate(true))
	if nodes and found.get("version") != VERSION: return _refuse("These pieces are from another version of Tumble, or from an export with no --to. Please export again, with --to godot.")
	var models := range(found.get("parts", []).size()).map(func(nth): return gibs.find_child("gib_part_%d" % nth, true, false))
	if not found or models.has(null): return _refuse("This is not the scene of a gibs.glb, or an optimiser has stripped it. Give gltfpack -noq -kn -ke to keep its names and extras.")
	found.merge({warned = {}, key = "_gibs_%d" % found.hash()}) # Each mesh caches its converted parts in its metadata, under this key.
	for row: Dictionary in found.sources + found.bones + found.parts + found.pieces + _flat(found.pieces.map(func(piece): return piece.hulls)):
		for key: String in row:
			if key in ["piece", "source", "parent", "bind", "bone", "triangles"]: row[key] = int(row[key])
			elif key in ["bones", "targets", "limb", "neighbours", "coveredBy"]: row[key] = Array(PackedInt32Array(row[key]))
			elif key in ["centre", "axes", "sides", "corners", "stump"]: row[key] = PackedVector3Array(range(0, row[key].size(), 3).map(func(first): return Vector3(row[key][first], row[key][first + 1], row[key][first + 2])))
			elif key in ["inverse", "toMesh", "box"]: row[key] = Transform3D(Projection(_column(row[key], 0), _column(row[key], 4), _column(row[key], 8), _column(row[key], 12)))
	# The importer may have baked a Root Scale into the pieces too.
	var spread: float = found.pieces.reduce(func(sum, piece): return sum + piece.centre[0].length(), 0.0)
	var unbaked: float = spread / nodes.reduce(func(sum, node): return sum + node.position.length(), 0.0) if spread > 0 else 1.0
	for nth in models.size():
		# A glTF optimiser drops the mesh of a part that has no area.
		for model: MeshInstance3D in meshes_under(models[nth]):
			found.parts[nth].merge({id = -1 - nth, model = model.mesh, own = model.get_active_material(0), to_model = model.skin.get_bind_pose(0).scaled(Vector3.ONE * unbaked)})
	gibs.set_meta("_gibs_table", found)
	return found

static func meshes_under(root: Node) -> Array:
	return ([root] + root.find_children("*", "MeshInstance3D", true, false)).filter(func(node): return node is MeshInstance3D and node.mesh)

## A new node that draws a mesh with the materials, render settings and blend shape values of the node `model`, but with no skin.
static func copy_of(model: MeshInstance3D, mesh: Mesh) -> MeshInstance3D:
	var copy := MeshInstance3D.new()
	copy.mesh = mesh
	for property: StringName in [&"material_override", &"material_overlay", &"transparency", &"cast_shadow", &"layers"]: copy.set(property, model.get(property))
	for surface in mesh.get_surface_count() if mesh == model.mesh else 0: copy.set_surface_override_material(surface, model.get_surface_override_material(surface))
	for shape in mini(copy.get_blend_shape_count(), model.get_blend_shape_count()): copy.set_blend_shape_value(shape, model.get_blend_shape_value(shape))
	return copy

## Reads where the character's bones are now. The functions below need that done first.
func read_pose() -> void:
	frames.clear()
	for nth: int in bones:
		var bone: Dictionary = bones[nth]
		if is_instance_valid(bone.node) and bone.node.is_inside_tree():
			frames[nth] = bone.node.global_transform * (bone.node.get_bone_global_pose(bone.index) * bone.offset if bone.index >= 0 else bone.offset)

## The bone that a piece follows: the first of its bones that the character has, or −1.
func anchor(piece: int) -> int:
	for bone: int in table.pieces[piece].bones:
		if frames.has(bone): return bone
	return -1

## The centre of the root piece in the world. It serves as a point that is known to be inside the level.
func centre() -> Vector3:
	var root: int = table.pieces.map(func(row): return row.parent).find(-1)
	return frames.get(anchor(root), character.global_transform) * table.pieces[root].centre[0]

## The pieces that the character still has, except any that the game has hidden, removed or scaled to nothing.
func shown() -> Array:
	for host: Dictionary in hosts: host.is_shown = _is_shown(host.node)
	var pieces := parts.keys().filter(func(piece): return piece not in lost and parts[piece].any(func(part): return part.host.is_shown))
	return pieces.filter(func(piece): return frames[anchor(piece)].basis.x.length() > SMALLEST_SCALE * baked_scale * character.global_basis.x.length())

## Those of the pieces that are within reach of a point, the nearest first. The reach is a share of the model's size.
func near(pieces: Array, point: Vector3, reach: float) -> Array:
	var distances := {}
	for piece: int in pieces:
		for hull: Dictionary in table.pieces[piece].hulls:
			var box: Transform3D = frames.get(hull.bone, frames[anchor(piece)]) * hull.box
			if box.basis.determinant() == 0: continue
			var beyond := ((box.affine_inverse() * point).abs() - Vector3.ONE) * box.basis.get_scale().abs()
			distances[piece] = minf(distances.get(piece, INF), beyond.maxf(0).length() + minf(beyond[beyond.max_axis_index()], 0))
	var found := distances.keys().filter(func(piece): return distances[piece] <= reach * table.size * frames[anchor(piece)].basis.x.length())
	found.sort_custom(func(a, b): return distances[a] < distances[b])
	return found

## Makes each list of pieces into one rigid limb, frozen in the present pose. A limb's corners are in world axes, relative to its centre.
func limbs(lists: Array) -> Array:
	var attachments := _attachments()
	var frozen := {}
	return lists.map(func(members: Array) -> Dictionary:
		var top: Dictionary = table.pieces[members[0]]
		var limb := {name = top.name, bleeds = top.bleeds, is_vital = false, members = members, centre = Vector3.ZERO, mass = 0.0, radius = 0.0, meshes = []}
		var corners := PackedVector3Array()
		var sides := PackedVector3Array()
		for piece: int in members:
			var row: Dictionary = table.pieces[piece]
			var frame: Transform3D = frames[anchor(piece)]
			limb.mass += row.mass
			limb.centre = limb.centre.lerp(frame * row.centre[0], row.mass / limb.mass)
			limb.radius = maxf(limb.radius, row.radius * frame.basis.x.length())
			limb.is_vital = limb.is_vital or row.isVital
			sides.append_array(Transform3D(frame.basis.orthonormalized()) * row.sides)
			for hull: Dictionary in row.hulls: corners.append_array(frames.get(hull.bone, frame) * hull.corners)
		for part: Dictionary in _parts_of(members):
			if not part.host.is_shown: continue
			limb.meshes.append(_freeze(part.host.node, part.mesh, frozen))
			limb.meshes[-1].material_override = part.material if part.material else part.host.node.get_active_material(part.host.surface)
		for attached: Dictionary in attachments:
			if attached.piece in members: limb.meshes.append(_freeze(attached.node, attached.node.mesh, frozen))
		return limb.merged({corners = Transform3D(Basis.IDENTITY, -limb.centre) * corners, sides = sides}))

## A limb's moment of inertia about an axis through its centre, for a mass of 1, by the parallel axis theorem.
func inertia_about(limb: Dictionary, axis: Vector3) -> float:
	var sum := 0.0
	for piece: int in limb.members:
		var row: Dictionary = table.pieces[piece]
		var frame: Transform3D = frames[anchor(piece)]
		sum += row.mass * (frame * row.centre[0] - limb.centre).cross(axis).length_squared()
		for nth in 3: sum += row.mass * row.moments[nth] * (frame.basis * row.axes[nth]).dot(axis) ** 2
	return sum / limb.mass

## The wound that a piece leaves, if any: the node and its bone index or −1, and the position and the normal in the world.
func stump(piece: int) -> Dictionary:
	var row: Dictionary = table.pieces[piece]
	var bone := anchor(row.parent) if row.stump else -1
	return {node = bones[bone].node, bone = bones[bone].index, position = frames[bone] * row.stump[0], normal = (frames[bone].basis * row.stump[1]).normalized()} if bone >= 0 else {}

## Removes these pieces from the character. Each affected mesh is rebuilt from the parts that are left, and keeps its materials and skeleton.
func lose(pieces: Array) -> void:
	for attached: Dictionary in _attachments().filter(func(it): return it.piece in pieces):
		hidden.append(attached.top)
		attached.top.hide()
	lost.append_array(pieces)
	var left := _parts_of(range(table.pieces.size()).filter(func(piece): return piece not in lost))
	var touched := {}
	for host: Dictionary in hosts.filter(func(it): return not it.twin) + _flat(parts.values()).filter(func(part): return part.piece in pieces or part.coveredBy.any(pieces.has)).map(func(part): return part.host):
		if is_instance_valid(host.node): touched[host.node] = host.whole
	for node: MeshInstance3D in touched:
		_heal(node)
		var groups := {}
		for part: Dictionary in left:
			if is_same(part.host.node, node): groups.get_or_add(part.material if part.material else part.host.surface, []).append(part)
		var whole: Mesh = touched[node]
		node.mesh = _joined(range(whole.get_surface_count()).map(func(surface): return groups.get(surface, [])), whole, true)
		for surface in whole.get_surface_count(): node.mesh.surface_set_material(surface, whole.surface_get_material(surface))
		for material: Material in groups.keys().filter(func(key): return key is Material):
			var added := copy_of(node, _joined([groups[material]], whole, groups[material].any(func(part): return part.targets)))
			added.material_override = material
			added.skin = node.skin
			node.add_child(added)
			if node.skin: added.skeleton = added.get_path_to(_skeleton_of(node))
			stumps[node].append(added)

func restore() -> void:
	for host: Dictionary in hosts:
		if is_instance_valid(host.node) and stumps.has(host.node):
			_heal(host.node)
			host.node.mesh = host.whole
	for node: Node3D in hidden.filter(func(it): return is_instance_valid(it)): node.show()
	for all: Variant in [stumps, hidden, lost]: all.clear()

## For each of the model's primitives, finds its host: the geometry in the character that draws it. A host with the same name and
## triangle count is the primitive's twin. If a glTF optimiser has merged primitives, each gets the best match among the other surfaces.
func _find_hosts() -> Array:
	var all := []
	for node: MeshInstance3D in meshes_under(character).filter(func(it): return it.mesh is ArrayMesh):
		var names := _lineage(node).map(_name_of)
		if not node.mesh.has_meta(table.key): node.mesh.set_meta(table.key, {})
		for surface in node.mesh.get_surface_count():
			var material: String = node.mesh.surface_get_material(surface).resource_name if node.mesh.surface_get_material(surface) else ""
			var corners: int = node.mesh.surface_get_array_index_len(surface) if node.mesh.surface_get_array_index_len(surface) > 0 else node.mesh.surface_get_array_len(surface)
			var host := {node = node, surface = surface, whole = node.mesh, cache = node.mesh.get_meta(table.key), names = names, material = material, triangles = roundi(corners / 3.0), twin = {}, is_ours = false}
			host.is_skinned = node.skin != null and _skeleton_of(node) != null
			host.is_named = table.sources.any(func(source): return source.name.validate_node_name() == names[0])
			host.is_palette = material.begins_with("PaletteMaterial") # glTF Transform merges several untextured materials into one with this name.
			host.is_of_model = host.is_palette or table.sources.any(func(source): return source.material == material)
			all.append(host)
	var host_of: Array = table.sources.map(func(source: Dictionary) -> Dictionary:
		var twin := _likeliest(source, all.filter(func(it): return not it.twin and it.triangles == source.triangles and (it.node == character or it.names[0].begins_with(source.name.validate_node_name()))))
		if twin: twin.merge({twin = source, is_ours = true}, true)
		return twin)
	var scales := host_of.filter(func(host): return host and host.twin.size > 0).map(func(host): return _box_of(host.whole, host.surface).size.length() / host.twin.size)
	scales.sort()
	if scales and absf(scales[scales.size() >> 1] - 1) > STALE_SHARE: baked_scale = scales[scales.size() >> 1]
	for nth in host_of.size():
		var source: Dictionary = table.sources[nth]
		if host_of[nth]: continue
		# If similar primitives still match by name, no optimiser has merged them, so a primitive with no match was removed by the game.
		var has_names := all.any(func(it): return it.twin and it.twin.name and it.twin.mover == source.mover and it.is_skinned == source.isSkinned)
		var free := all.filter(func(it): return not it.twin and (not source.mover or source.mover.validate_node_name() in it.names) and (it.is_named or (not has_names and (it.is_skinned or it.is_of_model))))
		for host: Dictionary in free: host.is_ours = host.is_ours or (host.is_skinned == source.isSkinned and (host.is_named or (host.is_skinned and host.is_of_model)))
		host_of[nth] = _likeliest(source, free)
		if host_of[nth]: host_of[nth].merge({is_ours = true, is_chosen = true}, true)
	# A mesh that was left out of the cut is treated as an attachment.
	hosts = all.filter(func(host): return host.is_ours and (not host.twin or host.twin.isCut))
	return host_of

func _likeliest(source: Dictionary, among: Array) -> Dictionary:
	var score := func(host: Dictionary) -> float:
		var closeness := minf(host.triangles, source.triangles) / maxf(host.triangles, source.triangles)
		return 4 * int(source.name.validate_node_name() in host.names.slice(0, 2)) + 3 * int(source.mover.validate_node_name() in host.names) + 2 * int(host.material == source.material) + closeness - 0.001 * int(host.has("is_chosen"))
	return among.filter(func(host): return host.is_skinned == source.isSkinned).reduce(func(a, b): return b if not a or score.call(b) > score.call(a) else a, {})

## Finds a part's bones in the character, and converts the part's vertex arrays and mesh to the frame and joint indices of its host surface.
func _bind(part: Dictionary, host: Dictionary) -> void:
	var source: Dictionary = table.sources[part.source]
	var binds: Array = part.bones.map(func(bone): return _find_bone(bone, source, host))
	if error: return
	var is_live: bool = host.material == source.material or (not host.is_palette and (host.triangles == source.triangles or table.sources.all(func(other): return other.material == source.material)))
	if not is_live and not part.isCap: _warn("The character has no material \"%s\", so its wounds and pieces cannot follow the game's changes to that." % source.material)
	if not host.cache.has(part.id):
		var bone: Dictionary = bones[part.bones[0]]
		var to_host: Transform3D = table.bones[part.bones[0]].toMesh.scaled(Vector3.ONE * baked_scale)
		if not host.is_skinned and bone.node != host.node: to_host = host.node.global_transform.affine_inverse() * bone.node.global_transform * bone.offset
		var fitted := {arrays = _moved(part.model.surface_get_arrays(0), to_host * part.to_model), targets = part.targets}
		fitted.shapes = part.model.surface_get_blend_shape_arrays(0).map(_moved.bind(to_host * part.to_model))
		var joints: PackedInt32Array = fitted.arrays[Mesh.ARRAY_BONES]
		for nth in joints.size() if host.is_skinned else 0: joints[nth] = binds[joints[nth]]
		fitted.arrays[Mesh.ARRAY_BONES] = joints if host.is_skinned else null
		if not host.is_skinned: fitted.arrays[Mesh.ARRAY_WEIGHTS] = null
		host.cache[part.id] = fitted.merged({mesh = _joined([[fitted]], host.whole, not part.targets.is_empty())})
	parts.get_or_add(part.piece, []).append(part.merged(host.cache[part.id]).merged({host = host, material = part.own if part.isCap or not is_live else null}))

## Finds a bone of the table in the character, by name or else by joint index, and returns its index in the host's skin. The character's own bind
## pose is used, since the importer may have turned the bone or baked a scale into it.
func _find_bone(nth: int, source: Dictionary, host: Dictionary) -> int:
	var row: Dictionary = table.bones[nth]
	var bone := {node = host.node, index = -1, offset = row.toMesh.scaled(Vector3.ONE * baked_scale)}
	var place := -1
	if host.is_skinned:
		var skin: Skin = host.node.skin
		bone.node = _skeleton_of(host.node)
		if not host.has("joints"): host.joints = range(skin.get_bind_count()).map(_bone_of.bind(skin, bone.node))
		place = host.joints.find(bone.node.find_bone(row.name.replace(":", "_").replace("/", "_"))) if row.name else -1
		if place < 0 and host.joints.size() == row.binds: place = row.bind
		if place >= 0: bone.merge({index = host.joints[place], offset = skin.get_bind_pose(place) * bone.offset}, true)
		carriers[[bone.node, bone.index]] = row.piece
	else:
		var movers := [character] if row.isFixed else _lineage(host.node).filter(func(node): return _name_of(node) == row.name.validate_node_name())
		# A glTF optimiser may move the node of an unskinned mesh, but not the joint or animated node above it, so an altered mesh follows that ancestor.
		if not host.twin and host.names[0] != source.name.validate_node_name(): bone = {node = movers[-1] if movers else null, index = -1, offset = row.inverse.scaled(Vector3.ONE * baked_scale)}
		for node: Node in [host.node] + ([] if row.isFixed else movers.slice(-1)): carriers[[node.get_skeleton(), node.bone_idx] if node is BoneAttachment3D else node] = row.piece
	if not bone.node or (host.is_skinned and place < 0): error = "The character has no joint %s.%s" % [row.name if row.name else "for " + table.pieces[row.piece].name, AGAIN]
	bones.get_or_add(nth, bone)
	return place

## Warns if a host is no longer the surface that the pieces were cut from.
func _check(host: Dictionary, sources: Array) -> void:
	host.cache[host.surface] = true
	var surfaces := _flat(parts.values()).filter(func(part): return part.isSurface)
	var boxes := surfaces.filter(func(part): return is_same(part.host, host)).map(func(part): return _box_of(part.mesh, 0))
	if not boxes or surfaces.any(func(part): return part.material): return
	var own := _box_of(host.whole, host.surface)
	var cut: AABB = boxes.reduce(func(a, b): return a.merge(b))
	var triangles: int = sources.reduce(func(sum, nth): return sum + table.sources[nth].triangles, 0)
	if maxf(own.position.distance_to(cut.position), own.end.distance_to(cut.end)) > STALE_SHARE * own.size.length() or host.triangles > triangles:
		_warn("The pieces were cut from an earlier version of this model.")

## The parts to draw for a set of pieces. A cap or a patch is drawn only if a piece that covered it is not in the set.
func _parts_of(pieces: Array) -> Array:
	return _flat(pieces.map(func(piece): return parts.get(piece, []))).filter(func(part): return part.isSurface or not part.coveredBy.all(pieces.has))

## The meshes that the game has attached, such as weapons: each one's node, the piece that carries it, and the ancestor to hide it by.
func _attachments() -> Array:
	var ours: Array = hosts.map(func(host): return host.node) + _flat(stumps.values())
	var found := []
	for node: MeshInstance3D in meshes_under(character).filter(func(it): return it not in ours and _is_shown(it)):
		for top: Node in _lineage(node):
			var key: Variant = [top.get_skeleton(), top.bone_idx] if top is BoneAttachment3D and top.get_skeleton() else top.get_parent()
			while key is Array and key[1] >= 0 and not carriers.has(key): key = [key[0], key[0].get_bone_parent(key[1])]
			if carriers.has(key):
				found.append({node = node, top = top if top is Node3D else node, piece = carriers[key]})
				break
	return found

## A copy of a node that draws this mesh, frozen in the node's present pose. Copies share bone matrices through the cache `frozen`.
func _freeze(node: MeshInstance3D, mesh: Mesh, frozen: Dictionary) -> MeshInstance3D:
	var copy := copy_of(node, mesh)
	var skeleton := _skeleton_of(node) if node.skin else null
	copy.transform = node.global_transform
	if not skeleton: return copy
	if not frozen.has([skeleton, node.skin]):
		var rid: RID = frozen.get_or_add([skeleton, node.skin], Frozen.new()).rid
		RenderingServer.skeleton_allocate_data(rid, node.skin.get_bind_count())
		for bind in node.skin.get_bind_count():
			RenderingServer.skeleton_bone_set_transform(rid, bind, skeleton.get_bone_global_pose(_bone_of(bind, node.skin, skeleton)) * node.skin.get_bind_pose(bind))
	copy.set_meta("frozen", frozen[[skeleton, node.skin]])
	# A MeshInstance3D looks up its skeleton as it enters the tree, so the frozen skeleton is attached after that.
	copy.tree_entered.connect(RenderingServer.instance_attach_skeleton.bind(copy.get_instance(), copy.get_meta("frozen").rid))
	return copy

## A mesh with one surface for each list of parts, so that each list is one draw call. With has_shapes, it gets the blend shapes of the mesh `whole`.
static func _joined(lists: Array, whole: ArrayMesh, has_shapes: bool) -> ArrayMesh:
	var mesh := ArrayMesh.new()
	mesh.blend_shape_mode = whole.blend_shape_mode
	for shape in whole.get_blend_shape_count() if has_shapes else 0: mesh.add_blend_shape(whole.get_blend_shape_name(shape))
	for list: Array in lists:
		var arrays := _appended(list.map(func(part): return part.arrays), range(Mesh.ARRAY_INDEX))
		var indices := PackedInt32Array()
		var first := 0
		for part: Dictionary in list:
			for index: int in part.arrays[Mesh.ARRAY_INDEX]: indices.append(first + index)
			first += part.arrays[Mesh.ARRAY_VERTEX].size()
		if list: arrays[Mesh.ARRAY_INDEX] = indices
		var kinds := SHAPED.filter(func(kind): return arrays[kind] != null)
		var shaped := func(shape): return _appended(list.map(func(part): return part.shapes[part.targets.find(shape)] if shape in part.targets else part.arrays), kinds)
		mesh.add_surface_from_arrays(Mesh.PRIMITIVE_TRIANGLES, arrays, range(mesh.get_blend_shape_count()).map(shaped))
	return mesh

## Concatenates these kinds of vertex array across several surfaces. No surfaces give a degenerate triangle, so that an emptied surface keeps its index.
static func _appended(surfaces: Array, kinds: Array) -> Array:
	var arrays := [PackedVector3Array([Vector3.ZERO, Vector3.ZERO, Vector3.ZERO])]
	arrays.resize(Mesh.ARRAY_MAX)
	for kind: int in kinds.filter(func(it): return surfaces and surfaces.all(func(own): return own[it] != null)):
		arrays[kind] = surfaces[0][kind].duplicate()
		for own: Array in surfaces.slice(1): arrays[kind].append_array(own[kind])
	return arrays

static func _moved(arrays: Array, by: Transform3D) -> Array:
	var turn := by.basis.orthonormalized()
	arrays[Mesh.ARRAY_VERTEX] = by * arrays[Mesh.ARRAY_VERTEX]
	if turn.is_equal_approx(Basis.IDENTITY): return arrays
	arrays[Mesh.ARRAY_NORMAL] = Transform3D(turn) * arrays[Mesh.ARRAY_NORMAL]
	var tangents: Variant = arrays[Mesh.ARRAY_TANGENT]
	for first in range(0, tangents.size() if tangents else 0, 4):
		var turned := turn * Vector3(tangents[first], tangents[first + 1], tangents[first + 2])
		for axis in 3: tangents[first + axis] = turned[axis]
	if turn.determinant() < 0 and arrays[Mesh.ARRAY_INDEX]: arrays[Mesh.ARRAY_INDEX].reverse()
	return arrays

## The bounding box of one surface. A mesh's own AABB is padded, and covers all of its surfaces and blend shapes.
static func _box_of(mesh: ArrayMesh, surface: int) -> AABB:
	if not mesh.has_meta("_gibs_box_%d" % surface):
		var points: PackedVector3Array = mesh.surface_get_arrays(surface)[Mesh.ARRAY_VERTEX]
		var box := AABB(points[0], Vector3.ZERO)
		for point in points: box = box.expand(point)
		mesh.set_meta("_gibs_box_%d" % surface, box)
	return mesh.get_meta("_gibs_box_%d" % surface)

func _heal(node: MeshInstance3D) -> void:
	for added: Node in stumps.get(node, []): added.free()
	stumps[node] = []

## Whether a mesh is visible within the character. The character's own visibility is ignored, since a game may hide it just before bursting it.
func _is_shown(node: Variant) -> bool:
	while is_instance_valid(node) and node != character and node.get("visible") != false: node = node.get_parent()
	return is_instance_valid(node) and node == character

func _warn(message: String) -> void:
	if not table.warned.has(message): push_warning(message + AGAIN)
	table.warned[message] = true

func _lineage(node: Node) -> Array: return [node] if node == character else [node] + _lineage(node.get_parent())
static func _flat(lists: Array) -> Array: return lists.reduce(func(all, list): return all + list, [])
static func _name_of(node: Node) -> String: return node.bone_name.validate_node_name() if node is BoneAttachment3D else String(node.name)
static func _skeleton_of(node: MeshInstance3D) -> Skeleton3D: return node.get_node_or_null(node.skeleton) as Skeleton3D
static func _bone_of(bind: int, skin: Skin, skeleton: Skeleton3D) -> int: return skeleton.find_bone(skin.get_bind_name(bind)) if skin.get_bind_name(bind) else skin.get_bind_bone(bind)
static func _column(matrix: Array, first: int) -> Vector4: return Vector4(matrix[first], matrix[first + 1], matrix[first + 2], matrix[first + 3])

static func _refuse(message: String) -> Dictionary:
	push_error(message)
	return {}
