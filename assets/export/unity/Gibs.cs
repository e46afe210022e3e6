// Gibs and shell casings that spin by quaternions, for Unity. Lengths are in metres. It follows Time.timeScale.
// This file throws the pieces and simulates their flight, bounces and rest. Wounds.cs takes them off the character.
// This script has NOT been run in Unity.
using System;
using System.Collections.Generic;
using System.Linq;
using UnityEngine;
using Random = UnityEngine.Random;

public class Gibs : MonoBehaviour {
    const float HopSeconds = {{hop_seconds}}; // A piece slides down a steep face in hops of this many seconds.
    const float WedgeSeconds = {{wedge_seconds}}; // A slow piece that touches two steep faces within this time is wedged between them.
    const float LookAhead = {{look_ahead}}, ShortLook = {{short_look}}; // The seconds of flight that one pair of ray casts covers: usually, and near an edge.
    const float TouchReach = {{touch_reach}}, SameNormal = {{same_normal}}; // A ray of this many radii confirms a contact, if the two normals have at least this dot product.
    const float LongestFrame = {{longest_frame}}; // The most seconds that pieces fly in one frame. They still age by the whole frame.
    const float EaseRate = {{ease_rate}}, EaseSeconds = {{ease_seconds}}; // How fast a stopped piece is eased onto its side, per second, and for how long.
    const float FirstTilt = {{first_tilt}}, LastTilt = {{last_tilt}}, TiltDecay = {{tilt_decay}}; // The steps of the search for a piece's lowest resting pose, in radians.
    const float AimWeight = {{aim_weight}}, ScatterShare = {{scatter}}; // The weights of a hit's direction and of randomness in a throw. The direction away from the hit weighs 1.
    const float BlastLift = {{blast_lift}}, SecondLife = {{second_life}}; // A blast pushes from this far below its point, and the pieces that it throws live at least this many seconds more.
    static readonly Plane Nowhere = new Plane(Vector3.up, float.PositiveInfinity);

    // How each kind of piece is thrown. Its launch velocity is random between low and high, in the thrower's axes. Spin is in rad/s, and life in seconds.
    [Serializable] public class Kind { public float bounce, rollingRadius, spin; public Vector3 low, high; public Vector2 life; }
    // A set of pieces: the prefab of gibs.glb with gibs.json as its table, or the prefab of generic.glb with no table.
    [Serializable] public class Cut { public GameObject prefab; public TextAsset table; }
    // A shot or a blast. Every field is optional. The velocity is the character's own, limb names the limb for Sever, and radius is for Blast.
    public struct Hit { public Vector3? point, direction; public float? speed, radius; public Vector3 velocity; public string limb; }
    // A wound, in the world, and the bone for an emitter to follow.
    public class Stump { public Transform bone; public Vector3 position, normal; }
    // A ray cast. It returns the fraction of the segment before the first hit, or 1 for no hit, and on a hit gives the surface's normal.
    public delegate float Trace(Vector3 from, Vector3 to, out Vector3 normal);

    public float gravity = {{gravity}};
    public float restSpeed = {{rest_speed}}; // A piece comes to rest if it bounces off the ground more slowly than this.
    public float flatEnough = {{flat_enough}}, slidingFriction = {{sliding_friction}}; // The least normal.y of ground that a piece can rest on, and the friction coefficient on steeper ground.
    public float sinkSpeed = {{sink_speed}}; // How fast a resting piece sinks into the ground during its last second.
    public float hitSpeed = {{hit_speed}}, blastRadius = {{blast_radius}}; // The speed and the radius of a hit or a blast that leaves them out.
    public float maxSpin = {{max_spin}}; // The most spin that a hit gives, in rad/s. A small piece that is grazed would otherwise be a blur.
    public float reach = {{reach}}, chipReach = {{chip_reach}}; // How near a point must be to hit a body, and to break a shard off a prop. Both are shares of the model's size.
    public Kind gib = new Kind { bounce = {{gib.bounce}}, rollingRadius = {{gib.rolling_radius}}, spin = {{gib.spin}}, low = new Vector3({{gib.low}}), high = new Vector3({{gib.high}}), life = new Vector2({{gib.life}}) };
    public Kind brass = new Kind { bounce = {{brass.bounce}}, rollingRadius = {{brass.rolling_radius}}, spin = {{brass.spin}}, low = new Vector3({{brass.low}}), high = new Vector3({{brass.high}}), life = new Vector2({{brass.life}}) };
    public Kind shell = new Kind { bounce = {{shell.bounce}}, rollingRadius = {{shell.rolling_radius}}, spin = {{shell.spin}}, low = new Vector3({{shell.low}}), high = new Vector3({{shell.high}}), life = new Vector2({{shell.life}}) };
    public bool useEuler = {{is_euler}}; // Spins pieces by Euler angles instead of quaternions, to show how wrong that looks.
    public LayerMask solids = Physics.DefaultRaycastLayers;
    public Trace trace; // An optional ray cast to use instead of Unity's colliders.
    public int maxPieces; // The most pieces at one time. The oldest are removed to make room. At 0 there is no limit.
    // Raised for each piece's hardest bounce in a frame, with the point, the normal, and the impact speed along the normal.
    public event Action<Piece, Vector3, Vector3, float> Bounced;
    public readonly List<Piece> pieces = new List<Piece>();
    readonly List<Piece> haveBounced = new List<Piece>();

