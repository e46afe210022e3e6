// Binds the pieces of gibs.glb to a game's own character, and takes limbs off it. Gibs.cs adds it to a character at
// its first call. This script has NOT been run in Unity.
using System;
using System.Collections.Generic;
using System.Linq;
using System.Runtime.CompilerServices;
using UnityEngine;

public class Wounds : MonoBehaviour {
    const int Version = {{version}};
    const float SmallestScale = {{smallest_scale}}; // A piece whose bone has shrunk below this share of the character's scale is hidden.
    const float StaleShare = {{stale_share}}; // A mesh has changed if its box is off by this share of its size, or if it has gained triangles.
    const string Again = " Run tumble export again, on the very file that the game loads.";

    // The contents of gibs.json, in glTF's axes and the model's frame. Lists of vectors are flattened.
    [Serializable] public class Table { public int version; public float size; public bool isProp; public Source[] sources; public Bone[] bones; public Part[] parts; public Row[] pieces; internal HashSet<string> warned = new HashSet<string>(); }
    [Serializable] public class Source { public string name, mover, material; public int triangles; public bool isSkinned, isCut; public float size; }
    [Serializable] public class Bone { public string name; public bool isFixed; public int bind, binds, piece; public float[] inverse, toMesh; }
    [Serializable] public class Part { public int piece, source; public bool isSurface, isCap; public int[] coveredBy, bones, targets; }
    [Serializable] public class Hull { public int bone; public float[] box, corners; }
    [Serializable] public class Row { public string name; public int parent; public int[] limb, neighbours, bones; public bool isTrunk, isGrounded, isVital, bleeds; public float mass, radius; public float[] centre, moments, axes, sides, stump; public Hull[] hulls; }

    // One submesh of one of the character's renderers, which pieces may have been cut from.
    class Host { public Renderer renderer; public Transform[] joints; public Mesh whole; public int submesh, triangles; public string material; public string[] names; public Source twin; public bool isOurs, isChosen, isNamed, isOfModel; }
    // A part's vertex, converted to the frame, joint indices and texture transform of its host mesh. Offsets and turns are its blend shape deltas of position and normal.
    struct Vertex { public Vector3 position, normal; public Vector4 tangent; public Vector2 uv, uv2; public Color colour; public BoneWeight weight; public Vector3[] offsets, turns; }
    class Bound { public Part row; public Host host; public Material material; public Vertex[] vertices; public int[] corners; }

    // Caches of parsed tables and converted parts. An entry is collected with its key, so the caches never need emptying.
    static readonly ConditionalWeakTable<TextAsset, Table> tables = new ConditionalWeakTable<TextAsset, Table>();
    static readonly ConditionalWeakTable<Mesh, ConditionalWeakTable<Part, Bound>> fitted = new ConditionalWeakTable<Mesh, ConditionalWeakTable<Part, Bound>>();
    internal Table table;
    List<Host> hosts = new List<Host>();
    List<Bound> parts;
    Transform[] nodes; Matrix4x4[] offsets; // For each bone of the table: its node, and the matrix from the model's frame to that node's.
    readonly Dictionary<Transform, int> carriers = new Dictionary<Transform, int>(); // Maps a node to the piece that takes with it whatever the game has attached to that node.
    readonly HashSet<int> lost = new HashSet<int>();
    readonly List<GameObject> hidden = new List<GameObject>(); // The game's attachments, such as weapons, that were hidden because their pieces came off.

