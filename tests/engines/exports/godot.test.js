// gibs.gd and wounds.gd in Godot's web build, through trial.gd: the shared cases, and what only Godot has.
import assert from "node:assert/strict";
import { copyFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import * as THREE from "three";
import { printedByGodot } from "../browser.js";
import { CASES, surfaceCase } from "./cases.js";
import { FIGURES, MORPHED, POSED_AT, TUMBLE, exported, exportedOnce, inReference, jsonOf, modelOf, nodesOf, optimised, run, snippetOf, zipped } from "./support.js";
import { triangles } from "./surfaces.js";

const project = exported("godot");
const jobs = [];
const checks = [];
/** Godot starts only once, so each test first names a function of trial.gd, and checks its result later. */
function trial(name, job, check, expected = []) {
  checks.push([name, check, expected]);
  jobs.push(job);
}
const copies = new Map();
function copied(path) {
  if (!copies.has(path)) copies.set(path, `file${copies.size}.glb`), copyFileSync(path, join(project, copies.get(path)));
  return copies.get(path);
}
const piecesOf = (figure) => join(exportedOnce("godot", figure), "gibs.glb");

/** Skins the surfaces that trial.gd describes. Godot's triangles are clockwise. */
function skinned(surfaces) {
  const unpacked = (text, Type) => new Type(new Uint8Array(Buffer.from(text, "base64")).buffer);
  const corners = { live: [], caps: [] };
  for (const { isCap, isMirrored, arrays, shapes, shares, poses } of surfaces) {
    const [points, indices, bones, weights] = arrays.map((text, nth) => unpacked(text, nth === 1 || nth === 2 ? Int32Array : Float32Array));
    const morphs = shapes.map((text) => unpacked(text, Float32Array));
    const morphed = points.map((part, nth) => morphs.reduce((sum, shape, which) => sum + shares[which] * (shape[nth] - part), part));
    const matrices = poses.map((columns) => new THREE.Matrix4().fromArray(columns.flatMap((column, nth) => [...column, Number(nth === 3)])));
    const each = (3 * bones.length) / points.length;
    const placed = Array.from({ length: points.length / 3 }, (_, vertex) => {
      const by = (bone) => new THREE.Vector3().fromArray(morphed, 3 * vertex).applyMatrix4(matrices[bone]);
      const own = weights.subarray(each * vertex, each * vertex + each);
      // Godot keeps weights to 16 bits, so they no longer sum to exactly 1.
      return each ? own.reduce((sum, weight, nth) => sum.addScaledVector(by(bones[each * vertex + nth]), weight), new THREE.Vector3()).divideScalar(own.reduce((a, b) => a + b)) : by(0);
    });
    const order = indices.length ? [...indices] : [...placed.keys()];
    for (const index of isMirrored ? order : order.reverse()) corners[isCap ? "caps" : "live"].push(...placed[index]);
  }
  return corners;
}

function addCase({ name, figure, truth, steps, check }, { model = modelOf(figure), pieces = piecesOf(figure), isImported = false, expected } = {}) {
  const job = { call: "steps", character: copied(model), pieces: copied(pieces), clip: truth.clip, time: POSED_AT, morphed: MORPHED, place: truth.place.elements, steps, isImported };
  trial(name, job, ({ whole, results }, context) => {
    // Godot samples a clip 30 times a second, so the pose to keep is its own.
    if (whole.length > 0) truth.triangles = triangles(skinned(whole).live);
    check(results.map((result, nth) => (steps[nth].op === "drawn" ? { body: skinned(result.body), limbs: skinned(result.limbs) } : result)), context);
  }, expected);
}
CASES.forEach((one) => addCase(one));

/** Godot reads no compressed mesh and no instances. It gets character.glb in place of such a model. */
const isReadable = (path) => !jsonOf(path).extensionsUsed?.some((name) => /draco|meshopt|quantization|instancing/.test(name));
/** A mesh in Godot has at most this many surfaces. */
const fitsGodot = (path) => jsonOf(path).meshes.every((mesh) => mesh.primitives.length <= 256);
for (const textures of inReference("characters/Textures")) cpSync(textures, join(project, "Textures"), { recursive: true });
const IMPORTED = /builtin|Knight|Robot|Crate|Cesium/;

for (const figure of ["builtin", ...FIGURES.filter(fitsGodot)]) {
  const model = figure !== "builtin" && isReadable(figure) ? figure : join(exportedOnce("godot", figure), "character.glb");
  addCase(await surfaceCase(figure, false, model), { model });
  if (IMPORTED.test(figure)) addCase({ ...(await surfaceCase(figure, false, model)), name: `${basename(figure)}: the same with bones renamed and a Root Scale on each file` }, { model, isImported: true });
}

for (const figure of inReference("game/Swat.glb", "game/RobotExpressive.glb", "game/Crate.glb")) {
  for (const [words, forPieces] of [[["gltfpack", "-noq"], ["-kn", "-ke"]], [["gltf-transform", "optimize", "--compress", "false"], []]]) {
    const [model, pieces] = [optimised(figure, ...words), optimised(piecesOf(figure), ...words, ...forPieces)];
    addCase({ ...(await surfaceCase(figure, true, model)), name: `${basename(figure)} and its pieces after ${words.join(" ")}` }, { model, pieces, expected: /has no material.*export again/ });
  }
}

const soldier = { character: "character.glb", pieces: "gibs.glb", clip: 0, time: POSED_AT, morphed: 0, place: new THREE.Matrix4().elements };
trial("limbs have the live materials and take a gun with them, and the body has one more draw", { call: "dressed", ...soldier, hand: "right_hand", arm: "right_upper_arm" }, ({ draws, gunOffsets, gunShown, others }) => {
  // The wounded body has a cap, and has lost the gun.
  assert.deepEqual([draws, gunShown, others], [[3, 3, 3], [false, true], 0]);
  assert.ok(gunOffsets.length === 1 && gunOffsets[0] < 1e-5);
});

trial("any mesh can be a case, at the scale that it has", { call: "cases" }, (sizes) => assert.deepEqual(sizes.map((size) => size.toFixed(3)), ["0.080", "0.045", "0.070"]));
trial("nothing is left over after a thousand deaths", { call: "deaths" }, ([before, after]) => assert.deepEqual(after, before));

run(TUMBLE, "export", "--out", join(project, "rigid.glb"));
const once = (pattern) => Object.assign(pattern, { isRequired: true });
trial("pieces of another version are an error that says to export again", { call: "counted", ...soldier, pieces: "rigid.glb" }, (count) => assert.equal(count, 0), once(/another version.*export again/));
trial("a model that was edited after the export gets a warning", { call: "counted", ...soldier, isStretched: true }, (count) => assert.equal(count, 12), once(/earlier version of this model/));

writeFileSync(join(project, "snippet.txt"), `extends Node3D\n${snippetOf(project)}`);
const thrown = 2 + 11 + nodesOf(join(project, "generic.glb")).length;
trial("the code in GIBS.md runs, and leaks no node", { call: "snippet" }, ({ counts, lowest, stains, leaked }) => {
  assert.deepEqual([counts, leaked], [[2, thrown, thrown], 0]);
  assert.ok(lowest > 0 && stains > 5);
});

for (const knight of inReference("characters/Knight.glb")) {
  const job = { call: "unthrown", character: copied(knight), pieces: copied(piecesOf(knight)), hidden: "2H_Sword", removed: "Round_Shield", arm: "upperarm.l" };
  trial("a weapon that the game has hidden or removed is not thrown", job, (lists) => assert.deepEqual(lists.map((names) => names.sort()), Array(2).fill(["2H_Sword", "Round_Shield"])));
}

writeFileSync(join(project, "jobs.json"), JSON.stringify(jobs));
writeFileSync(join(project, "gibs_demo.gd"), readFileSync(new URL("trial.gd", import.meta.url)));
const scene = readFileSync(join(project, "gibs_demo.tscn"), "utf8");
writeFileSync(join(project, "gibs_demo.tscn"), scene.slice(0, scene.indexOf('[node name="Gibs"')));
const results = (await printedByGodot(zipped(project), 600)).filter((line) => line.startsWith("result "));
checks.forEach(([name, check, expected], nth) => test(name, (context) => {
  const { value, heard } = JSON.parse(results[nth].slice("result ".length));
  assert.deepEqual(heard.filter((text) => !expected.test?.(text)).slice(0, 3), []);
  if (expected.isRequired) assert.equal(heard.length, 1);
  check(value, context);
}));
