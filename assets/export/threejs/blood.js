// Stains where pieces land, and a spurt from each stump. It is optional: gibs.js does not need it.
import { CircleGeometry, IcosahedronGeometry, InstancedMesh, MathUtils, MeshStandardMaterial, Object3D, Vector3 } from "three";

const MAX_STAINS = 150;
const MAX_DROPS = 400;
const DROP_SECONDS = 0.55;
const DROPS_PER_SECOND = 110;

const placed = new Object3D();

export class Blood {
  gravity = 9.8;
  spurtSeconds = 2;
  spurtSpeed = 2.5;
  _spurts = [];
  _drops = [];
  _stainsMade = 0;

  constructor(scene) {
    const blot = new CircleGeometry(1, 18);
    const { position } = blot.attributes;
    for (let corner = 2; corner <= 18; corner++) {
      const reach = MathUtils.randFloat(0.6, 1.15);
      position.setXY(corner, position.getX(corner) * reach, position.getY(corner) * reach);
    }
    this.stains = new InstancedMesh(blot, new MeshStandardMaterial({ color: 0x5c0a10, polygonOffset: true, polygonOffsetFactor: -2 }), MAX_STAINS);
    this.drops = new InstancedMesh(new IcosahedronGeometry(0.018), new MeshStandardMaterial({ color: 0x9c0f18, roughness: 0.3 }), MAX_DROPS);
    for (const mesh of [this.stains, this.drops]) scene.add(Object.assign(mesh, { count: 0, receiveShadow: true, frustumCulled: false }));
  }

  // Leaves a stain where a piece hit hard. Call it from onBounce. A piece that does not bleed, such as a helmet, leaves none.
  stain(piece, point, normal, speed) {
    if (!piece.bleeds || speed < 2.5) return;
    placed.position.set(0, 0, 0);
    placed.lookAt(normal);
    placed.rotateZ(Math.random() * 2 * Math.PI).position.copy(point);
    placed.scale.setScalar(Math.min(0.025 * speed, 0.2));
    placed.updateMatrix();
    this.stains.setMatrixAt(this._stainsMade++ % MAX_STAINS, placed.matrix);
    this.stains.count = Math.min(this._stainsMade, MAX_STAINS);
    this.stains.instanceMatrix.needsUpdate = true;
  }

  // Starts a spurt from the stump of a piece that sever returned. The spurt follows the stump's bone, and stops when the character is hidden.
  spurt({ bleeds, stump }) {
    if (!bleeds || !stump) return;
    const toBone = stump.bone.matrixWorld.clone().invert();
    this._spurts.push({ bone: stump.bone, position: stump.position.clone().applyMatrix4(toBone), normal: stump.normal.clone().transformDirection(toBone), age: 0, owed: 0 });
  }

  // Call this once a frame.
  update(seconds) {
    const isShown = (node) => node.isScene || (node.visible && node.parent && isShown(node.parent));
    this._spurts = this._spurts.filter((spurt) => (spurt.age += seconds) < this.spurtSeconds && isShown(spurt.bone));
    for (const spurt of this._spurts) {
      const pressure = (1 - spurt.age / this.spurtSeconds) * (0.7 + 0.3 * Math.cos(14 * spurt.age));
      for (spurt.owed += DROPS_PER_SECOND * seconds; spurt.owed >= 1; spurt.owed--) {
        const velocity = spurt.normal.clone().transformDirection(spurt.bone.matrixWorld).addScaledVector(new Vector3().randomDirection(), 0.25);
        velocity.multiplyScalar(this.spurtSpeed * pressure);
        // Each drop starts at a random moment of the frame, so that a slow frame still makes a stream.
        this._drops.push({ position: spurt.bone.localToWorld(spurt.position.clone()), velocity, age: -seconds * Math.random() });
      }
    }
    this._drops = this._drops.filter((drop) => (drop.age += seconds) < DROP_SECONDS).slice(-MAX_DROPS);
    this._drops.forEach(({ position, velocity, age }, nth) => {
      placed.position.copy(position).addScaledVector(velocity, age).y -= 0.5 * this.gravity * age * age;
      placed.scale.setScalar(1 - (age / DROP_SECONDS) ** 2);
      placed.updateMatrix();
      this.drops.setMatrixAt(nth, placed.matrix);
    });
    this.drops.count = this._drops.length;
    this.drops.instanceMatrix.needsUpdate = true;
  }
}