    // Unity's importers mirror X.
    static Vector3 Imported(float[] parts, int first = 0) => new Vector3(-parts[first], parts[first + 1], parts[first + 2]);
    static IEnumerable<Vector3> Vectors(float[] parts) => Enumerable.Range(0, parts.Length / 3).Select(nth => Imported(parts, 3 * nth));
    static Matrix4x4 Matrix(float[] m) => new Matrix4x4(-Imported(m), Imported(m, 4), Imported(m, 8), Imported(m, 12)) { m33 = 1 };
    static float ScaleOf(Matrix4x4 frame) => frame.GetColumn(0).magnitude;
    internal static Mesh MeshOf(Renderer renderer) => renderer is SkinnedMeshRenderer ? ((SkinnedMeshRenderer)renderer).sharedMesh : renderer.GetComponent<MeshFilter>() != null ? renderer.GetComponent<MeshFilter>().sharedMesh : null;
    static Bounds Around(IEnumerable<Vector3> points) => points.Aggregate(new Bounds(points.First(), Vector3.zero), (box, point) => { box.Encapsulate(point); return box; });
    static Bounds BoxOf(Host host) { Vector3[] points = host.whole.isReadable ? host.whole.vertices : null; return points == null ? host.whole.GetSubMesh(host.submesh).bounds : Around(host.whole.GetTriangles(host.submesh).Select(corner => points[corner])); }
    IEnumerable<Transform> Lineage(Transform node) { for (; node != null; node = node == transform ? null : node.parent) yield return node; }
    // Whether a mesh is visible within the character. The character's own visibility is ignored, since a game may hide it just before bursting it.
    bool IsShown(Renderer renderer) => renderer != null && renderer.enabled && Lineage(renderer.transform).Last() == transform && Lineage(renderer.transform).All(node => node == transform || node.gameObject.activeSelf);
    void Warn(string message) { if (table.warned.Add(message)) Debug.LogWarning(message + Again); }

    // The character's Wounds component, which is added and bound at the first call. If the pieces do not fit the character, it throws an exception that says what to do.
    public static Wounds Of(Transform character, Gibs.Cut gibs) {
        Table table = tables.GetValue(gibs.table, text => JsonUtility.FromJson<Table>(text.text));
        if (table.version != Version) throw new ArgumentException("These pieces are from another version of Tumble. Please export again, with --to unity.");
        Wounds wounds = character.GetComponent<Wounds>();
        if (wounds == null) wounds = character.gameObject.AddComponent<Wounds>();
        if (wounds.table == table && wounds.parts != null) return wounds;
        wounds.Restore();
        wounds.table = table; wounds.parts = null; wounds.nodes = new Transform[table.bones.Length]; wounds.offsets = new Matrix4x4[table.bones.Length];
        Host[] hostOf = wounds.FindHosts();
        if (wounds.hosts.Count == 0) throw new ArgumentException("The character has none of the meshes that the pieces were cut from." + Again);
        ILookup<string, Transform> named = gibs.prefab.GetComponentsInChildren<Transform>(true).ToLookup(node => node.name);
        SkinnedMeshRenderer[] models = table.parts.Select((_, nth) => named["gib_part_" + nth].Select(node => node.GetComponentsInChildren<SkinnedMeshRenderer>(true).FirstOrDefault()).FirstOrDefault()).ToArray();
        if (!named.Contains("gib_part_" + (models.Length - 1)) || models.Any(model => model != null && !model.sharedMesh.isReadable)) throw new ArgumentException("The prefab must be the gibs.glb of this gibs.json, with readable meshes. Give gltfpack -kn -ke to keep its names.");
        var checks = wounds.hosts.Where(host => !table.parts.Any(part => hostOf[part.source] == host && fitted.GetOrCreateValue(host.whole).TryGetValue(part, out _))).ToList();
        wounds.parts = table.parts.Select((part, nth) => hostOf[part.source] == null || models[nth] == null ? null : wounds.Bind(part, hostOf[part.source], models[nth])).Where(part => part != null).ToList();
        foreach (Host host in checks) wounds.Check(host, table.sources.Where((_, nth) => hostOf[nth] == host).Sum(source => source.triangles));
        return wounds;
    }

