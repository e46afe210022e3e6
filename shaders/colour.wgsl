// Shading is done in linear light.

// Set for a target that does not encode sRGB by itself.
override ENCODE_SRGB: bool = false;

// How much brighter than white a light is drawn. Zero for a target that cannot hold more.
override GLARE: f32 = 0.0;

fn unpack_bytes(packed: u32) -> vec4f {
    return vec4f((vec4u(packed) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u)) / 255.0;
}

fn unpack_colour(packed: u32) -> vec4f {
    let c = unpack_bytes(packed);
    let curve = pow((c.rgb + 0.055) / 1.055, vec3f(2.4));
    return vec4f(select(curve, c.rgb / 12.92, c.rgb <= vec3f(0.04045)), c.a);
}

fn output_colour(light: vec3f, alpha: f32) -> vec4f {
    if !ENCODE_SRGB {
        return vec4f(light, alpha);
    }
    let c = saturate(light);
    let curve = 1.055 * pow(c, vec3f(1.0 / 2.4)) - 0.055;
    return vec4f(select(curve, c * 12.92, c <= vec3f(0.0031308)), alpha);
}
