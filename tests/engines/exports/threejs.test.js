// gibs.js in Node: the shared cases, what only three.js has, and real levels.
import assert from "node:assert/strict";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import * as THREE from "three";
import { MeshBVH } from "three-mesh-bvh";
import { clone } from "three/addons/utils/SkeletonUtils.js";
import { CASES } from "./cases.js";
import { TUMBLE, inReference, load, meshesOf, run, seedRandom, snippetOf } from "./support.js";
import { Gibs, casings, folder, generic, results } from "./threejs-driver.js";

const loaded = async (name) => (await load(join(folder, `${name}.glb`))).scene;
const [soldier, pieces] = [await loaded("character"), await loaded("gibs")];
const vector = (...parts) => new THREE.Vector3(...parts);
const floor = new THREE.Mesh(new THREE.PlaneGeometry(200, 200).rotateX(-Math.PI / 2));
const gibsIn = (solids) => new Gibs(new THREE.Scene(), solids);

test.beforeEach(() => {
  seedRandom();
  soldier.position.set(0, 0, 0);
});

function burstAt(gibs, position, hit) {
  soldier.position.copy(position);
  return gibs.burst(soldier, pieces, hit).map((piece) => Object.assign(piece, { life: 99 }));
}

function dropped(gibs, position, velocity) {
  const piece = gibs.eject(generic.children[0], new THREE.Object3D(), gibs.kinds.gib);
  piece.node.position.copy(position);
  piece.velocity.copy(velocity);
  return piece;
}

function fly(gibs, seconds, frame = 1 / 60) {
  for (let time = 0; time < seconds; time += frame) gibs.update(frame);
}

for (const one of CASES) test(one.name, async (context) => one.check(await results(one), context));

for (const three of ["three", "three-oldest"]) {
  test(`the code in GIBS.md runs, with the package ${three}`, () => {
    // In a folder of its own, "three" is that package, for its addons too.
    const game = join(folder, "..", `game-${three}`);
    mkdirSync(join(game, "node_modules/three-mesh-bvh"), { recursive: true });
    cpSync(folder, game, { recursive: true });
    for (const part of ["package.json", "build", "examples/jsm/loaders", "examples/jsm/utils"]) cpSync(join("node_modules", three, part), join(game, "node_modules/three", part), { recursive: true });
    // This version of three-mesh-bvh needs a later three.js, and the floor needs no tree.
    if (three === "three") cpSync("node_modules/three-mesh-bvh", join(game, "node_modules/three-mesh-bvh"), { recursive: true });
    else writeFileSync(join(game, "node_modules/three-mesh-bvh/package.json"), '{ "type": "module", "main": "none.js" }');
    writeFileSync(join(game, "node_modules/three-mesh-bvh/none.js"), "export class MeshBVH { raycastFirst() {} }");
    writeFileSync(join(game, "game.mjs"), `
      import { readFileSync } from "node:fs";
      import * as THREE from "three";
      import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
      globalThis.navigator ??= { userAgent: "" };
      const loader = new GLTFLoader().register(() => ({ name: "EXT_texture_webp", loadTexture: async () => new THREE.Texture() }));
      const files = ["character", "gibs", "generic", "casings"].map((name) => loader.parseAsync(new Uint8Array(readFileSync(new URL(name + ".glb", import.meta.url))).buffer, ""));
      const [{ scene: character }, piecesFile, genericFile, casingsFile] = await Promise.all(files);
      const [level, port] = [new THREE.Mesh(new THREE.PlaneGeometry(99, 99).rotateX(-Math.PI / 2)), character.getObjectByName("right_hand")];
      const scene = new THREE.Scene().add(character);
      ${snippetOf(folder)}
      if (THREE.REVISION === "155") delete level.geometry.boundsTree;
      const knee = character.getObjectByName("left_shin").localToWorld(new THREE.Vector3(0, 0, 0)).setY(0.3);
      const counts = [];
      for (const act of [() => shoot(knee, new THREE.Vector3(0, 0, -1)), () => explode(knee), respawn]) {
        act();
        for (let frame = 0; frame < 40; frame++) update(1 / 60);
        counts.push([gibs.pieces.length, blood.drops.count > 0]);
      }
      console.log(JSON.stringify([...counts, blood.stains.count > 10]));`);
    const all = 2 + 11 + generic.children.length;
    assert.deepEqual(run("node", join(game, "game.mjs")).trim().split("\n"), ["It cannot go on without its left_shin.", JSON.stringify([[2, true], [all, false], [all, false], true])]);
  });
}

