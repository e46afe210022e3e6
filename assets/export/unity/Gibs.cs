// Gibs and shell casings that spin by quaternions, for Unity. Lengths are in metres. It follows Time.timeScale.
// This script has NOT been run in Unity.
using System.Collections.Generic;
using UnityEngine;

public class Gibs : MonoBehaviour
{
    const float Gravity = {{gravity}};
    const float RestSpeed = {{rest_speed}}; // A piece that leaves the ground more slowly than this stays there.
    const float LongestStep = 1f / 120;
    const float SinkSpeed = 0.4f; // During a piece's last second.

    // The velocity lies between low and high, in the thrower's own axes. Spin is in rad/s, and life in seconds.
    public class Kind { public float bounce, rollingRadius, spin; public Vector3 low, high; public Vector2 life; }
    public static readonly Kind Gib = new Kind { bounce = {{gib.bounce}}, rollingRadius = {{gib.rolling_radius}}, spin = {{gib.spin}}, low = new Vector3({{gib.low}}), high = new Vector3({{gib.high}}), life = new Vector2({{gib.life}}) };
    public static readonly Kind Brass = new Kind { bounce = {{brass.bounce}}, rollingRadius = {{brass.rolling_radius}}, spin = {{brass.spin}}, low = new Vector3({{brass.low}}), high = new Vector3({{brass.high}}), life = new Vector2({{brass.life}}) };
    public static readonly Kind Shell = new Kind { bounce = {{shell.bounce}}, rollingRadius = {{shell.rolling_radius}}, spin = {{shell.spin}}, low = new Vector3({{shell.low}}), high = new Vector3({{shell.high}}), life = new Vector2({{shell.life}}) };

    public bool useEuler = {{is_euler}}; // Spins by three angles, to show why not to.
    public LayerMask solids = Physics.DefaultRaycastLayers;

    class Piece
    {
        public Transform node;
        public Kind kind;
        public Vector3 velocity, spin, angles, thinAxis, restPosition; // Spin is the axis in the world times the speed.
        public Quaternion restRotation;
        public float radius, life;
        public bool isResting, hasAngles;
    }
    readonly List<Piece> pieces = new List<Piece>();

    // Throws the pieces of gibs.glb, each from where its joint in the character is now. Unity's importers drop
    // glTF's extras, so `atRest` is the character's prefab, from which each piece's place on its joint is found.
    public void Burst(Transform character, Transform atRest, Transform gibs)
    {
        foreach (MeshFilter model in gibs.GetComponentsInChildren<MeshFilter>())
        {
            Transform joint = FindJoint(character, model.name), restJoint = FindJoint(atRest, model.name);
            if (joint == null || restJoint == null) { Debug.LogError("The character has no joint for " + model.name); continue; }
            Matrix4x4 inModel = gibs.worldToLocalMatrix * model.transform.localToWorldMatrix;
            Matrix4x4 start = joint.localToWorldMatrix * restJoint.worldToLocalMatrix * atRest.localToWorldMatrix * inModel;
            Throw(model, Gib, start.GetColumn(3), start.rotation, start.lossyScale, Quaternion.identity);
        }
    }

    // A piece has its joint's name, with _2, _3 and so on after it if the joint has several.
    static Transform FindJoint(Transform root, string piece)
    {
        Transform[] nodes = root.GetComponentsInChildren<Transform>(true);
        string shorter = piece.Substring(0, Mathf.Max(piece.LastIndexOf('_'), 0));
        Transform exact = System.Array.Find(nodes, node => node.name == piece);
        return exact != null ? exact : System.Array.Find(nodes, node => node.name == shorter);
    }

    // Throws the node "brass" or "shell" of casings.glb from a gun's ejection port.
    public void Eject(MeshFilter casing, Transform port)
    {
        Throw(casing, casing.name == "shell" ? Shell : Brass, port.position, port.rotation, Vector3.one, port.rotation);
    }

