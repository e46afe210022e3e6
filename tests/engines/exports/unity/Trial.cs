// Takes the steps of cases.js with Gibs.cs, on the scenes that unity.test.js describes. It prints a line of JSON for each.
using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using UnityEngine;

public partial class Trial
{
    // Parents come first, and the first node is the root.
    public class Node { public string name; public int parent; public float morphed; public float[] matrix, points, weights, bindposes; public int[] bones, joints; public Submesh[] submeshes; public Shape[] shapes; }
    public class Submesh { public string material; public int[] corners; }
    public class Shape { public float[] offsets; }
    public class Step { public string op, limb, kind; public float[] point, direction, velocity, position, rotation, spin, planes; public float speed = -1, gravity = -1, radius, seconds; public int maxPieces = -1, frames, every = 1; public bool useEuler; }
    public class Case { public Node[] character; public Step[] steps; }
    public class Job { public Node[] pieces, generic, casings; public Case[] cases; }

    Gibs gibs = new GameObject().AddComponent<Gibs>();
    Gibs.Cut pieces, generic;
    GameObject character;
    MeshFilter brassMeshFilter;
    Transform port = new GameObject().transform;
    int thuds, spurts;
    void PlayThud(Vector3 at, float speed) => thuds++;
    void Spurt(Transform bone, Vector3 position, Vector3 normal) => spurts++;

    static T[] Every<T>(float[] parts, int width, Func<float[], int, T> made) => Enumerable.Range(0, parts.Length / width).Select(nth => made(new ArraySegment<float>(parts, nth * width, width).ToArray(), nth)).ToArray();
    static Matrix4x4 Matrix(float[] m, int _) => new Matrix4x4(new System.Numerics.Matrix4x4(m[0], m[1], m[2], m[3], m[4], m[5], m[6], m[7], m[8], m[9], m[10], m[11], m[12], m[13], m[14], m[15]));
    static Vector3 Vector(float[] v, int _ = 0) => new Vector3(v[0], v[1], v[2]);
    static Vector3? Given(float[] v) => v == null ? (Vector3?)null : Vector(v);
    static string List<T>(IEnumerable<T> items) => "[" + string.Join(",", items) + "]";
    static string Parts(Vector3 v) => $"{v.x},{v.y},{v.z}";
    static string Json(bool value) => value ? "true" : "false";

    static GameObject Built(Node[] nodes)
    {
        GameObject[] all = nodes.Select(node => new GameObject(node.name)).ToArray();
        for (int nth = 0; nth < nodes.Length; nth++)
        {
            Node node = nodes[nth];
            Matrix4x4 local = Matrix(node.matrix, 0);
            Transform own = all[nth].transform;
            own.localPosition = local.GetColumn(3); own.localRotation = local.rotation; own.localScale = local.lossyScale;
            if (nth > 0) own.SetParent(all[node.parent].transform, false);
            if (node.submeshes == null) continue;
            var mesh = new Mesh { vertices = Every(node.points, 3, Vector), normals = Every(node.points, 3, (_, __) => Vector3.up), bindposes = Every(node.bindposes, 16, Matrix), subMeshCount = node.submeshes.Length };
            mesh.boneWeights = Every(node.weights, 4, (w, vertex) => new BoneWeight
            {
                weight0 = w[0], weight1 = w[1], weight2 = w[2], weight3 = w[3],
                boneIndex0 = node.joints[4 * vertex], boneIndex1 = node.joints[4 * vertex + 1], boneIndex2 = node.joints[4 * vertex + 2], boneIndex3 = node.joints[4 * vertex + 3],
            });
            for (int submesh = 0; submesh < node.submeshes.Length; submesh++) mesh.SetTriangles(node.submeshes[submesh].corners, submesh);
            mesh.shapes.AddRange(node.shapes.Select(shape => Every(shape.offsets, 3, Vector)));
            if (node.bones.Length + node.shapes.Length > 0)
            {
                SkinnedMeshRenderer skinned = all[nth].AddComponent<SkinnedMeshRenderer>();
                skinned.sharedMesh = mesh; skinned.morphed = node.morphed; skinned.bones = node.bones.Select(bone => all[bone].transform).ToArray();
            }
            else
            {
                all[nth].AddComponent<MeshFilter>().sharedMesh = mesh;
                all[nth].AddComponent<MeshRenderer>();
            }
            own.GetComponent<Renderer>().sharedMaterials = node.submeshes.Select(submesh => new Material { name = submesh.material }).ToArray();
        }
        return all[0];
    }

