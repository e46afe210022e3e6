// Exports figures, and loads models as a three.js game does.
import { resolveObjectURL } from "node:buffer";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import * as THREE from "three";
import { MeshoptDecoder } from "three/addons/libs/meshopt_decoder.module.js";
import { DRACOLoader } from "three/addons/loaders/DRACOLoader.js";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

export const { TUMBLE, PICTURES, REFERENCE } = process.env;
export const run = (program, ...words) => execFileSync(program, words, { encoding: "utf8", maxBuffer: 1 << 28, stdio: "pipe" });

/** The paths of these reference models. Without that folder there are none, and their tests are listed as skipped. */
export function inReference(...names) {
  if (REFERENCE) return names.map((name) => join(REFERENCE, name));
  test.skip(`the tests of ${names.join(", ")}, which need ../shared/reference`);
  return [];
}
const isModel = (name) => /\.(glb|gltf|vrm)$/.test(name) && !/^(minversion|skeleton_only)/.test(name);
export const FIGURES = inReference("characters", "clips", "game").flatMap((folder) => readdirSync(folder).filter(isModel).map((name) => join(folder, name)));

/** Each test file has its own folders. */
export function exported(target, figure = "builtin", ...options) {
  const folder = resolve("exported", basename(process.argv[1], ".test.js"), [target, basename(figure), ...options].join("-"));
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(dirname(folder), { recursive: true });
  run(TUMBLE, "export", "--to", target, "--figure", figure, "--out", folder, ...options);
  return folder;
}

const folders = new Map();
/** The same, but exported only once. */
export function exportedOnce(target, figure = "builtin") {
  if (!folders.has(target + figure)) folders.set(target + figure, exported(target, figure, "--seed", "1"));
  return folders.get(target + figure);
}

/** The file that a game loads. The soldier's is the copy in its folder. */
export const modelOf = (figure) => (figure === "builtin" ? join(exportedOnce("threejs"), "character.glb") : figure);

/** A copy of a file that has been through one of the optimisers, with these options. */
export function optimised(path, program, ...options) {
  const out = resolve("exported", `${[basename(dirname(path)), basename(path), program, ...options].join("-")}.glb`);
  if (existsSync(out)) rmSync(out);
  run(`node_modules/.bin/${program}`, ...(program === "gltfpack" ? ["-i", path, "-o", out, ...options] : [options[0], path, out, ...options.slice(1)]));
  return out;
}

/** A linear congruential generator in place of Math.random, so that a failure can be repeated. */
export function seedRandom() {
  let state = 1;
  Math.random = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

export function zipped(folder) {
  mkdirSync(join(folder, ".godot"), { recursive: true });
  writeFileSync(join(folder, ".godot/global_script_class_cache.cfg"), "list=[]\n");
  run("python3", "-m", "zipfile", "-c", `${folder}.zip`, ...readdirSync(folder).map((name) => join(folder, name)));
  return `${folder}.zip`;
}

export function jsonOf(path) {
  const bytes = readFileSync(path);
  return JSON.parse(path.endsWith(".gltf") ? bytes : bytes.subarray(20, 20 + bytes.readUInt32LE(12)));
}

export const nodesOf = (path) => jsonOf(path).nodes;

/** The code in a folder's GIBS.md. */
export const snippetOf = (folder) => readFileSync(join(folder, "GIBS.md"), "utf8").match(/```\w+\n(.*?)```/s)[1];

// What three.js's loaders need of a browser.
globalThis.ProgressEvent ??= class extends Event {};
globalThis.Worker = class {
  constructor(url) {
    const scope = { console, setTimeout, TextDecoder, postMessage: (data) => this.onmessage({ data }), onmessage: null };
    this.started = resolveObjectURL(url).text().then((text) => (runInNewContext(text, Object.assign(scope, { self: scope })), scope));
  }
  postMessage(data) {
    this.started.then((scope) => scope.onmessage({ data }));
  }
};
const draco = new DRACOLoader();
draco._loadLibrary = async (path, type) => readFileSync(`node_modules/three/examples/jsm/libs/draco/gltf/${basename(path)}`, type === "text" ? "utf8" : null);

/** Its textures are blank, since Node decodes no image. */
export function load(path) {
  const loader = new GLTFLoader().setMeshoptDecoder(MeshoptDecoder).setDRACOLoader(draco);
  loader.register(() => ({ name: "EXT_texture_webp", loadTexture: async () => new THREE.Texture() }));
  return loader.parseAsync(new Uint8Array(readFileSync(path)).buffer, "");
}

export function meshesOf(root) {
  const meshes = [];
  root.traverseVisible((node) => node.isMesh && meshes.push(node));
  return meshes;
}

/** What three.js would draw, as triangles in the world. Those whose weights are not numbers are left out. */
export function trianglesOf(meshes) {
  return meshes.flatMap((mesh) => {
    const { index, attributes, drawRange } = mesh.geometry;
    const count = Math.min((index ?? attributes.position).count, drawRange.count);
    const instances = Array.from({ length: mesh.isInstancedMesh ? mesh.count : 1 }, (_, nth) =>
      mesh.matrixWorld.clone().multiply(mesh.isInstancedMesh ? new THREE.Matrix4().fromArray(mesh.instanceMatrix.array, 16 * nth) : new THREE.Matrix4()),
    );
    return instances.flatMap((matrix) => {
      const corner = (nth) => mesh.getVertexPosition(index ? index.getX(nth) : nth, new THREE.Vector3()).applyMatrix4(matrix);
      const order = matrix.determinant() < 0 ? [2, 1, 0] : [0, 1, 2];
      return Array.from({ length: count / 3 }, (_, nth) => new THREE.Triangle(...order.map((offset) => corner(3 * nth + offset)))).filter((triangle) => triangle.getArea() >= 0);
    });
  });
}

export const POSED_AT = 0.4;
/** Where the game has put the character. */
export const PLACE = new THREE.Matrix4().compose(new THREE.Vector3(3, 1, -2), new THREE.Quaternion().setFromEuler(new THREE.Euler(0.2, 2, 0)), new THREE.Vector3(1.5, 1.5, 1.5));

/** A run or a walk, or else the last clip. With none it is −1. */
function liveliest({ animations }) {
  const found = [/run/i, /walk/i].map((name) => animations.findIndex((clip) => name.test(clip.name))).find((clip) => clip >= 0);
  return found ?? animations.length - 1;
}

/** Every morph target is given this weight. */
export const MORPHED = 0.3;

/** Loads a model, and poses it in a `place`, by three.js alone. `nodes` has the file's nodes in order. */
export async function posed(path, place = PLACE) {
  const file = await load(path);
  const nodes = await file.parser.getDependencies("node");
  const clip = liveliest(file);
  if (clip >= 0) {
    const mixer = new THREE.AnimationMixer(file.scene);
    mixer.clipAction(file.animations[clip]).play();
    mixer.update(POSED_AT);
  }
  for (const mesh of meshesOf(file.scene)) mesh.morphTargetInfluences?.fill(MORPHED);
  place.decompose(file.scene.position, file.scene.quaternion, file.scene.scale);
  file.scene.updateMatrixWorld(true);
  const triangles = trianglesOf(meshesOf(file.scene));
  const size = new THREE.Box3().setFromPoints(triangles.flatMap(({ a, b, c }) => [a, b, c])).getSize(new THREE.Vector3()).length();
  const at = (name) => file.scene.getObjectByName(name).getWorldPosition(new THREE.Vector3());
  return { scene: file.scene, clip, nodes, triangles, size, at, place };
}
