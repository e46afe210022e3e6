// A small shooting range to try gibs.js in.
import * as THREE from "three";
import { MeshBVH } from "three-mesh-bvh";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { mergeGeometries } from "three/addons/utils/BufferGeometryUtils.js";
import { clone } from "three/addons/utils/SkeletonUtils.js";
import { Blood } from "./blood.js";
import { Gibs } from "./gibs.js";

const WALKS = {{character.walks}};
const LAST_STEPS_SECONDS = 3; // How long an enemy goes on without its head or a leg.
const RETURN_SECONDS = 4;
const TRUNK_HEALTH = 3; // The number of shots to the trunk that burst an enemy.

// The level's boxes. Each has a size, a centre, a colour, and a roll in degrees.
const BLOCKS = [
  [[16, 1, 16], [0, -0.5, 0], 0x70747c],
  [[16, 6, 1], [0, 3, -6.5], 0x596377],
  [[1, 6, 16], [-7.5, 3, 0], 0x596377],
  [[1, 6, 16], [7.5, 3, 0], 0x596377],
  [[16, 6, 1], [0, 3, 8.5], 0x596377],
  [[4.5, 1.25, 3], [-4.75, 0.625, -4.5], 0x8a8474], // A landing, and its stairs.
  ...[1, 2, 3, 4].map((step) => [[3, 0.25 * step, 0.45], [-4, 0.125 * step, -0.975 - 0.45 * step], 0x9a927c]),
  [[5, 3, 5], [6, 0.6, -3.5], 0x6d8578, 65], // Too steep to rest on.
  [[3.4, 1, 2.4], [5, -0.1, 0.6], 0x6d8578, 15],
];
// Where each enemy stands, and the radius of the circle that it walks in.
const POSTS = [[0, 0, 1.5, 0], [-2.2, 0, 0.6, 0.9], [2, 0, -1.6, 1], [-4, 1.25, -4.2, 0], [-0.6, 0, -3.8, 1.2]];

const renderer = new THREE.WebGLRenderer({ antialias: true });
renderer.shadowMap.enabled = true;
document.body.append(renderer.domElement);
export const camera = new THREE.PerspectiveCamera(45, 1, 0.1, 100);
camera.position.set(0, 1.9, 6);
camera.lookAt(0, 1.2, 0);
const port = new THREE.Object3D(); // Where a gun's ejection port would be. Its −Z is forward.
port.position.set(0.12, -0.14, -0.6);
const ears = new THREE.AudioListener();

const sun = new THREE.DirectionalLight(0xffffff, 2);
sun.position.set(2, 10, 5);
sun.castShadow = true;
sun.shadow.mapSize.setScalar(2048);
sun.shadow.normalBias = 0.03;
Object.assign(sun.shadow.camera, { left: -9, right: 9, top: 9, bottom: -9 });

function block([size, centre, colour, roll = 0]) {
  const geometry = new THREE.BoxGeometry(...size).rotateZ(THREE.MathUtils.degToRad(roll)).translate(...centre);
  const colours = Array(geometry.attributes.position.count).fill(new THREE.Color(colour).toArray());
  return geometry.setAttribute("color", new THREE.Float32BufferAttribute(colours.flat(), 3));
}
const level = new THREE.Mesh(mergeGeometries(BLOCKS.map(block)), new THREE.MeshStandardMaterial({ vertexColors: true }));
level.geometry.boundsTree = new MeshBVH(level.geometry);
level.receiveShadow = true;
const scene = new THREE.Scene().add(camera.add(port, ears), sun, new THREE.HemisphereLight(0xffffff, 0x606060, 1.5), level);
scene.background = new THREE.Color(0x2b3648);

const load = (name) => new GLTFLoader().loadAsync(`${name}.glb`);
const files = await Promise.all(["character", "gibs", "generic", "casings"].map(load));
const [character, pieces, generic, casings] = files.map((file) => file.scene);
for (const file of files) {
  file.scene.traverse((node) => Object.assign(node, { castShadow: true, frustumCulled: false, visible: !node.userData.leftOut }));
}
const sounds = {};
for (const name of ["shot", "shotgun", "blast", "gib", "brass", "shell"]) sounds[name] = await new THREE.AudioLoader().loadAsync(`${name}.wav`);

export const gibs = new Gibs(scene, [level]);
gibs.maxPieces = 200;
const blood = new Blood(scene);
const clip = THREE.AnimationClip.findByName(files[0].animations, pieces.children[0].userData.tumble.clip);

export const enemies = POSTS.map(([x, y, z, radius], nth) => {
  // This transform makes the character about as tall as a person, with its feet on the floor, facing +Z.
  const model = clone(character);
  model.scale.setScalar({{character.scale}});
  model.position.set({{character.position}});
  model.rotation.y = {{character.yaw}};
  const body = new THREE.Group().add(model);
  scene.add(body);
  gibs.prepare(model, pieces);
  const mixer = new THREE.AnimationMixer(model);
  if (clip) mixer.clipAction(clip).play().time = 0.37 * nth;
  const post = new THREE.Vector3(x, y, z);
  return { model, body, mixer, post, radius: WALKS ? radius : 0, angle: 2 * nth, velocity: new THREE.Vector3(), health: TRUNK_HEALTH, untilBurst: Infinity, untilReturn: Infinity };
});

