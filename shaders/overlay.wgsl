// egui's triangles. Their colours are sRGB, with the opacity multiplied in.

// Set for a target that decodes and encodes sRGB by itself.
override LINEAR_TARGET: bool = false;

@group(0) @binding(0) var atlas: texture_2d<f32>;

struct Ink {
    @builtin(position) clip: vec4f,
    @location(0) texel: vec2f,
    @location(1) colour: vec4f,
}

@vertex
fn overlay_vertex(@location(0) clip: vec2f, @location(1) texel: vec2f, @location(2) colour: vec4f) -> Ink {
    return Ink(vec4f(clip, 0.0, 1.0), texel, colour);
}

// Glyphs are drawn texel for pixel, so nothing needs filtering.
@fragment
fn overlay_fragment(ink: Ink) -> @location(0) vec4f {
    let colour = ink.colour * textureLoad(atlas, vec2i(ink.texel), 0);
    if LINEAR_TARGET {
        return vec4f(linear_from_srgb(colour.rgb), colour.a);
    }
    return colour;
}
