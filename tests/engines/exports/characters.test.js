// Each reference model, as it came: its files in Khronos's validator, and its pieces and stand-in in three.js.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import validator from "gltf-validator";
import * as THREE from "three";
import { clone } from "three/addons/utils/SkeletonUtils.js";
import { FIGURES, FIRST_EXPORT, assertStarts, exported, inReference, jsonOf, load, measure, meshesOf, nodesOf, posed, trianglesOf } from "./support.js";

const { Gibs } = await import(join(exported("threejs"), "gibs.js"));
const newGibs = () => new Gibs(new THREE.Scene(), []);
const startsOf = (thrown) => thrown.map(({ node }) => (node.updateMatrix(), node.matrix));
const centreOf = (matrix) => new THREE.Vector3().setFromMatrixPosition(matrix);

function assertSameSurface(actual, expected, size, share = 0.003) {
  assert.ok(Math.abs(actual.area - expected.area) <= share * expected.area, `an area of ${actual.area}, not ${expected.area}`);
  assert.ok(actual.centre.distanceTo(expected.centre) <= share * size, "it is somewhere else");
  assert.ok(actual.facing.distanceTo(expected.facing) <= share * expected.area, "it faces another way");
}

for (const figure of ["builtin", ...FIGURES]) {
  test(basename(figure), async (context) => {
    const folder = exported("threejs", figure);
    const standInPath = join(folder, "character.glb");
    const ownPath = figure === "builtin" ? standInPath : figure;
    const table = nodesOf(join(folder, "gibs.glb"));
    const pieces = (await load(join(folder, "gibs.glb"))).scene;
    const [own, standIn] = [await posed(ownPath, table), await posed(standInPath, table)];

    await context.test("its files pass the validator", async () => {
      for (const name of ["gibs.glb", "character.glb", ...(figure === "builtin" ? ["casings.glb", "generic.glb"] : [])]) {
        const { issues } = await validator.validateBytes(new Uint8Array(readFileSync(join(folder, name))));
        assert.deepEqual(issues.messages.filter((message) => message.severity === 0).slice(0, 3), [], name);
      }
    });

    await context.test("pieces start where the body is, on a copy of it and of its stand-in", () => {
      for (const { file } of [own, standIn]) assertStarts(startsOf(newGibs().burst(clone(file.scene), pieces)), own.starts, own.size);
    });

    await context.test("the stand-in has the same bones, clips, materials, morphs and surface, in no more draws", () => {
      const described = ({ scene, animations }) => ({
        clips: animations.map(({ name, duration, tracks }) => [name, duration, tracks.length]),
        meshes: meshesOf(scene).map(({ material, skeleton, morphTargetDictionary, geometry }) => ({
          material: [material.name, material.side, material.transparent, material.color.getHex()],
          bones: skeleton?.bones.map((bone) => bone.userData.name),
          morphs: morphTargetDictionary,
          hasTangents: geometry.hasAttribute("tangent"),
        })),
      });
      assert.deepEqual(described(standIn.file), described(own.file));
      const [expected, actual] = [own, standIn].map(({ file }) => {
        for (const mesh of meshesOf(file.scene)) mesh.morphTargetInfluences?.fill(0.3);
        return measure(trianglesOf(meshesOf(file.scene)));
      });
      // A vertex on a cut has the mean of its neighbours' weights, so a bent skin differs a little there.
      assertSameSurface(actual, expected, own.size, 0.01);
    });

    await context.test("a limb comes off with what hangs from it, leaves a capped stump, and is given back", async () => {
      const { scene } = await load(standInPath);
      const drawn = () => (scene.updateMatrixWorld(true), meshesOf(scene));
      const whole = drawn().map((mesh) => mesh.geometry);
      const hangs = (piece, top) => piece !== null && (piece === top || hangs(table[piece].extras.parent, top));
      pieces.updateMatrixWorld(true);
      const gibs = newGibs();
      const { size } = own;
      for (const [piece, { translation }] of [...table.entries()].filter(([, node]) => node.extras.parent !== null).slice(0, 6)) {
        const thrown = gibs.sever(scene, pieces, { point: new THREE.Vector3(...translation) }).map(({ model }) => pieces.children.indexOf(model));
        // A piece's centre can lie inside another, as a brain's does.
        const struck = thrown[0];
        assert.ok(centreOf(pieces.children[struck].matrix).distanceTo(new THREE.Vector3(...translation)) < table[struck].extras.outerRadius, `piece ${piece}`);
        assert.deepEqual(thrown.toSorted(), [...table.keys()].filter((other) => hangs(other, struck)).toSorted());

        // A renderer culls each mesh, and a game casts rays at it.
        for (const mesh of drawn()) {
          new THREE.Frustum().intersectsObject(mesh);
          new THREE.Raycaster(new THREE.Vector3(...translation)).intersectObject(mesh, false);
        }

        const marksOf = (mesh) => Array.from(mesh.geometry.index.array.subarray(0, mesh.geometry.drawRange.count), (vertex) => mesh.geometry.attributes.uv2.getX(vertex) % 1000);
        assert.ok(drawn().flatMap(marksOf).every((mark) => !thrown.includes(mark)), "a lost piece is drawn");
        // Every cap that met a lost piece is there, as gibs.glb has it.
        const stumps = drawn().filter((mesh) => mesh.userData.isStump);
        assert.ok(stumps.every((mesh) => mesh.material.name === "cap"));
        const shown = trianglesOf(stumps);
        for (const [other, { extras: { caps } }] of [...table.entries()].filter(([other]) => !thrown.includes(other))) {
          for (const { primitive, first, count } of caps.filter(({ meets }) => thrown.includes(meets))) {
            const cap = trianglesOf([pieces.children[other].children[primitive] ?? pieces.children[other]]).slice(first, first + count);
            const isShown = (triangle) => shown.some((own) => own.getMidpoint(new THREE.Vector3()).distanceTo(triangle.getMidpoint(new THREE.Vector3())) < 0.005 * size && own.getNormal(new THREE.Vector3()).dot(triangle.getNormal(new THREE.Vector3())) > 0);
            const share = measure(cap.filter(isShown)).area / measure(cap).area;
            assert.ok(!(share < 0.98), `only ${share} of the cap of piece ${other}`);
          }
        }
        assert.equal(gibs.burst(scene, pieces).length, table.length - thrown.length);
        gibs.restore(scene);
        assert.ok(drawn().length === whole.length && drawn().every((mesh, nth) => mesh.geometry === whole[nth]));
      }
    });
  });
}

