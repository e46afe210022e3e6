// Gibs and shell casings that spin by quaternions, for three.js r155 or later. Lengths are in metres, and Y is up.
// This file throws the pieces and simulates their flight, bounces and rest. wounds.js takes them off the character.
import { BackSide, Box3, DoubleSide, Group, MathUtils, Matrix3, Matrix4, Plane, Quaternion, Ray, Raycaster, Triangle, Vector3 } from "three";
import { bodyOf, copyOf, meshesUnder, restore } from "./wounds.js";

const HOP_SECONDS = {{hop_seconds}}; // A piece slides down a steep face in hops of this many seconds.
const WEDGE_SECONDS = {{wedge_seconds}}; // A slow piece that touches two steep faces within this time is wedged between them.
const LOOK_AHEAD = {{look_ahead}}, SHORT_LOOK = {{short_look}}; // The seconds of flight that one pair of ray casts covers: usually, and near an edge.
const TOUCH_REACH = {{touch_reach}}, SAME_NORMAL = {{same_normal}}; // A ray of this many radii confirms a contact, if the two normals have at least this dot product.
const LONGEST_FRAME = {{longest_frame}}; // The most seconds that pieces fly in one frame. They still age by the whole frame.
const EASE_RATE = {{ease_rate}}, EASE_SECONDS = {{ease_seconds}}; // How fast a stopped piece is eased onto its side, per second, and for how long.
const FIRST_TILT = {{first_tilt}}, LAST_TILT = {{last_tilt}}, TILT_DECAY = {{tilt_decay}}; // The steps of the search for a piece's lowest resting pose, in radians.
const AIM_WEIGHT = {{aim_weight}}, SCATTER = {{scatter}}; // The weights of a hit's direction and of randomness in a throw. The direction away from the hit weighs 1.
const BLAST_LIFT = {{blast_lift}}, SECOND_LIFE = {{second_life}}; // A blast pushes from this far below its point, and the pieces that it throws live at least this many seconds more.

const UP = new Vector3(0, 1, 0);
// Scratch values, so that a frame makes no new objects.
const [way, end, normal, scratch] = Array.from({ length: 4 }, () => new Vector3());
const turn = new Quaternion();

class Piece {
  velocity = new Vector3(); spin = new Vector3(); // Spin is the angular velocity in world space, in rad/s.
  name; node; kind; meshes; stump; position; corners; sides; bodyCentre; radius = NaN; outerRadius = NaN; life = NaN; farthest = 0;
  isVital = false; bleeds = false; isResting = false;
  rest = { position: new Vector3(), quaternion: new Quaternion(), seconds: 0 }; // The pose that a stopped piece is eased into, and the seconds of easing so far.
  clearFor = 0; // The seconds that the piece can fly before its next contact or ray cast.
  willTouch = false; isNearEdge = false; // Whether the piece meets the plane `touch` when `clearFor` runs out, and whether that face may end first.
  hasAngles = false; // Whether `node.rotation` is up to date, which it is only while `useEuler` is on.
  touch = new Plane();
  floor = new Plane(UP.clone(), Infinity); // The last floor and the last steep face that the piece's rays hit. The piece is drawn clear of both planes.
  wall = new Plane(UP.clone(), Infinity);
  expected = { position: new Vector3(NaN), velocity: new Vector3() }; // The position and velocity after the last step, to detect changes that the game makes.
  ground = UP.clone(); // The normal of the last upward-facing surface that the piece bounced on.
  steep = new Vector3(); sinceSteep = Infinity; // The normal of the last steep face that the piece touched, and the seconds since.
  bounce = { point: new Vector3(), normal: new Vector3(), speed: 0 }; // The piece's hardest bounce in this frame.

  // `corners` and the normals in `sides` are in the node's frame. The piece collides as a sphere of `radius` at `position`.
  constructor({ name, meshes, centre, corners, sides, radius, isVital = false, bleeds = false }, kind) {
    Object.assign(this, { name, kind, sides, radius, isVital, bleeds, meshes, corners: new Float64Array(corners.flatMap(({ x, y, z }) => [x, y, z])), position: centre.clone(), life: MathUtils.randFloat(...kind.life) });
    this.outerRadius = corners.reduce((most, corner) => Math.max(most, corner.length()), TOUCH_REACH * radius);
    this.node = Object.assign(new Group(), { name });
    this.node.quaternion._onChange(() => {}); // Otherwise three.js would compute Euler angles at every change of the quaternion.
    this.node.position.copy(centre);
    for (const mesh of meshes) this.node.add(mesh), mesh.matrix.setPosition(scratch.setFromMatrixPosition(mesh.matrix).sub(centre));
  }

