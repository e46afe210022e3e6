// A small imitation of the parts of Unity that Gibs.cs and Wounds.cs use, after its scripting reference. It is not Unity.
using System;
using System.Collections.Generic;
using System.Linq;
using System.Reflection;
using System.Runtime.Serialization.Json;
using N = System.Numerics;

namespace UnityEngine
{
    public static class Mathf
    {
        public const float Rad2Deg = 57.29578f;
        public static float Abs(float a) => Math.Abs(a);
        public static float Sqrt(float a) => (float)Math.Sqrt(a);
        public static float Exp(float a) => (float)Math.Exp(a);
        public static float Min(params float[] all) => all.Min();
        public static float Max(params float[] all) => all.Max();
        public static float Pow(float a, float power) => (float)Math.Pow(a, power);
    }

    public struct Vector2
    {
        public float x, y;
        public Vector2(float x, float y) { this.x = x; this.y = y; }
        public static Vector2 zero => new Vector2();
        public static Vector2 operator +(Vector2 a, Vector2 b) => new Vector2(a.x + b.x, a.y + b.y);
        public static Vector2 operator -(Vector2 a, Vector2 b) => new Vector2(a.x - b.x, a.y - b.y);
        public static Vector2 operator *(Vector2 a, Vector2 b) => new Vector2(a.x * b.x, a.y * b.y);
        public static Vector2 operator /(Vector2 a, Vector2 b) => new Vector2(a.x / b.x, a.y / b.y);
        public static bool operator ==(Vector2 a, Vector2 b) => a.Equals(b);
        public static bool operator !=(Vector2 a, Vector2 b) => !a.Equals(b);
        public override bool Equals(object other) => base.Equals(other);
        public override int GetHashCode() => base.GetHashCode();
    }

    public struct Vector4
    {
        public float x, y, z, w;
        public Vector4(float x, float y, float z, float w) { this.x = x; this.y = y; this.z = z; this.w = w; }
        public float magnitude => Mathf.Sqrt(x * x + y * y + z * z + w * w);
        public static implicit operator Vector4(Vector3 v) => new Vector4 { x = v.x, y = v.y, z = v.z };
        public static implicit operator Vector3(Vector4 v) => new Vector3(v.x, v.y, v.z);
    }

    public struct Vector3
    {
        public float x, y, z;
        public Vector3(float x, float y, float z) { this.x = x; this.y = y; this.z = z; }
        internal Vector3(N.Vector3 v) : this(v.X, v.Y, v.Z) {}
        internal N.Vector3 n => new N.Vector3(x, y, z);
        public static Vector3 zero => new Vector3();
        public static Vector3 one => new Vector3(1, 1, 1);
        public static Vector3 right => new Vector3(1, 0, 0);
        public static Vector3 up => new Vector3(0, 1, 0);
        public static Vector3 down => -up;
        public static Vector3 forward => new Vector3(0, 0, 1);
        public float magnitude => n.Length();
        public float sqrMagnitude => n.LengthSquared();
        public Vector3 normalized => magnitude > 1e-5f ? this / magnitude : zero;
        public static Vector3 operator +(Vector3 a, Vector3 b) => new Vector3(a.n + b.n);
        public static Vector3 operator -(Vector3 a, Vector3 b) => new Vector3(a.n - b.n);
        public static Vector3 operator -(Vector3 a) => a * -1;
        public static Vector3 operator *(Vector3 a, float s) => new Vector3(a.n * s);
        public static Vector3 operator *(float s, Vector3 a) => a * s;
        public static Vector3 operator /(Vector3 a, float s) => new Vector3(a.n / s);
        public static bool operator ==(Vector3 a, Vector3 b) => Distance(a, b) < 1e-5f;
        public static bool operator !=(Vector3 a, Vector3 b) => !(a == b);
        public override bool Equals(object other) => other is Vector3 && n == ((Vector3)other).n;
        public override int GetHashCode() => n.GetHashCode();
        public static float Dot(Vector3 a, Vector3 b) => N.Vector3.Dot(a.n, b.n);
        public static float Distance(Vector3 a, Vector3 b) => (a - b).magnitude;
        public static Vector3 Cross(Vector3 a, Vector3 b) => new Vector3(N.Vector3.Cross(a.n, b.n));
        public static Vector3 Scale(Vector3 a, Vector3 b) => new Vector3(a.n * b.n);
        public static Vector3 Min(Vector3 a, Vector3 b) => new Vector3(N.Vector3.Min(a.n, b.n));
        public static Vector3 Max(Vector3 a, Vector3 b) => new Vector3(N.Vector3.Max(a.n, b.n));
        public static Vector3 Lerp(Vector3 a, Vector3 b, float t) => a + (b - a) * t;
        public static Vector3 ClampMagnitude(Vector3 a, float most) => a.magnitude > most ? a * (most / a.magnitude) : a;
        public static Vector3 MoveTowards(Vector3 a, Vector3 b, float most) => a + ClampMagnitude(b - a, most);
        public static Vector3 ProjectOnPlane(Vector3 a, Vector3 normal) => a - normal * Dot(a, normal);
    }

