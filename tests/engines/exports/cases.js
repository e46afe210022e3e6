// One table of cases for all four scripts. A case is a figure, posed in a place, some steps, and a check of what
// each step returned. Each engine has a driver that takes these steps, with vectors as arrays in glTF's axes:
//
//   set       Sets those given of gravity, maxPieces, useEuler, and the level's `planes`, whose normals face the room.
//   prepare, restore
//   limbAt    Returns a name, or "".
//   sever, burst, scatter, eject   Return the pieces thrown: name, isVital, bleeds, position, velocity, spin and stump.
//   launch    Throws a ball of a `kind` and a `radius`, with a position, a rotation, a velocity and a spin.
//   blast     Returns how many pieces it threw.
//   fly       Runs `frames` of so many `seconds`. After `every` so many, it has a row for each piece: the ball's
//             position, the drawn position, the quaternion, and 1 if it rests.
//   drawn     Returns the corners of the triangles of the `body` and of the flying `limbs`: the `live` and the `caps`.
//
// What is expected comes from three.js's own skinning, from tumble::sim and from formulas.
import assert from "node:assert/strict";
import { basename, join } from "node:path";
import * as THREE from "three";
import { RADIUS, STEP, assertAgrees, flights } from "./flights.js";
import { PLACE, exportedOnce, inReference, modelOf, nodesOf, posed } from "./support.js";
import { areaOf, assertGone, assertSameSurface, cornersOf, triangles } from "./surfaces.js";

const vector = (parts) => new THREE.Vector3(...parts);
const FLOOR = [0, 1, 0];
const UPRIGHT = new THREE.Matrix4();
const namesOf = (pieces) => pieces.map(({ name }) => name);
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const piecesOf = (figure) => nodesOf(join(exportedOnce("threejs", figure), "gibs.glb")).filter((node) => node.extras?.pose);

/** `make` gets the posed model, and returns the `steps` and the `check`. */
async function caseOf(name, figure, place, make, model = modelOf(figure)) {
  const truth = await posed(model, place);
  return { name, figure, truth, ...make(truth) };
}

/** A figure loses its limbs one after another, is burst, is restored, and loses the first again. */
export function surfaceCase(figure, isOptimised, model) {
  const pieces = piecesOf(figure);
  const limbs = pieces.filter(({ extras }) => extras.parent !== null).map(({ name }) => name);
  const chosen = [...new Set([limbs.at(-1), limbs[limbs.length >> 1], limbs[0]])].filter(Boolean);
  return caseOf(`${basename(figure)}: limbs and the body keep the surface and the pose that it had`, figure, PLACE, (truth) => ({
    steps: [...chosen.map((limb) => ({ op: "sever", limb })), { op: "drawn" }, { op: "burst" }, { op: "drawn" }, { op: "restore" }, { op: "drawn" }, { op: "sever", limb: chosen[0] }],
    check(results) {
      const [wounded, , burst, , restored, again] = results.slice(chosen.length);
      assert.ok(namesOf(results[0]).includes(chosen[0]) && namesOf(again).includes(chosen[0]));
      assertSameSurface(truth, [...triangles(wounded.body.live), ...triangles(wounded.limbs.live)], isOptimised);
      assertGone(triangles(wounded.limbs.live), triangles(wounded.body.live), truth.size);
      assertSameSurface(truth, triangles(burst.limbs.live), isOptimised);
      assertSameSurface(truth, triangles(restored.body.live), isOptimised);
      assert.equal(restored.body.caps.length, 0);
    },
  }), model);
}

const soldier = (name, make, place = PLACE) => caseOf(name, "builtin", place, make);
const between = (truth, a, b, share = 0.5) => truth.at(a).lerp(truth.at(b), share).toArray();
const ALL = piecesOf("builtin").length;
const allFlights = flights();