  // How far the piece's corners reach along a direction in the node's frame. Sets `farthest` to the farthest corner's offset in `corners`.
  reach({ x, y, z }) {
    let most = -Infinity;
    for (let at = 0, corners = this.corners; at < corners.length; at += 3) {
      const along = corners[at] * x + corners[at + 1] * y + corners[at + 2] * z;
      if (along > most) (most = along), (this.farthest = at);
    }
    return most;
  }
}

export class Gibs {
  gravity = {{gravity}};
  restSpeed = {{rest_speed}}; // A piece comes to rest if it bounces off the ground more slowly than this.
  flatEnough = {{flat_enough}}; // The least normal.y of ground that a piece can rest on.
  slidingFriction = {{sliding_friction}}; // The friction coefficient on ground that is too steep to rest on.
  sinkSpeed = {{sink_speed}}; // How fast a resting piece sinks into the ground during its last second.
  hitSpeed = {{hit_speed}}; // The speed of a hit that gives no speed of its own.
  maxSpin = {{max_spin}}; // The most spin that a hit gives, in rad/s. A small piece that is grazed would otherwise be a blur.
  reach = {{reach}}; // How near a point must be to hit a body, as a share of the model's size.
  chipReach = {{chip_reach}}; // How near a point must be to break a shard off a prop, as a share of the model's size.
  blastRadius = {{blast_radius}}; // The radius of a blast that gives no radius of its own.
  // How each kind of piece is thrown. Its launch velocity is random between low and high, in the thrower's axes. Spin is in rad/s, and life in seconds.
  kinds = {
    gib: { bounce: {{gib.bounce}}, rollingRadius: {{gib.rolling_radius}}, low: [{{gib.low}}], high: [{{gib.high}}], spin: {{gib.spin}}, life: [{{gib.life}}] },
    brass: { bounce: {{brass.bounce}}, rollingRadius: {{brass.rolling_radius}}, low: [{{brass.low}}], high: [{{brass.high}}], spin: {{brass.spin}}, life: [{{brass.life}}] },
    shell: { bounce: {{shell.bounce}}, rollingRadius: {{shell.rolling_radius}}, low: [{{shell.low}}], high: [{{shell.high}}], spin: {{shell.spin}}, life: [{{shell.life}}] },
  };
  useEuler = {{is_euler}}; // Spins pieces by Euler angles instead of quaternions, to show how wrong that looks.
  timeScale = 1;
  maxPieces = 0; // The most pieces at one time. The oldest are removed to make room. At 0 there is no limit.
  onBounce = undefined; // (piece, point, normal, speed) => {}. The two vectors are reused, so copy them to keep them.
  pieces = [];
  _level = new Level();

  // Pieces are added to `scene`, and bounce off `solids`. That is an array of meshes or groups, or a function
  // (from, to, normal) that returns the fraction of the segment before the first hit, or 1 for no hit, and sets `normal` on a hit.
  constructor(scene, solids) {
    Object.assign(this, { scene, solids });
  }

  // Binds the pieces to a character ahead of time, to avoid a hitch at its first wound.
  prepare = (character, gibs) => void bodyOf(character, gibs);

  // The name of the piece at a point, or undefined if that is off the body.
  limbAt(character, gibs, point) {
    const body = bodyOf(character, gibs);
    return body.pieces[body.near(body.shown(), point, this.reach)[0]]?.name;
  }

  // Throws the pieces of gibs.glb that `character` still has, each from where it is now, and returns them.
  // `hit` may have a `point`, a `direction`, a `speed`, and the character's own `velocity`, which is added to each piece's.
  burst(character, gibs, hit = {}) {
    const body = bodyOf(character, gibs);
    return this._throwApart(body, body.shown(), hit);
  }

