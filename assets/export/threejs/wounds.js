// Binds the pieces of gibs.glb to a game's own character, and takes limbs off it. gibs.js calls it.
import { Bone, Box3, BufferAttribute, BufferGeometry, Matrix3, Matrix4, Mesh, Skeleton, SkinnedMesh, Sphere, Vector3 } from "three";

const VERSION = {{version}};
const SMALLEST_SCALE = {{smallest_scale}}; // A piece whose bone has shrunk below this share of the character's scale is hidden.
const STALE_SHARE = {{stale_share}}; // A mesh has changed if its box is off by this share of its size, or if it has gained triangles.
const AGAIN = "Run tumble export again, on the very file that the game loads.";
const MAPS = ["map", "normalMap", "emissiveMap", "roughnessMap", "aoMap"];

const cuts = new WeakMap(); // For each loaded gibs.glb scene: its piece table, its parts, and the warnings given.
const bodies = new WeakMap(); // The Body of each character.
const unmoved = new Bone();

const matrix = (columns) => new Matrix4().fromArray(columns);
const vectors = (parts) => Array.from({ length: parts.length / 3 }, (_, nth) => new Vector3().fromArray(parts, 3 * nth));
const best = (items, score) => items.reduce((a, b) => (score(b) > score(a) ? b : a), items[0]);
const nameOf = (node) => node.userData.name; // GLTFLoader keeps the file's own name here.
const lineage = (node, top) => (!node ? [] : node === top ? [node] : [node, ...lineage(node.parent, top)]);
const isQuantized = (attribute) => Boolean(attribute) && !(attribute.array instanceof Float32Array);
export const meshesUnder = (root) => root.getObjectsByProperty("isMesh", true).filter((mesh) => mesh.geometry.attributes.position);
const trianglesIn = ({ index, attributes }) => (index ?? attributes.position).count / 3;

export function bodyOf(character, gibs) {
  character.updateWorldMatrix(true, true);
  if (bodies.get(character)?.cut !== cutOf(gibs)) {
    restore(character);
    bodies.set(character, new Body(character, cutOf(gibs)));
  }
  return bodies.get(character);
}

export function restore(character) {
  const body = bodies.get(character);
  body?.hosts.forEach(heal);
  body?.hidden.splice(0).forEach((node) => (node.visible = true));
  body?.lost.clear();
}

function cutOf(gibs) {
  if (cuts.has(gibs)) return cuts.get(gibs);
  const nodes = gibs.getObjectsByProperty("isObject3D", true);
  const table = nodes.find((node) => node.userData.tumble)?.userData.tumble;
  if (table?.version !== VERSION && nodes.some((node) => node.userData.pose)) throw new Error("These pieces are from another version of Tumble, or from an export with no --to. Please export again, with --to threejs.");
  const models = table?.parts.map((_, nth) => gibs.getObjectByName(`gib_part_${nth}`));
  if (!models?.every(Boolean)) throw new Error("This is not the scene of a gibs.glb, or an optimiser has stripped it. Give gltfpack -kn -ke to keep its names and extras.");
  // A glTF optimiser drops the mesh of a part that has no area.
  const parts = table.parts.map((row, nth) => ({ ...row, model: meshesUnder(models[nth])[0], fitted: new WeakMap() })).filter((part) => part.model);
  cuts.set(gibs, { table, parts, checked: new WeakSet(), warned: new Set() });
  return cuts.get(gibs);
}

// One character, and which pieces it has lost. A host is one of the character's meshes that the pieces were cut from.
class Body {
  lost = new Set();
  hidden = []; // The game's attachments, such as weapons, that were hidden because their pieces came off.
  bones = []; // For each bone of the table: its `node`, and the `offset` from the model's frame to that node's.
  carriers = new Map(); // Maps a node to the piece that takes with it whatever the game has attached to that node.

  constructor(character, cut) {
    Object.assign(this, { character, cut, pieces: cut.table.pieces });
    const hostOf = this.findHosts();
    if (!hostOf.some(Boolean)) throw new Error(`The character has none of the meshes that the pieces were cut from. ${AGAIN}`);
    this.parts = cut.parts.filter((part) => hostOf[part.source]).map((part) => this.bind(part, hostOf[part.source]));
    for (const host of this.hosts.filter(({ whole }) => !cut.checked.has(whole))) this.check(host, cut.table.sources.filter((_, nth) => hostOf[nth] === host));
  }

