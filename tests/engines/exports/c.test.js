// gibs.h, wounds.h and pieces.h in a C compiler. Each case of cases.js becomes a function that prints its results.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { CASES, surfaceCase } from "./cases.js";
import { FIGURES, MORPHED, exported, exportedOnce, load, run, snippetOf, trianglesOf } from "./support.js";

function printed(folder, source) {
  writeFileSync(join(folder, "main.c"), source);
  run("cc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", join(folder, "main.c"), "-o", join(folder, "main"), "-lm");
  return run(join(folder, "main")).split("\n").filter(Boolean).map((line) => JSON.parse(line));
}

const hitOf = ({ point, direction = [0, 0, 0], speed = 7, velocity = [0, 0, 0] }) => `&(gib_hit){ { ${point ?? [0, 0, 0]} }, { ${direction} }, ${speed}, { ${velocity} } }`;
// A hit in C always has a point. One that has none gets its piece's centre, which gives no spin.
const hitAt = (hit, limb) => (hit.point || hit.direction || hit.speed ? hitOf({ ...hit, point: hit.point ?? ["x", "y", "z"].map((axis) => `gib_centre_of(&body, ${limb}).${axis}`) }) : "NULL");
const SETTINGS = { gravity: "gravity", maxPieces: "max_pieces", useEuler: "use_euler" };
const KINDS = { gib: "GIB_FLESH", brass: "GIB_BRASS", shell: "GIB_SHELL" };

/** The statements for each step. They print one line. */
const OPS = {
  set({ planes, ...settings }) {
    const level = planes ? `plane_count = 0; ${planes.map((normal) => `planes[plane_count++] = gib_with_length(gib_v(${normal}), 1);`).join(" ")}` : "";
    return `${level} ${Object.entries(settings).map(([name, value]) => `pool.world.${SETTINGS[name]} = ${value};`).join(" ")} puts("null");`;
  },
  prepare: () => 'puts("null");',
  restore: () => 'gib_restore(&body); puts("null");',
  limbAt: ({ point }) => `print_name(gib_limb_at(&pool.world, &body, gib_v(${point})));`,
  sever(hit) {
    const limb = `gib_limb_named(&body, ${JSON.stringify(hit.limb)})`;
    return `print_pieces(&pool, ${hit.limb ? `gib_sever_limb(&pool, &body, ${limb}, ${hitAt(hit, limb)})` : `gib_sever(&pool, &body, ${hitOf(hit)})`});`;
  },
  burst: (hit) => `print_pieces(&pool, gib_burst_body(&pool, &body, ${hitAt(hit, "gib_root(&body, 0)")}));`,
  scatter: (hit) => `print_pieces(&pool, gib_scatter(&pool, GIB_GENERICS, GIB_GENERIC_COUNT, ${hitOf(hit)}, 1));`,
  eject: () => "gib_pool_add(&pool, gib_eject(&GIB_CASINGS[0].model, &GIB_BRASS, GIB_UP, (gib_quat){ 0, 0, 0, 1 })); print_pieces(&pool, 1);",
  launch: ({ kind, radius, position, rotation, velocity, spin }) => `{
    gib *p = gib_pool_add(&pool, gib_eject(&GIB_CASINGS[0].model, &${KINDS[kind]}, gib_v(${position}), (gib_quat){ ${rotation} }));
    p->radius = ${radius}, p->velocity = gib_v(${velocity}), p->spin = gib_v(${spin}), puts("null"); }`,
  blast: (hit) => `printf("%d\\n", gib_blast(&pool, ${hitOf(hit)}, ${hit.radius}));`,
  fly: ({ frames, seconds, every = 1 }) => `fly(&pool, ${frames}, ${seconds}, ${every});`,
  drawn: () => "print_drawn(&pool, &body);",
};

/** Skins the parts of gibs.glb as GIBS.md says to. Each row is a part's number, and a matrix for each of its joints. */
function skinned(file, rows) {
  const corners = { live: [], caps: [] };
  for (const [part, ...matrices] of rows) {
    const mesh = file.scene.getObjectByName(`gib_part_${part}`);
    mesh.skeleton.bones.forEach((bone, joint) => bone.matrixWorld.fromArray(matrices[joint]));
    // Triangles are turned over in a mirrored frame.
    mesh.matrixWorld.fromArray(matrices[0]).multiply(mesh.skeleton.boneInverses[0]);
    mesh.bindMatrixInverse.copy(mesh.matrixWorld).invert();
    mesh.morphTargetInfluences?.fill(MORPHED);
    for (const { a, b, c } of trianglesOf([mesh])) corners[mesh.material.name === "cap" ? "caps" : "live"].push(...a, ...b, ...c);
  }
  return corners;
}

const cases = [...CASES, ...(await Promise.all(["builtin", ...FIGURES].map((figure) => surfaceCase(figure))))];
for (const figure of new Set(cases.map((one) => one.figure))) {
  const folder = exportedOnce("c", figure);
  const own = cases.filter((one) => one.figure === figure);
  const functions = own.map(({ truth, steps }, nth) => `static void case_${nth}(void) {
    static const float nodes[][16] = { ${truth.nodes.map(({ matrixWorld }) => `{ ${matrixWorld.elements} }`)} };
    gib_body body = gib_body_of(GIB_PIECES, GIB_PIECE_COUNT, nodes);
    gib_pool pool = { GIB_WORLD(trace_planes, NULL), pieces, CAPACITY, 0, NULL };
    (void)body, plane_count = 0, srand(1);
    ${steps.map(({ op, ...given }) => OPS[op](given)).join("\n")}
  }`);
  const driver = readFileSync(new URL("driver.h", import.meta.url), "utf8");
  const lines = printed(folder, `${driver}\n${functions.join("\n")}\nint main(void) { ${own.map((_, nth) => `case_${nth}();`).join(" ")} return 0; }\n`);
  for (const { name, truth, steps, check } of own) {
    const results = lines.splice(0, steps.length);
    test(name, async (context) => {
      const file = await load(join(folder, "gibs.glb"));
      const named = (piece) => (piece?.stump ? { ...piece, stump: { ...piece.stump, bone: truth.nodes[piece.stump.bone].userData.name } } : piece);
      const converted = (result, nth) => (steps[nth].op === "drawn" ? { body: skinned(file, result.body), limbs: skinned(file, result.limbs) } : steps[nth].op === "sever" ? result.map(named) : result);
      check(results.map(converted), context);
    });
  }
}

const soldier = exportedOnce("c");
test("the code in GIBS.md runs", () => assert.deepEqual(printed(soldier, snippetOf(soldier)), []));

test("a pool with no capacity throws nothing, and a full one drops its oldest", () => {
  const program = (capacity) => `#include <stdio.h>\n${snippetOf(soldier).replace("pieces, 300", `pieces, ${capacity}`).replace("while (", 'printf("[%d,%d]\\n", pool.count, pieces[0].node);\nwhile (').replace("bounces == 0", "0")}`;
  assert.deepEqual([0, 3].flatMap((capacity) => printed(soldier, program(capacity))), [[0, 0], [3, 7]]);
});

test("a pieces.h of another version is an error that says to export again", () => {
  const folder = exported("c", "builtin", "--seed", "2");
  writeFileSync(join(folder, "pieces.h"), readFileSync(join(folder, "pieces.h"), "utf8").replace(/#define GIB_PIECES_VERSION.*/, ""));
  assert.throws(() => printed(folder, snippetOf(folder)), /export again/);
});