  // Takes off the limb at `hit.point`, or the one that `hit.limb` names, with all that hangs from it. `hit` may also be
  // just the limb's name. Returns an array with the thrown limb, or empty if nothing came off. A prop throws the shards near the point.
  sever(character, gibs, hit) {
    if (typeof hit === "string") hit = { limb: hit };
    if (!hit?.point && !hit?.limb) throw new Error("sever needs a limb's name, or a hit with a point.");
    const body = bodyOf(character, gibs);
    const [rows, shown, { isProp }] = [body.pieces, body.shown(), body.cut.table];
    const struck = hit.limb ? rows.findIndex((row) => row.name === hit.limb) : body.near(shown, hit.point, this.reach)[0];
    if (struck < 0) throw new Error(`There is no limb ${hit.limb}. There are ${rows.map((row) => row.name).join(", ")}.`);
    if (!shown.includes(struck) || (rows[struck].isTrunk && !hit.limb)) return [];
    if (isProp) {
      const chips = new Set([struck, ...(hit.limb ? [] : body.near(shown, hit.point, this.chipReach))]);
      // Shards that are no longer joined to the prop's base come off too, or they would hang in the air.
      const held = new Set(shown.filter((piece) => rows[piece].isGrounded && !chips.has(piece)));
      for (const piece of held) for (const other of rows[piece].neighbours) if (shown.includes(other) && !chips.has(other)) held.add(other);
      const taken = shown.filter((piece) => !held.has(piece));
      const thrown = this._throwApart(body, taken, hit);
      body.lose(taken);
      return thrown;
    }
    const [limb] = body.limbs([rows[struck].limb.filter((piece) => shown.includes(piece))]);
    const piece = Object.assign(this._throw(limb, this.kinds.gib, body.centre()), { stump: body.stump(struck) });
    piece.velocity.copy(hit.direction ?? piece.stump?.normal ?? UP).setLength(hit.speed ?? this.hitSpeed);
    if (hit.point) this._spinFrom(piece, limb, hit.point);
    if (hit.velocity) piece.velocity.add(hit.velocity);
    body.lose(rows[struck].limb);
    return [piece];
  }

  // Gives a character back every limb that `sever` took, and frees the geometry of its wounds.
  restore = restore;

  // Throws each child of `generic` from `hit.point`, and returns the pieces. At a `size` of 1, the gibs of generic.glb suit a person.
  scatter(generic, hit, size = 1) {
    if (!hit?.point) throw new Error("scatter needs a hit with a point.");
    if (generic.children.length < 3) throw new Error("scatter needs a node for each of three gibs or more. Give gltfpack -kn, or gltf-transform --join false.");
    return generic.children.map((model) => {
      const piece = this._throwCopy(model, this.kinds.gib, hit.point, size);
      piece.node.quaternion.random();
      piece.bleeds = {{has_blood}};
      if (hit.direction || hit.speed !== undefined) this._aim(piece, hit, new Vector3().randomDirection().add(hit.point));
      if (hit.velocity) piece.velocity.add(hit.velocity);
      return piece;
    });
  }

  // Throws a copy of any mesh or group from a gun's `port`, at the scale that it has. Returns the piece.
  eject(casing, port, kind = casing?.name === "shell" ? this.kinds.shell : this.kinds.brass) {
    const piece = this._throwCopy(casing, kind, port.getWorldPosition(new Vector3()), 1);
    piece.velocity.applyQuaternion(piece.node.quaternion.copy(port.getWorldQuaternion(turn)));
    return piece;
  }

  // Throws the loose pieces within `radius` of `point` again, unless the level shelters them, and returns them.
  blast({ point, radius = this.blastRadius, speed = this.hitSpeed, direction }) {
    this._level.hasMoved = true;
    const above = new Vector3().copy(point).addScaledVector(UP, BLAST_LIFT);
    const isHit = ({ position }) => position.distanceTo(point) < radius && (this._trace(point, position) >= 1 || this._trace(above, position) >= 1);
    return this.pieces.filter(isHit).map((piece) => {
      const push = new Vector3().subVectors(piece.position, point).addScaledVector(UP, BLAST_LIFT).normalize();
      if (direction) push.addScaledVector(scratch.copy(direction).normalize(), AIM_WEIGHT);
      if (piece.isResting) piece.velocity.set(0, 0, 0);
      piece.velocity.add(push.setLength(speed * (1 - piece.position.distanceTo(point) / radius)));
      piece.spin.crossVectors(UP, push).divideScalar(piece.kind.rollingRadius).clampLength(0, this.maxSpin);
      return Object.assign(piece, { isResting: false, hasAngles: false, clearFor: 0, life: Math.max(piece.life, SECOND_LIFE) });
    });
  }