    public struct Quaternion
    {
        internal N.Quaternion n;
        internal Quaternion(N.Quaternion n) { this.n = n; }
        public static Quaternion identity => new Quaternion(N.Quaternion.Identity);
        public Quaternion normalized => new Quaternion(N.Quaternion.Normalize(n));
        public static Quaternion operator *(Quaternion a, Quaternion b) => new Quaternion(a.n * b.n);
        public static Vector3 operator *(Quaternion q, Vector3 v) => new Vector3(N.Vector3.Transform(v.n, q.n));
        public static Quaternion Inverse(Quaternion q) => new Quaternion(N.Quaternion.Inverse(q.n));
        public static Quaternion Slerp(Quaternion a, Quaternion b, float t) => new Quaternion(N.Quaternion.Slerp(a.n, b.n, t));
        public static Quaternion AngleAxis(float degrees, Vector3 axis) => new Quaternion(N.Quaternion.CreateFromAxisAngle(axis.normalized.n, degrees / Mathf.Rad2Deg));
        public static Quaternion Euler(Vector3 degrees) => AngleAxis(degrees.y, Vector3.up) * AngleAxis(degrees.x, Vector3.right) * AngleAxis(degrees.z, Vector3.forward);
        public static Quaternion FromToRotation(Vector3 a, Vector3 b) => new Quaternion(new N.Quaternion(Vector3.Cross(a, b).n, 1 + Vector3.Dot(a, b))).normalized;
    }

    // System.Numerics has a row where Unity has a column.
    public struct Matrix4x4
    {
        internal N.Matrix4x4 n;
        internal Matrix4x4(N.Matrix4x4 n) { this.n = n; }
        public Matrix4x4(Vector4 a, Vector4 b, Vector4 c, Vector4 d) { n = new N.Matrix4x4(a.x, a.y, a.z, a.w, b.x, b.y, b.z, b.w, c.x, c.y, c.z, c.w, d.x, d.y, d.z, d.w); }
        public float m33 { set { n.M44 = value; } }
        public static Matrix4x4 identity => new Matrix4x4(N.Matrix4x4.Identity);
        public float determinant => n.GetDeterminant();
        public static Matrix4x4 Translate(Vector3 by) => new Matrix4x4(N.Matrix4x4.CreateTranslation(by.n));
        internal static Matrix4x4 Scale(Vector3 by) => new Matrix4x4(N.Matrix4x4.CreateScale(by.n));
        public static Matrix4x4 TRS(Vector3 t, Quaternion r, Vector3 s) => new Matrix4x4(Scale(s).n * N.Matrix4x4.CreateFromQuaternion(r.n) * N.Matrix4x4.CreateTranslation(t.n));
        public static Matrix4x4 operator *(Matrix4x4 a, Matrix4x4 b) => new Matrix4x4(b.n * a.n);
        public Matrix4x4 inverse { get { N.Matrix4x4 inverse; N.Matrix4x4.Invert(n, out inverse); return new Matrix4x4(inverse); } }
        public Vector3 MultiplyPoint3x4(Vector3 point) => new Vector3(N.Vector3.Transform(point.n, n));
        public Vector3 MultiplyVector(Vector3 vector) => new Vector3(N.Vector3.TransformNormal(vector.n, n));
        public Vector4 GetColumn(int nth) => nth == 3 ? new Vector3(n.Translation) : MultiplyVector(new[] { Vector3.right, Vector3.up, Vector3.forward }[nth]);
        public Vector3 lossyScale => new Vector3(GetColumn(0).magnitude * (n.GetDeterminant() < 0 ? -1 : 1), GetColumn(1).magnitude, GetColumn(2).magnitude);
        public Quaternion rotation => new Quaternion(N.Quaternion.CreateFromRotationMatrix((this * Scale(lossyScale).inverse).n));
    }