    // For each of the model's primitives, finds its host: the geometry in the character that draws it. A host with the same name and
    // triangle count is the primitive's twin. If a glTF optimiser has merged primitives, each gets the best match among the other submeshes.
    Host[] FindHosts() {
        List<Host> all = GetComponentsInChildren<Renderer>(true).Where(renderer => MeshOf(renderer) != null).SelectMany(renderer => Enumerable.Range(0, MeshOf(renderer).subMeshCount).Select(submesh => {
            var host = new Host { renderer = renderer, whole = MeshOf(renderer), submesh = submesh, triangles = (int)MeshOf(renderer).GetIndexCount(submesh) / 3, names = Lineage(renderer.transform).Select(node => node.name).ToArray() };
            if (renderer is SkinnedMeshRenderer && ((SkinnedMeshRenderer)renderer).bones.Length > 0) host.joints = ((SkinnedMeshRenderer)renderer).bones;
            host.material = renderer.sharedMaterials.Skip(submesh).Where(material => material != null).Select(material => material.name.Replace(" (Instance)", "")).FirstOrDefault() ?? "";
            host.isNamed = table.sources.Any(source => source.name == host.names[0]);
            host.isOfModel = IsPalette(host) || table.sources.Any(source => source.material == host.material);
            return host;
        })).ToList();
        Func<Source, IEnumerable<Host>> free = source => all.Where(host => host.twin == null && (host.joints != null) == source.isSkinned).OrderByDescending(host => (host.names.Take(2).Contains(source.name) ? 4 : 0) + (host.isChosen ? 0 : 0.001f)
            + (host.names.Contains(source.mover) ? 3 : 0) + (host.material == source.material ? 2 : 0) + Math.Min(host.triangles, source.triangles) / (float)Math.Max(host.triangles, source.triangles));
        var hostOf = new Host[table.sources.Length];
        for (int nth = 0; nth < hostOf.Length; nth++) {
            Source source = table.sources[nth];
            hostOf[nth] = free(source).FirstOrDefault(host => host.triangles == source.triangles && (host.renderer.transform == transform || host.names[0].StartsWith(source.name, StringComparison.Ordinal)));
            if (hostOf[nth] != null) hostOf[nth].twin = source;
        }
        foreach (int nth in Enumerable.Range(0, hostOf.Length).Where(nth => hostOf[nth] == null)) {
            Source source = table.sources[nth];
            // If similar primitives still match by name, no optimiser has merged them, so a primitive with no match was removed by the game.
            bool hasNames = all.Any(host => host.twin != null && host.twin.name != "" && host.twin.mover == source.mover && host.twin.isSkinned == source.isSkinned);
            List<Host> likely = free(source).Where(host => (source.mover == "" || host.names.Contains(source.mover)) && (host.isNamed || (!hasNames && (source.isSkinned || host.isOfModel)))).ToList();
            foreach (Host host in likely) host.isOurs |= (host.isChosen |= host == likely[0]) || host.isNamed || (source.isSkinned && host.isOfModel);
            hostOf[nth] = likely.FirstOrDefault();
        }
        // A mesh that was left out of the cut is treated as an attachment.
        hosts = all.FindAll(host => host.twin?.isCut ?? host.isOurs);
        return hostOf;
    }

    // glTF Transform merges several untextured materials into one with this name.
    static bool IsPalette(Host host) => host.material.StartsWith("PaletteMaterial", StringComparison.Ordinal);