    public class Piece {
        public Transform node; public string name; public Kind kind; public Stump stump;
        public Vector3 position, velocity, spin; public float radius, life; // Position and radius give the collision sphere. Spin is the angular velocity in world space, in rad/s.
        public bool isResting, isVital, bleeds;
        internal List<int> members; internal List<Mesh> owned = new List<Mesh>(); // The table rows that this piece is made of, and the meshes to destroy with it.
        internal Vector3[] corners, sides; internal float outerRadius; // The hull's corners, the outward normals of the sides that it can lie on, and its bounding radius, in the node's frame.
        internal Vector3 angles; internal bool hasAngles;
        internal Vector3 restPosition; internal Quaternion restRotation; internal float restSeconds; // The pose that a stopped piece is eased into, and the seconds of easing so far.
        internal float clearFor; internal bool willTouch, isNearEdge; internal Plane touch; // The seconds until the next contact or ray cast, whether a contact is due then, whether its face may end first, and its plane.
        internal Plane floor = Nowhere, wall = Nowhere; // The last floor and the last steep face that the piece's rays hit. The piece is drawn clear of both planes.
        internal Vector3? expectedPosition, bodyCentre; internal Vector3 expectedVelocity; // The expected values detect changes that the game makes. bodyCentre is a point inside the level, kept until the first step.
        internal Vector3 ground = Vector3.up, steep; internal float sinceSteep = float.PositiveInfinity; // The normals of the last upward-facing surface and the last steep face that the piece touched, and the seconds since the steep one.
        internal Vector3 bouncePoint, bounceNormal; internal float bounceSpeed;

        internal Piece(string name, Vector3 centre) { this.name = name; node = new GameObject(name).transform; node.position = position = centre; }
        internal Vector3 Farthest(Vector3 along) { Vector3 found = corners[0]; foreach (Vector3 corner in corners) if (Vector3.Dot(corner - found, along) > 0) found = corner; return found; }
        internal float Reach(Vector3 along) => Vector3.Dot(Farthest(along), along);

        // Adds a child that draws a mesh: with the materials in `live` and the model's property block, or with the material `own` if `live` is null.
        internal void Add(Renderer model, Mesh mesh, Matrix4x4 place, Material[] live, Material own = null) {
            var child = new GameObject(model.name) { layer = model.gameObject.layer };
            child.transform.SetParent(node, false);
            child.transform.localPosition = place.GetColumn(3); child.transform.localRotation = place.rotation; child.transform.localScale = place.lossyScale;
            child.AddComponent<MeshFilter>().sharedMesh = mesh;
            MeshRenderer copy = child.AddComponent<MeshRenderer>();
            copy.sharedMaterials = live ?? new[] { own }; copy.shadowCastingMode = model.shadowCastingMode;
            if (live != null && model.HasPropertyBlock()) { var block = new MaterialPropertyBlock(); model.GetPropertyBlock(block); copy.SetPropertyBlock(block); }
        }
    }

