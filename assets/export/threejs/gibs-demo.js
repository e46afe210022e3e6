// A floor, the character, and keys to try gibs.js with.
import * as THREE from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { Gibs } from "./gibs.js";

const RETURN_SECONDS = 4;

const renderer = new THREE.WebGLRenderer({ antialias: true });
renderer.shadowMap.enabled = true;
document.body.append(renderer.domElement);
const camera = new THREE.PerspectiveCamera(45, 1, 0.1, 200);
camera.position.set(3, 2.4, 5.5);
camera.lookAt(0, 1.1, 0);

const scene = new THREE.Scene();
scene.background = new THREE.Color(0x2b3648);
const sun = new THREE.DirectionalLight(0xffffff, 2);
sun.position.set(3, 8, 4);
sun.castShadow = true;
sun.shadow.mapSize.setScalar(2048);
sun.shadow.normalBias = 0.03;
Object.assign(sun.shadow.camera, { left: -10, right: 10, top: 10, bottom: -10 });
const floor = new THREE.Mesh(new THREE.BoxGeometry(200, 1, 200), new THREE.MeshStandardMaterial({ color: 0x70747c }));
floor.position.y = -0.5;
floor.receiveShadow = true;
// Where a gun's ejection port would be. Its −Z is forward, and the character faces +Z.
const port = new THREE.Object3D();
port.position.set(-0.3, 1.3, 0.4);
port.rotation.y = Math.PI;
scene.add(sun, new THREE.HemisphereLight(0xffffff, 0x606060, 1.5), floor, port);
scene.updateMatrixWorld();

const load = (name) => new GLTFLoader().loadAsync(`${name}.glb`);
const files = await Promise.all(["character", "gibs", "casings"].map(load));
const [character, pieces, casings] = files.map((file) => file.scene);
for (const model of [character, pieces, casings]) model.traverse((node) => Object.assign(node, { castShadow: true, frustumCulled: false }));
// This makes it about as tall as a person, with its feet on the floor.
character.scale.setScalar({{character.scale}});
character.position.set({{character.position}});
scene.add(character);
const mixer = new THREE.AnimationMixer(character);
mixer.clipAction(files[0].animations[0]).play();

export const gibs = new Gibs(scene, [floor]);
let untilReturn = 0;
const actions = {
  " ": () => {
    if (!character.visible) return;
    gibs.burst(character, pieces);
    untilReturn = RETURN_SECONDS;
    character.visible = false;
  },
  1: () => gibs.eject(casings.getObjectByName("brass"), port),
  2: () => gibs.eject(casings.getObjectByName("shell"), port),
  t: () => (gibs.timeScale = gibs.timeScale === 1 ? 0.2 : 1),
  e: () => (gibs.useEuler = !gibs.useEuler),
};
addEventListener("keydown", (event) => event.ctrlKey || event.metaKey || actions[event.key.toLowerCase()]?.());

function resize() {
  renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
  renderer.setSize(innerWidth, innerHeight);
  camera.aspect = innerWidth / innerHeight;
  camera.updateProjectionMatrix();
}
addEventListener("resize", resize);
resize();

let last = performance.now();
renderer.setAnimationLoop((now) => {
  const seconds = THREE.MathUtils.clamp((now - last) / 1000, 0, 0.1);
  last = now;
  mixer.update(seconds * gibs.timeScale);
  gibs.update(seconds);
  untilReturn -= seconds * gibs.timeScale;
  character.visible = untilReturn <= 0;
  document.querySelector("p").textContent =
    `Space: burst · 1, 2: casings · T: time ×${gibs.timeScale} · E: ${gibs.useEuler ? "Euler angles" : "quaternions"} · ${gibs.pieces.length} pieces`;
  renderer.render(scene, camera);
});
