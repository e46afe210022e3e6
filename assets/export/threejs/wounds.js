// Finds where each piece of gibs.glb is on a character, and takes limbs off a character.glb. gibs.js calls it.
import { Box3, BufferAttribute, BufferGeometry, Matrix4, Quaternion, Vector3 } from "three";

const TOLERANCE = 0.01; // As a share of a mesh's or a skeleton's size.

const boxes = new WeakMap(); // Of geometries.
const woundsOf = new WeakMap(); // Of characters.
const stumpsOf = new WeakMap(); // Of meshes. They are kept for the next wound.
const marksOf = new WeakMap(); // Of geometries.

// For each piece: its `model`, the matrix that it would `start` with, which of its primitives are `shown`,
// and whether it `isThrown`, which it is not if it has been lost or the game has hidden it.
export function limbsOf(character, gibs) {
  character.updateWorldMatrix(true, true);
  const meshes = meshesOf(character);
  const models = gibs.children.filter((model) => model.userData.pose);
  if (models.length === 0) throw new Error("These are not the pieces of a gibs.glb. Pass that file's scene.");
  const found = models.map(({ userData }) => (userData.sources ?? []).map((source) => findMesh(meshes, source, userData.joint)));
  // With none of its meshes there, it is another model on the same skeleton, and nothing counts as taken away.
  const isSameModel = found.flat().some(Boolean);
  const lost = woundsOf.get(character)?.lost;

  return models.map((model, index) => {
    const { anchor, parent, primitives = [], joint } = model.userData;
    const sources = found[index].map((match) => (match ? isShown(match.mesh, character) : !isSameModel));
    let start;
    if (!anchor) start = startByName(character, model);
    else if (anchor.binds) start = startOnSkin(meshes, found[index][0]?.mesh, model);
    else if (found[index][0]) start = inFrame(found[index][0].mesh.matrixWorld, found[index][0].scale, anchor);
    else if (!isSameModel) throw new Error(`The character has no joint ${joint}: none of its meshes is one that the pieces were cut from.`);
    // A game may also hide a limb by scaling its bone to nothing.
    const hasSize = start && start.getMaxScaleOnAxis() > 1e-3 * character.matrixWorld.getMaxScaleOnAxis() && start.determinant() !== 0;
    const isThrown = Boolean(hasSize) && !lost?.has(index) && (sources.length === 0 || sources.includes(true));
    return { model, index, parent, start, isThrown, shown: primitives.map((source) => sources[source] ?? true) };
  });
}

// The centre of the piece that all the others hang from.
export function centreOf(limbs) {
  const thrown = limbs.filter((limb) => limb.isThrown);
  const root = thrown.find((limb) => limb.parent === null);
  if (root) return new Vector3().setFromMatrixPosition(root.start);
  return thrown.reduce((sum, limb) => sum.add(new Vector3().setFromMatrixPosition(limb.start)), new Vector3()).divideScalar(thrown.length);
}

export function nearest(limbs, point) {
  return least(limbs.filter((limb) => limb.isThrown), (limb) => distanceTo(limb, point));
}

// From a limb's surface, roughly, and negative inside it. Its sides and its box both lie around it.
export function distanceTo({ model, start }, point) {
  const { sides, bounds, outerRadius } = model.userData;
  const own = new Vector3().copy(point).applyMatrix4(start.clone().invert());
  const distances = sides.map(([x, y, z, height]) => own.x * x + own.y * y + own.z * z - height);
  if (bounds) own.toArray().forEach((part, axis) => distances.push(bounds.min[axis] - part, part - bounds.max[axis]));
  return Math.max(own.length() - outerRadius, ...distances) * start.getMaxScaleOnAxis();
}