    // Binds the pieces to a character ahead of time, to avoid a hitch at its first wound.
    public void Prepare(Transform character, Cut gibs) => Wounds.Of(character, gibs);

    // The name of the piece at a point, or null if that is off the body.
    public string LimbAt(Transform character, Cut gibs, Vector3 point) {
        Wounds body = Wounds.Of(character, gibs);
        return body.Near(body.Shown(), point, reach).Select(piece => body.table.pieces[piece].name).FirstOrDefault();
    }

    // Throws the pieces that the character still has, each from where it is now, and returns them.
    public List<Piece> Burst(Transform character, Cut gibs, Hit hit = default(Hit)) => ThrowApart(Wounds.Of(character, gibs), Wounds.Of(character, gibs).Shown(), hit);

    // Takes off the limb at the hit's point, or the one that is named, with all that hangs from it.
    // Returns a list with the thrown limb, or empty if nothing came off. A prop throws the shards near the point.
    public List<Piece> Sever(Transform character, Cut gibs, string limb) => Sever(character, gibs, new Hit { limb = limb });
    public List<Piece> Sever(Transform character, Cut gibs, Hit hit) {
        Wounds body = Wounds.Of(character, gibs);
        Wounds.Row[] rows = body.table.pieces;
        List<int> shown = body.Shown();
        bool isNamed = hit.limb != null || hit.point == null;
        int struck = isNamed ? Array.FindIndex(rows, row => row.name == hit.limb) : body.Near(shown, hit.point.Value, reach).DefaultIfEmpty(-1).First();
        if (isNamed && struck < 0) throw new ArgumentException($"There is no limb {hit.limb}. Sever needs a hit with a point, or one of {string.Join(", ", rows.Select(row => row.name))}.");
        if (!shown.Contains(struck) || (rows[struck].isTrunk && !isNamed)) return new List<Piece>();
        if (body.table.isProp) {
            List<int> kept = shown.Except(isNamed ? new List<int>() : body.Near(shown, hit.point.Value, chipReach)).Where(shard => shard != struck).ToList();
            // Shards that are no longer joined to the prop's base come off too, or they would hang in the air.
            List<int> held = kept.FindAll(shard => rows[shard].isGrounded);
            for (int nth = 0; nth < held.Count; nth++) held.AddRange(rows[held[nth]].neighbours.Intersect(kept).Except(held).ToList());
            List<int> taken = shown.Except(held).ToList();
            List<Piece> thrown = ThrowApart(body, taken, hit);
            body.Lose(taken);
            return thrown;
        }
        Piece piece = Throw(body.Limb(rows[struck].limb.Where(shown.Contains).ToList()), gib, body.Centre);
        piece.stump = body.StumpOf(rows[struck]);
        piece.velocity = (hit.direction ?? piece.stump?.normal ?? Vector3.up).normalized * (hit.speed ?? hitSpeed);
        if (hit.point != null) SpinFrom(piece, body, hit.point.Value);
        piece.velocity += hit.velocity;
        body.Lose(rows[struck].limb);
        return new List<Piece> { piece };
    }

    // Gives back every limb that Sever took.
    public void Restore(Transform character) { if (character.GetComponent<Wounds>() != null) character.GetComponent<Wounds>().Restore(); }

    // Throws each child of generic.glb from the hit's point, and returns them. At a size of 1 they suit a person.
    public List<Piece> Scatter(Cut generic, Hit hit, float size = 1) => Enumerable.Range(0, generic.prefab.transform.childCount).Select(nth => {
        Piece piece = ThrowCopy(generic.prefab.transform.GetChild(nth), gib, hit.point ?? transform.position, size);
        piece.node.rotation = Random.rotationUniform; piece.bleeds = {{has_blood}};
        if (hit.direction != null || hit.speed != null) Aim(piece, hit, piece.position + Random.onUnitSphere);
        piece.velocity += hit.velocity;
        return piece;
    }).ToList();

    // Throws a copy of any mesh from a gun's ejection port, whose +Z is forward, at the scale that the mesh has.
    public Piece Eject(MeshFilter casing, Transform port, Kind kind = null) {
        Piece piece = ThrowCopy(casing.transform, kind ?? (casing.name == "shell" ? shell : brass), port.position, 1);
        // The half turn is needed because a casing points along −Z in the file, and importing mirrors only X.
        piece.node.rotation = port.rotation * Quaternion.AngleAxis(180, Vector3.up); piece.velocity = port.rotation * piece.velocity;
        return piece;
    }

