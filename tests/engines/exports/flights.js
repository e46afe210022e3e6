// Flights from tumble::sim, for the scripts to follow.
import assert from "node:assert/strict";
import * as THREE from "three";
import { TUMBLE, run } from "./support.js";

const METRES_PER_UNIT = 0.0254;
export const STEP = 1 / 120;

/** A flight is raised so that it bounces on a floor at 0 as a ball of this radius. */
export const RADIUS = 0.005;
const GRAVITY = 800;

/** The height of a piece's centre as it bounced between two rows. That is where their two parabolas meet. */
function contactHeight(before, after) {
  const fallen = before.pos[2] - after.pos[2] + after.vel[2] * STEP + (GRAVITY * STEP * STEP) / 2;
  const time = fallen / (after.vel[2] + GRAVITY * STEP - before.vel[2]);
  return before.pos[2] + before.vel[2] * time - (GRAVITY * time * time) / 2;
}

/** Flights from `tumble trace` whose first two bounces are on one flat floor, in glTF's axes and metres. */
export function flights() {
  const turned = ([x, y, z, ...w]) => [-y, z, -x, ...w];
  const metres = (vector) => turned(vector).map((part) => part * METRES_PER_UNIT);
  const traced = (mode) => {
    const paths = [];
    for (const line of run(TUMBLE, "trace", "--figure", "builtin", "--mode", mode, "--duration", "5").trim().split("\n")) {
      const row = JSON.parse(line);
      (paths[row.id] ??= []).push(row);
    }
    return paths;
  };
  const quaternion = traced("quaternion");
  const found = [quaternion, traced("euler")].flatMap((paths, isEuler) =>
    paths.flatMap((whole) => {
      const [{ id, kind, pos, vel, quat }] = whole;
      const path = whole.slice(1).filter((row) => row.bounces <= 2 && !row.resting);
      const bounces = path.flatMap((row, nth) => (row.bounces > whole[nth].bounces ? [[whole[nth], row]] : []));
      const isOffFloor = ([before, after]) => before.vel[2] < 0 && after.vel[2] > 0 && Math.abs(after.vel[0] * vel[1] - after.vel[1] * vel[0]) < 1 && after.vel[0] * vel[0] >= 0;
      if (bounces.length !== 2 || !bounces.every(isOffFloor)) return [];
      const [height, second] = bounces.map((rows) => contactHeight(...rows));
      if (Math.abs(height - second) > 0.1 || [whole[0], ...path].some((row) => row.pos[2] < height - 0.1)) return [];
      const raised = ([x, y, z]) => metres([x, y, z - height + RADIUS / METRES_PER_UNIT]);
      // A trace gives the true spin. Euler mode takes the launch's, which quaternion mode keeps, for its rates.
      const start = { position: raised(pos), rotation: turned(quat), velocity: metres(vel), spin: turned(quaternion[id][0].spin) };
      const poses = path.map((row) => [...raised(row.pos), ...turned(row.quat)]);
      return [{ start, kind, isEuler: Boolean(isEuler), steps: poses.length, poses }];
    }),
  );
  for (const kind of ["gib", "brass"]) assert.ok(found.filter((flight) => flight.kind === kind).length >= 4, `too few of ${kind}`);
  return found;
}

/** `paths` have the position and the quaternion after each step of each flight. */
export function assertAgrees(context, flights, paths) {
  assert.deepEqual(paths.map((path) => path.length), flights.map((flight) => flight.steps));
  const [point, rotation] = [(pose) => new THREE.Vector3(...pose), (pose) => new THREE.Quaternion(...pose.slice(3)).normalize()];
  let [degrees, share] = [0, 0];
  flights.forEach(({ poses }, nth) => {
    const flown = poses.reduce((sum, pose, step) => sum + point(pose).distanceTo(point(poses[step - 1] ?? pose)), 0);
    poses.forEach((pose, step) => {
      degrees = Math.max(degrees, THREE.MathUtils.radToDeg(rotation(pose).angleTo(rotation(paths[nth][step]))));
      share = Math.max(share, point(pose).distanceTo(point(paths[nth][step])) / flown);
    });
  });
  context.diagnostic(`${flights.length} flights: at most ${degrees.toFixed(3)}° and ${(100 * share).toFixed(3)}% off`);
  assert.ok(degrees < 0.5 && share < 0.01);
}