test("pieces have the live materials, and a wounded body has its own and one more draw", async () => {
  const [gibs, character] = [gibsIn([]), clone(soldier)];
  const draws = () => meshesOf(character).length;
  const blue = new THREE.MeshToonMaterial({ color: "blue" });
  for (const mesh of meshesOf(character)) mesh.material = blue;
  const whole = draws();
  gibs.prepare(character, pieces);
  assert.deepEqual(meshesOf(character).map((mesh) => mesh.geometry), meshesOf(soldier).map((mesh) => mesh.geometry));
  const limbs = ["left_upper_arm", "right_shin", "left_thigh"].flatMap((limb) => gibs.sever(character, pieces, limb));
  assert.equal(draws(), whole + 1);
  for (const { node } of [...limbs, ...gibs.burst(character, pieces)]) assert.ok(meshesOf(node).every(({ material }) => material === blue || material.name === "cap"));
  gibs.restore(character);
  assert.deepEqual(meshesOf(character).map((mesh) => mesh.geometry), meshesOf(soldier).map((mesh) => mesh.geometry));
});

test("a gun on the hand's bone leaves with the arm, and comes back", () => {
  const [gibs, character] = [gibsIn([]), clone(soldier)];
  const gun = new THREE.Mesh(new THREE.BoxGeometry(0.05, 0.4, 0.1)).translateX(0.1);
  const holder = new THREE.Group().add(gun);
  character.getObjectByName("right_hand").add(holder);
  const copiesIn = (thrown) => thrown.flatMap(({ node }) => (node.updateMatrixWorld(true), meshesOf(node))).filter((mesh) => mesh.geometry === gun.geometry);
  assert.equal(copiesIn(gibs.sever(character, pieces, "left_upper_arm")).length, 0);
  const [copy] = copiesIn(gibs.sever(character, pieces, "right_upper_arm"));
  assert.ok(copy.getWorldPosition(vector()).distanceTo(gun.getWorldPosition(vector())) < 1e-6 && !holder.visible);
  assert.equal(copiesIn(gibs.burst(character, pieces)).length, 0);
  gibs.restore(character);
  assert.ok(holder.visible && copiesIn(gibs.burst(character, pieces)).length === 1);
});

test("any mesh can be a case, at the scale that it has, and ours are of real size", () => {
  const gibs = gibsIn([floor]);
  const sizeOf = ({ node }) => new THREE.Box3().setFromObject(node, true).getSize(vector());
  const own = new THREE.Mesh(new THREE.CylinderGeometry(1, 1, 8).translate(5, 0, 0));
  own.scale.setScalar(0.01);
  const port = new THREE.Object3D().translateY(1);
  const thrown = [own, ...casings.children].map((casing) => gibs.eject(casing, port));
  assert.deepEqual(thrown.map((piece) => Math.max(...sizeOf(piece)).toFixed(3)), ["0.080", "0.045", "0.070"]);
  fly(gibs, 1.4);
  gibs.scene.updateMatrixWorld(true);
  assert.ok(thrown.every((piece) => piece.isResting && sizeOf(piece).y < 0.04 && Math.abs(new THREE.Box3().setFromObject(piece.node, true).min.y) < 0.005));
  assert.throws(() => gibs.eject(new THREE.Object3D(), port), /no mesh/);
});

test("nothing is left over after a thousand deaths and restores", (context) => {
  const [gibs, character] = [gibsIn([]), clone(soldier)];
  const whole = new Set([character, pieces].flatMap(meshesOf).map((mesh) => mesh.geometry));
  const undisposed = new Set();
  for (const { prototype } of [THREE.BufferGeometry, THREE.Skeleton]) context.mock.method(prototype, "dispose", function () { undisposed.delete(this); });
  const nodesIn = (root) => root.getObjectsByProperty("isObject3D", true).length;
  const before = nodesIn(character);
  const flown = new Set();
  for (let death = 0; death < 1000; death++) {
    for (const limb of ["left_forearm", "head"]) {
      gibs.sever(character, pieces, limb);
      for (const { geometry } of meshesOf(character)) if (!whole.has(geometry)) undisposed.add(geometry);
    }
    gibs.burst(character, pieces);
    for (const { geometry, skeleton } of meshesOf(gibs.scene)) flown.add(geometry), skeleton && undisposed.add(skeleton);
    gibs.restore(character);
    gibs.update(60);
    for (const { prototype } of [THREE.BufferGeometry, THREE.Skeleton]) prototype.dispose.mock.resetCalls();
  }
  assert.deepEqual([undisposed.size, nodesIn(character), gibs.scene.children.length], [0, before, 0]);
  assert.equal(flown.size, meshesOf(pieces).length);
});

