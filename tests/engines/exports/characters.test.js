// Each reference model, as it came and optimised: its files in Khronos's validator, and its limbs in three.js.
import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import validator from "gltf-validator";
import * as THREE from "three";
import { surfaceCase } from "./cases.js";
import { FIGURES, TUMBLE, exported, exportedOnce, inReference, jsonOf, load, meshesOf, modelOf, optimised, posed, run, trianglesOf } from "./support.js";
import { assertSameSurface, cornersOf, finder } from "./surfaces.js";
import { Gibs, results } from "./threejs-driver.js";

const newGibs = () => new Gibs(new THREE.Scene(), []);
const piecesPath = (figure) => join(exportedOnce("threejs", figure), "gibs.glb");
const piecesOf = async (figure) => (await load(piecesPath(figure))).scene;
const warningsIn = (context) => {
  const { mock } = context.mock.method(console, "warn", () => {});
  return () => mock.calls.map((call) => call.arguments[0]).filter((text) => text.startsWith("Gibs"));
};

async function assertValid(path) {
  const { issues } = await validator.validateBytes(new Uint8Array(readFileSync(path)));
  assert.deepEqual(issues.messages.filter((message) => message.severity === 0).slice(0, 3), [], path);
}

/** Each vertex of the model has a flying one in its place with the same texture coordinates, as their materials move them. */
function assertSameTexels(character, thrown, size) {
  const texels = (root) => meshesOf(root).filter(({ material, isInstancedMesh }) => material.map && material.name !== "cap" && !isInstancedMesh).flatMap((mesh) => {
    const { map } = mesh.material;
    const { index, attributes } = mesh.geometry;
    map.updateMatrix();
    return [...new Set(index?.array ?? Array(attributes.position.count).keys())].map((vertex) => ({
      material: mesh.material,
      point: mesh.localToWorld(mesh.getVertexPosition(vertex, new THREE.Vector3())),
      uv: new THREE.Vector2().fromBufferAttribute(attributes[map.channel ? `uv${map.channel}` : "uv"], vertex).applyMatrix3(map.matrix),
    }));
  });
  const near = finder(texels(thrown), ({ point }) => point, 0.002 * size);
  const own = texels(character).filter(({ material }) => !material.name.startsWith("Palette"));
  const span = new THREE.Box2().setFromPoints(own.map(({ uv }) => uv)).getSize(new THREE.Vector2()).length();
  const wrong = own.filter(({ point, uv }) => !near(point).some((other) => other.uv.distanceTo(uv) < 0.003 * Math.max(span, 1)));
  assert.ok(wrong.length <= 0.02 * own.length, `${wrong.length} of ${own.length} vertices have other texture coordinates`);
}

/** With every material changed and a gun on a bone, the pieces have those materials, and the gun flies once. */
async function assertTintedAndArmed(model, pieces, hasOwnMaterials) {
  const { scene, size } = await posed(model);
  const live = new Set(meshesOf(scene).map((mesh) => (mesh.material = mesh.material.clone())));
  const skinned = meshesOf(scene).find((mesh) => mesh.skeleton);
  const gun = new THREE.Mesh(new THREE.BoxGeometry());
  skinned?.skeleton.bones[skinned.geometry.attributes.skinIndex.getX(0)].add(gun);
  const gibs = newGibs();
  gibs.burst(scene, pieces);
  gibs.scene.updateMatrixWorld(true);
  const flying = meshesOf(gibs.scene);
  assert.equal(flying.filter(({ geometry }) => geometry === gun.geometry).length, skinned ? 1 : 0);
  if (hasOwnMaterials()) return;
  assert.ok(flying.every(({ material }) => live.has(material) || material === gun.material || material.name === "cap"));
  assertSameTexels(scene, gibs.scene, size);
}