    // Finds a part's bones in the character, and converts the part's vertices to the frame and joint indices of its host submesh.
    Bound Bind(Part part, Host host, SkinnedMeshRenderer model) {
        Source source = table.sources[part.source];
        int[] binds = part.bones.Select(bone => FindBone(bone, source, host)).ToArray();
        bool isLive = host.material == source.material || (!IsPalette(host) && (host.triangles == source.triangles || table.sources.All(other => other.material == source.material)));
        if (!isLive && !part.isCap) Warn($"The character has no material \"{source.material}\", so its wounds and pieces cannot follow the game's changes to that.");
        Bound shared = fitted.GetOrCreateValue(host.whole).GetValue(part, _ => {
            Mesh mesh = model.sharedMesh;
            Material live = host.renderer.sharedMaterials[host.submesh], own = model.sharedMaterials[0];
            int bone = part.bones[0], count = mesh.vertexCount;
            Matrix4x4 toNode = host.joints != null ? host.whole.bindposes[binds[0]].inverse : nodes[bone] == host.renderer.transform ? Matrix4x4.identity : host.renderer.transform.worldToLocalMatrix * nodes[bone].localToWorldMatrix;
            Matrix4x4 toHost = toNode * offsets[bone] * mesh.bindposes[0];
            // gltfpack quantizes texture coordinates, and moves their scale into each texture's transform.
            bool isPacked = isLive && !part.isCap && live != null && live.mainTexture != null && own.mainTexture != null && live.mainTextureScale != own.mainTextureScale;
            Func<Vector2[], int, Vector2> uv = (all, nth) => all.Length == 0 ? Vector2.zero : isPacked ? (all[nth] * own.mainTextureScale + own.mainTextureOffset - live.mainTextureOffset) / live.mainTextureScale : all[nth];
            Vector3[][] moves = part.targets.Select(target => new Vector3[count]).ToArray(), turns = part.targets.Select(target => new Vector3[count]).ToArray();
            for (int shape = 0; shape < moves.Length; shape++) mesh.GetBlendShapeFrameVertices(shape, 0, moves[shape], turns[shape], null);
            Vector3[] normals = mesh.normals; Vector4[] tangents = mesh.tangents; Vector2[] uvs = mesh.uv, uv2s = mesh.uv2; Color[] colours = mesh.colors; BoneWeight[] weights = mesh.boneWeights;
            Vertex[] vertices = mesh.vertices.Select((position, nth) => {
                BoneWeight weight = weights[nth];
                weight.boneIndex0 = binds[weight.boneIndex0]; weight.boneIndex1 = binds[weight.boneIndex1]; weight.boneIndex2 = binds[weight.boneIndex2]; weight.boneIndex3 = binds[weight.boneIndex3];
                var vertex = new Vertex { position = position, normal = normals[nth], tangent = tangents.ElementAtOrDefault(nth), uv = uv(uvs, nth), uv2 = uv(uv2s, nth), colour = colours.Length > 0 ? colours[nth] : Color.white, weight = weight };
                vertex.offsets = moves.Select(all => toHost.MultiplyVector(all[nth])).ToArray(); vertex.turns = turns.Select(all => toHost.MultiplyVector(all[nth]) / ScaleOf(toHost)).ToArray();
                return Moved(vertex, toHost.MultiplyPoint3x4, toHost.MultiplyVector);
            }).ToArray();
            return new Bound { vertices = vertices, corners = toHost.determinant < 0 ? mesh.GetTriangles(0).Reverse().ToArray() : mesh.GetTriangles(0) };
        });
        return new Bound { row = part, host = host, material = part.isCap || !isLive ? model.sharedMaterials[0] : null, vertices = shared.vertices, corners = shared.corners };
    }

    static Vertex Moved(Vertex vertex, Func<Vector3, Vector3> point, Func<Vector3, Vector3> direction) {
        Vector3 tangent = direction(vertex.tangent).normalized;
        vertex.position = point(vertex.position); vertex.normal = direction(vertex.normal).normalized; vertex.tangent = new Vector4(tangent.x, tangent.y, tangent.z, vertex.tangent.w);
        return vertex;
    }

    // Finds a bone of the table in the character, by name or else by joint index. Returns its joint index in the host's skin.
    int FindBone(int nth, Source source, Host host) {
        Bone row = table.bones[nth];
        int place = host.joints == null ? 0 : Array.FindIndex(host.joints, joint => joint != null && joint.name == row.name);
        if (place < 0 && host.joints.Length == row.binds) place = row.bind;
        Transform mover = host.joints != null ? host.joints.ElementAtOrDefault(place) : row.isFixed ? (host.renderer.transform != transform ? transform : null) : Lineage(host.renderer.transform).LastOrDefault(node => node.name == row.name);
        // A glTF optimiser may move the node of an unskinned mesh, but not the joint or animated node above it, so an altered mesh follows that ancestor.
        bool isAsItCame = host.joints == null && (host.twin != null || host.names[0] == source.name) && Mathf.Abs(BoxOf(host).size.magnitude - source.size) <= StaleShare * source.size;
        if (mover == null && !isAsItCame) throw new ArgumentException($"The character has no joint {(row.name != "" ? row.name : "for " + table.pieces[row.piece].name)}.{Again}");
        if (nodes[nth] == null) { nodes[nth] = isAsItCame ? host.renderer.transform : mover; offsets[nth] = Matrix(isAsItCame ? row.toMesh : row.inverse); }
        if (mover != null && !row.isFixed) carriers[mover] = row.piece;
        if (host.joints == null) carriers[host.renderer.transform] = row.piece;
        return place;
    }