test("pieces of another version, a wrong name and a wrong file are errors that say what to do", async () => {
  const gibs = gibsIn([]);
  const single = join(folder, "single.glb");
  run(TUMBLE, "export", "--out", single);
  const rigid = (await load(single)).scene;
  assert.throws(() => gibs.burst(soldier, rigid), /export again/);
  assert.throws(() => gibs.burst(soldier, soldier), /not the scene of a gibs\.glb/);
  assert.throws(() => gibs.sever(soldier, pieces, "tail"), /no limb tail.*left_thigh/);
  assert.throws(() => gibs.sever(soldier, pieces, {}), /name, or a hit with a point/);
  assert.throws(() => gibs.burst(new THREE.Group(), pieces), /none of the meshes.*export again/);
  assert.ok(gibs.pieces.length === 0 && !readFileSync(join(folder, "gibs.js"), "utf8").includes("{{"));
});

test("a model that was edited after the export gets one warning", async (context) => {
  const warn = context.mock.method(console, "warn", () => {});
  const edits = [() => {}, (geometry) => geometry.scale(1, 1.1, 1), (geometry) => geometry.setIndex([...geometry.index.array, 0, 1, 2])];
  const counts = [];
  for (const edit of edits) {
    const [character, own] = [await loaded("character"), await loaded("gibs")];
    edit(character.getObjectByName("body").geometry);
    for (const enemy of [clone(character), clone(character)]) assert.equal(gibsIn([]).sever(enemy, own, "head").length, 1);
    counts.push(warn.mock.callCount());
  }
  assert.deepEqual(counts, [0, 1, 2]);
  assert.match(warn.mock.calls[0].arguments[0], /earlier version of this model.*export again/);
});

test("onBounce gives the point, the normal and the speed of a fall", () => {
  const gibs = gibsIn([floor]);
  const piece = dropped(gibs, vector(1, 2, 3), vector());
  const bounces = [];
  gibs.onBounce = (own, point, normal, speed) => bounces.push({ own, point: point.clone(), normal: normal.clone(), speed });
  fly(gibs, 3);
  const [{ own, point, normal, speed }] = bounces;
  assert.ok(own === piece && piece.isResting && point.distanceTo(vector(1, 0, 3)) < 1e-6 && normal.distanceTo(vector(0, 1, 0)) < 1e-6);
  assert.ok(Math.abs(speed - Math.sqrt(2 * 20.32 * (2 - piece.radius))) < 1e-6);
});

test("the game can change a piece's velocity in flight, slow time, and take its floor away", () => {
  const solids = [floor];
  const gibs = Object.assign(gibsIn(solids), { timeScale: 0.5 });
  const piece = dropped(gibs, vector(0, 0.5, 0), vector(0, 3, 0));
  gibs.update(0.02);
  assert.ok(Math.abs(piece.velocity.y - (3 - 0.2032)) < 1e-9);
  piece.velocity.set(0, -30, 0);
  gibs.update(0.1);
  assert.ok(piece.node.position.y > 0 && piece.velocity.y > 0);
  piece.node.position.y = 0.5;
  piece.velocity.set(0, -5, 0);
  gibs.update(0.02);
  solids.pop();
  fly(gibs, 0.6);
  assert.ok(piece.node.position.y < -1);
});

for (const degrees of [30, 60, 70, 80]) {
  test(`pieces ${degrees < 45 ? "rest on" : "slide off"} a slope of ${degrees}°`, () => {
    const slope = new THREE.Mesh(new THREE.PlaneGeometry(60, 60).rotateX(-Math.PI / 2).rotateZ(THREE.MathUtils.degToRad(degrees)));
    const gibs = gibsIn([floor, slope]);
    const above = vector(2 / Math.tan(THREE.MathUtils.degToRad(degrees)) - 1, 2.5, 0);
    const thrown = Array.from({ length: 20 }, () => burstAt(gibs, above)).flat();
    fly(gibs, 8);
    assert.ok(thrown.every((piece) => piece.isResting));
    const stuck = thrown.filter((piece) => piece.node.position.y > 0.5).length;
    assert.ok(degrees < 45 ? stuck > 20 : stuck === 0, `${stuck} are on it`);
  });
}