    // Throws the loose pieces within the hit's radius of its point again, unless the level shelters them, and returns them.
    public List<Piece> Blast(Hit hit) {
        Vector3 point = hit.point ?? transform.position, lift = Vector3.up * BlastLift;
        float radius = hit.radius ?? blastRadius;
        List<Piece> thrown = pieces.FindAll(piece => Vector3.Distance(piece.position, point) < radius && (Cast(point, piece.position, out _) >= 1 || Cast(point + lift, piece.position, out _) >= 1));
        foreach (Piece piece in thrown) {
            Vector3 push = ((piece.position - point + lift).normalized + AimWeight * (hit.direction ?? Vector3.zero).normalized).normalized * ((hit.speed ?? hitSpeed) * (1 - Vector3.Distance(piece.position, point) / radius));
            piece.velocity = piece.isResting ? push : piece.velocity + push;
            piece.spin = Vector3.ClampMagnitude(Vector3.Cross(Vector3.up, push) / piece.kind.rollingRadius, maxSpin);
            piece.life = Mathf.Max(piece.life, SecondLife); piece.isResting = piece.hasAngles = false;
        }
        return thrown;
    }

    void Update() {
        float time = Mathf.Min(Time.deltaTime, LongestFrame * Time.timeScale), share = 1 - Mathf.Exp(-EaseRate * time);
        int kept = 0, tooMany = maxPieces > 0 ? pieces.Count - maxPieces : 0;
        haveBounced.Clear();
        for (int nth = 0; nth < pieces.Count; nth++) {
            Piece piece = pieces[nth];
            piece.life -= Time.deltaTime; piece.bounceSpeed = 0;
            if (piece.life <= 0 || nth < tooMany || piece.node == null) { PutAway(piece); continue; }
            pieces[kept++] = piece;
            if (!piece.isResting) Step(piece, time);
            else if (piece.restSeconds < EaseSeconds) {
                piece.restSeconds += time; piece.position = Vector3.Lerp(piece.position, piece.restPosition, share); piece.node.rotation = Quaternion.Slerp(piece.node.rotation, piece.restRotation, share);
                Draw(piece);
            }
            else if (piece.life < 1) piece.expectedPosition = piece.node.position += Vector3.down * (sinkSpeed * time);
            if (piece.bounceSpeed > 0) haveBounced.Add(piece);
        }
        pieces.RemoveRange(kept, pieces.Count - kept);
        // Bounces are reported after the loop, so that a handler can safely throw more pieces.
        foreach (Piece piece in haveBounced) Bounced?.Invoke(piece, piece.bouncePoint, piece.bounceNormal, piece.bounceSpeed);
    }

    void OnDestroy() => pieces.ForEach(PutAway);
    static void PutAway(Piece piece) { piece.owned.ForEach(Destroy); if (piece.node != null) Destroy(piece.node.gameObject); }

    // Advances a flying piece by the seconds in `left`. Flight is a parabola, so the piece jumps from event to event: a contact, or the end of its ray casts.
    void Step(Piece piece, float left) {
        if (piece.node.position != piece.expectedPosition) Place(piece);
        if (piece.velocity != piece.expectedVelocity) piece.clearFor = 0;
        // The number of events is limited, because in a tight corner contacts could follow each other without end.
        for (int events = 6 + (int)(2 * left / ShortLook); events > 0 && left > 0 && !piece.isResting; events--) {
            if (piece.clearFor <= 0) Look(piece, piece.isNearEdge ? ShortLook : LookAhead);
            float time = Mathf.Min(left, piece.clearFor);
            piece.position += (piece.velocity + Vector3.down * (0.5f * gravity * time)) * time;
            piece.velocity.y -= gravity * time;
            Vector3 degrees = piece.spin * (time * Mathf.Rad2Deg);
            // Each Euler angle turns the axes of the angles inside it, so the true spin axis wanders.
            if (useEuler) piece.node.rotation = Quaternion.Euler(piece.angles = (piece.hasAngles ? piece.angles : piece.node.eulerAngles) + degrees);
            // Quaternion spin: a small rotation about a fixed axis, multiplied on the left because the axis is in world space.
            else piece.node.rotation = (Quaternion.AngleAxis(degrees.magnitude, piece.spin) * piece.node.rotation).normalized;
            piece.hasAngles = useEuler; left -= time; piece.clearFor -= time; piece.sinceSteep += time;
            if (piece.clearFor > 0) break;
            // A short ray confirms the predicted contact: the piece may have passed the face's edge, or the face may have moved.
            piece.isNearEdge = piece.willTouch && !piece.isNearEdge
                && !(Cast(piece.position, piece.position - piece.touch.normal * (TouchReach * piece.radius), out Vector3 normal) < 1 && Vector3.Dot(normal, piece.touch.normal) > SameNormal);
            if (piece.willTouch && !piece.isNearEdge) Bounce(piece);
        }
        piece.expectedVelocity = piece.velocity;
        Draw(piece);
    }