for (const figure of ["builtin", ...FIGURES]) {
  test(basename(figure), async (context) => {
    const folder = exportedOnce("threejs", figure);
    const warnings = warningsIn(context);
    for (const name of ["gibs.glb", "character.glb", ...(figure === "builtin" ? ["casings.glb", "generic.glb"] : [])]) await assertValid(join(folder, name));
    run(TUMBLE, "export", "--figure", figure, "--out", join(folder, "rigid.glb"));
    await assertValid(join(folder, "rigid.glb"));

    const one = await surfaceCase(figure);
    one.check(await results(one));
    await assertTintedAndArmed(modelOf(figure), await piecesOf(figure), () => false);

    // character.glb is the same model, and the pieces fit it too.
    const copy = await posed(join(folder, "character.glb"));
    assertSameSurface(one.truth, copy.triangles);
    assert.ok(copy.triangles.length < 1.01 * one.truth.triangles.length);
    newGibs().prepare(copy.scene, await piecesOf(figure));
    assert.deepEqual(warnings(), []);

    // At the start of the clip burst, the pieces are the model at rest.
    const [atRest, pieces] = await Promise.all([modelOf(figure), piecesPath(figure)].map(load));
    const [expected, actual] = [atRest, pieces].map(({ scene }) => (scene.updateMatrixWorld(true), new THREE.Box3().setFromPoints(cornersOf(trianglesOf(meshesOf(scene))))));
    assert.ok(expected.getCenter(new THREE.Vector3()).distanceTo(actual.getCenter(new THREE.Vector3())) < 0.03 * one.truth.size);
    new THREE.AnimationMixer(pieces.scene).clipAction(pieces.animations[0]).play().getMixer().update(0.5);
    pieces.scene.updateMatrixWorld(true);
    assert.ok(pieces.animations[0].name === "burst" && !actual.expandByScalar(0.1 * actual.min.distanceTo(actual.max)).containsBox(new THREE.Box3().setFromObject(pieces.scene, true)));
  });
}

/** The optimisers that go on the model, and those that go on our pieces. */
const OF_MODEL = [["gltfpack"], ["gltfpack", "-cc", "-kn"], ["gltf-transform", "optimize"], ["gltf-transform", "draco"]];
const OF_PIECES = [["gltfpack", "-cc", "-kn", "-ke"], ["gltf-transform", "optimize", "--simplify", "false"]];
const isPlain = (figure) => figure.endsWith(".glb") && !/Meshopt|Draco/.test(figure);
const packed = process.env.EVERY_FIGURE ? FIGURES.filter(isPlain) : inReference("characters/CesiumMan.glb", "game/Swat.glb", "game/RobotExpressive.glb", "game/Crate.glb");

for (const figure of packed) {
  const both = [optimised.bind(null, figure, ...OF_MODEL[0]), optimised.bind(null, piecesPath(figure), ...OF_PIECES[0])];
  const variants = [
    ...OF_MODEL.map((words) => [`after ${words.join(" ")}`, () => optimised(figure, ...words), () => piecesPath(figure)]),
    ...OF_PIECES.map((words) => [`with its pieces after ${words.join(" ")}`, () => figure, () => optimised(piecesPath(figure), ...words)]),
    ["with both after gltfpack", ...both],
  ];
  for (const [name, ...files] of variants) {
    test(`${basename(figure)} ${name}`, async (context) => {
      const warnings = warningsIn(context);
      const [model, pieces] = files.map((make) => make());
      // An optimiser moves vertices a little and resamples clips, so the pose to keep is that of the file that the game has.
      const one = await surfaceCase(figure, true, model);
      one.check(await results(one, model, pieces));
      await assertTintedAndArmed(model, (await load(pieces)).scene, () => warnings().length > 0);
      // Only merged materials get a warning, and what it advises cures that.
      assert.deepEqual(warnings().filter((text) => !/has no material.*export again/.test(text)), []);
      if (warnings().length === 0) return;
      context.diagnostic(warnings()[0]);
      const count = warnings().length;
      await assertTintedAndArmed(model, await piecesOf(model), () => false);
      assert.equal(warnings().length, count);
    });
  }
}

test("our files, stripped by an optimiser, are errors that name its options, and work with those", async () => {
  const folder = exportedOnce("threejs");
  const [gibs, { scene }] = [newGibs(), await load(modelOf("builtin"))];
  const after = async (name, ...words) => (await load(optimised(join(folder, `${name}.glb`), ...words))).scene;
  const stripped = await after("gibs", "gltfpack");
  assert.throws(() => gibs.burst(scene, stripped), /gltfpack -kn -ke/);
  for (const [words, kept] of [[["gltfpack"], ["-kn", "-ke"]], [["gltf-transform", "optimize"], ["--join", "false"]]]) {
    const [generic, casings] = [await after("generic", ...words), await after("casings", ...words)];
    assert.throws(() => gibs.scatter(generic, { point: new THREE.Vector3() }), /-kn.*--join false/);
    assert.throws(() => gibs.eject(casings.getObjectByName("shell"), scene), /-kn.*--join false/);
    assert.equal(gibs.scatter(await after("generic", ...words, ...kept), { point: new THREE.Vector3() }).length, jsonOf(join(folder, "generic.glb")).nodes.length);
    const { node } = gibs.eject((await after("casings", ...words, ...kept)).getObjectByName("shell"), scene);
    assert.ok(Math.abs(new THREE.Box3().setFromObject(node).getSize(new THREE.Vector3()).z - 0.07) < 0.001);
  }
});