    // Warns if a host's bounds have changed since the pieces were cut, or if it now has more than this many triangles.
    void Check(Host host, int triangles) {
        List<Vector3> points = parts.Where(part => part.host == host && part.row.isSurface).SelectMany(part => part.vertices).Select(vertex => vertex.position).ToList();
        if (points.Count == 0 || parts.Any(part => part.row.isSurface && part.material != null)) return;
        Bounds own = BoxOf(host), cut = Around(points);
        bool isMoved = Mathf.Max(Vector3.Distance(own.min, cut.min), Vector3.Distance(own.max, cut.max)) > StaleShare * own.size.magnitude;
        if (isMoved || host.triangles > triangles) Warn("The pieces were cut from an earlier version of this model.");
    }

    // A bone's matrix from the model's rest pose to the world. If the bone is not given or is missing, the piece's first bone is used.
    Matrix4x4 Frame(int piece, int bone = -1) => bone >= 0 && nodes[bone] != null ? nodes[bone].localToWorldMatrix * offsets[bone] : Anchor(piece) >= 0 ? Frame(piece, Anchor(piece)) : transform.localToWorldMatrix;
    int Anchor(int piece) => table.pieces[piece].bones.Where(bone => nodes[bone] != null).DefaultIfEmpty(-1).First();
    Vector3 CentreOf(int piece) => Frame(piece).MultiplyPoint3x4(Imported(table.pieces[piece].centre));
    // The centre of the root piece in the world. It serves as a point that is known to be inside the level.
    internal Vector3 Centre => CentreOf(Array.FindIndex(table.pieces, row => row.parent < 0));
    // The pieces that the character still has, except any that the game has hidden, removed or scaled to nothing.
    internal List<int> Shown() => parts.Where(part => IsShown(part.host.renderer)).Select(part => part.row.piece).Except(lost).Where(piece => ScaleOf(Frame(piece)) > SmallestScale * ScaleOf(transform.localToWorldMatrix)).ToList();
    // The parts to draw for a set of pieces. A cap or a patch is drawn only if a piece that covered it is not in the set.
    List<Bound> PartsOf(Func<int, bool> has) => parts.FindAll(part => has(part.row.piece) && (part.row.isSurface || !part.row.coveredBy.All(has)));

    // Those of the pieces that are within reach of a point, the nearest first. The reach is a share of the model's size.
    internal List<int> Near(List<int> pieces, Vector3 point, float reach) {
        Dictionary<int, float> distances = pieces.ToDictionary(piece => piece, piece => table.pieces[piece].hulls.Select(hull => Frame(piece, hull.bone) * Matrix(hull.box)).Min(box => {
            Vector3 own = box.inverse.MultiplyPoint3x4(point);
            Vector3 beyond = Vector3.Scale(Vector3.Max(own, -own) - Vector3.one, new Vector3(ScaleOf(box), box.GetColumn(1).magnitude, box.GetColumn(2).magnitude));
            return box.determinant == 0 ? float.PositiveInfinity : Vector3.Max(beyond, Vector3.zero).magnitude + Mathf.Min(Mathf.Max(beyond.x, beyond.y, beyond.z), 0);
        }));
        return pieces.Where(piece => distances[piece] <= reach * table.size * ScaleOf(Frame(piece))).OrderBy(piece => distances[piece]).ToList();
    }

    // For each renderer that the game has attached to these pieces, the top node to hide it by.
    Dictionary<Renderer, Transform> Attachments(ICollection<int> pieces) => GetComponentsInChildren<Renderer>(true).Except(hosts.Select(host => host.renderer)).Where(renderer => MeshOf(renderer) != null && IsShown(renderer))
        .Select(renderer => new { renderer, top = Lineage(renderer.transform).FirstOrDefault(node => node.parent != null && carriers.ContainsKey(node.parent)) })
        .Where(it => it.top != null && pieces.Contains(carriers[it.top.parent])).ToDictionary(it => it.renderer, it => it.top);