for (const knight of inReference("characters/Knight.glb")) {
  test("a weapon that the game has hidden, removed or shrunk is not thrown", async () => {
    const pieces = (await load(join(exported("threejs", knight), "gibs.glb"))).scene;
    const { scene } = await load(knight);
    const names = () => newGibs().burst(scene, pieces).map(({ node }) => node.userData.name);
    const all = names();
    scene.getObjectByName("2H_Sword").visible = false;
    scene.getObjectByName("Round_Shield").removeFromParent();
    scene.getObjectByName("Spike_Shield").scale.setScalar(0);
    scene.visible = false;
    assert.deepEqual(all.filter((name) => !names().includes(name)).sort(), ["2H_Sword", "Round_Shield", "Spike_Shield"]);
  });

  test("what was left out is marked in the stand-in, and goes with the hand that holds it", async () => {
    const folder = exported("threejs", knight, "--leave-out", "2H_Sword");
    const [{ scene }, pieces] = [await load(join(folder, "character.glb")), await load(join(folder, "gibs.glb"))];
    const sword = scene.getObjectByName("2H_Sword");
    assert.ok(sword.userData.leftOut);
    newGibs().sever(scene, pieces.scene, { point: scene.getObjectByName("upperarmr").localToWorld(new THREE.Vector3(0, 0.15, 0)) });
    assert.equal(trianglesOf([sword]).length, 0);
  });

  test("another model, a moved joint, or another cut's stand-in is an error that names the cause", async () => {
    const folder = exported("threejs", knight);
    const pieces = (await load(join(folder, "gibs.glb"))).scene;
    const [fox] = inReference("characters/Fox.glb");
    const gibs = newGibs();
    const other = (await load(fox)).scene;
    assert.throws(() => gibs.burst(other, pieces), /no joint \w+/);
    const { scene } = await load(knight);
    assert.throws(() => gibs.sever(scene, pieces, { point: new THREE.Vector3() }), /character\.glb/);
    const recut = (await load(join(exported("threejs", knight, "--pieces", "40"), "character.glb"))).scene;
    assert.throws(() => gibs.sever(recut, pieces, { point: new THREE.Vector3() }), /character\.glb/);
    const { bones, boneInverses } = meshesOf(scene).find((mesh) => mesh.skeleton).skeleton;
    boneInverses[bones.findIndex((bone) => bone.name === "head")].elements[13] += 0.2;
    assert.throws(() => gibs.burst(scene, pieces), /joint head/);
    assert.equal(gibs.pieces.length, 0);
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

test("the soldier and the cases have their colours in a texture", () => {
  const folder = exported("threejs");
  for (const name of ["gibs.glb", "character.glb", "generic.glb", "casings.glb"]) {
    const { meshes, materials } = jsonOf(join(folder, name));
    for (const { attributes, material } of meshes.flatMap((mesh) => mesh.primitives)) {
      assert.ok(!("COLOR_0" in attributes) && (materials[material].name === "cap" || materials[material].pbrMetallicRoughness.baseColorTexture), name);
    }
  }
});

test("the files of the first release are thrown from where its script threw them", async () => {
  const [character, pieces, casings] = await Promise.all(["character", "gibs", "casings"].map((name) => load(join(FIRST_EXPORT, `${name}.glb`))));
  const mixer = new THREE.AnimationMixer(character.scene);
  mixer.clipAction(character.animations[0]).play();
  mixer.update(0.3);
  const [first, latest] = [new (await import(join(FIRST_EXPORT, "gibs.js"))).Gibs(new THREE.Scene(), []), new Gibs(new THREE.Scene(), [new THREE.Mesh(new THREE.PlaneGeometry(99, 99).rotateX(-Math.PI / 2))])];
  for (const gibs of [first, latest]) {
    gibs.burst(character.scene, pieces.scene);
    gibs.eject(casings.scene.getObjectByName("brass"), character.scene.getObjectByName("fist"));
  }
  assertStarts(startsOf(latest.pieces), startsOf(first.pieces), 2, 1e-5);
  assert.equal(latest.burst(character.scene, pieces.scene, { point: new THREE.Vector3(0, 1.2, 0.1), speed: 3 }).length, 12);
  for (let frame = 0; frame < 135; frame++) latest.update(1 / 60);
  assert.ok(latest.pieces.filter((piece) => piece.rest).length >= 10);
});
