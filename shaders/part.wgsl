// A node of a scene graph. Any linear map, sheared or mirrored, is a rotation, a scale along the
// axes and another rotation, so two quaternions place it exactly.

struct Part {
    rotation: vec4f,
    first_rotation: vec4f,
    position: vec3f,
    tint: u32,
    scale: vec3f,
    tint_amount: f32,
}

@group(1) @binding(0) var<uniform> parts: array<Part, 256>;

fn place(index: u32, position: vec3f, normal: vec3f) -> Placed {
    let part = parts[index];
    // A normal takes the inverse scale. The cofactors are that times the determinant, and stay
    // finite when one scale is zero.
    let size = abs(part.scale);
    let s = part.scale / max(max(size.x, size.y), max(size.z, 1e-30));
    let cofactors = s.yzx * s.zxy * select(1.0, -1.0, s.x * s.y * s.z < 0.0);
    let stretched = rotate(part.first_rotation, normal) * cofactors;
    return Placed(
        rotate(part.rotation, rotate(part.first_rotation, position) * part.scale) + part.position,
        rotate(part.rotation, stretched * inverseSqrt(max(dot(stretched, stretched), 1e-30))),
        unpack_colour(part.tint),
        part.tint_amount,
    );
}