    public struct Bounds
    {
        public Vector3 min, max;
        public Bounds(Vector3 centre, Vector3 size) { min = centre - size / 2; max = centre + size / 2; }
        public Vector3 size => max - min;
        public Vector3 center => (max + min) / 2;
        public Vector3 extents => size / 2;
        public void Encapsulate(Vector3 point) { min = Vector3.Min(min, point); max = Vector3.Max(max, point); }
    }

    public struct Plane
    {
        float distance;
        public Vector3 normal { get; private set; }
        public Plane(Vector3 normal, float distance) { this.normal = normal.normalized; this.distance = distance; }
        public Plane(Vector3 normal, Vector3 point) : this(normal, -Vector3.Dot(normal.normalized, point)) {}
        public float GetDistanceToPoint(Vector3 point) => Vector3.Dot(normal, point) + distance;
        public bool GetSide(Vector3 point) => GetDistanceToPoint(point) > 0;
    }

    public struct Color { public static Color white => new Color(); }
    public struct BoneWeight { public int boneIndex0, boneIndex1, boneIndex2, boneIndex3; public float weight0, weight1, weight2, weight3; }
    namespace Rendering { public enum IndexFormat { UInt16, UInt32 } public enum ShadowCastingMode { Off, On } }

    public static class Random
    {
        internal static System.Random seeded;
        public static float value => (float)seeded.NextDouble();
        public static float Range(float low, float high) => low + (high - low) * value;
        public static Vector3 onUnitSphere => Enumerable.Range(0, 99).Select(_ => new Vector3(Range(-1, 1), Range(-1, 1), Range(-1, 1))).First(v => v.magnitude < 1).normalized;
        public static Quaternion rotationUniform => Quaternion.AngleAxis(Range(0, 360), onUnitSphere);
    }

    // It counts the meshes and the objects that have been made and not destroyed.
    public class Object
    {
        internal static readonly HashSet<Object> alive = new HashSet<Object>();
        public virtual string name { get; set; }
        public static void Destroy(Object gone)
        {
            alive.Remove(gone);
            foreach (Transform child in (gone as GameObject)?.transform.children ?? new List<Transform>()) Destroy(child.gameObject);
            foreach (Component component in (gone as GameObject)?.components ?? new List<Component>()) component.Send("OnDestroy");
        }
    }

    public class GameObject : Object
    {
        internal readonly List<Component> components = new List<Component>();
        public GameObject(string name = "") { this.name = name; AddComponent<Transform>(); alive.Add(this); }
        public Transform transform => (Transform)components[0];
        public int layer { get; set; }
        public bool activeSelf { get; private set; } = true;
        public void SetActive(bool isActive) { activeSelf = isActive; }
        public T AddComponent<T>() where T : Component, new() { var added = new T { gameObject = this }; components.Add(added); return added; }
        public T[] GetComponentsInChildren<T>(bool includeInactive = false) => transform.GetComponentsInChildren<T>(includeInactive);
    }

