// Shading is done in linear light. ENCODE_SRGB, and the other constants that no file here declares,
// are put in front of each module by src/render/shaders.rs.

fn unpack_bytes(packed: u32) -> vec4f {
    return vec4f((vec4u(packed) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u)) / 255.0;
}

fn linear_from_srgb(c: vec3f) -> vec3f {
    return select(pow((c + 0.055) / 1.055, vec3f(2.4)), c / 12.92, c <= vec3f(0.04045));
}

fn unpack_colour(packed: u32) -> vec4f {
    let c = unpack_bytes(packed);
    return vec4f(linear_from_srgb(c.rgb), c.a);
}

// A fit to the sRGB curve by two square roots, which is far cheaper than a power on a software
// adapter. It is within half of a 255th.
fn output_colour(light: vec3f, alpha: f32) -> vec4f {
    if !ENCODE_SRGB {
        return vec4f(light, alpha);
    }
    let c = saturate(light);
    let root = sqrt(c);
    let curve = 0.81648 * root + 0.31288 * sqrt(root) - 0.04963 * c - 0.08011;
    return vec4f(min(c * 12.92, max(curve, vec3f(0.04045))), alpha);
}