    // Moves a piece's collision sphere to its node. An arm can reach into a wall, so a new piece is pulled back to the body's side of the wall.
    void Place(Piece piece) {
        Vector3 from = piece.bodyCentre ?? piece.node.position;
        float free = Cast(from, piece.node.position, out _);
        piece.position = free < 1 ? Vector3.MoveTowards(Vector3.Lerp(from, piece.node.position, free), from, piece.radius) : piece.node.position;
        piece.bodyCentre = null; piece.floor = piece.wall = Nowhere; piece.clearFor = 0;
        Foresee(piece, Vector3.down * piece.outerRadius);
    }

    // Finds the first contact of the piece's collision sphere within a span of seconds, by two rays. One ray follows the chord of the
    // flight arc. The other ends lower, to find ground that is met at a shallow angle or that a corner of the piece could reach.
    void Look(Piece piece, float span) {
        // The span ends at the top of the arc, because a chord across the top would pass under a ceiling that the arc meets.
        if (gravity > 0 && piece.velocity.y > gravity * ShortLook) span = Mathf.Min(span, piece.velocity.y / gravity);
        Vector3 way = (piece.velocity + Vector3.down * (0.5f * gravity * span)) * span;
        piece.clearFor = span; piece.willTouch = false;
        float stretch = 1 + 2 * piece.radius / Mathf.Max(way.magnitude, 1e-9f), seen = span * stretch * Foresee(piece, way * stretch);
        Foresee(piece, way - piece.ground * piece.outerRadius);
        // Nothing is known beyond the point where the chord's ray was blocked, so the piece must cast again by the time it gets there.
        if (piece.clearFor <= seen || span <= ShortLook) return;
        piece.clearFor = seen; piece.willTouch = false;
        if (seen < ShortLook) Look(piece, ShortLook);
    }

    // Casts a ray from the piece, and records when its sphere would touch the plane of the face hit. Returns the fraction of the ray that is clear.
    float Foresee(Piece piece, Vector3 ray) {
        float free = Cast(piece.position, piece.position + ray, out Vector3 normal);
        // If a ray crosses a remembered plane and hits nothing, the piece has passed the edge of that face.
        if (free >= 1 && !piece.floor.GetSide(piece.position + ray)) piece.floor = Nowhere;
        if (free >= 1 && !piece.wall.GetSide(piece.position + ray)) piece.wall = Nowhere;
        if (free >= 1) return 1;
        var face = new Plane(normal, piece.position + ray * free);
        if (normal.y >= flatEnough) piece.floor = face; else piece.wall = face;
        // The time of contact solves gap + speed·t − ½·pull·t² = 0, with each term measured along the normal.
        float gap = Mathf.Max(face.GetDistanceToPoint(piece.position) - piece.radius, 0), speed = Vector3.Dot(piece.velocity, normal), pull = gravity * normal.y, square = speed * speed + 2 * pull * gap;
        if (square < 0 || (speed >= 0 && pull <= 0)) return free;
        float time = speed < 0 ? 2 * gap / (Mathf.Sqrt(square) - speed) : (speed + Mathf.Sqrt(square)) / pull;
        if (time < piece.clearFor) { piece.clearFor = time; piece.willTouch = true; piece.touch = face; }
        return free;
    }