  warn(message) {
    if (!this.cut.warned.has(message)) console.warn(`Gibs: ${message} ${AGAIN}`);
    this.cut.warned.add(message);
  }

  // For each of the model's primitives, finds its host: the geometry in the character that draws it. A host with the same name and
  // triangle count is the primitive's twin. If a glTF optimiser has merged primitives, each gets the best match among the other meshes.
  findHosts() {
    const { sources } = this.cut.table;
    const all = meshesUnder(this.character).map((mesh) => {
      const names = lineage(mesh, this.character).map(nameOf).filter(Boolean);
      const material = mesh.material.name ?? "";
      const host = { mesh, names, material, name: names[0] ?? "", whole: mesh.geometry, isSkinned: Boolean(mesh.skeleton), added: [] };
      host.triangles = trianglesIn(mesh.geometry) * (mesh.isInstancedMesh ? mesh.count : 1);
      host.isNamed = sources.some((source) => source.name && source.name === host.name);
      host.isPalette = material.startsWith("PaletteMaterial"); // glTF Transform merges several untextured materials into one with this name.
      host.isOfModel = host.isPalette || sources.some((source) => source.material === material);
      return host;
    });
    const likeliest = (source, hosts) => best(hosts, ({ name, names, material, triangles, isChosen = false }) =>
      4 * (name === source.name) + 3 * names.includes(source.mover) + 2 * (material === source.material) + Math.min(triangles / source.triangles, source.triangles / triangles) - 0.001 * isChosen);
    const free = (source) => all.filter((host) => !host.twin && host.isSkinned === source.isSkinned);
    const twins = sources.map((source) => {
      const host = likeliest(source, free(source).filter(({ mesh, name, triangles }) => triangles === source.triangles && (mesh === this.character || name.startsWith(source.name))));
      return host && Object.assign(host, { twin: source, isOurs: true });
    });
    const hostOf = sources.map((source, nth) => {
      if (twins[nth]) return twins[nth];
      // If similar primitives still match by name, no optimiser has merged them, so a primitive with no match was removed by the game.
      const hasNames = all.some(({ twin }) => twin?.name && twin.mover === source.mover && twin.isSkinned === source.isSkinned);
      const hosts = free(source).filter((host) => (!source.mover || host.names.includes(source.mover)) && (host.isNamed || (!host.name && host.isOfModel) || (!hasNames && (host.isSkinned || host.isOfModel))));
      for (const host of hosts) host.isOurs ||= host.isNamed || (host.isSkinned && host.isOfModel);
      return hosts.length > 0 ? Object.assign(likeliest(source, hosts), { isOurs: true, isChosen: true }) : undefined;
    });
    // A mesh that was left out of the cut is treated as an attachment.
    this.hosts = all.filter((host) => host.isOurs && (host.twin?.isCut ?? true));
    return hostOf;
  }

  // Finds a part's bones in the character, and converts the part's geometry to the frame and joint indices of its host mesh.
  bind(part, host) {
    const { mesh, whole } = host;
    const { sources, bones } = this.cut.table;
    const source = sources[part.source];
    const binds = part.bones.map((bone) => this.findBone(bone, source, host));
    const { node, offset } = this.bones[part.bones[0]];
    const isLive = host.material === source.material || (!host.isPalette && (host.triangles === source.triangles || sources.every((other) => other.material === source.material)));
    if (!isLive && !part.isCap) this.warn(`The character has no material "${source.material}", so its wounds and pieces cannot follow the game's changes to that.`);
    const material = part.isCap || !isLive ? part.model.material : undefined;
    if (!part.fitted.has(whole)) {
      const toHost = mesh.skeleton ? mesh.skeleton.boneInverses[binds[0]].clone().multiply(mesh.bindMatrix).invert().multiply(matrix(bones[part.bones[0]].inverse))
        : (node === mesh ? new Matrix4() : mesh.matrixWorld.clone().invert().multiply(node.matrixWorld)).multiply(offset);
      part.fitted.set(whole, fitted(part, mesh, binds, toHost.multiply(part.model.skeleton.boneInverses[0]), material));
    }
    return { ...part, host, material, geometry: part.fitted.get(whole) };
  }