  // Call this once a frame, with the real seconds since the last frame.
  update(seconds) {
    const time = seconds * this.timeScale;
    if (!(time > 0)) return;
    const flight = Math.min(seconds, LONGEST_FRAME) * this.timeScale;
    const { pieces } = this, bounced = [];
    const tooMany = this.maxPieces > 0 ? pieces.length - this.maxPieces : 0;
    let kept = 0;
    this._level.hasMoved = true;
    for (let nth = 0; nth < pieces.length; nth++) {
      const piece = pieces[nth];
      piece.life -= time;
      piece.bounce.speed = 0;
      if (piece.life <= 0 || nth < tooMany) putAway(piece);
      else if ((pieces[kept++] = piece).isResting) this._settle(piece, flight);
      else this._step(piece, flight);
      if (piece.bounce.speed > 0) bounced.push(piece);
    }
    pieces.length = kept;
    // Bounces are reported after the loop, so that a handler can safely throw more pieces.
    for (const piece of bounced) this.onBounce?.(piece, piece.bounce.point, piece.bounce.normal, piece.bounce.speed);
  }

  // Advances a flying piece by the seconds in `left`. Flight is a parabola, so the piece jumps from event to event: a contact, or the end of its ray casts.
  _step(piece, left) {
    const { node, position, velocity, spin, expected } = piece;
    if (!node.position.equals(expected.position)) this._place(piece);
    if (!velocity.equals(expected.velocity)) piece.clearFor = 0;
    if (this.useEuler && !piece.hasAngles) node.rotation.setFromQuaternion(node.quaternion, "YXZ");
    piece.hasAngles = this.useEuler;
    // The number of events is limited, because in a tight corner contacts could follow each other without end.
    for (let events = 6 + (2 * left) / SHORT_LOOK; events > 0 && left > 0 && !piece.isResting; events--) {
      if (piece.clearFor <= 0) this._lookAhead(piece, piece.isNearEdge ? SHORT_LOOK : LOOK_AHEAD);
      const time = Math.min(left, piece.clearFor);
      position.addScaledVector(velocity, time).y -= 0.5 * this.gravity * time * time;
      velocity.y -= this.gravity * time;
      // Each Euler angle turns the axes of the angles inside it, so the true spin axis wanders.
      if (this.useEuler) node.rotation.set(node.rotation.x + spin.x * time, node.rotation.y + spin.y * time, node.rotation.z + spin.z * time, "YXZ");
      // Quaternion spin: a small rotation about a fixed axis, multiplied on the left because the axis is in world space.
      else node.quaternion.copy(turn.setFromAxisAngle(scratch.copy(spin).normalize(), spin.length() * time).multiply(node.quaternion).normalize());
      left -= time;
      piece.clearFor -= time;
      piece.sinceSteep += time;
      if (piece.clearFor > 0) break;
      piece.isNearEdge = piece.willTouch && !piece.isNearEdge && !this._isTouching(piece);
      if (piece.willTouch && !piece.isNearEdge) this._bounce(piece);
    }
    expected.velocity.copy(velocity);
    draw(piece);
  }

  // Moves a piece's collision sphere to its node. An arm can reach into a wall, so a new piece is pulled back to the body's side of the wall.
  _place(piece) {
    const { position, bodyCentre, radius } = piece;
    position.copy(piece.node.position);
    const free = bodyCentre && !bodyCentre.equals(position) ? this._trace(bodyCentre, position) : 1;
    if (free < 1) position.lerp(bodyCentre, 1 - Math.max(free - radius / position.distanceTo(bodyCentre), 0));
    piece.bodyCentre = undefined;
    piece.floor.constant = piece.wall.constant = Infinity;
    this._foresee(piece, end.copy(position).addScaledVector(UP, -piece.outerRadius));
    piece.clearFor = 0;
  }