    // The corners of the triangles that are drawn under these nodes, in the world.
    static string Drawn(IEnumerable<Transform> roots)
    {
        var corners = new[] { new List<string>(), new List<string>() };
        foreach (Renderer renderer in roots.SelectMany(root => root.GetComponentsInChildren<Renderer>()))
        {
            Mesh mesh = Wounds.MeshOf(renderer);
            var skinned = renderer as SkinnedMeshRenderer;
            Matrix4x4 place = renderer.transform.localToWorldMatrix;
            Matrix4x4[] poses = mesh.bindposes.Select((pose, nth) => skinned.bones[nth].localToWorldMatrix * pose).ToArray();
            string[] points = mesh.vertices.Select((point, nth) =>
            {
                foreach (Vector3[] shape in mesh.shapes) point += shape[nth] * skinned.morphed;
                if (poses.Length == 0) return place.MultiplyPoint3x4(point);
                BoneWeight by = mesh.boneWeights[nth];
                Func<int, Vector3> moved = bone => poses[bone].MultiplyPoint3x4(point);
                return moved(by.boneIndex0) * by.weight0 + moved(by.boneIndex1) * by.weight1 + moved(by.boneIndex2) * by.weight2 + moved(by.boneIndex3) * by.weight3;
            }).Select(Parts).ToArray();
            for (int submesh = 0; submesh < mesh.subMeshCount; submesh++)
            {
                IEnumerable<int> order = place.determinant < 0 ? mesh.GetTriangles(submesh) : mesh.GetTriangles(submesh).Reverse();
                corners[renderer.sharedMaterials[submesh].name == "cap" ? 1 : 0].AddRange(order.Select(corner => points[corner]));
            }
        }
        return $"{{\"live\":{List(corners[0])},\"caps\":{List(corners[1])}}}";
    }

    static string Described(Gibs.Piece piece) => $"{{\"name\":\"{piece.name}\",\"isVital\":{Json(piece.isVital)},\"bleeds\":{Json(piece.bleeds)},\"position\":[{Parts(piece.position)}],\"velocity\":[{Parts(piece.velocity)}],\"spin\":[{Parts(piece.spin)}],\"stump\":"
        + (piece.stump == null ? "null}" : $"{{\"bone\":\"{piece.stump.bone.name}\",\"position\":[{Parts(piece.stump.position)}],\"normal\":[{Parts(piece.stump.normal)}]}}}}");

    string Fly(int frames, float seconds)
    {
        Time.deltaTime = seconds;
        for (int frame = 0; frame < frames; frame++) gibs.Send("Update");
        return List(gibs.pieces.Select(piece => $"[{Parts(piece.position)},{Parts(piece.node.position)},{piece.node.rotation.n.X},{piece.node.rotation.n.Y},{piece.node.rotation.n.Z},{piece.node.rotation.n.W},{(piece.isResting ? 1 : 0)}]"));
    }