function updateEnemy(enemy, time) {
  const { body, radius, velocity } = enemy;
  enemy.mixer.update(time);
  body.position.copy(enemy.post);
  if (radius > 0) {
    enemy.angle += time / radius;
    body.rotation.y = enemy.angle;
    body.translateX(-radius);
    velocity.set(Math.sin(enemy.angle), 0, Math.cos(enemy.angle));
  }
  enemy.untilBurst -= time;
  enemy.untilReturn -= time;
  if (enemy.untilBurst <= 0) burst(enemy, { speed: 1.5 });
  if (enemy.untilReturn <= 0) {
    gibs.restore(enemy.model);
    enemy.health = TRUNK_HEALTH;
    enemy.untilReturn = Infinity;
    body.visible = true;
  }
}

function burst(enemy, hit) {
  gibs.burst(enemy.model, pieces, { ...hit, velocity: enemy.velocity });
  play("gib", enemy.body.position, 1);
  enemy.body.visible = false;
  enemy.untilBurst = Infinity;
  enemy.untilReturn = RETURN_SECONDS;
}

const voices = Array.from({ length: 16 }, () => new THREE.PositionalAudio(ears).setRefDistance(4));
scene.add(...voices);
function play(name, point, volume) {
  const voice = voices.shift();
  voices.push(voice);
  if (voice.isPlaying) voice.stop();
  voice.position.copy(point);
  voice.setBuffer(sounds[name]).setVolume(volume).setPlaybackRate(gibs.timeScale * THREE.MathUtils.randFloat(0.9, 1.1)).play();
}

gibs.onBounce = (piece, point, normal, speed) => {
  if (speed > 1) play(piece.kind === gibs.kinds.gib ? "gib" : piece.name, point, Math.min(speed / 8, 1));
  blood.stain(piece, point, normal, speed);
};

// `aimed` returns the hit under the mouse pointer: a `point`, the shot's `direction`, and any `enemy`.
const pointer = new THREE.Vector2();
function aimed() {
  const raycaster = new THREE.Raycaster();
  raycaster.setFromCamera(pointer, camera);
  let first = raycaster.intersectObject(level)[0] ?? { distance: Infinity, point: raycaster.ray.at(8, new THREE.Vector3()) };
  for (const enemy of enemies.filter(({ body }) => body.visible)) {
    enemy.model.traverseVisible((node) => {
      if (node.isSkinnedMesh) node.boundingSphere = null;
      const [hit] = raycaster.intersectObject(node, false);
      if (hit?.distance < first.distance) first = { ...hit, enemy };
    });
  }
  return { point: first.point, direction: raycaster.ray.direction, enemy: first.enemy };
}

function fire(sound, casing) {
  play(sound, camera.position, 0.5);
  gibs.eject(casings.getObjectByName(casing), port);
}

const actions = {
  click: () => {
    const { enemy, ...hit } = aimed();
    fire("shot", "brass");
    // A shot that hits no enemy kicks any loose pieces near where it lands.
    if (!enemy) return gibs.blast({ ...hit, point: hit.point.addScaledVector(hit.direction, -0.05), radius: 0.8 });
    const limbs = gibs.sever(enemy.model, pieces, { ...hit, speed: 5, velocity: enemy.velocity });
    if (limbs.length === 0 && --enemy.health === 0) burst(enemy, hit);
    for (const limb of limbs) {
      blood.spurt(limb);
      if (limb.isVital) enemy.untilBurst = Math.min(enemy.untilBurst, LAST_STEPS_SECONDS);
    }
  },
  " ": () => {
    const { enemy, ...hit } = aimed();
    const first = enemies.find(({ body }) => body.visible);
    fire("shotgun", "shell");
    if (enemy) burst(enemy, hit);
    else if (first) burst(first, {});
  },
  g: () => {
    const { point, direction } = aimed();
    play("blast", point, 1);
    gibs.blast({ point: point.addScaledVector(direction, -0.5), speed: 10 });
    gibs.scatter(generic, { point });
  },
  1: () => fire("shot", "brass"),
  2: () => fire("shotgun", "shell"),
  t: () => (gibs.timeScale = gibs.timeScale === 1 ? 0.2 : 1),
  e: () => (gibs.useEuler = !gibs.useEuler),
};
function act(name) {
  ears.context.resume();
  actions[name]?.();
}
const follow = (event) => pointer.set((2 * event.clientX) / innerWidth - 1, 1 - (2 * event.clientY) / innerHeight);
addEventListener("pointermove", follow);
addEventListener("pointerdown", (event) => {
  follow(event);
  act("click");
});
addEventListener("keydown", (event) => event.ctrlKey || event.metaKey || act(event.key.toLowerCase()));

function resize() {
  renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
  renderer.setSize(innerWidth, innerHeight);
  camera.aspect = innerWidth / innerHeight;
  camera.zoom = Math.min(camera.aspect, 1);
  camera.updateProjectionMatrix();
}
addEventListener("resize", resize);
resize();

let last = performance.now();
renderer.setAnimationLoop((now) => {
  const seconds = THREE.MathUtils.clamp((now - last) / 1000, 0, 0.25);
  last = now;
  for (const enemy of enemies) updateEnemy(enemy, seconds * gibs.timeScale);
  gibs.update(seconds);
  blood.update(seconds * gibs.timeScale);
  document.querySelector("p").textContent =
    `Click: shoot · Space: burst · G: grenade · 1, 2: casings · T: time ×${gibs.timeScale} · E: ${gibs.useEuler ? "Euler angles" : "quaternions"} · ${gibs.pieces.length} pieces`;
  renderer.render(scene, camera);
});