  // Finds a bone of the table in the character, by name or else by joint index. Returns its joint index in the host's skin.
  findBone(bone, source, host) {
    const { name, bind, binds, inverse, toMesh, isFixed, piece } = this.cut.table.bones[bone];
    const joints = host.mesh.skeleton?.bones;
    const named = name && joints ? joints.findIndex((joint) => nameOf(joint) === name) : -1;
    const place = named < 0 && joints?.length === binds ? bind : named;
    const mover = joints ? joints[place] : isFixed ? this.character : lineage(host.mesh, this.character).findLast((node) => name && nameOf(node) === name);
    // A glTF optimiser may move the node of an unskinned mesh, but not the joint or animated node above it, so an altered mesh follows that ancestor.
    const isAsItCame = !joints && (host.twin || host.name === source.name) && !isQuantized(host.whole.attributes.position);
    if (!mover && !isAsItCame) throw new Error(`The character has no joint ${name || `for ${this.pieces[piece].name}`}. ${AGAIN}`);
    this.bones[bone] ??= isAsItCame ? { node: host.mesh, offset: matrix(toMesh) } : { node: mover, offset: matrix(inverse) };
    for (const node of [isFixed ? undefined : mover, joints ? undefined : host.mesh]) if (node) this.carriers.set(node, piece);
    return place;
  }

  // Warns if a host is no longer the mesh that its pieces were cut from.
  check(host, sources) {
    this.cut.checked.add(host.whole);
    const parts = this.parts.filter((part) => part.host === host && part.isSurface);
    if (parts.length === 0 || host.mesh.isInstancedMesh || this.parts.some((part) => part.isSurface && part.material)) return;
    const [own, cut] = [boxOf([host.whole]), boxOf(parts.map((part) => part.geometry))];
    const isMoved = Math.max(own.min.distanceTo(cut.min), own.max.distanceTo(cut.max)) > STALE_SHARE * own.min.distanceTo(own.max);
    if (isMoved || host.triangles > sources.reduce((sum, source) => sum + source.triangles, 0)) this.warn("The pieces were cut from an earlier version of this model.");
  }

  // A bone's matrix from the model's rest pose to the world, or undefined if the character lacks the bone.
  frame = (bone) => this.bones[bone]?.node.matrixWorld.clone().multiply(this.bones[bone].offset);
  // The bone that a piece follows: the first of its bones that the character has.
  anchor = (piece) => this.pieces[piece].bones.find((bone) => this.bones[bone]);
  // The centre of the root piece in the world. It serves as a point that is known to be inside the level.
  centre = (root = this.pieces.findIndex((row) => row.parent < 0)) => new Vector3(...this.pieces[root].centre).applyMatrix4(this.frame(this.anchor(root)) ?? this.character.matrixWorld);

  // Whether a mesh is visible within the character. The character's own visibility is ignored, since a game may hide it just before bursting it.
  isShown(mesh) {
    const nodes = lineage(mesh, this.character);
    return nodes.pop() === this.character && nodes.every((node) => node.visible) && mesh.material.visible !== false;
  }

  // The pieces that the character still has, except any that the game has hidden, removed or scaled to nothing.
  shown() {
    const hosts = new Set(this.hosts.filter((host) => this.isShown(host.mesh)));
    const pieces = new Set(this.parts.filter((part) => hosts.has(part.host) && !this.lost.has(part.piece)).map((part) => part.piece));
    const scale = (bone) => this.frame(bone).getMaxScaleOnAxis() / this.character.matrixWorld.getMaxScaleOnAxis();
    return [...pieces].filter((piece) => scale(this.anchor(piece)) > SMALLEST_SCALE);
  }

