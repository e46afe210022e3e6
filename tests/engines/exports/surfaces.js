// Compares what a script draws with the model as three.js itself poses it.
import assert from "node:assert/strict";
import * as THREE from "three";
import { MeshBVH } from "three-mesh-bvh";

/** Triangles from a list of the x, y and z of their corners. */
export function triangles(parts) {
  const corner = (first) => new THREE.Vector3().fromArray(parts, first);
  return Array.from({ length: parts.length / 9 }, (_, nth) => new THREE.Triangle(corner(9 * nth), corner(9 * nth + 3), corner(9 * nth + 6)));
}

export const cornersOf = (all) => all.flatMap(({ a, b, c }) => [a, b, c]);
export const areaOf = (all) => all.reduce((sum, triangle) => sum + triangle.getArea(), 0);
const middleOf = (triangle) => triangle.getMidpoint(new THREE.Vector3());
const normalOf = (triangle) => triangle.getNormal(new THREE.Vector3());

/** Returns a function that gives those of the `items` whose points are within `reach` of a point. */
export function finder(items, pointOf, reach) {
  const cells = new Map();
  const cell = (part) => Math.floor(part / (2 * reach));
  for (const item of items) {
    const point = pointOf(item);
    const key = `${cell(point.x)} ${cell(point.y)} ${cell(point.z)}`;
    (cells.get(key) ?? cells.set(key, []).get(key)).push([point, item]);
  }
  return (point) => {
    const found = [];
    for (let nth = 0; nth < 8; nth++) {
      const key = `${cell(point.x + (nth & 1 ? reach : -reach))} ${cell(point.y + (nth & 2 ? reach : -reach))} ${cell(point.z + (nth & 4 ? reach : -reach))}`;
      for (const [own, item] of cells.get(key) ?? []) if (own.distanceTo(point) <= reach) found.push(item);
    }
    return found;
  };
}

/** At most so many of the items, evenly spread. */
const sample = (items, count = 1500) => items.filter((_, nth) => nth % Math.ceil(items.length / count) === 0);

/** Returns a function that tells whether a point is within `reach` of any of the triangles. */
function nearness(all, reach) {
  const tree = new MeshBVH(new THREE.BufferGeometry().setFromPoints(cornersOf(all)));
  return (point) => tree.closestPointToPoint(point, {}, 0, reach)?.distance <= reach;
}

/**
 * Each vertex of the posed model is `drawn` where it was, to within 0.01% of the model's size, and each triangle that
 * was not cut faces as it did. An optimiser moves and removes vertices, so then each need only be within 0.3% of the surface.
 */
export function assertSameSurface({ triangles: expected, size }, drawn, isOptimised = false) {
  const tested = sample(expected.filter((triangle) => triangle.getArea() > 1e-8 * size * size));
  const vertices = isOptimised ? undefined : finder(cornersOf(drawn), (corner) => corner, 1e-4 * size);
  const isKept = isOptimised ? nearness(drawn, 0.003 * size) : (corner) => vertices(corner).length > 0;
  const moved = cornersOf(tested).filter((corner) => !isKept(corner));
  assert.ok(moved.length <= (isOptimised ? 0.01 : 0.002) * 3 * tested.length, `${moved.length} of ${3 * tested.length} vertices have moved`);
  const twins = finder(drawn, middleOf, 5e-4 * size);
  const isTurned = (triangle) => {
    const found = twins(middleOf(triangle));
    return found.length > 0 && found.every((twin) => normalOf(twin).dot(normalOf(triangle)) < -0.9);
  };
  const turned = tested.filter(isTurned);
  assert.ok(turned.length <= 0.005 * tested.length, `${turned.length} of ${tested.length} triangles are turned over`);
}

/** A `body` no longer draws the triangles of a `limb`. Some can match by chance, where the model has two layers. */
export function assertGone(limb, body, size, share = 0.0002) {
  const twins = finder(body, middleOf, share * size);
  const tested = sample(limb);
  const left = tested.filter((triangle) => twins(middleOf(triangle)).length > 0);
  assert.ok(tested.length > 0 && left.length <= 0.1 * tested.length, `${left.length} of ${tested.length} triangles are still on the body`);
}
