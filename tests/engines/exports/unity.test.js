// Gibs.cs and Wounds.cs under Mono, against an imitation of Unity and of glTFast. Neither of those is run.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import * as THREE from "three";
import { CASES, surfaceCase } from "./cases.js";
import { MORPHED, exportedOnce, inReference, load, modelOf, nodesOf, optimised, posed, run, snippetOf } from "./support.js";

const MIRROR = new THREE.Matrix4().makeScale(-1, 1, 1);
const mirrored = (matrix) => MIRROR.clone().multiply(matrix).multiply(MIRROR);

/**
 * A scene as glTFast's source says it imports one. X is mirrored, and triangles are listed backwards. A file's only
 * root becomes the prefab's. Primitives with other attributes than the first go into a child.
 */
function imported(scene, fileNodes) {
  const nodes = [];
  const places = new Map();
  const skinned = [];
  const add = (name, parent, matrix) => nodes.push({ name, parent, matrix: mirrored(matrix).elements }) - 1;
  const addMesh = (node, meshes) => {
    const vectors = (attribute) => Array.from({ length: attribute.count }, (_, vertex) => [-attribute.getX(vertex), attribute.getY(vertex), attribute.getZ(vertex)]).flat();
    const fours = (attribute) => Array.from({ length: 4 * (attribute?.count ?? 0) }, (_, nth) => attribute.getComponent(nth >> 2, nth & 3));
    const joined = (partsOf) => meshes.flatMap(({ geometry }) => partsOf(geometry));
    let first = 0;
    Object.assign(node, {
      ...{ morphed: MORPHED, bones: [], bindposes: [] },
      points: joined(({ attributes }) => vectors(attributes.position)),
      joints: joined(({ attributes }) => fours(attributes.skinIndex)),
      weights: joined(({ attributes }) => fours(attributes.skinWeight)),
      shapes: (meshes[0].geometry.morphAttributes.position ?? []).map((_, shape) => ({ offsets: joined(({ morphAttributes }) => vectors(morphAttributes.position[shape])) })),
      submeshes: meshes.map(({ geometry: { index, attributes: { position } }, material }) => {
        first += position.count;
        return { material: material.name, corners: Array.from(index?.array ?? Array(position.count).keys(), (corner) => first - position.count + corner).reverse() };
      }),
    });
    if (meshes[0].skeleton) skinned.push([node, meshes[0].skeleton]);
  };
  const visit = (object, parent, matrix) => {
    const name = object.userData.name ?? `Node-${fileNodes.indexOf(object)}`;
    const place = add(name, parent, matrix);
    places.set(object, place);
    const clusters = new Map();
    for (const mesh of object.isMesh ? [object] : object.children.filter((child) => child.isMesh && !fileNodes.includes(child))) {
      const key = Object.keys(mesh.geometry.attributes).sort().join();
      clusters.set(key, [...(clusters.get(key) ?? []), mesh]);
    }
    [...clusters.values()].forEach((meshes, nth) => addMesh(nodes[nth === 0 ? place : add(`${name}_${nth}`, place, new THREE.Matrix4())], meshes));
    for (const child of object.children.filter((child) => fileNodes.includes(child))) visit(child, place, child.matrix);
  };
  scene.updateMatrixWorld(true);
  const root = scene.children.length === 1 ? scene.children[0] : scene;
  visit(root, -1, root.matrixWorld);
  nodes[0].name = "file(Clone)";
  for (const [node, { bones, boneInverses }] of skinned) {
    node.bones = bones.map((bone) => places.get(bone));
    node.bindposes = boneInverses.flatMap((inverse) => mirrored(inverse).elements);
  }
  return nodes;
}

// Mirroring X turns the x of a point, and the y and z of a spin or a quaternion. It is its own inverse.
const ofPoints = (parts) => parts.map((part, nth) => (nth % 3 === 0 ? 0 - part : part));
const ofTurn = ([x, y, z, ...w]) => [x, 0 - y, 0 - z, ...w];
const POINTS = ["point", "direction", "velocity", "position", "normal", "planes", "live", "caps"];
function turnedOver(value, key) {
  if (POINTS.includes(key)) return ofPoints(value.flat());
  if (key === "spin" || key === "rotation") return ofTurn(value);
  if (Array.isArray(value)) return value.map((item) => turnedOver(item));
  return value && typeof value === "object" ? Object.fromEntries(Object.entries(value).map(([name, field]) => [name, turnedOver(field, name)])) : value;
}
const ofFrames = (frames) => frames.map((rows) => rows.map((row) => [...ofPoints(row.slice(0, 6)), ...ofTurn(row.slice(6))]));