  // Those of the `pieces` that are within `reach` of a point, the nearest first. `reach` is a share of the model's size.
  near(pieces, point, reach) {
    const distanceTo = ({ bone, box }) => {
      const frame = this.frame(bone)?.multiply(matrix(box));
      if (!frame?.determinant()) return Infinity;
      const own = new Vector3().copy(point).applyMatrix4(frame.clone().invert()).toArray();
      const beyond = own.map((part, axis) => (Math.abs(part) - 1) * new Vector3().setFromMatrixColumn(frame, axis).length());
      return Math.max(...beyond) < 0 ? Math.max(...beyond) : Math.hypot(...beyond.map((part) => Math.max(part, 0)));
    };
    const distances = new Map(pieces.map((piece) => [piece, Math.min(...this.pieces[piece].hulls.map(distanceTo))]));
    const isNear = (piece) => distances.get(piece) <= reach * this.cut.table.size * this.frame(this.anchor(piece)).getMaxScaleOnAxis();
    return pieces.filter(isNear).sort((a, b) => distances.get(a) - distances.get(b));
  }

  // The parts to draw for a set of pieces. A cap or a patch is drawn only if a piece that covered it is not in the set.
  partsOf = (has) => this.parts.filter(({ piece, isSurface, coveredBy }) => has(piece) && (isSurface || !coveredBy.every(has)));

  // The meshes that the game has attached, such as weapons: each `mesh`, the `piece` that carries it, and the ancestor `top` to hide it by.
  attachments() {
    const ours = new Set(this.hosts.flatMap((host) => [host.mesh, ...host.added]));
    return meshesUnder(this.character).filter((mesh) => !ours.has(mesh) && this.isShown(mesh)).flatMap((mesh) => {
      const top = lineage(mesh, this.character).find((node) => this.carriers.has(node.parent));
      return top ? [{ mesh, top, piece: this.carriers.get(top.parent) }] : [];
    });
  }

  // Makes each list of pieces into one rigid limb, frozen in the present pose. A limb's corners are in world axes, relative to its `centre`.
  limbs(lists) {
    const [attachments, frozen] = [this.attachments(), []];
    return lists.map((members) => {
      const rows = members.map((piece) => ({ ...this.pieces[piece], frame: this.frame(this.anchor(piece)) }));
      const mass = rows.reduce((sum, row) => sum + row.mass, 0);
      const centres = rows.map((row) => new Vector3(...row.centre).applyMatrix4(row.frame));
      const centre = centres.reduce((sum, own, nth) => sum.addScaledVector(own, rows[nth].mass / mass), new Vector3());
      const corners = rows.flatMap((row) => row.hulls.flatMap((hull) => {
        const frame = this.frame(hull.bone) ?? row.frame;
        return vectors(hull.corners).map((corner) => corner.applyMatrix4(frame).sub(centre));
      }));
      // A limb's moment of inertia about an axis through its centre, for a mass of 1, by the parallel axis theorem.
      const inertiaAbout = (axis) => rows.reduce((sum, row, nth) => {
        const own = vectors(row.axes).map((principal, which) => row.moments[which] * principal.applyMatrix3(new Matrix3().setFromMatrix4(row.frame)).dot(axis) ** 2);
        return sum + (row.mass / mass) * (own[0] + own[1] + own[2] + centres[nth].clone().sub(centre).cross(axis).lengthSq());
      }, 0);
      const bounds = new Sphere(centre, 1.5 * Math.max(...corners.map((corner) => corner.length())));
      const parts = this.partsOf((piece) => members.includes(piece)).filter((part) => this.isShown(part.host.mesh));
      const meshes = [
        ...parts.map((part) => this.freeze(part.host.mesh, part.geometry, part.material, frozen, bounds)),
        ...attachments.filter(({ piece }) => members.includes(piece)).map(({ mesh }) => this.freeze(mesh, mesh.geometry, mesh.material, frozen, bounds)),
      ];
      const sides = rows.flatMap((row) => vectors(row.sides).map((side) => side.transformDirection(row.frame)));
      const radius = Math.max(...rows.map((row) => row.radius * row.frame.getMaxScaleOnAxis()));
      return { name: rows[0].name, bleeds: rows[0].bleeds, isVital: rows.some((row) => row.isVital), meshes, centre, corners, sides, radius, inertiaAbout };
    });
  }