for (const knight of inReference("characters/Knight.glb")) {
  test("a weapon that the game has hidden, removed or shrunk is not thrown", async () => {
    const pieces = await piecesOf(knight);
    for (const isPrepared of [false, true]) {
      const { scene } = await load(knight);
      if (isPrepared) newGibs().prepare(scene, pieces);
      scene.getObjectByName("2H_Sword").visible = false;
      scene.getObjectByName("Round_Shield").removeFromParent();
      scene.getObjectByName("Spike_Shield").scale.setScalar(0);
      scene.visible = false;
      const thrown = newGibs().burst(scene, pieces).map(({ name }) => name);
      assert.deepEqual(pieces.children.map(({ userData }) => userData.name).filter((name) => !thrown.includes(name)).sort(), ["2H_Sword", "Round_Shield", "Spike_Shield"]);
    }
  });

  test("a weapon that was left out goes with the hand that holds it", async () => {
    const folder = exported("threejs", knight, "--leave-out", "2H_Sword");
    const [{ scene }, pieces] = [await load(knight), await load(join(folder, "gibs.glb"))];
    const sword = scene.getObjectByName("2H_Sword");
    const [{ node }] = newGibs().sever(scene, pieces.scene, "upperarm.r");
    assert.ok(!meshesOf(scene).includes(sword) && meshesOf(node).some((mesh) => mesh.geometry === sword.geometry));
    assert.ok((await load(join(folder, "character.glb"))).scene.getObjectByName("2H_Sword").userData.leftOut);
  });

  test("another model is an error that names a joint and says what to do", async () => {
    const [pieces, { scene }] = [await piecesOf(knight), await load(inReference("characters/Fox.glb")[0])];
    assert.throws(() => newGibs().burst(scene, pieces), /no joint \w+.*export again/);
  });
}

for (const figure of inReference("characters/AlphaBlendModeTest.glb")) {
  test("the pieces do not carry the model's textures", () => assert.ok(statSync(piecesPath(figure)).size < statSync(figure).size / 4));
}

for (const robot of inReference("game/RobotExpressive.glb")) {
  test("only the pieces that a morph target moves have it", () => {
    const { nodes, meshes } = jsonOf(piecesPath(robot));
    const morphed = nodes.filter(({ children }) => children?.some((child) => meshes[nodes[child].mesh]?.primitives[0].targets));
    assert.ok(morphed.length > 0 && morphed.every(({ name }) => /head|neck/i.test(name)));
  });
}

for (const figure of inReference("game/NormalTangentMirrorTest.glb")) {
  test("pieces keep their tangents", async () => {
    const frames = async (path) => {
      const [{ geometry }] = meshesOf((await load(path)).scene).filter((mesh) => mesh.material.name !== "cap").slice(0, 1);
      const { uv, tangent } = geometry.attributes;
      const key = (vertex) => [uv.getX(vertex), uv.getY(vertex)].map((part) => part.toFixed(5)).join();
      return Array.from({ length: uv.count }, (_, vertex) => [key(vertex), new THREE.Vector4().fromBufferAttribute(tangent, vertex)]);
    };
    const own = new Map();
    for (const [key, tangent] of await frames(figure)) own.set(key, [...(own.get(key) ?? []), tangent]);
    const kept = (await frames(join(exported("threejs", figure, "--pieces", "2"), "gibs.glb"))).filter(([key]) => own.has(key));
    const same = kept.filter(([key, tangent]) => own.get(key).some((other) => other.clone().sub(tangent).length() < 1e-3));
    assert.ok(kept.length > 500 && same.length > 0.95 * kept.length, `${same.length} of ${kept.length}`);
  });
}

test("generic gibs and the cases have their colours in a texture", () => {
  for (const name of ["generic.glb", "casings.glb"]) {
    const { meshes, materials } = jsonOf(join(exportedOnce("threejs"), name));
    for (const { attributes, material } of meshes.flatMap((mesh) => mesh.primitives)) {
      assert.ok(!("COLOR_0" in attributes) && (materials[material].name === "cap" || materials[material].pbrMetallicRoughness.baseColorTexture), name);
    }
  }
});