  // Finds the first contact of the piece's collision sphere within `span` seconds, by two rays. One ray follows the chord of the
  // flight arc. The other ends lower, to find ground that is met at a shallow angle or that a corner of the piece could reach.
  _lookAhead(piece, span) {
    const { position, velocity, radius } = piece;
    // The span ends at the top of the arc, because a chord across the top would pass under a ceiling that the arc meets.
    if (this.gravity > 0 && velocity.y > this.gravity * SHORT_LOOK) span = Math.min(span, velocity.y / this.gravity);
    way.copy(velocity).multiplyScalar(span).y -= 0.5 * this.gravity * span * span;
    piece.clearFor = span;
    piece.willTouch = false;
    const stretch = 1 + (2 * radius) / Math.max(way.length(), 1e-9);
    const seen = span * stretch * this._foresee(piece, end.copy(position).addScaledVector(way, stretch));
    this._foresee(piece, end.copy(position).add(way).addScaledVector(piece.ground, -piece.outerRadius));
    // Nothing is known beyond the point where the chord's ray was blocked, so the piece must cast again by the time it gets there.
    if (piece.clearFor <= seen || span <= SHORT_LOOK) return;
    if (seen < SHORT_LOOK) return this._lookAhead(piece, SHORT_LOOK);
    piece.clearFor = seen;
    piece.willTouch = false;
  }

  // Casts a ray from the piece, and records when its sphere would touch the plane of the face hit. Returns the fraction of the ray that is clear.
  _foresee(piece, to) {
    const { position, velocity, floor, wall } = piece;
    const free = this._trace(position, to);
    // If a ray crosses a remembered plane and hits nothing, the piece has passed the edge of that face.
    if (free >= 1 && floor.distanceToPoint(to) < 0) floor.constant = Infinity;
    if (free >= 1 && wall.distanceToPoint(to) < 0) wall.constant = Infinity;
    if (free >= 1) return 1;
    const face = (normal.y >= this.flatEnough ? floor : wall).setFromNormalAndCoplanarPoint(normal, scratch.lerpVectors(position, to, free));
    // The time of contact solves gap + speed·t − ½·pull·t² = 0, with each term measured along the normal.
    const gap = Math.max(face.distanceToPoint(position) - piece.radius, 0);
    const speed = velocity.dot(normal), pull = this.gravity * normal.y, root = Math.sqrt(speed * speed + 2 * pull * gap);
    const time = speed < 0 ? (2 * gap) / (root - speed) : (speed + root) / pull;
    if ((speed < 0 || pull > 0) && time < piece.clearFor) {
      piece.clearFor = time;
      piece.willTouch = true;
      piece.touch.copy(face);
    }
    return free;
  }

  // A short ray confirms the predicted contact: the piece may have passed the face's edge, or the face may have moved.
  _isTouching({ position, touch, radius }) {
    return this._trace(position, end.copy(position).addScaledVector(touch.normal, -TOUCH_REACH * radius)) < 1 && normal.dot(touch.normal) > SAME_NORMAL;
  }

  _bounce(piece) {
    const { position, kind, velocity, bounce, touch } = piece;
    const { normal } = touch;
    const arriving = Math.max(-velocity.dot(normal), 0);
    if (arriving > bounce.speed) touch.projectPoint(position, bounce.point), bounce.normal.copy(normal), (bounce.speed = arriving);
    // The piece leaves with the spin of a ball that rolled along the surface.
    piece.spin.crossVectors(normal, velocity).divideScalar(kind.rollingRadius);
    if (normal.y > 0.01) piece.ground.copy(normal);
    if (normal.y > 0.001 && normal.y < this.flatEnough && arriving * kind.bounce < this.restSpeed) {
      // On a steep slope, ever smaller bounces would stop the piece halfway down. It slides in hops instead, and loses only what friction takes.
      const leaving = Math.max(arriving * kind.bounce, (this.gravity * normal.y * HOP_SECONDS) / 2);
      velocity.projectOnPlane(normal).setLength(Math.max(velocity.length() - this.slidingFriction * (arriving + leaving), 0)).addScaledVector(normal, leaving);
    } else velocity.addScaledVector(normal, 2 * arriving).multiplyScalar(kind.bounce);
    if (normal.y >= this.flatEnough) return Math.abs(velocity.y) < this.restSpeed && lieDown(piece, normal, touch.distanceToPoint(position));
    // Two steep faces that meet in a V hold a slow piece as ground would.
    const between = piece.steep.add(normal).normalize();
    if (piece.sinceSteep < WEDGE_SECONDS && between.y >= this.flatEnough && velocity.length() < this.restSpeed) lieDown(piece, between, piece.radius);
    piece.steep.copy(normal);
    piece.sinceSteep = 0;
  }