  // A copy of a mesh with this geometry, frozen in the mesh's present pose. Copies share skeletons through the cache `frozen`.
  freeze(mesh, geometry, material, frozen, bounds) {
    const copy = copyOf(mesh, geometry, material ?? mesh.material);
    copy.matrix.copy(mesh.skeleton ? this.character.matrixWorld : mesh.matrixWorld);
    copy.morphTargetInfluences = mesh.morphTargetInfluences?.slice();
    if (!mesh.skeleton) return copy;
    const { bones, boneInverses } = mesh.skeleton;
    const toCopy = copy.matrix.clone().invert();
    let skeleton = frozen.find(({ live }) => live.boneInverses === boneInverses && live.bones[0] === bones[0])?.skeleton;
    if (!skeleton) {
      skeleton = new Skeleton(bones.map(() => unmoved), bones.map((bone, nth) => toCopy.clone().multiply(bone.matrixWorld).multiply(boneInverses[nth]).multiply(mesh.bindMatrix)));
      skeleton.update();
      frozen.push({ live: mesh.skeleton, skeleton: Object.assign(skeleton, { update() {}, users: 0 }) });
    }
    skeleton.users++;
    return Object.assign(copy, { skeleton, bindMode: "detached", boundingSphere: bounds.clone().applyMatrix4(toCopy) });
  }

  // The wound that a piece leaves: the `bone` for an emitter to follow, and its `position` and `normal` in the world.
  stump(piece) {
    const { stump, parent } = this.pieces[piece];
    const bone = stump.length > 0 ? this.anchor(parent) : undefined;
    if (bone === undefined) return undefined;
    const [position, normal] = vectors(stump);
    return { bone: this.bones[bone].node, position: position.applyMatrix4(this.frame(bone)), normal: normal.transformDirection(this.frame(bone)) };
  }

  // Removes these pieces from the character. Each affected mesh is rebuilt from the parts that are left, and keeps its materials and skeleton.
  lose(pieces) {
    for (const { top, piece } of this.attachments()) if (pieces.includes(piece)) this.hidden.push(Object.assign(top, { visible: false }));
    for (const piece of pieces) this.lost.add(piece);
    const left = this.partsOf((piece) => !this.lost.has(piece));
    const isTouched = ({ piece, coveredBy }) => pieces.some((gone) => gone === piece || coveredBy.includes(gone));
    for (const host of this.hosts.filter((host) => !host.twin || this.parts.some((part) => part.host === host && isTouched(part)))) {
      heal(host);
      const { mesh } = host;
      const materialOf = (part) => part.material ?? (mesh.isInstancedMesh ? mesh.material : undefined);
      const drawnIn = (material) => joined(left.filter((part) => part.host === host && materialOf(part) === material).map((part) => part.geometry));
      mesh.geometry = drawnIn(undefined);
      for (const material of new Set(left.filter((part) => part.host === host).map(materialOf).filter(Boolean))) {
        const added = Object.assign(copyOf(mesh, drawnIn(material), material), { name: "stump", frustumCulled: false, morphTargetInfluences: mesh.morphTargetInfluences });
        if (mesh.skeleton) added.bind(mesh.skeleton, mesh.bindMatrix);
        host.added.push(added);
        mesh.add(added);
      }
    }
  }
}

function heal(host) {
  for (const added of host.added.splice(0)) added.removeFromParent().geometry.dispose();
  if (host.mesh.geometry !== host.whole) host.mesh.geometry.dispose();
  host.mesh.geometry = host.whole;
}

export function copyOf({ skeleton, castShadow, receiveShadow, renderOrder, layers }, geometry, material) {
  const copy = new (skeleton ? SkinnedMesh : Mesh)(geometry, material);
  copy.layers.mask = layers.mask;
  return Object.assign(copy, { castShadow, receiveShadow, renderOrder, matrixAutoUpdate: false, matrixWorldNeedsUpdate: true });
}