// Hides the limb nearest to `point` and all that hang from it, and returns them, with that one first.
export function takeOff(character, limbs, point) {
  const firstTag = limbs[0].model.userData.tag;
  const meshes = meshesOf(character).filter((mesh) => marks(mesh)?.firstTag === firstTag);
  if (firstTag === undefined || meshes.length === 0) {
    throw new Error("Limbs come off only the character.glb that was exported with these pieces. Use it in place of your model, or call burst.");
  }
  const struck = nearest(limbs.filter((limb) => limb.parent !== null), point);
  if (!struck) return [];
  const lost = woundsOf.get(character)?.lost ?? new Set();
  const hangs = (limb) => limb === struck || (limb.parent !== null && hangs(limbs[limb.parent]));
  const taken = [struck, ...limbs.filter((limb) => limb !== struck && !lost.has(limb.index) && hangs(limb))];
  taken.forEach((limb) => lost.add(limb.index));
  woundsOf.set(character, { lost, meshes });

  const isBared = ({ index, model }) => model.userData.caps.some((cap) => lost.has(cap.meets)) || [...lost].some((other) => limbs[other].parent === index);
  const bared = limbs.filter((limb) => !lost.has(limb.index) && isBared(limb)).map((limb) => limb.index);
  const capped = limbs.find((limb) => limb.model.userData.caps.length > 0)?.model;
  const capMaterial = capped && (capped.children[capped.userData.caps[0].primitive] ?? capped).material;
  for (const mesh of meshes) wound(mesh, lost, bared, capMaterial);
  return taken;
}

export function restore(character) {
  for (const mesh of woundsOf.get(character)?.meshes ?? []) {
    const stump = stumpsOf.get(mesh);
    if (!stump) continue;
    mesh.geometry = stump.whole;
    stump.cap.removeFromParent();
  }
  woundsOf.delete(character);
}

// Finding a piece's place. Names are a last resort, since many nodes have none, or share one.

function meshesOf(character) {
  const meshes = [];
  character.traverse((node) => node.isMesh && !node.userData.isStump && node.geometry.attributes.position && meshes.push(node));
  return meshes;
}

// The character itself may have been hidden just before it was burst.
function isShown(mesh, character) {
  for (let node = mesh; node !== character; node = node.parent) {
    if (!node.visible) return false;
  }
  return mesh.material.visible !== false;
}

// One of the model's primitives is known by its box. Returns the `mesh`, and any `scale` that was baked into it.
function findMesh(meshes, source, joint) {
  const isNamed = (mesh) => source.name !== null && (mesh.userData.name ?? mesh.parent?.userData.name) === source.name;
  let isInDoubt = false;
  for (const { min, max, nth, twins } of source.boxes) {
    const expected = new Box3(new Vector3(...min), new Vector3(...max));
    const alike = meshes.map((mesh) => ({ mesh, scale: scaleBetween(expected, boxOf(mesh)) })).filter(({ scale }) => scale);
    const named = alike.filter(({ mesh }) => isNamed(mesh));
    if (named.length === 1 && source.isOnlyOneNamed) return named[0];
    if (alike.length === twins) return alike[nth];
    isInDoubt ||= alike.length > 0 && !source.isOnlyOneNamed;
  }
  if (isInDoubt) throw new Error(`The joint ${joint} is in doubt: the character has another number of meshes of its shape than the model had.`);
  const named = source.isOnlyOneNamed ? meshes.filter(isNamed) : [];
  return named.length > 0 ? { mesh: named[source.primitive] ?? named[0], scale: 1 } : undefined;
}

// Of the vertices that it draws, before any morph.
function boxOf(mesh) {
  const geometry = stumpsOf.get(mesh)?.whole ?? mesh.geometry;
  if (!boxes.has(geometry)) {
    const { index, attributes } = geometry;
    const box = new Box3();
    const point = new Vector3();
    for (let corner = 0; corner < (index ?? attributes.position).count; corner++) {
      box.expandByPoint(point.fromBufferAttribute(attributes.position, index ? index.getX(corner) : corner));
    }
    boxes.set(geometry, box);
  }
  return boxes.get(geometry);
}