  _settle(piece, time) {
    const { node, position, rest } = piece;
    if (rest.seconds < EASE_SECONDS) {
      const share = 1 - Math.exp(-EASE_RATE * time);
      rest.seconds += time;
      position.lerp(rest.position, share);
      node.quaternion.copy(turn.copy(node.quaternion).slerp(rest.quaternion, share));
      draw(piece);
    } else if (piece.life < 1) piece.expected.position.y = node.position.y -= this.sinkSpeed * time;
  }

  // Casts a ray, and returns the fraction of the segment before the first hit, or 1 for no hit. A hit sets the shared vector `normal`.
  _trace(from, to) {
    return typeof this.solids === "function" ? (this.solids(from, to, normal) ?? 1) : this._level.trace(this.solids, from, to, normal);
  }

  // Adds a piece, with a random velocity, spin and life from the ranges of its kind.
  _throw(limb, kind, bodyCentre) {
    while (this.maxPieces > 0 && this.pieces.length >= this.maxPieces) putAway(this.pieces.shift());
    const piece = Object.assign(new Piece(limb, kind), { bodyCentre });
    piece.velocity.set(...kind.low.map((low, axis) => MathUtils.randFloat(low, kind.high[axis])));
    // The spin axis is uniform on the sphere. A random point in a cube would favour the diagonals.
    piece.spin.randomDirection().multiplyScalar(kind.spin * Math.random());
    this.scene.add(piece.node);
    this.pieces.push(piece);
    return piece;
  }

  _throwApart(body, pieces, hit) {
    const [centre, struck] = [body.centre(), hit.point && body.near(pieces, hit.point, this.reach)[0]];
    return body.limbs(pieces.map((piece) => [piece])).map((limb, nth) => {
      const piece = this._throw(limb, this.kinds.gib, centre);
      if (hit.point || hit.direction || hit.speed !== undefined) this._aim(piece, hit, hit.point ?? centre);
      if (pieces[nth] === struck) this._spinFrom(piece, limb, hit.point);
      if (hit.velocity) piece.velocity.add(hit.velocity);
      return piece;
    });
  }

  // Throws a copy of a node's meshes. Their bounding box is the piece's shape for collision and resting.
  _throwCopy(model, kind, centre, size) {
    const [box, originals] = [new Box3(), model ? meshesUnder(model) : []];
    if (originals.length === 0) throw new Error("That node has no mesh to throw. If an optimiser has joined the nodes, give gltfpack -kn, or gltf-transform --join false.");
    model.updateWorldMatrix(true, true);
    const toPiece = new Matrix4().compose(new Vector3(), model.quaternion, model.getWorldScale(new Vector3()).multiplyScalar(size)).multiply(model.matrixWorld.clone().invert());
    const meshes = originals.map(({ geometry, material, matrixWorld, castShadow, receiveShadow, renderOrder, layers }) => {
      const copy = copyOf({ castShadow, receiveShadow, renderOrder, layers }, geometry, material);
      if (!geometry.boundingBox) geometry.computeBoundingBox();
      box.union(geometry.boundingBox.clone().applyMatrix4(copy.matrix.multiplyMatrices(toPiece, matrixWorld)));
      return copy;
    });
    const shift = new Matrix4().setPosition(box.getCenter(new Vector3()).negate().add(centre));
    for (const mesh of meshes) mesh.matrix.premultiply(shift);
    const half = box.getSize(new Vector3()).multiplyScalar(0.5).clampScalar(1e-4, Infinity);
    const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((nth) => new Vector3(nth & 1 ? 1 : -1, nth & 2 ? 1 : -1, nth & 4 ? 1 : -1).multiply(half));
    const sides = [0, 1, 2, 3, 4, 5].map((nth) => new Vector3().setComponent(nth >> 1, nth & 1 ? 1 : -1));
    return this._throw({ name: model.name, meshes, centre: new Vector3().copy(centre), corners, sides, radius: Math.min(...half) }, kind);
  }

  // Replaces a piece's velocity with one that points away from the point `from`, bent towards the hit's direction and scattered at random.
  _aim({ position, velocity }, { direction, speed }, from) {
    velocity.subVectors(position, from).normalize();
    if (direction) velocity.addScaledVector(scratch.copy(direction).normalize(), AIM_WEIGHT);
    velocity.addScaledVector(scratch.randomDirection().add(UP), SCATTER).setLength((speed ?? this.hitSpeed) * MathUtils.randFloat(1 - SCATTER, 1 + SCATTER));
  }