// A part's geometry, converted to the frame, joint indices, morph targets and texture transform of its host mesh.
function fitted({ model, targets }, host, binds, toHost, material) {
  const [own, whole, geometry] = [model.geometry, host.geometry, new BufferGeometry()];
  const { count } = own.attributes.position;
  const floats = (attribute, size, missing = 0) => {
    const array = new Float32Array(count * size).fill(missing);
    for (let axis = 0; axis < Math.min(size, attribute?.itemSize ?? 0); axis++) {
      for (let vertex = 0; vertex < count; vertex++) array[vertex * size + axis] = attribute.getComponent(vertex, axis);
    }
    return new BufferAttribute(array, size);
  };
  const sizes = material ? { position: 3, normal: 3, uv: 2, color: 3, ...(host.skeleton && { skinIndex: 4, skinWeight: 4 }) } : Object.fromEntries(Object.entries(whole.attributes).map(([name, { itemSize }]) => [name, itemSize]));
  for (const [name, size] of Object.entries(sizes)) geometry.setAttribute(name, floats(own.attributes[name], size, Number(name === "color")));
  geometry.attributes.skinIndex?.array.forEach((joint, nth, joints) => (joints[nth] = binds[joint]));
  geometry.setIndex(new BufferAttribute(Uint32Array.from(own.index?.array ?? Array(count).keys()), 1)).applyMatrix4(toHost);
  if (toHost.determinant() < 0) geometry.index.array.reverse();

  const linear = new Matrix3().setFromMatrix4(toHost);
  geometry.morphTargetsRelative = true;
  for (const [name, all] of Object.entries(whole.morphAttributes)) {
    const [still, map] = [floats(undefined, all[0].itemSize), linear.clone().multiplyScalar(name === "normal" ? 1 / toHost.getMaxScaleOnAxis() : 1)];
    const moving = (target) => own.morphAttributes[name]?.[targets.indexOf(target)];
    geometry.morphAttributes[name] = all.map((_, target) => (moving(target) ? floats(moving(target), 3).applyMatrix3(map) : still));
  }
  // gltfpack quantizes texture coordinates, and moves their scale into each texture's transform.
  const slot = MAPS.find((name) => host.material[name] && model.material[name]);
  for (const name of slot && !material ? ["uv", "uv1"] : []) {
    if (!isQuantized(whole.attributes[name]) && !isQuantized(own.attributes[name])) continue;
    const [live, cut] = [host, model].map((mesh) => (mesh.material[slot].updateMatrix(), mesh.material[slot].matrix.clone()));
    geometry.attributes[name]?.applyMatrix3(live.invert().multiply(cut));
  }
  return geometry;
}

// Merges several geometries from `fitted` into one, so that they take one draw call.
function joined(geometries) {
  const all = new BufferGeometry().setAttribute("position", new BufferAttribute(new Float32Array(0), 3));
  if (geometries.length === 0) return all;
  const join = (attributes) => {
    const array = new attributes[0].array.constructor(attributes.reduce((sum, { array }) => sum + array.length, 0));
    attributes.reduce((start, own) => (array.set(own.array, start), start + own.array.length), 0);
    return new BufferAttribute(array, attributes[0].itemSize);
  };
  const [{ attributes, morphAttributes }] = geometries;
  for (const name in attributes) all.setAttribute(name, join(geometries.map((own) => own.attributes[name])));
  for (const name in morphAttributes) all.morphAttributes[name] = morphAttributes[name].map((_, target) => join(geometries.map((own) => own.morphAttributes[name][target])));
  const { array } = all.setIndex(join(geometries.map((own) => own.index))).index;
  let [corner, first] = [0, 0];
  for (const own of geometries) {
    for (const end = corner + own.index.count; corner < end; corner++) array[corner] += first;
    first += own.attributes.position.count;
  }
  return Object.assign(all, { morphTargetsRelative: true });
}

// The bounding box of the vertices that the geometries draw, without morph targets.
function boxOf(geometries) {
  const [box, point] = [new Box3(), new Vector3()];
  for (const { index, attributes: { position } } of geometries) {
    for (let corner = 0; corner < (index ?? position).count; corner++) box.expandByPoint(point.fromBufferAttribute(position, index ? index.getX(corner) : corner));
  }
  return box;
}