const soldier = await posed(modelOf("builtin"), new THREE.Matrix4());
const own = (name, steps, check) => ({ name, figure: "builtin", truth: soldier, steps, check });
const generics = nodesOf(join(exportedOnce("unity"), "generic.glb")).length;
const figures = inReference("characters/CesiumMan.glb", "characters/Knight.glb", "characters/Fox.glb", "clips/Character_Gun.glb", "game/RobotExpressive.glb", "game/Swat.glb", "game/Crate.glb");
const cases = [
  ...CASES,
  ...(await Promise.all(["builtin", ...figures].map((figure) => surfaceCase(figure)))),
  ...(await Promise.all(figures.filter((figure) => /Cesium|Robot/.test(figure)).map(async (figure) => ({ ...(await surfaceCase(figure, true, optimised(figure, "gltfpack"))), name: `${basename(figure)} after gltfpack` })))),
  own("the code in GIBS.md runs", [{ op: "set", planes: [[0, 1, 0]] }, { op: "snippet", point: soldier.at("left_shin").lerp(soldier.at("left_foot"), 0.5).toArray() }], ([, [pieces, spurts, thuds]]) => {
    assert.deepEqual([pieces, spurts, thuds > 20], [2 + 11 + generics, 1, true]);
  }),
  own("limbs have the live materials and take a gun with them, and a hidden helmet is not thrown", [{ op: "dressed", limb: "right_upper_arm" }], ([found]) => {
    assert.deepEqual(found, { guns: 1, gunShown: [false, true], thrown: 9, isBlue: true });
  }),
  own("no mesh or object is left over after many deaths", [{ op: "deaths", limb: "head", frames: 100 }], ([left]) => assert.equal(left, 0)),
];

const PROGRAM = join(exportedOnce("unity"), "trial.exe");
writeFileSync(`${PROGRAM}.cs`, `using UnityEngine;\npublic partial class Trial {\n${snippetOf(exportedOnce("unity"))}}\n`);
const sources = [...["UnityEngine.cs", "Trial.cs"].map((name) => fileURLToPath(new URL(`unity/${name}`, import.meta.url))), ...["Gibs.cs", "Wounds.cs"].map((name) => join(exportedOnce("unity"), name))];
run("mcs", "-warnaserror", ...["System.Numerics", "System.Numerics.Vectors", "System.Runtime.Serialization"].map((name) => `-r:${name}`), `-out:${PROGRAM}`, ...sources, `${PROGRAM}.cs`);

for (const figure of new Set(cases.map((one) => one.figure))) {
  const inFolder = (name) => join(exportedOnce("unity", figure), name);
  const chosen = cases.filter((one) => one.figure === figure);
  const [pieces, generic, casings] = await Promise.all(["gibs", "generic", "casings"].map(async (name) => {
    const { scene, parser } = await load(inFolder(`${name}.glb`));
    return imported(scene, await parser.getDependencies("node"));
  }));
  const described = chosen.map(({ truth, steps }) => ({ character: imported(truth.scene, truth.nodes), steps: [...turnedOver(steps), { op: "warnings" }] }));
  writeFileSync(inFolder("job.json"), JSON.stringify({ pieces, generic, casings, cases: described }));
  const lines = run("mono", PROGRAM, inFolder("job.json"), inFolder("gibs.json")).trim().split("\n");
  for (const { name, steps, check } of chosen) {
    const results = lines.splice(0, steps.length + 1).map((line) => JSON.parse(line));
    test(name, (context) => {
      assert.equal(results.pop(), 0, "warnings");
      check(results.map((result, nth) => (steps[nth].op === "fly" ? ofFrames(result) : turnedOver(result))), context);
    });
  }
}