    void Bounce(Piece piece) {
        Vector3 normal = piece.touch.normal;
        float arriving = Mathf.Max(-Vector3.Dot(piece.velocity, normal), 0), height = piece.touch.GetDistanceToPoint(piece.position);
        if (arriving > piece.bounceSpeed) { piece.bouncePoint = piece.position - normal * height; piece.bounceNormal = normal; piece.bounceSpeed = arriving; }
        // The piece leaves with the spin of a ball that rolled along the surface.
        piece.spin = Vector3.Cross(normal, piece.velocity) / piece.kind.rollingRadius;
        if (normal.y > 0.01f) piece.ground = normal;
        if (normal.y > 0.001f && normal.y < flatEnough && arriving * piece.kind.bounce < restSpeed) {
            // On a steep slope, ever smaller bounces would stop the piece halfway down. It slides in hops instead, and loses only what friction takes.
            float leaving = Mathf.Max(arriving * piece.kind.bounce, gravity * normal.y * HopSeconds / 2);
            piece.velocity = Vector3.MoveTowards(Vector3.ProjectOnPlane(piece.velocity, normal), Vector3.zero, slidingFriction * (arriving + leaving)) + normal * leaving;
        }
        else piece.velocity = (piece.velocity + 2 * arriving * normal) * piece.kind.bounce;
        if (normal.y >= flatEnough) { if (Mathf.Abs(piece.velocity.y) < restSpeed) LieDown(piece, normal, height); return; }
        // Two steep faces that meet in a V hold a slow piece as ground would.
        Vector3 between = (piece.steep + normal).normalized;
        if (piece.sinceSteep < WedgeSeconds && between.y >= flatEnough && piece.velocity.magnitude < restSpeed) LieDown(piece, between, piece.radius);
        piece.steep = normal; piece.sinceSteep = 0;
    }

    // Stops a piece, and chooses its resting pose: on a side that is near its centre and nearly faces the ground. The height is its centre's above the ground.
    static void LieDown(Piece piece, Vector3 ground, float height) {
        Vector3 down = Quaternion.Inverse(piece.node.rotation) * -ground, lowest = piece.sides.OrderBy(own => piece.Reach(own) * (2 - Vector3.Dot(own, down))).First(), side = lowest;
        // The stored sides are from the rest pose and may not fit a bent limb, so the chosen side is tilted in ever smaller steps to find a lower pose.
        for (float tilt = FirstTilt; tilt > LastTilt; tilt *= TiltDecay) {
            side = (side - tilt * Vector3.ProjectOnPlane(piece.Farthest(side), side).normalized).normalized;
            if (piece.Reach(side) < piece.Reach(lowest)) lowest = side;
        }
        piece.restPosition = piece.position + ground * (piece.Reach(lowest) - height); piece.restRotation = piece.node.rotation * Quaternion.FromToRotation(lowest, down);
        piece.restSeconds = 0; piece.isResting = true;
    }

    // Puts the node at the centre of the collision sphere, and then pushes it out until the piece's corners are clear of the floor and wall planes.
    static void Draw(Piece piece) => piece.expectedPosition = piece.node.position = Lifted(piece, Lifted(piece, piece.position, piece.wall), piece.floor);
    static Vector3 Lifted(Piece piece, Vector3 from, Plane face) {
        float height = face.GetDistanceToPoint(from);
        return height > 0 && height < piece.outerRadius ? from + face.normal * Mathf.Max(piece.Reach(Quaternion.Inverse(piece.node.rotation) * -face.normal) - height, 0) : from;
    }

    float Cast(Vector3 from, Vector3 to, out Vector3 normal) {
        normal = Vector3.up;
        if (from != to && trace != null) return trace(from, to, out normal);
        if (from == to || !Physics.Linecast(from, to, out RaycastHit hit, solids, QueryTriggerInteraction.Ignore)) return 1;
        normal = hit.normal;
        return hit.distance / Vector3.Distance(from, to);
    }