  // An impulse at r from the centre of mass gives Δω = (r × Δv) / I, so a graze spins a piece and a square hit does not.
  _spinFrom({ spin, position, velocity, outerRadius }, limb, point) {
    spin.subVectors(point, position).clampLength(0, outerRadius).cross(velocity);
    spin.divideScalar(limb.inertiaAbout(spin.clone().normalize()) || 1).clampLength(0, this.maxSpin);
  }
}

// Puts the node at the centre of the collision sphere, and then pushes it out until the piece's corners are clear of the floor and wall planes.
function draw(piece) {
  piece.node.position.copy(piece.position);
  liftFrom(piece, piece.wall);
  liftFrom(piece, piece.floor);
  piece.expected.position.copy(piece.node.position);
}

function liftFrom(piece, face) {
  const { node } = piece;
  const height = face.distanceToPoint(node.position);
  if (height <= 0 || height >= piece.outerRadius) return;
  const down = scratch.copy(face.normal).negate().applyQuaternion(turn.copy(node.quaternion).conjugate());
  node.position.addScaledVector(face.normal, Math.max(piece.reach(down) - height, 0));
}

// Stops a piece, and chooses the pose that `_settle` eases it into: on a side that is near its centre and nearly faces the ground. `height` is its centre's above the ground.
function lieDown(piece, ground, height) {
  const { node, rest } = piece;
  const down = way.copy(ground).negate().applyQuaternion(turn.copy(node.quaternion).conjugate());
  const lowest = end.copy(down);
  let least = Infinity;
  for (const side of piece.sides) {
    const cost = piece.reach(side) * (2 - side.dot(down));
    if (cost < least) (least = cost), lowest.copy(side);
  }
  // The stored sides are from the rest pose and may not fit a bent limb, so the chosen side is tilted in ever smaller steps to find a lower pose.
  const side = normal.copy(lowest);
  least = piece.reach(side);
  for (let tilt = FIRST_TILT; tilt > LAST_TILT; tilt *= TILT_DECAY) {
    const reach = piece.reach(side.addScaledVector(scratch.fromArray(piece.corners, piece.farthest).projectOnPlane(side).normalize(), -tilt).normalize());
    if (reach < least) (least = reach), lowest.copy(side);
  }
  rest.position.copy(piece.position).addScaledVector(ground, least - height);
  rest.quaternion.setFromUnitVectors(lowest, down).premultiply(node.quaternion);
  rest.seconds = 0;
  piece.isResting = true;
}

// Removes a piece from the scene. The last piece that uses a frozen skeleton frees that skeleton's bone texture.
function putAway({ node, meshes }) {
  node.removeFromParent();
  for (const { skeleton } of meshes) if (skeleton && --skeleton.users === 0) skeleton.dispose();
}

// `Level` casts short rays against meshes. It avoids three.js's Raycaster, which tests every triangle in full and sorts all the hits.
const LARGE_MESH = 500; // A solid with more triangles than this and no BVH gets a warning.
const [raycaster, ray, reach, triangle, point] = [new Raycaster(), new Ray(), new Box3(), new Triangle(), new Vector3()];

class Level {
  hasMoved = true;
  solids = [];
  known = new WeakMap();

  trace(roots, from, to, normal) {
    if (this.hasMoved) this.solids.length = 0, roots.forEach(this.gather), (this.hasMoved = false);
    let free = 1;
    for (let nth = 0; nth < this.solids.length; nth++) {
      const solid = this.solids[nth];
      if (!solid.isPlain) free = castSlowly(solid.mesh, from, to, free, normal);
      else if (reach.makeEmpty().expandByPoint(from).expandByPoint(to).intersectsBox(solid.box)) free = cast(solid, from, to, free, normal);
    }
    if (free < 1 && normal.normalize().dot(point.subVectors(to, from)) > 0) normal.negate();
    return free;
  }

