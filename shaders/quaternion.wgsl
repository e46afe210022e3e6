// Shared by every pass. A quaternion is (x, y, z, w).

// q·v·q* for a unit q, multiplied out: two cross products and no matrix.
fn rotate(q: vec4f, v: vec3f) -> vec3f {
    return v + 2.0 * cross(q.xyz, cross(q.xyz, v) + q.w * v);
}

// A vertex in the world, and the colour that its instance mixes in.
struct Placed {
    position: vec3f,
    normal: vec3f,
    tint: vec4f,
    tint_amount: f32,
}
