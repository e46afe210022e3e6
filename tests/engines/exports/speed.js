// Times the exported scripts: ./scripts/exports --speed. 480 pieces fly in collision-world.glb, against a physics
// engine's. Then limbs are severed, and thirty figures are burst.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import RAPIER from "@dimforge/rapier3d-compat";
import * as THREE from "three";
import { MeshBVH } from "three-mesh-bvh";
import { clone } from "three/addons/utils/SkeletonUtils.js";
import { printedByGodot } from "../browser.js";
import { REFERENCE, TUMBLE, exportedOnce, inReference, load, meshesOf, modelOf, nodesOf, run, seedRandom, trianglesOf, zipped } from "./support.js";

const FIGURES = 40;
const FRAMES = 180;
const ROUNDS = 9;
const LEVEL = join(REFERENCE, "game/collision-world.glb");
const WOUNDED = ["builtin", ...inReference("characters/Knight.glb", "game/Swat.glb")];

const folder = exportedOnce("threejs");
const { Gibs } = await import(join(folder, "gibs.js"));
run(TUMBLE, "export", "--out", join(folder, "rigid.glb"));
const [soldier, pieces, rigid] = await Promise.all(["character", "gibs", "rigid"].map(async (name) => (await load(join(folder, `${name}.glb`))).scene));
const [level] = meshesOf((await load(LEVEL)).scene);
level.updateWorldMatrix(true, false);
level.geometry.boundsTree = new MeshBVH(level.geometry);
await RAPIER.init();

/** Soldiers burst on level ground, with the script's usual throw. Every side gets these same launches. */
seedRandom();
const grounds = [];
while (grounds.length < FIGURES) {
  const above = new THREE.Vector3(28 * Math.random() - 12, 9, 28 * Math.random() - 11);
  const [ground] = new THREE.Raycaster(above, new THREE.Vector3(0, -1, 0)).intersectObject(level);
  if (ground?.face.normal.y > 0.99) grounds.push(ground.point);
}
const burstAll = (gibs) => grounds.flatMap((ground) => (soldier.position.copy(ground), gibs.burst(soldier, pieces)));
const launches = burstAll(new Gibs(new THREE.Scene(), []));

/** Each of these returns a function for one frame of 1/60 s. */
function script() {
  const gibs = new Gibs(new THREE.Scene(), [level]);
  burstAll(gibs).forEach(({ velocity, spin }, nth) => (velocity.copy(launches[nth].velocity), spin.copy(launches[nth].spin)));
  return () => gibs.update(1 / 60);
}

/** With the pieces' hulls, no contacts between them, sleeping allowed, and one step to a frame. */
function rapier() {
  const world = new RAPIER.World({ x: 0, y: -20.32, z: 0 });
  const corners = (meshes) => new Float32Array(trianglesOf(meshes).flatMap(({ a, b, c }) => [...a, ...b, ...c]));
  const solid = corners([level]);
  world.createCollider(RAPIER.ColliderDesc.trimesh(solid, Uint32Array.from(Array(solid.length / 3).keys())).setRestitution(0.6).setFriction(0.7).setCollisionGroups(0x0001_0002));
  const hulls = new Map(rigid.children.map((model) => [model.name, corners(meshesOf(model))]));
  const bodies = launches.map(({ name, position, velocity, spin }) => {
    const body = world.createRigidBody(RAPIER.RigidBodyDesc.dynamic().setTranslation(...position).setLinvel(...velocity).setAngvel(spin));
    world.createCollider(RAPIER.ColliderDesc.convexHull(hulls.get(name)).setRestitution(0.6).setFriction(0.7).setCollisionGroups(0x0002_0001), body);
    return [body, new THREE.Object3D()];
  });
  return () => {
    world.step();
    for (const [body, node] of bodies) {
      if (body.isSleeping()) continue;
      const { x, y, z, w } = body.rotation();
      node.position.copy(body.translation());
      node.quaternion.set(x, y, z, w);
    }
  };
}

function milliseconds(work, times = 1) {
  const start = performance.now();
  for (let nth = 0; nth < times; nth++) work();
  return (performance.now() - start) / times;
}
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

// The two take turns.
const times = Array.from({ length: ROUNDS }, () => [rapier, script].map((side) => milliseconds(side(), FRAMES)));
const [peerTime, ourTime] = [0, 1].map((side) => median(times.map((pair) => pair[side])));
console.log(`ms a frame: ${peerTime.toFixed(2)} against our ${ourTime.toFixed(2)}\nratio script_vs_rapier ${(peerTime / ourTime).toFixed(1)}`);

const project = exportedOnce("godot");
const wounded = [];
for (const figure of WOUNDED) {
  const paths = [modelOf(figure), join(exportedOnce("threejs", figure), "gibs.glb")];
  const limbs = nodesOf(paths[1])[0].extras.tumble.pieces.filter(({ isTrunk, bleeds }) => bleeds && !isTrunk).map(({ name }) => name);
  const [model, own] = await Promise.all(paths.map(async (path) => (await load(path)).scene));
  const [first, ...crowd] = Array.from({ length: 31 }, () => clone(model));
  const gibs = new Gibs(new THREE.Scene(), []);
  const preparing = [first, ...crowd].map((character) => milliseconds(() => gibs.prepare(character, own)));
  const severing = [...limbs, ...limbs].map((limb) => (gibs.restore(first), milliseconds(() => gibs.sever(first, own, limb))));
  const bursting = median([0, 1, 2].map(() => milliseconds(() => crowd.forEach((character) => gibs.burst(character, own)))));
  const figures = [preparing[0], median(preparing), severing[0], median(severing), Math.max(...severing), bursting].map((time) => time.toFixed(1));
  console.log(`ms for ${basename(figure)} in three.js: prepare ${figures[0]}, then ${figures[1]}; sever ${figures[2]}, then ${figures[3]}, at worst ${figures[4]}; burst 30 in ${figures[5]}`);
  const files = paths.map((path, nth) => `${wounded.length}-${nth}.glb`);
  paths.forEach((path, nth) => copyFileSync(path, join(project, files[nth])));
  wounded.push({ name: basename(figure), files, limbs });
}

copyFileSync(LEVEL, join(project, "level.glb"));
copyFileSync(join(folder, "rigid.glb"), join(project, "rigid.glb"));
const rows = launches.map(({ name, position, velocity, spin }) => [name, ...position, ...velocity, ...spin]);
writeFileSync(join(project, "job.json"), JSON.stringify({ launches: rows, grounds: grounds.map((ground) => [...ground]), wounded }));
writeFileSync(join(project, "gibs_demo.gd"), readFileSync(new URL("speed.gd", import.meta.url)));
const scene = readFileSync(join(project, "gibs_demo.tscn"), "utf8");
writeFileSync(join(project, "gibs_demo.tscn"), scene.slice(0, scene.indexOf('[node name="Gibs"')));
console.log((await printedByGodot(zipped(project), 600)).filter((line) => /^(ms|ratio) /.test(line)).join("\n"));