test("a V holds pieces still", () => {
  const gibs = gibsIn([70, -70].map((degrees) => new THREE.Mesh(new THREE.PlaneGeometry(60, 60).rotateX(-Math.PI / 2).rotateZ(THREE.MathUtils.degToRad(degrees)))));
  const thrown = Array.from({ length: 5 }, () => burstAt(gibs, vector(0, 2, 0))).flat();
  fly(gibs, 8);
  assert.ok(thrown.every((piece) => piece.isResting && piece.node.position.y > -0.2 && piece.node.position.y < 1));
});

test("pieces that start inside a wall stay in the room", () => {
  const room = new THREE.Mesh(new THREE.BoxGeometry(6, 4, 6).translate(3, 2, 3), new THREE.MeshBasicMaterial({ side: THREE.BackSide }));
  const gibs = gibsIn([room]);
  const thrown = Array.from({ length: 30 }, () => burstAt(gibs, vector(0.15, 0, 0.15))).flat();
  assert.ok(thrown.filter(({ node }) => node.position.x < 0).length >= 30);
  fly(gibs, 5);
  assert.ok(thrown.every(({ node, isResting }) => isResting && room.geometry.boundingBox.containsPoint(node.position)));
});

test("a long frame costs no more than a quarter of a second does, and ages the pieces", () => {
  const raysIn = (seconds) => {
    let rays = 0;
    const gibs = gibsIn(() => (rays++, 1));
    for (const piece of burstAt(gibs, vector())) piece.velocity.set(1, 0, 0);
    gibs.update(seconds);
    return rays;
  };
  assert.equal(raysIn(60), raysIn(0.25));
  const gibs = gibsIn([floor]);
  gibs.burst(soldier, pieces);
  gibs.update(600);
  assert.equal(gibs.scene.children.length, 0);
});

for (const path of inReference("game/collision-world.glb")) {
  for (const hasTree of [true, false]) {
    test(`in collision-world.glb ${hasTree ? "with" : "without"} a tree, nothing passes through a face, and pieces lie on the ground`, async (context) => {
      const level = (await load(path)).scene;
      level.updateMatrixWorld(true);
      const [mesh] = meshesOf(level);
      const truth = new MeshBVH(mesh.geometry.clone().applyMatrix4(mesh.matrixWorld));
      if (hasTree) mesh.geometry.boundsTree = new MeshBVH(mesh.geometry);
      const warn = context.mock.method(console, "warn", () => {});
      const gibs = gibsIn([level]);
      while (gibs.pieces.length < 900) {
        const ground = truth.raycastFirst(new THREE.Ray(vector(28 * Math.random() - 12, 9, 28 * Math.random() - 11), vector(0, -1, 0)), THREE.DoubleSide);
        if (!(ground?.face.normal.y > 0.7)) continue;
        burstAt(gibs, ground.point);
        for (let nth = 0; nth < 6; nth++) gibs.eject(casings.children[nth % 2], soldier.getObjectByName("spine")).life = 99;
      }
      gibs.update(1e-4);
      let crossed = 0;
      for (let frame = 0; frame < 6 * 240; frame++) {
        const flying = gibs.pieces.filter((piece) => !piece.isResting).map((piece) => [piece, piece.position.clone()]);
        gibs.update(1 / 240);
        for (const [{ position }, from] of flying) {
          const way = position.clone().sub(from);
          const cast = (start) => truth.raycastFirst(new THREE.Ray(start, way.clone().normalize()), THREE.FrontSide, 0, way.length());
          const hit = cast(from);
          // An arc is up to 2.6 cm above its chord, and so can clip the lower edge of a beam by that much.
          if (hit && (hit.face.normal.y > 0.1 || cast(from.clone().setY(from.y - 0.026)))) crossed++;
        }
      }
      // The level has no roof, and some pieces fly over its wall.
      const inside = gibs.pieces.filter(({ node }) => node.position.y > -4);
      const gap = ({ node, outerRadius }) => truth.closestPointToPoint(node.position).distance - outerRadius;
      context.diagnostic(`${inside.length} of ${gibs.pieces.length} stayed in, of which ${inside.filter((piece) => !piece.isResting).length} still move`);
      assert.equal(crossed, 0);
      assert.ok(inside.length > 850 && inside.filter((piece) => !piece.isResting).length < 5 && inside.every((piece) => gap(piece) < 0.05));
      assert.equal(warn.mock.callCount(), hasTree ? 0 : 1);
    });
  }
}