    // Adds a piece, with a random velocity, spin and life from the ranges of its kind. The spin axis is uniform on the sphere, since a point in a cube would favour the diagonals.
    Piece Throw(Piece piece, Kind kind, Vector3? bodyCentre = null) {
        for (; maxPieces > 0 && pieces.Count >= maxPieces; pieces.RemoveAt(0)) PutAway(pieces[0]);
        piece.kind = kind; piece.bodyCentre = bodyCentre; piece.life = Random.Range(kind.life.x, kind.life.y);
        piece.outerRadius = Mathf.Max(TouchReach * piece.radius, piece.corners.Max(corner => corner.magnitude));
        piece.velocity = kind.low + Vector3.Scale(kind.high - kind.low, new Vector3(Random.value, Random.value, Random.value)); piece.spin = Random.onUnitSphere * Random.Range(0f, kind.spin);
        pieces.Add(piece);
        return piece;
    }

    List<Piece> ThrowApart(Wounds body, List<int> taken, Hit hit) {
        int struck = hit.point != null ? body.Near(taken, hit.point.Value, reach).DefaultIfEmpty(-1).First() : -1;
        return taken.ConvertAll(nth => {
            Piece piece = Throw(body.Limb(new List<int> { nth }), gib, body.Centre);
            if (hit.point != null || hit.direction != null || hit.speed != null) Aim(piece, hit, hit.point ?? body.Centre);
            if (nth == struck) SpinFrom(piece, body, hit.point.Value);
            piece.velocity += hit.velocity;
            return piece;
        });
    }

    // Throws a copy of a node's meshes. Their bounding box is the piece's shape for collision and resting.
    Piece ThrowCopy(Transform model, Kind kind, Vector3 centre, float size) {
        Renderer[] originals = model.GetComponentsInChildren<MeshRenderer>(true).Where(renderer => Wounds.MeshOf(renderer) != null).ToArray();
        if (originals.Length == 0) throw new ArgumentException($"{model.name} has no mesh to throw.");
        Func<Renderer, Matrix4x4> place = renderer => Matrix4x4.TRS(Vector3.zero, model.localRotation, model.lossyScale * size) * model.worldToLocalMatrix * renderer.transform.localToWorldMatrix;
        Vector3[] cube = Enumerable.Range(0, 8).Select(nth => new Vector3(nth & 1, nth >> 1 & 1, nth >> 2) * 2 - Vector3.one).ToArray();
        Vector3[] points = originals.SelectMany(renderer => cube.Select(corner => place(renderer).MultiplyPoint3x4(Wounds.MeshOf(renderer).bounds.center + Vector3.Scale(corner, Wounds.MeshOf(renderer).bounds.extents)))).ToArray();
        Vector3 min = points.Aggregate(Vector3.Min), half = Vector3.Max((points.Aggregate(Vector3.Max) - min) / 2, Vector3.one * 1e-4f);
        var piece = new Piece(model.name, centre) { radius = Mathf.Min(half.x, half.y, half.z), corners = Array.ConvertAll(cube, corner => Vector3.Scale(corner, half)), sides = new[] { Vector3.right, -Vector3.right, Vector3.up, Vector3.down, Vector3.forward, -Vector3.forward } };
        foreach (Renderer renderer in originals) piece.Add(renderer, Wounds.MeshOf(renderer), Matrix4x4.Translate(-min - half) * place(renderer), renderer.sharedMaterials);
        return Throw(piece, kind);
    }

    // Replaces a piece's velocity with one that points away from the point `from`, bent towards the hit's direction and scattered at random.
    void Aim(Piece piece, Hit hit, Vector3 from) {
        Vector3 away = (piece.position - from).normalized + AimWeight * (hit.direction ?? Vector3.zero).normalized + ScatterShare * (Random.onUnitSphere + Vector3.up);
        piece.velocity = away.normalized * ((hit.speed ?? hitSpeed) * Random.Range(1 - ScatterShare, 1 + ScatterShare));
    }

    // An impulse at r from the centre of mass gives Δω = (r × Δv) / I, so a graze spins a piece and a square hit does not.
    void SpinFrom(Piece piece, Wounds body, Vector3 point) {
        Vector3 moment = Vector3.Cross(Vector3.ClampMagnitude(point - piece.position, piece.outerRadius), piece.velocity);
        piece.spin = moment == Vector3.zero ? moment : Vector3.ClampMagnitude(moment / body.InertiaAbout(piece, moment.normalized), maxSpin);
    }
}