export const CASES = await Promise.all([
  soldier("limbAt names the piece around each bone, and nothing off the body", (truth) => {
    const bones = { left_thigh: "left_shin", right_shin: "right_foot", left_upper_arm: "left_forearm", right_forearm: "right_hand" };
    const points = [...Object.entries(bones).map((ends) => between(truth, ...ends)), between(truth, "chest", "neck", 0.3), [50, 0, 0], truth.at("head").add(vector([0, 1.5, 0])).toArray()];
    return { steps: points.map((point) => ({ op: "limbAt", point })), check: (names) => assert.deepEqual(names, [...Object.keys(bones), "spine", "", ""]) };
  }),

  soldier("a point off the body or on the trunk takes nothing, and the trunk parts by name", (truth) => ({
    steps: [{ op: "sever", point: [50, 0, 0] }, { op: "sever", point: between(truth, "chest", "neck", 0.3) }, { op: "sever", limb: "spine" }, { op: "burst" }],
    check([far, trunk, named, rest]) {
      assert.deepEqual([far, trunk, namesOf(named), named[0].isVital], [[], [], ["spine"], true]);
      assert.deepEqual(namesOf(rest).sort(), ["hips", "left_shin", "left_thigh", "right_shin", "right_thigh"]);
    },
  })),

  soldier("a leg comes off as one piece, only once, and leaves a capped stump at the hip", (truth) => {
    const hit = { op: "sever", point: between(truth, "left_thigh", "left_shin"), direction: [0, 0, -3], speed: 4, velocity: [1, 0, 0] };
    return {
      steps: [{ op: "prepare" }, hit, { op: "drawn" }, { op: "sever", limb: "left_shin" }, { op: "limbAt", point: truth.at("left_foot").toArray() }, { op: "burst" }, { op: "restore" }, hit],
      check([, thrown, { body, limbs }, twice, atFoot, rest, , again]) {
        const [{ name, isVital, bleeds, velocity, stump }] = thrown;
        assert.deepEqual([thrown.length, name, isVital, bleeds, stump.bone, twice, rest.length, namesOf(again)], [1, "left_thigh", true, true, "hips", [], ALL - 2, ["left_thigh"]]);
        assert.ok(!atFoot.startsWith("left"));
        assert.ok(vector(velocity).distanceTo(vector([1, 0, -4])) < 1e-4);
        assert.ok(vector(stump.position).distanceTo(truth.at("left_thigh")) < 0.06 * truth.size);
        assert.ok(vector(stump.normal).dot(truth.at("left_shin").sub(truth.at("left_thigh")).normalize()) > 0.5 && Math.abs(vector(stump.normal).length() - 1) < 1e-4);
        const nearest = (all, point) => Math.min(...cornersOf(triangles(all)).map((corner) => corner.distanceTo(point)));
        assert.ok(nearest(limbs.live, truth.at("left_toes")) < 0.05 * truth.size, `the foot is ${nearest(limbs.live, truth.at("left_toes"))} from the limb`);
        // The two sides of a cut close the same hole.
        const [onBody, onLimb] = [body, limbs].map(({ caps }) => triangles(caps).filter((cap) => cap.a.distanceTo(vector(stump.position)) < 0.07 * truth.size));
        assert.deepEqual([onBody.length, onLimb.length], [body, limbs].map(({ caps }) => caps.length / 9), "no other cap is drawn");
        const facing = (caps) => caps.reduce((sum, cap) => sum + cap.getArea() * cap.getNormal(new THREE.Vector3()).dot(vector(stump.normal)), 0);
        assert.ok(facing(onLimb) < -0.001 * truth.size ** 2 && facing(onBody) > -0.7 * facing(onLimb), `${facing(onBody)} and ${facing(onLimb)}`);
      },
    };
  }),

  soldier("a helmet is not vital, does not bleed and leaves no stump, and an arm bleeds but is not vital", () => ({
    steps: ["helmet", "right_forearm"].map((limb) => ({ op: "sever", limb })),
    check: (results) => assert.deepEqual(results.map(([{ isVital, bleeds, stump }]) => [isVital, bleeds, stump?.bone ?? null]), [[false, false, null], [false, true, "right_upper_arm"]]),
  })),

  soldier("a graze spins a limb as it would a rod, and a square hit does not", (truth) => {
    const shoot = (point) => ({ op: "sever", limb: "left_thigh", point, direction: [1, 0, 0], speed: 2 });
    const [hip, toes] = [truth.at("left_thigh"), truth.at("left_foot")];
    return {
      steps: [shoot(toes.toArray()), { op: "restore" }, shoot(hip.clone().lerp(toes, 0.45).toArray())],
      check([[grazed], , [square]]) {
        const expected = toes.clone().sub(vector(grazed.position)).cross(vector([2, 0, 0])).divideScalar(hip.distanceToSquared(toes) / 12);
        assert.ok(vector(grazed.spin).distanceTo(expected) < 0.35 * expected.length(), `${grazed.spin}, not ${expected.toArray()}`);
        assert.ok(vector(square.spin).length() < 0.3 * expected.length());
      },
    };
  }, UPRIGHT),

  soldier("pieces fly away from a hit at about its speed, and carry the body's velocity", () => {
    const hit = { point: [0, 1.2, 0.8], direction: [0, 0, -3], speed: 10, velocity: [4, 0, 0] };
    return {
      steps: [...Array(10).fill({ op: "burst", ...hit }), { op: "scatter", point: hit.point, speed: 3 }],
      check(results) {
        const scattered = results.pop();
        const own = results.flat().map((piece) => vector(piece.velocity).sub(vector(hit.velocity)));
        assert.ok(own.length === 10 * ALL && own.every((velocity) => velocity.z < 0));
        assert.ok(Math.abs(mean(own.map((velocity) => velocity.length())) - 10) < 0.5 && Math.abs(mean(own.map(({ x }) => x))) < 0.5);
        assert.ok(scattered.length >= 10 && scattered.every(({ position, velocity, bleeds }) => bleeds && vector(position).distanceTo(vector(hit.point)) < 1e-5 && Math.abs(vector(velocity).length() - 3) <= 0.901));
      },
    };
  }, UPRIGHT),

  soldier("maxPieces drops the oldest, and 0 is no limit", () => {
    const count = { op: "fly", frames: 1, seconds: 0.001 };
    return {
      steps: [{ op: "set", maxPieces: 0 }, { op: "burst" }, { op: "burst" }, count, { op: "set", maxPieces: 5 }, count, { op: "eject" }, count],
      check([, , , [all], , [fewer], , [last]]) {
        assert.deepEqual([all.length, fewer.length, last.length], [2 * ALL, 5, 5]);
        assert.ok(vector(fewer[0]).distanceTo(vector(all.at(-5))) < 0.05 && vector(last[0]).distanceTo(vector(all.at(-4))) < 0.1);
      },
    };
  }),

  soldier("gravity is the game's to set, even to 0", () => {
    const drop = (gravity) => [{ op: "set", gravity, maxPieces: 1 }, { op: "launch", kind: "gib", radius: RADIUS, position: [0, 9, 0], rotation: [0, 0, 0, 1], velocity: [0, 1, 0], spin: [0, 0, 0] }, { op: "fly", frames: 60, seconds: 1 / 60, every: 60 }];
    return { steps: [...drop(4), ...drop(0)], check: (results) => assert.deepEqual([results[2], results[5]].map(([[row]]) => row[1].toFixed(3)), ["8.000", "10.000"]) };
  }),

  soldier("a case leaves to the right and upwards, and lies on its side at its real size", () => ({
    steps: [{ op: "set", planes: [FLOOR] }, { op: "eject" }, { op: "fly", frames: 89, seconds: 1 / 60, every: 89 }],
    check([, [{ velocity }], [[row]]]) {
      assert.ok(velocity[0] > 0 && velocity[1] > 0);
      assert.ok(row[10] === 1 && row[4] > 0.005 && row[4] < 0.01, `its axis is ${row[4]} m up`);
    },
  })),

  soldier("whole limbs stay above the floor as they bounce, and end lying on it", () => {
    const limbs = ["left_thigh", "right_thigh", "left_upper_arm", "spine"];
    const round = (limb, nth) => [{ op: "restore" }, { op: "sever", limb, point: [0.1 * nth, 0.1, 0], direction: [1, 0.3 * nth - 0.5, 0.4], speed: 2 + nth }, { op: "drawn" }, { op: "fly", frames: 230, seconds: 1 / 60 }];
    return {
      steps: [{ op: "set", planes: [FLOOR], maxPieces: 1 }, ...[...limbs, ...limbs].flatMap(round)],
      check(results, context) {
        let [deepest, highest] = [0, 0];
        for (let first = 1; first < results.length; first += 4) {
          const [, [{ position }], { limbs }, frames] = results.slice(first);
          const corners = cornersOf(triangles(limbs.live)).map((corner) => corner.sub(vector(position)));
          const heights = ([row]) => {
            const up = vector(FLOOR).applyQuaternion(new THREE.Quaternion(...row.slice(6)).conjugate());
            return corners.reduce(([low, high], corner) => [Math.min(low, corner.dot(up) + row[4]), Math.max(high, corner.dot(up) + row[4])], [Infinity, 0]);
          };
          deepest = Math.min(deepest, ...frames.map((rows) => heights(rows)[0]));
          const [low, high] = heights(frames.at(-1));
          assert.ok(frames.at(-1)[0][10] === 1 && low < 0.01, `it ends ${low} m up`);
          if (results[first + 1][0].name !== "spine") highest = Math.max(highest, high);
        }
        context.diagnostic(`at most ${(-100 * deepest).toFixed(1)} cm under the floor`);
        assert.ok(deepest > -0.04 && highest < 0.4, `${deepest} and ${highest}`);
      },
    };
  }, new THREE.Matrix4().makeTranslation(0, 0.05, 0)),

  soldier("a blast throws a resting head again, but not from behind a wall or from far away", () => {
    const blast = (point) => ({ op: "blast", point, radius: 3, speed: 8 });
    const planes = [FLOOR, [0, 0, 1], [0, 0, -1]];
    return {
      steps: [{ op: "set", planes }, { op: "sever", limb: "head", direction: [0, -1, 0], speed: 0.1 }, { op: "fly", frames: 180, seconds: 1 / 60, every: 180 }, blast([0, 0.1, -0.5]), blast([9, 0.1, 1]), blast([-1, 0.1, 1]), { op: "fly", frames: 6, seconds: 1 / 60, every: 6 }],
      check([, , [[before]], sheltered, far, near, [[after]]]) {
        assert.deepEqual([before[10], sheltered, far, near, after[10]], [1, 0, 0, 1, 0]);
        assert.ok(after[0] > before[0] + 0.2 && after[1] > before[1] + 0.1);
      },
    };
  }, new THREE.Matrix4().makeTranslation(0, 0, 1)),

  soldier("under Euler angles, a piece that is thrown again turns on from the pose that it lay in", () => ({
    steps: [{ op: "set", planes: [FLOOR], useEuler: true }, { op: "burst", speed: 1 }, { op: "fly", frames: 200, seconds: 1 / 60, every: 200 }, { op: "blast", point: [0, 0.1, 0], radius: 50, speed: 1 }, { op: "fly", frames: 1, seconds: 0.001 }],
    check([, , [lying], thrown, [flying]]) {
      const turnOf = (row) => new THREE.Quaternion(...row.slice(6, 10));
      assert.ok(thrown === ALL && lying.some((row) => row[10]));
      lying.forEach((row, nth) => assert.ok(turnOf(row).angleTo(turnOf(flying[nth])) < 0.02, `${row} and ${flying[nth]}`));
    },
  }), UPRIGHT),

  soldier("a kicked head rolls away", () => ({
    steps: [{ op: "set", planes: [FLOOR] }, { op: "sever", limb: "head", direction: [0, -1, 0], speed: 0.1 }, { op: "fly", frames: 180, seconds: 1 / 60, every: 180 }, { op: "blast", point: [0, 0.1, 0.3], direction: [0, 0, -1], radius: 2, speed: 8 }, { op: "fly", frames: 100, seconds: 1 / 60, every: 100 }],
    check: ([, , [[before]], , [[after]]]) => assert.ok(before[10] === 1 && after[10] === 1 && after[2] < before[2] - 1.5 && after[4] > 0, `${before} and ${after}`),
  }), UPRIGHT),

  soldier("pieces slide off a steep slope, and stay out of a wall that they start in", () => ({
    steps: [{ op: "set", planes: [FLOOR, [-0.9397, 0.342, 0], [0, 0, 1]] }, ...Array(8).fill({ op: "burst", speed: 3 }), { op: "fly", frames: 235, seconds: 1 / 60, every: 235 }],
    check(results) {
      const [rows] = results.at(-1);
      assert.deepEqual([rows.length, rows.filter((row) => !row[10] || row[4] < 0 || row[4] > 0.5 || row[5] < 0)], [8 * ALL, []]);
    },
  }), new THREE.Matrix4().makeTranslation(0.3, 2.5, 0.05)),

  soldier("it agrees with tumble::sim", () => ({
    steps: allFlights.flatMap(({ start, kind, isEuler, steps }) => [{ op: "set", planes: [FLOOR], maxPieces: 1, useEuler: isEuler }, { op: "launch", kind, radius: RADIUS, ...start }, { op: "fly", frames: steps, seconds: STEP }]),
    check: (results, context) => assertAgrees(context, allFlights, allFlights.map((_, nth) => results[3 * nth + 2].map(([row]) => [...row.slice(0, 3), ...row.slice(6, 10)]))),
  })),

  ...inReference("game/Crate.glb").map((crate) => caseOf("a prop loses the shards near a point, each by itself", crate, PLACE, (truth) => {
    const point = truth.triangles[0].a;
    return {
      steps: [{ op: "sever", point: [50, 0, 0] }, { op: "sever", point: point.toArray(), speed: 3 }, { op: "drawn" }, { op: "burst" }],
      check([far, chips, { body }, rest]) {
        assert.deepEqual([far, chips.length + rest.length], [[], piecesOf(crate).length]);
        assert.ok(chips.length >= 1 && chips.length < rest.length / 2, `${chips.length} chips`);
        assert.ok(chips.every(({ position, bleeds, stump }) => vector(position).distanceTo(point) < 0.45 * truth.size && !bleeds && !stump));
        assert.ok(areaOf(triangles(body.caps)) > 0);
      },
    };
  })),

  ...inReference("game/Barrel.glb").map((barrel) => caseOf("a prop that has lost its middle loses its top too", barrel, UPRIGHT, (truth) => {
    const top = Math.max(...cornersOf(truth.triangles).map(({ y }) => y));
    const middle = piecesOf(barrel).filter(({ translation: [, y], extras: { bounds } }) => y + bounds.min[1] < top / 2 && y + bounds.max[1] > top / 2);
    return {
      steps: [...middle.map(({ name }) => ({ op: "sever", limb: name })), { op: "drawn" }],
      check(results) {
        const heights = cornersOf(triangles(results.at(-1).body.live)).map(({ y }) => y);
        assert.ok(heights.length > 0 && Math.max(...heights) <= top / 2);
      },
    };
  })),
]);