    // Makes these pieces into one rigid limb, with meshes baked in the present pose.
    internal Gibs.Piece Limb(List<int> members) {
        Row top = table.pieces[members[0]];
        Vector3 centre = members.Aggregate(Vector3.zero, (sum, piece) => sum + CentreOf(piece) * table.pieces[piece].mass) / members.Sum(piece => table.pieces[piece].mass);
        var limb = new Gibs.Piece(top.name, centre) { members = members, bleeds = top.bleeds, isVital = members.Any(piece => table.pieces[piece].isVital), radius = members.Max(piece => table.pieces[piece].radius * ScaleOf(Frame(piece))) };
        limb.corners = members.SelectMany(piece => table.pieces[piece].hulls.SelectMany(hull => Vectors(hull.corners).Select(Frame(piece, hull.bone).MultiplyPoint3x4))).Select(corner => corner - centre).ToArray();
        limb.sides = members.SelectMany(piece => Vectors(table.pieces[piece].sides).Select(Frame(piece).MultiplyVector)).Select(side => side.normalized).ToArray();
        foreach (Bound part in PartsOf(members.Contains).Where(part => IsShown(part.host.renderer))) {
            Host host = part.host;
            Matrix4x4[] poses = host.joints == null ? new[] { host.renderer.transform.localToWorldMatrix } : host.joints.Zip(host.whole.bindposes, (joint, pose) => joint.localToWorldMatrix * pose).ToArray();
            float[] shares = part.row.targets.Select(target => target < host.whole.blendShapeCount ? ((SkinnedMeshRenderer)host.renderer).GetBlendShapeWeight(target) / host.whole.GetBlendShapeFrameWeight(target, 0) : 0).ToArray();
            Vertex[] baked = Array.ConvertAll(part.vertices, vertex => {
                BoneWeight by = vertex.weight;
                for (int shape = 0; shape < shares.Length; shape++) { vertex.position += vertex.offsets[shape] * shares[shape]; vertex.normal += vertex.turns[shape] * shares[shape]; }
                Func<Func<Matrix4x4, Vector3>, Vector3> blend = moved => moved(poses[by.boneIndex0]) * by.weight0 + moved(poses[by.boneIndex1]) * by.weight1 + moved(poses[by.boneIndex2]) * by.weight2 + moved(poses[by.boneIndex3]) * by.weight3;
                return Moved(vertex, point => blend(pose => pose.MultiplyPoint3x4(point)) - centre, direction => blend(pose => pose.MultiplyVector(direction)));
            });
            int[] corners = poses[part.vertices[0].weight.boneIndex0].determinant < 0 ? part.corners.Reverse().ToArray() : part.corners;
            limb.owned.Add(Joined(new[] { new List<Bound> { new Bound { vertices = baked, corners = corners } } }, null));
            limb.Add(host.renderer, limb.owned.Last(), Matrix4x4.identity, part.material != null ? null : new[] { host.renderer.sharedMaterials[host.submesh] }, part.material);
        }
        foreach (Renderer renderer in Attachments(members).Keys) {
            if (renderer is SkinnedMeshRenderer) { limb.owned.Add(new Mesh()); ((SkinnedMeshRenderer)renderer).BakeMesh(limb.owned.Last(), true); }
            limb.Add(renderer, renderer is SkinnedMeshRenderer ? limb.owned.Last() : MeshOf(renderer), Matrix4x4.Translate(-centre) * renderer.transform.localToWorldMatrix, renderer.sharedMaterials);
        }
        return limb;
    }

    // A limb's moment of inertia about an axis through its centre, for a mass of 1, by the parallel axis theorem.
    internal float InertiaAbout(Gibs.Piece limb, Vector3 axis) => limb.members.Sum(piece => table.pieces[piece].mass * (Vector3.Cross(CentreOf(piece) - limb.position, axis).sqrMagnitude
        + Vectors(table.pieces[piece].axes).Select((own, nth) => table.pieces[piece].moments[nth] * Mathf.Pow(Vector3.Dot(Frame(piece).MultiplyVector(own), axis), 2)).Sum())) / limb.members.Sum(piece => table.pieces[piece].mass);

    // The wound that a piece leaves, or null.
    internal Gibs.Stump StumpOf(Row row) => row.stump.Length == 0 || Anchor(row.parent) < 0 ? null
        : new Gibs.Stump { bone = nodes[Anchor(row.parent)], position = Frame(row.parent).MultiplyPoint3x4(Imported(row.stump)), normal = Frame(row.parent).MultiplyVector(Imported(row.stump, 3)).normalized };

