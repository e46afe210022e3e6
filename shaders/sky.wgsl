// The background: one triangle that covers the view, at the far plane.

struct Sky {
    @builtin(position) clip: vec4f,
    @location(0) rise: f32,
}

@vertex
fn sky_vertex(@builtin(vertex_index) vertex: u32) -> Sky {
    let corner = vec2f(vec2u(vertex & 1u, vertex >> 1u)) * 4.0 - 1.0;
    return Sky(vec4f(corner, 1.0, 1.0), dot(view.rise.xyz, vec3f(corner, 1.0)));
}

@fragment
fn sky_fragment(sky: Sky) -> @location(0) vec4f {
    let height = smoothstep(-0.8, 0.8, sky.rise);
    return output_colour(mix(view.sky_bottom.rgb, view.sky_top.rgb, height), 1.0);
}