    public class Component : Object
    {
        public GameObject gameObject { get; internal set; }
        public override string name { get { return gameObject.name; } set { gameObject.name = value; } }
        public Transform transform => gameObject.transform;
        internal void Send(string message) => GetType().GetMethod(message, BindingFlags.NonPublic | BindingFlags.Instance)?.Invoke(this, null);
        public T GetComponent<T>() => gameObject.components.OfType<T>().FirstOrDefault();
        public T[] GetComponentsInChildren<T>(bool includeInactive = false) =>
            !includeInactive && !gameObject.activeSelf ? new T[0] : gameObject.components.OfType<T>().Concat(transform.children.SelectMany(child => child.GetComponentsInChildren<T>(includeInactive))).ToArray();
    }

    // Only a root's position and rotation can be set, and a child keeps its local transform.
    public class Transform : Component
    {
        internal readonly List<Transform> children = new List<Transform>();
        public Vector3 localPosition { get; set; }
        public Quaternion localRotation { get; set; } = Quaternion.identity;
        public Vector3 lossyScale => localToWorldMatrix.lossyScale;
        public int childCount => children.Count;
        public Vector3 localScale { get; set; } = Vector3.one;
        public Transform parent { get; private set; }
        public void SetParent(Transform above, bool worldPositionStays) { parent = above; above.children.Add(this); }
        public Transform GetChild(int nth) => children[nth];
        public Matrix4x4 localToWorldMatrix => (parent?.localToWorldMatrix ?? Matrix4x4.identity) * Matrix4x4.TRS(localPosition, localRotation, localScale);
        public Matrix4x4 worldToLocalMatrix => localToWorldMatrix.inverse;
        public Vector3 position { get { return localToWorldMatrix.GetColumn(3); } set { localPosition = value; } }
        public Quaternion rotation { get { return (parent?.rotation ?? Quaternion.identity) * localRotation; } set { localRotation = value; } }
        public Vector3 eulerAngles
        {
            get
            {
                Vector3 x = rotation * Vector3.right, y = rotation * Vector3.up, z = rotation * Vector3.forward;
                return new Vector3((float)Math.Asin(-z.y), (float)Math.Atan2(z.x, z.z), (float)Math.Atan2(x.y, y.y)) * Mathf.Rad2Deg;
            }
        }
    }

    public struct SubMeshDescriptor { public Bounds bounds; }
    public class Mesh : Object
    {
        readonly Dictionary<int, int[]> submeshes = new Dictionary<int, int[]>();
        internal readonly List<Vector3[]> shapes = new List<Vector3[]>();
        public Mesh() { alive.Add(this); }
        public Vector3[] vertices { get; set; }
        public Vector3[] normals { get; set; }
        public Vector4[] tangents { get; set; } = {};
        public Vector2[] uv { get; set; } = {};
        public Vector2[] uv2 { get; set; } = {};
        public Color[] colors { get; set; } = {};
        public BoneWeight[] boneWeights { get; set; } = {};
        public Matrix4x4[] bindposes { get; set; } = {};
        public Rendering.IndexFormat indexFormat { get; set; }
        public int subMeshCount { get; set; }
        public int vertexCount => vertices.Length;
        public int blendShapeCount => shapes.Count;
        public bool isReadable => true;
        public Bounds bounds => new Bounds { min = vertices.Aggregate(Vector3.Min), max = vertices.Aggregate(Vector3.Max) };
        public SubMeshDescriptor GetSubMesh(int submesh) => new SubMeshDescriptor { bounds = bounds };
        public uint GetIndexCount(int submesh) => (uint)submeshes[submesh].Length;
        public int[] GetTriangles(int submesh) => submeshes[submesh];
        public void SetTriangles(int[] corners, int submesh) { submeshes[submesh] = corners; }
        public string GetBlendShapeName(int shape) => shape.ToString();
        public float GetBlendShapeFrameWeight(int shape, int frame) => 1;
        public void GetBlendShapeFrameVertices(int shape, int frame, Vector3[] offsets, Vector3[] normals, Vector3[] tangents) => shapes[shape].CopyTo(offsets, 0);
        public void AddBlendShapeFrame(string name, float weight, Vector3[] offsets, Vector3[] normals, Vector3[] tangents) => shapes.Add(offsets);
    }

