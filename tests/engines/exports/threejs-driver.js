// Takes the steps of cases.js with gibs.js.
import { join } from "node:path";
import * as THREE from "three";
import { exportedOnce, load, meshesOf, modelOf, posed, seedRandom, trianglesOf } from "./support.js";

export const folder = exportedOnce("threejs");
export const { Gibs } = await import(join(folder, "gibs.js"));
export const [generic, casings] = await Promise.all(["generic", "casings"].map(async (name) => (await load(join(folder, `${name}.glb`))).scene));

const VECTORS = ["point", "direction", "velocity", "position", "spin"];

function drawnUnder(root) {
  root.updateMatrixWorld(true);
  const corners = (isCap) => trianglesOf(meshesOf(root).filter((mesh) => (mesh.material.name === "cap") === isCap)).flatMap(({ a, b, c }) => [...a, ...b, ...c]);
  return { live: corners(false), caps: corners(true) };
}

/** The `model` and the `pieces` can be other files than the figure's own. */
export async function results({ figure, truth, steps }, model = modelOf(figure), piecesPath = join(exportedOnce("threejs", figure), "gibs.glb")) {
  const [character, pieces] = [(await posed(model, truth.place)).scene, (await load(piecesPath)).scene];
  let planes = [];
  const gibs = new Gibs(new THREE.Scene(), (from, to, normal) => {
    let free = 1;
    for (const plane of planes) {
      const [start, end] = [from.dot(plane), to.dot(plane)];
      if (start >= 0 && end < 0 && start / (start - end) < free) (free = start / (start - end)), normal.copy(plane);
    }
    return free;
  });
  const port = new THREE.Object3D().translateY(1);
  const described = ({ name, isVital, bleeds, position, velocity, spin, stump }) => ({
    ...{ name, isVital, bleeds, position: [...position], velocity: [...velocity], spin: [...spin] },
    stump: stump ? { bone: stump.bone.userData.name, position: [...stump.position], normal: [...stump.normal] } : null,
  });
  const ops = {
    set({ planes: normals, ...settings }) {
      planes = normals?.map((normal) => new THREE.Vector3(...normal).normalize()) ?? planes;
      Object.assign(gibs, settings);
    },
    prepare: () => gibs.prepare(character, pieces),
    restore: () => gibs.restore(character),
    limbAt: ({ point }) => gibs.limbAt(character, pieces, point) ?? "",
    sever: (hit) => gibs.sever(character, pieces, Object.keys(hit).join() === "limb" ? hit.limb : hit).map(described),
    burst: (hit) => gibs.burst(character, pieces, hit).map(described),
    scatter: (hit) => gibs.scatter(generic, hit).map(described),
    eject: () => [described(gibs.eject(casings.getObjectByName("brass"), port))],
    launch({ kind, radius, position, rotation, velocity, spin }) {
      const { node } = Object.assign(gibs.eject(casings.children[0], port, gibs.kinds[kind]), { radius, velocity, spin });
      node.position.copy(position);
      node.quaternion.fromArray(rotation).normalize();
    },
    blast: (hit) => gibs.blast(hit).length,
    fly: ({ frames, seconds, every = 1 }) => Array.from({ length: frames / every }, () => {
      for (let frame = 0; frame < every; frame++) gibs.update(seconds);
      return gibs.pieces.map(({ position, node, isResting }) => [...position, ...node.position, ...node.quaternion, Number(isResting)]);
    }),
    drawn: () => ({ body: drawnUnder(character), limbs: drawnUnder(gibs.scene) }),
  };
  seedRandom();
  return steps.map(({ op, ...given }) => ops[op](Object.fromEntries(Object.entries(given).map(([key, value]) => [key, VECTORS.includes(key) ? new THREE.Vector3(...value) : value]))));
}