    // Removes these pieces from the character. Each affected renderer gets a mesh of the parts that are left, with the caps as extra submeshes.
    internal void Lose(ICollection<int> pieces) {
        foreach (Transform top in Attachments(pieces).Values) { hidden.Add(top.gameObject); top.gameObject.SetActive(false); }
        lost.UnionWith(pieces);
        IEnumerable<Host> touched = parts.Where(part => pieces.Contains(part.row.piece) || part.row.coveredBy.Any(pieces.Contains)).Select(part => part.host);
        foreach (Host host in touched.Concat(hosts.Where(host => host.twin == null)).Where(host => host.renderer != null).GroupBy(host => host.renderer).Select(same => same.First())) {
            List<Bound> left = PartsOf(piece => !lost.Contains(piece)).FindAll(part => part.host.renderer == host.renderer);
            Material[] added = left.Select(part => part.material).Where(material => material != null).Distinct().ToArray();
            IEnumerable<List<Bound>> own = Enumerable.Range(0, host.whole.subMeshCount).Select(submesh => left.FindAll(part => part.material == null && part.host.submesh == submesh));
            Show(host, Joined(own.Concat(added.Select(material => left.FindAll(part => part.material == material))).ToArray(), host.whole), added);
        }
    }

    public void Restore() {
        foreach (Host host in hosts.Where(host => lost.Count > 0 && host.renderer != null)) Show(host, host.whole);
        foreach (GameObject top in hidden.Where(top => top != null)) top.SetActive(true);
        hidden.Clear(); lost.Clear();
    }

    // Meshes outlive their renderers unless they are destroyed.
    void OnDestroy() { Restore(); wounded.ForEach(Destroy); }
    readonly List<Mesh> wounded = new List<Mesh>();

    void Show(Host host, Mesh mesh, params Material[] added) {
        if (wounded.Remove(MeshOf(host.renderer))) Destroy(MeshOf(host.renderer));
        if (mesh != host.whole) wounded.Add(mesh);
        if (host.renderer is SkinnedMeshRenderer) ((SkinnedMeshRenderer)host.renderer).sharedMesh = mesh;
        else host.renderer.GetComponent<MeshFilter>().sharedMesh = mesh;
        host.renderer.sharedMaterials = host.renderer.sharedMaterials.Take(host.whole.subMeshCount).Concat(added).ToArray();
    }

    // A mesh with one submesh for each list of parts, so that each list is one draw call. It gets the bind poses and blend shapes of `whole`, unless that is null.
    static Mesh Joined(List<Bound>[] lists, Mesh whole) {
        Vertex[] all = lists.SelectMany(list => list).SelectMany(part => part.vertices).ToArray();
        var mesh = new Mesh { indexFormat = UnityEngine.Rendering.IndexFormat.UInt32, vertices = Array.ConvertAll(all, it => it.position), normals = Array.ConvertAll(all, it => it.normal), tangents = Array.ConvertAll(all, it => it.tangent),
            uv = Array.ConvertAll(all, it => it.uv), uv2 = Array.ConvertAll(all, it => it.uv2), colors = Array.ConvertAll(all, it => it.colour), subMeshCount = lists.Length };
        for (int submesh = 0, first = 0; submesh < lists.Length; submesh++)
            mesh.SetTriangles(lists[submesh].SelectMany(part => { int start = first; first += part.vertices.Length; return part.corners.Select(corner => start + corner); }).ToArray(), submesh);
        if (whole != null && whole.bindposes.Length > 0) { mesh.bindposes = whole.bindposes; mesh.boneWeights = Array.ConvertAll(all, it => it.weight); }
        for (int shape = 0; whole != null && all.Length > 0 && shape < whole.blendShapeCount; shape++) {
            Func<Func<Vertex, Vector3[]>, Vector3[]> deltas = of => lists.SelectMany(list => list).SelectMany(part => part.vertices.Select(vertex => of(vertex).ElementAtOrDefault(Array.IndexOf(part.row.targets, shape)))).ToArray();
            mesh.AddBlendShapeFrame(whole.GetBlendShapeName(shape), whole.GetBlendShapeFrameWeight(shape, 0), deltas(it => it.offsets), deltas(it => it.turns), null);
        }
        return mesh;
    }
}
