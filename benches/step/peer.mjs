// Times the exported gibs.js on the throw in throw.json, with one InstancedMesh for each shape.
import { readFileSync } from "node:fs";
import { Box3, BoxGeometry, InstancedMesh, Matrix4, Mesh, Object3D, PlaneGeometry, Quaternion, Vector3 } from "three";
import { ConvexGeometry } from "three/addons/geometries/ConvexGeometry.js";
import { Gibs, KINDS } from "./gibs.js";

const METRES_PER_UNIT = 0.0254;
const turned = ([x, y, z]) => new Vector3(-y, z, -x);
const metres = (vector) => turned(vector).multiplyScalar(METRES_PER_UNIT);
const { frames, room, solids, gibs: launches } = JSON.parse(readFileSync("throw.json"));

/** A mesh for each wall and each solid, with a box, so that a short ray passes most of them by. */
function level() {
  const box = new Box3().setFromPoints(room.map(metres));
  const [size, centre] = [box.getSize(new Vector3()), box.getCenter(new Vector3())];
  const walls = [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]].map((parts) => {
    const inward = new Vector3(...parts);
    const turn = new Quaternion().setFromUnitVectors(new Vector3(0, 0, 1), inward);
    return new PlaneGeometry().applyQuaternion(turn).translate(...inward.multiplyScalar(-0.5)).scale(...size).translate(...centre);
  });
  const geometries = [...walls, ...solids.map((corners) => new ConvexGeometry(corners.map(metres)))];
  geometries.forEach((geometry) => geometry.computeBoundingBox());
  return geometries.map((geometry) => new Mesh(geometry));
}

/** Returns the seconds that so many frames took, and how many pieces still move. */
function run(count) {
  // The nodes only hold poses, and are in no scene that three.js would have to walk.
  const gibs = new Gibs({ add() {} }, level());
  // A piece that stops needs sides to lie on. These are a cube's.
  const sides = (radius) => [0, 1, 2].flatMap((axis) => [1, -1].map((sign) => [...new Vector3().setComponent(axis, sign), radius]));
  const meshes = new Map();
  for (const { shape, radius, position, velocity, spin } of launches) {
    const innerRadius = radius * METRES_PER_UNIT;
    const model = Object.assign(new Object3D(), { userData: { innerRadius, sides: sides(innerRadius) } });
    const piece = gibs.launch(model, KINDS.gib, new Matrix4().setPosition(metres(position)), metres(velocity), turned(spin));
    if (!meshes.has(shape)) meshes.set(shape, new InstancedMesh(new BoxGeometry(), undefined, launches.length));
    piece.mesh = meshes.get(shape);
  }
  const start = performance.now();
  for (let frame = 0; frame < count; frame++) {
    gibs.update(1 / 60);
    meshes.forEach((mesh) => (mesh.count = 0));
    for (const { node, mesh } of gibs.pieces) {
      node.updateMatrix();
      mesh.setMatrixAt(mesh.count++, node.matrix);
    }
  }
  return [(performance.now() - start) / 1000, gibs.pieces.filter((piece) => !piece.rest).length];
}

// Once to let Node compile it.
run(5);
const [seconds, moving] = run(frames);
console.log(`${seconds.toFixed(3)} s for the script, after which ${moving} move`);
