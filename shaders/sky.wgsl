// The background: a grid that covers the view, at the far plane. Its colours are worked out at the
// corners, since it covers many pixels.

const SKY_CELLS = 8u;

struct Sky {
    @builtin(position) clip: vec4f,
    @location(0) colour: vec3f,
}

@vertex
fn sky_vertex(@builtin(vertex_index) vertex: u32, @builtin(instance_index) row: u32) -> Sky {
    let corner = vec2f(vec2u(vertex >> 1u, row + (vertex & 1u))) * (2.0 / f32(SKY_CELLS)) - 1.0;
    let height = smoothstep(-0.8, 0.8, dot(view.rise.xyz, vec3f(corner, 1.0)));
    let colour = output_colour(mix(view.sky_bottom.rgb, view.sky_top.rgb, height), 1.0);
    return Sky(vec4f(corner, 1.0, 1.0), colour.rgb);
}

@fragment
fn sky_fragment(sky: Sky) -> @location(0) vec4f {
    return vec4f(sky.colour, 1.0);
}