    public class Material : Object { public Object mainTexture { get; set; } public Vector2 mainTextureScale { get; set; } public Vector2 mainTextureOffset { get; set; } }
    public class MaterialPropertyBlock {}
    public class TextAsset : Object { public string text { get; internal set; } }
    public class MonoBehaviour : Component {}
    public class MeshFilter : Component { public Mesh sharedMesh { get; set; } }
    public class Renderer : Component
    {
        public bool enabled { get; set; } = true;
        public Material[] sharedMaterials { get; set; }
        public Rendering.ShadowCastingMode shadowCastingMode { get; set; }
        public bool HasPropertyBlock() => false;
        public void GetPropertyBlock(MaterialPropertyBlock block) => throw new NotSupportedException();
        public void SetPropertyBlock(MaterialPropertyBlock block) => throw new NotSupportedException();
    }
    public class MeshRenderer : Renderer {}
    public class SkinnedMeshRenderer : Renderer
    {
        internal float morphed;
        public Mesh sharedMesh { get; set; }
        public Transform[] bones { get; set; }
        public float GetBlendShapeWeight(int shape) => morphed;
        public void BakeMesh(Mesh mesh, bool useScale) => throw new NotSupportedException();
    }
    public static class Time { public static float deltaTime { get; internal set; } public static float timeScale => 1; }
    public static class Debug { internal static readonly List<object> warnings = new List<object>(); public static void LogWarning(object message) => warnings.Add(message); }

    public struct LayerMask
    {
        int bits;
        public static implicit operator int(LayerMask mask) => mask.bits;
        public static implicit operator LayerMask(int bits) => new LayerMask { bits = bits };
    }
    public enum QueryTriggerInteraction { UseGlobal, Ignore, Collide }
    public struct RaycastHit { public Vector3 normal { get; internal set; } public float distance { get; internal set; } }
    // Its colliders are planes through the origin.
    public static class Physics
    {
        public const int DefaultRaycastLayers = ~4;
        internal static Vector3[] faces = new Vector3[0];
        public static bool Linecast(Vector3 from, Vector3 to, out RaycastHit hit, int mask, QueryTriggerInteraction triggers)
        {
            RaycastHit[] hits = faces.Where(face => Vector3.Dot(from, face) >= 0 && Vector3.Dot(to, face) < 0)
                .Select(face => new RaycastHit { normal = face, distance = Vector3.Distance(from, to) * Vector3.Dot(from, face) / Vector3.Dot(from - to, face) }).ToArray();
            hit = hits.OrderBy(each => each.distance).FirstOrDefault();
            return hits.Length > 0;
        }
    }

    // Like Unity's, it fills public fields by name, leaves the others as they were made, and reads no list of lists.
    public static class JsonUtility
    {
        public static T FromJson<T>(string text)
        {
            var document = new System.Xml.XmlDocument();
            document.Load(JsonReaderWriterFactory.CreateJsonReader(System.Text.Encoding.UTF8.GetBytes(text), System.Xml.XmlDictionaryReaderQuotas.Max));
            return (T)Read(typeof(T), document.DocumentElement);
        }

        static object Read(Type type, System.Xml.XmlElement json)
        {
            if (type.IsPrimitive || type == typeof(string)) return Convert.ChangeType(json.InnerText, type, System.Globalization.CultureInfo.InvariantCulture);
            if (type.IsArray)
            {
                Array items = Array.CreateInstance(type.GetElementType(), json.ChildNodes.Count);
                int nth = 0;
                foreach (System.Xml.XmlElement item in json.ChildNodes)
                {
                    if (item.GetAttribute("type") == "array") throw new ArgumentException("a list of lists");
                    items.SetValue(Read(type.GetElementType(), item), nth++);
                }
                return items;
            }
            object made = Activator.CreateInstance(type);
            foreach (FieldInfo field in type.GetFields().Where(field => json[field.Name] != null)) field.SetValue(made, Read(field.FieldType, json[field.Name]));
            return made;
        }
    }
}