// How many times as large a `box` is as the `expected` one, or 0 if it has another shape.
function scaleBetween(expected, box) {
  if (box.equals(expected)) return 1;
  const size = box.max.distanceTo(box.min);
  const scale = size / expected.max.distanceTo(expected.min);
  const off = (end) => expected[end].clone().multiplyScalar(scale).distanceTo(box[end]);
  return off("min") + off("max") < TOLERANCE * size ? scale : 0;
}

// A joint is known by its place in its skin, or else by its name, and must be where it was at rest.
function startOnSkin(meshes, ownMesh, { userData: { anchor, joint } }) {
  const skinned = ownMesh?.skeleton ? [ownMesh] : meshes.filter((mesh) => mesh.skeleton);
  const matches = skinned.flatMap((mesh) => {
    const { bones, boneInverses } = mesh.skeleton;
    const restOf = (bind) => new Vector3().setFromMatrixPosition(boneInverses[bind].clone().multiply(mesh.bindMatrix).invert());
    const fits = (bind, scale) => {
      const off = restOf(bind).distanceTo(new Vector3(...anchor.position).multiplyScalar(scale));
      return off <= TOLERANCE * anchor.spread * scale + 1e-6;
    };
    const match = (bind, scale) => [{ bone: bones[bind], frame: bones[bind].matrixWorld.clone().multiply(boneInverses[bind]).multiply(mesh.bindMatrix), scale }];
    if (bones.length === anchor.binds) {
      const spread = Math.sqrt(bones.reduce((sum, _, bind) => sum + restOf(bind).lengthSq(), 0) / bones.length);
      const scale = anchor.spread > 1e-6 ? spread / anchor.spread : 1;
      if (fits(anchor.bind, scale)) return match(anchor.bind, scale);
    }
    const named = bones.findIndex((bone) => (bone.userData.name ?? bone.name) === anchor.name);
    return named >= 0 && fits(named, 1) ? match(named, 1) : [];
  });
  if (matches.length === 0) throw new Error(`The character has no joint ${joint} where the pieces were cut. Is it the same model?`);
  if (matches.some(({ bone }) => bone !== matches[0].bone)) throw new Error(`The joint ${joint} is in doubt: several skeletons have one that fits.`);
  return inFrame(matches[0].frame, matches[0].scale, anchor);
}

// `frame` takes the vertices of the piece's mesh to the world.
function inFrame(frame, scale, anchor) {
  return frame.clone().scale(new Vector3(scale, scale, scale)).multiply(new Matrix4().fromArray(anchor.matrix));
}

// Pieces that have no `anchor` give only a name, and their pose on the node that has it.
function startByName(character, { userData: { joint, pose } }) {
  const inJoint = new Matrix4().compose(new Vector3(...pose.translation), new Quaternion(...pose.rotation), new Vector3(...pose.scale));
  let named = [];
  character.traverse((node) => (node.userData.name ?? node.name) === joint && named.push(node));
  // A skinned mesh's own node moves nothing.
  const isSkinned = (node) => node.isSkinnedMesh || (!node.isBone && node.children[0]?.isSkinnedMesh);
  if (!named.every(isSkinned)) named = named.filter((node) => !isSkinned(node));
  if (named.length === 0) throw new Error(`The character has no joint called ${joint}. If it has no name, export the pieces again.`);
  if (named.length > 1) console.warn(`Gibs: several nodes are called ${joint}, so the least turned is taken. Export the pieces again to be sure.`);
  const upright = character.getWorldQuaternion(new Quaternion());
  const turned = (start) => new Quaternion().setFromRotationMatrix(new Matrix4().extractRotation(start)).angleTo(upright);
  return least(named.map((node) => node.matrixWorld.clone().multiply(inJoint)), turned);
}

function least(items, measure) {
  const measures = items.map(measure);
  return items[measures.indexOf(Math.min(...measures))];
}

