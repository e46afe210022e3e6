// Times three-pinata and Tumble's cutter on the same meshes. ./scripts/pinata runs it.
// Its arguments are the path of Tumble's benchmark, and any of the sizes small, medium and large.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { DestructibleMesh, FractureOptions, SliceOptions } from "@dgreenheck/three-pinata";
import * as THREE from "three";

const [tumble, ...chosen] = process.argv.slice(2);
// A grid of 2n by n squares has 4n² triangles.
const SIZES = { small: 16, medium: 71, large: 224 };
const SHAPES = {
  sphere: (n) => new THREE.SphereGeometry(1, 2 * n, n),
  torus: (n) => new THREE.TorusGeometry(1, 0.4, n, 2 * n),
};
const point = new THREE.Vector3(0.05, 0.1, 0.02);
const normal = new THREE.Vector3(0.3, 1, 0.2).normalize();

// The median of the runs in two seconds. Unless one takes longer than that, the first second only warms the JIT.
function milliseconds(work) {
  const runFor = (total) => {
    const times = [];
    for (let sum = 0; sum < total; sum += times.at(-1)) {
      const start = performance.now();
      work(times.length + 1);
      times.push(performance.now() - start);
    }
    return times;
  };
  const first = runFor(1000);
  const times = first[0] > 4000 ? first : runFor(2000);
  return times.sort((a, b) => a - b)[(times.length - 1) >> 1];
}

const rows = (array, size) => Array.from({ length: array.length / size }, (_, row) => [...array.slice(row * size, (row + 1) * size)]);
const compared = (theirs, ours) => `${theirs.toFixed(1)} | ${ours.toFixed(2)} | ${(theirs / ours).toFixed(1)}`;

console.log("| Mesh | Triangles | 24 shards: three-pinata, ms | Tumble | Ratio | Slice: three-pinata | Tumble | Ratio | Slice with hulls |");
for (const size of chosen.length > 0 ? chosen : Object.keys(SIZES)) {
  for (const [name, make] of Object.entries(SHAPES)) {
    const geometry = make(SIZES[size]);
    const { position, normal: normals, uv } = geometry.attributes;
    const triangles = rows(geometry.index.array, 3);
    const arrays = { positions: rows(position.array, 3), normals: rows(normals.array, 3), uvs: rows(uv.array, 2), triangles };
    writeFileSync("case.json", JSON.stringify({ ...arrays, point: point.toArray(), normal: normal.toArray() }));
    const ours = JSON.parse(execFileSync(tumble, ["case.json"]));

    const mesh = new DestructibleMesh(geometry, new THREE.MeshBasicMaterial(), new THREE.MeshBasicMaterial());
    const shards = milliseconds((seed) => mesh.fracture(new FractureOptions({ fractureMethod: "voronoi", fragmentCount: 24, voronoiOptions: { mode: "3D" }, seed })));
    const slice = milliseconds(() => mesh.slice(normal, point, new SliceOptions()));
    console.log(`| ${name} | ${triangles.length} | ${compared(shards, ours.shards)} | ${compared(slice, ours.slice)} | ${ours.inGame.toFixed(2)} |`);
  }
}
