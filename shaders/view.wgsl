// One camera and its light.

struct View {
    to_clip: mat4x4f,
    to_shadow: mat4x4f,
    eye: vec3f,
    // The width of a shadow map texel, in world units.
    shadow_texel: f32,
    // Towards the sun.
    sun: vec3f,
    // Pixels per world unit, one unit from the eye.
    focal_length: f32,
    // The height of the ray through a point is rise · (x, y, 1), in clip coordinates.
    rise: vec4f,
    sky_top: vec4f,
    sky_bottom: vec4f,
    // The colours of no heat, half and all.
    heat_scale: array<vec4f, 3>,
    // In pixels.
    size: vec2f,
}

@group(0) @binding(0) var<uniform> view: View;