  gather = (node) => {
    node.children.forEach(this.gather);
    if (!node.isMesh || !node.layers.isEnabled(0) || !node.geometry.attributes.position) return;
    if (!this.known.has(node)) this.known.set(node, { mesh: node, matrix: new Matrix4(), inverse: new Matrix4(), normalMatrix: new Matrix3(), box: new Box3() });
    const solid = this.known.get(node), { geometry, matrixWorld } = node, { position } = geometry.attributes;
    const isReshaped = solid.position !== position || solid.version !== position.version;
    if (isReshaped) geometry.computeBoundingBox(), Object.assign(solid, { position, version: position.version, triangleBoxes: undefined });
    if (isReshaped || !solid.matrix.equals(matrixWorld)) {
      solid.inverse.copy(solid.matrix.copy(matrixWorld)).invert();
      solid.normalMatrix.getNormalMatrix(matrixWorld);
      solid.box.copy(geometry.boundingBox).applyMatrix4(matrixWorld).expandByScalar(1e-4);
    }
    solid.isPlain = !(node.isInstancedMesh || node.isSkinnedMesh || node.isBatchedMesh || node.morphTargetInfluences || Object.hasOwn(node, "raycast"));
    this.solids.push(solid);
  };
}

// Casts a ray in the mesh's own frame, through its BVH if it has a `boundsTree`. Returns the hit's fraction, or `free` if no hit is nearer.
function cast(solid, from, to, free, normal) {
  const { mesh: { geometry, material }, inverse, normalMatrix } = solid;
  const side = (material[0] ?? material).side;
  const length = point.copy(to).applyMatrix4(inverse).distanceTo(ray.origin.copy(from).applyMatrix4(inverse));
  if (!(length > 0)) return free;
  ray.direction.subVectors(point, ray.origin).divideScalar(length);
  if (geometry.boundsTree) {
    const hit = geometry.boundsTree.raycastFirst(ray, side, 0, free * length);
    if (hit) normal.copy(hit.face.normal).applyMatrix3(normalMatrix);
    return hit ? hit.distance / length : free;
  }
  const { min, max } = reach.makeEmpty().expandByPoint(ray.origin).expandByPoint(point);
  const boxes = (solid.triangleBoxes ??= boxTriangles(solid.mesh));
  for (let at = 0; at < boxes.length; at += 6) {
    if (boxes[at] > max.x || boxes[at + 3] < min.x || boxes[at + 2] > max.z || boxes[at + 5] < min.z || boxes[at + 1] > max.y || boxes[at + 4] < min.y) continue;
    const { a, b, c } = readTriangle(geometry, at / 6);
    const isHit = side === BackSide ? ray.intersectTriangle(c, b, a, true, point) : ray.intersectTriangle(a, b, c, side !== DoubleSide, point);
    if (!isHit || point.distanceTo(ray.origin) >= free * length) continue;
    free = point.distanceTo(ray.origin) / length;
    triangle.getNormal(normal).applyMatrix3(normalMatrix);
  }
  return free;
}

// The bounding box of each triangle, as six floats: the minimum and then the maximum.
function boxTriangles({ name, geometry }) {
  const { index, attributes, drawRange } = geometry;
  const count = Math.floor(Math.min((index ?? attributes.position).count - drawRange.start, drawRange.count) / 3);
  if (count > LARGE_MESH) console.warn(`Gibs: the solid "${name}" has ${count} triangles and no boundsTree, which is slow. GIBS.md says how to add one.`);
  const boxOf = ({ a, b, c }, box = new Box3().setFromPoints([a, b, c])) => [...box.min, ...box.max];
  return new Float32Array(Array.from({ length: count }, (_, nth) => boxOf(readTriangle(geometry, nth))).flat());
}

function readTriangle({ index, attributes, drawRange }, nth) {
  const first = drawRange.start + 3 * nth;
  if (!index) return triangle.setFromAttributeAndIndices(attributes.position, first, first + 1, first + 2);
  return triangle.setFromAttributeAndIndices(attributes.position, index.getX(first), index.getX(first + 1), index.getX(first + 2));
}

// Casts a ray with three.js's Raycaster, for a mesh that is instanced, batched, skinned or morphed, or has its own `raycast`.
function castSlowly(mesh, from, to, free, normal) {
  raycaster.set(from, point.subVectors(to, from).normalize());
  raycaster.far = free * from.distanceTo(to);
  const hit = raycaster.intersectObject(mesh, false).find((hit) => hit.face), matrix = new Matrix4();
  if (!hit) return free;
  if ((hit.instanceId ?? hit.batchId) !== undefined) mesh.getMatrixAt(hit.instanceId ?? hit.batchId, matrix);
  normal.copy(hit.face.normal).applyMatrix3(new Matrix3().getNormalMatrix(matrix.premultiply(mesh.matrixWorld)));
  return hit.distance / from.distanceTo(to);
}