    void Throw(MeshFilter model, Kind kind, Vector3 position, Quaternion rotation, Vector3 scale, Quaternion facing)
    {
        Transform node = Instantiate(model.gameObject, position, rotation).transform;
        node.localScale = scale;
        // It collides as a ball that is as thick as its mesh's box is at the thinnest.
        Vector3 size = model.sharedMesh.bounds.extents;
        float thinnest = Mathf.Min(size.x, size.y, size.z);
        Vector3 share = new Vector3(Random.value, Random.value, Random.value);
        pieces.Add(new Piece
        {
            node = node, kind = kind, radius = thinnest * Mathf.Abs(scale.x), life = Random.Range(kind.life.x, kind.life.y),
            thinAxis = thinnest == size.x ? Vector3.right : thinnest == size.y ? Vector3.up : Vector3.forward,
            velocity = facing * (kind.low + Vector3.Scale(kind.high - kind.low, share)),
            // A direction that is even on the sphere. One drawn from a cube would favour the diagonals.
            spin = Random.onUnitSphere * Random.Range(0f, kind.spin),
        });
    }

    void Update()
    {
        float time = Time.deltaTime, share = 1 - Mathf.Exp(-15 * time);
        int steps = Mathf.CeilToInt(time / LongestStep);
        pieces.RemoveAll(piece => piece.node == null);
        foreach (Piece piece in pieces)
        {
            for (int step = 0; step < steps && !piece.isResting; step++) Step(piece, time / steps);
            piece.life -= time;
            if (piece.life <= 0) Destroy(piece.node.gameObject);
            if (!piece.isResting) continue;
            if (piece.life < 1) piece.restPosition.y -= SinkSpeed * time;
            piece.node.position = Vector3.Lerp(piece.node.position, piece.restPosition, share);
            piece.node.rotation = Quaternion.Slerp(piece.node.rotation, piece.restRotation, share);
        }
    }

    // A bounce keeps the time that is left after it. A corner has three faces, so four tries are enough.
    void Step(Piece piece, float left)
    {
        for (int tries = 0; tries < 4 && !piece.isResting; tries++)
        {
            Vector3 way = (piece.velocity + Vector3.down * (0.5f * Gravity * left)) * left;
            float fraction = Sweep(piece, way, out Vector3 normal);
            piece.node.position += way * fraction;
            piece.velocity.y -= Gravity * left * fraction;
            Turn(piece, left * fraction);
            left *= 1 - fraction;
            if (fraction >= 1) return;
            // It leaves with the spin of a ball that rolled along the surface.
            piece.spin = Vector3.Cross(normal, piece.velocity) / piece.kind.rollingRadius;
            piece.velocity = (piece.velocity - 2 * Mathf.Min(Vector3.Dot(piece.velocity, normal), 0) * normal) * piece.kind.bounce;
            piece.isResting = normal.y > 0.1f && Mathf.Abs(piece.velocity.y) < RestSpeed;
            // If it rests, it is eased onto its flattest side.
            Vector3 thin = piece.node.rotation * piece.thinAxis;
            piece.restRotation = Quaternion.FromToRotation(thin * Mathf.Sign(Vector3.Dot(thin, normal)), normal) * piece.node.rotation;
            piece.restPosition = piece.node.position;
        }
    }

    void Turn(Piece piece, float time)
    {
        Vector3 degrees = piece.spin * (time * Mathf.Rad2Deg);
        if (useEuler)
        {
            // The outer angles carry the inner axes along, so the true axis wanders.
            piece.angles = (piece.hasAngles ? piece.angles : piece.node.eulerAngles) + degrees;
            piece.node.rotation = Quaternion.Euler(piece.angles);
        }
        // The whole method: a small turn about a fixed axis, on the left because that axis is the world's.
        else piece.node.rotation = (Quaternion.AngleAxis(degrees.magnitude, piece.spin) * piece.node.rotation).normalized;
        piece.hasAngles = useEuler;
    }

    // How much of the way a ball can go. One ray looks ahead, and one finds ground that is met at a slant.
    float Sweep(Piece piece, Vector3 way, out Vector3 normal)
    {
        float first = 1, reach = way.magnitude + 2 * piece.radius;
        normal = Vector3.up;
        for (int nth = 0; nth < 2; nth++)
        {
            Vector3 from = piece.node.position, direction = nth == 0 ? way.normalized : Vector3.down;
            if (!Physics.Raycast(from, direction, out RaycastHit hit, reach, solids, QueryTriggerInteraction.Ignore)) continue;
            float approach = -Vector3.Dot(way, hit.normal), gap = Mathf.Max(Vector3.Dot(from - hit.point, hit.normal) - piece.radius, 0);
            if (approach > 0 && gap / approach < first) { first = gap / approach; normal = hit.normal; }
        }
        return first;
    }
}