// Wounds. In character.glb, a vertex's third texture coordinates are the tag of its piece and a serial number.
// That is 0 on the surface. In order, every three positive ones are a triangle of a cap, and negative ones of a patch.

// For each piece, the corners of its `surface`, `caps` and `patches` in this mesh.
function marks(mesh) {
  const geometry = stumpsOf.get(mesh)?.whole ?? mesh.geometry;
  const { index, attributes: { uv2 } } = geometry;
  if (!uv2 || !index) return undefined;
  if (!marksOf.has(geometry)) {
    const pieces = new Map();
    const listOf = (vertex) => {
      const piece = uv2.getX(vertex) % 1000;
      if (!pieces.has(piece)) pieces.set(piece, { surface: [], caps: [], patches: [] });
      return pieces.get(piece)[["patches", "surface", "caps"][Math.sign(uv2.getY(vertex)) + 1]];
    };
    for (const vertex of index.array) if (uv2.getY(vertex) === 0) listOf(vertex).push(vertex);
    const hidden = Array.from({ length: uv2.count }, (_, vertex) => vertex).filter((vertex) => uv2.getY(vertex) !== 0);
    for (const vertex of hidden.sort((a, b) => Math.abs(uv2.getY(a)) - Math.abs(uv2.getY(b)))) listOf(vertex).push(vertex);
    marksOf.set(geometry, { pieces, firstTag: uv2.getX(0) - (uv2.getX(0) % 1000) });
  }
  return marksOf.get(geometry);
}

// Has a mesh draw all but the `lost` pieces, and the stumps of the `bared` ones.
function wound(mesh, lost, bared, capMaterial) {
  const { pieces } = marks(mesh);
  if (![...lost, ...bared].some((piece) => pieces.has(piece))) return;
  if (!stumpsOf.has(mesh)) {
    const cap = new mesh.constructor(sharingVertices(mesh.geometry), capMaterial);
    Object.assign(cap, { name: "stump", frustumCulled: mesh.frustumCulled, morphTargetInfluences: mesh.morphTargetInfluences });
    cap.userData.isStump = true;
    if (mesh.skeleton) cap.bind(mesh.skeleton, mesh.bindMatrix);
    stumpsOf.set(mesh, { whole: mesh.geometry, wounded: sharingVertices(mesh.geometry), cap });
  }
  const { wounded, cap } = stumpsOf.get(mesh);
  const kept = [...pieces].filter(([piece]) => !lost.has(piece)).map(([, lists]) => lists.surface);
  const stumps = bared.map((piece) => pieces.get(piece)).filter(Boolean);
  draw(wounded, [...kept, ...stumps.map((lists) => lists.patches)]);
  draw(cap.geometry, stumps.map((lists) => lists.caps));
  mesh.geometry = wounded;
  Object.assign(cap, { castShadow: mesh.castShadow, receiveShadow: mesh.receiveShadow, layers: mesh.layers });
  // A skinned mesh measures its own bounds again when they are null. A plain mesh has no method for that.
  if (cap.isSkinnedMesh) cap.boundingSphere = null;
  if (cap.geometry.drawRange.count > 0) mesh.add(cap);
  else cap.removeFromParent();
}

// It has only a list of triangles of its own, so a wound uploads no vertices.
function sharingVertices(whole) {
  const { attributes, morphAttributes, morphTargetsRelative, boundingBox, boundingSphere } = whole;
  const geometry = Object.assign(new BufferGeometry(), { attributes, morphAttributes, morphTargetsRelative, boundingBox, boundingSphere });
  return geometry.setIndex(new BufferAttribute(new Uint32Array(whole.index.count), 1));
}

function draw(geometry, lists) {
  let count = 0;
  for (const corners of lists) {
    geometry.index.array.set(corners, count);
    count += corners.length;
  }
  geometry.index.needsUpdate = true;
  geometry.setDrawRange(0, count);
}