    string Take(Step step)
    {
        var hit = new Gibs.Hit { point = Given(step.point), direction = Given(step.direction), velocity = Given(step.velocity) ?? Vector3.zero, speed = step.speed < 0 ? (float?)null : step.speed, radius = step.radius, limb = step.limb };
        switch (step.op)
        {
            case "set":
                if (step.planes != null) Physics.faces = Every(step.planes, 3, (normal, _) => Vector(normal).normalized);
                if (step.gravity >= 0) gibs.gravity = step.gravity;
                if (step.maxPieces >= 0) gibs.maxPieces = step.maxPieces;
                gibs.useEuler = step.useEuler;
                return "null";
            case "prepare": gibs.Prepare(character.transform, pieces); return "null";
            case "restore": gibs.Restore(character.transform); return "null";
            case "limbAt": return $"\"{gibs.LimbAt(character.transform, pieces, hit.point.Value)}\"";
            case "sever": return List((hit.point == null && hit.direction == null ? gibs.Sever(character.transform, pieces, step.limb) : gibs.Sever(character.transform, pieces, hit)).Select(Described));
            case "burst": return List(gibs.Burst(character.transform, pieces, hit).Select(Described));
            case "scatter": return List(gibs.Scatter(generic, hit).Select(Described));
            case "eject": return $"[{Described(gibs.Eject(brassMeshFilter, port))}]";
            case "blast": return gibs.Blast(hit).Count.ToString();
            case "launch":
                Gibs.Piece piece = gibs.Eject(brassMeshFilter, port, step.kind == "gib" ? gibs.gib : step.kind == "shell" ? gibs.shell : gibs.brass);
                piece.radius = step.radius; piece.velocity = Vector(step.velocity); piece.spin = Vector(step.spin); piece.node.position = Vector(step.position);
                piece.node.rotation = new Quaternion(new System.Numerics.Quaternion(step.rotation[0], step.rotation[1], step.rotation[2], step.rotation[3])).normalized;
                return "null";
            case "fly": return List(Enumerable.Range(0, step.frames / step.every).Select(_ => Fly(step.every, step.seconds)));
            case "drawn": return $"{{\"body\":{Drawn(new[] { character.transform })},\"limbs\":{Drawn(gibs.pieces.Select(limb => limb.node))}}}";
            case "warnings": return Debug.warnings.Count.ToString();
            case "snippet":
                Start(); Shoot(hit.point.Value, Vector3.forward); Explode(Vector3.up); Respawn(); Fly(120, 1f / 60);
                return List(new[] { gibs.pieces.Count, spurts, thuds });
            case "dressed": return Dressed(step.limb);
            case "deaths":
                int before = UnityEngine.Object.alive.Count;
                for (int death = 0; death < step.frames; death++) { gibs.Sever(character.transform, pieces, step.limb); gibs.Burst(character.transform, pieces); gibs.Restore(character.transform); Fly(1, 60); }
                return (UnityEngine.Object.alive.Count - before).ToString();
            default: throw new ArgumentException(step.op);
        }
    }

    // Tints the character, hides its helmet and puts a gun in its right hand. Then takes off an arm, and bursts it.
    string Dressed(string arm)
    {
        var blue = new Material { name = "blue" };
        Dictionary<string, Transform> named = character.GetComponentsInChildren<Transform>().ToDictionary(node => node.name);
        var gun = new GameObject("gun");
        gun.transform.SetParent(named["right_hand"], false);
        gun.AddComponent<MeshFilter>().sharedMesh = brassMeshFilter.sharedMesh;
        gun.AddComponent<MeshRenderer>();
        foreach (Renderer renderer in character.GetComponentsInChildren<Renderer>()) renderer.sharedMaterials = new[] { blue };
        named["helmet"].gameObject.SetActive(false);
        int guns = gibs.Sever(character.transform, pieces, arm)[0].node.children.Count(child => child.name == "gun" && child.position == gun.transform.position);
        bool wasShown = gun.activeSelf;
        int thrown = gibs.Burst(character.transform, pieces).Count;
        bool isBlue = gibs.pieces.SelectMany(piece => piece.node.GetComponentsInChildren<Renderer>()).All(renderer => renderer.sharedMaterials[0] == blue || renderer.sharedMaterials[0].name == "cap");
        gibs.Restore(character.transform);
        return $"{{\"guns\":{guns},\"gunShown\":[{Json(wasShown)},{Json(gun.activeSelf)}],\"thrown\":{thrown},\"isBlue\":{Json(isBlue)}}}";
    }

    static void Main(string[] paths)
    {
        System.Threading.Thread.CurrentThread.CurrentCulture = System.Globalization.CultureInfo.InvariantCulture;
        Job job = JsonUtility.FromJson<Job>(File.ReadAllText(paths[0]));
        var pieces = new Gibs.Cut { prefab = Built(job.pieces), table = new TextAsset { text = File.ReadAllText(paths[1]) } };
        foreach (Case one in job.cases)
        {
            UnityEngine.Random.seeded = new System.Random(1);
            Physics.faces = new Vector3[0];
            var trial = new Trial { pieces = pieces, generic = new Gibs.Cut { prefab = Built(job.generic) }, character = Built(one.character) };
            trial.brassMeshFilter = Built(job.casings).transform.GetChild(0).GetComponent<MeshFilter>();
            // In glTF's axes this port faces −Z, as the other engines' ports do.
            trial.port.position = Vector3.up; trial.port.rotation = Quaternion.AngleAxis(180, Vector3.up);
            foreach (Step step in one.steps) Console.WriteLine(trial.Take(step));
        }
    }
}
