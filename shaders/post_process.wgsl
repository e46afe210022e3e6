// Passes over the whole picture: bloom, tone mapping and upscaling.

// Only light over this blooms. A white surface in the sun stays under it.
const THRESHOLD = 1.35;
const BLOOM = 0.28;
// Below this, colours come out as they are.
const SHOULDER = 0.76;

@group(0) @binding(0) var source: texture_2d<f32>;
@group(0) @binding(1) var source_sampler: sampler;
@group(1) @binding(0) var bloom: texture_2d<f32>;
@group(1) @binding(1) var bloom_sampler: sampler;

struct Screen {
    @builtin(position) clip: vec4f,
    @location(0) uv: vec2f,
}

@vertex
fn screen_vertex(@builtin(vertex_index) vertex: u32) -> Screen {
    let corner = vec2f(vec2u(vertex & 1u, vertex >> 1u)) * 2.0;
    return Screen(vec4f(corner * vec2f(2.0, -2.0) + vec2f(-1.0, 1.0), 0.0, 1.0), corner);
}

// Four filtered taps, which between them cover 4×4 texels.
fn blurred(uv: vec2f, floor: f32) -> vec4f {
    let texel = 1.0 / vec2f(textureDimensions(source));
    var sum = vec3f(0.0);
    for (var corner = 0u; corner < 4u; corner++) {
        let offset = (vec2f(vec2u(corner & 1u, corner >> 1u)) * 2.0 - 1.0) * texel;
        let light = textureSampleLevel(source, source_sampler, uv + offset, 0.0).rgb;
        sum += light * saturate(1.0 - floor / max(max(light.r, light.g), max(light.b, 1e-4)));
    }
    return vec4f(sum / 4.0, 1.0);
}

@fragment
fn bright_fragment(screen: Screen) -> @location(0) vec4f {
    return blurred(screen.uv, THRESHOLD);
}

@fragment
fn blur_fragment(screen: Screen) -> @location(0) vec4f {
    return blurred(screen.uv, 0.0);
}

// Bends the brightest channel towards 1 and keeps the hue, then lets what is far over pale to white.
fn tone_mapped(light: vec3f) -> vec3f {
    let peak = max(max(light.r, light.g), max(light.b, SHOULDER));
    let room = 1.0 - SHOULDER;
    let bent = 1.0 - room * room / (peak - SHOULDER + room);
    return mix(vec3f(bent), light * bent / peak, 1.0 / (1.0 + 0.15 * (peak - bent)));
}

@fragment
fn tone_map_fragment(screen: Screen) -> @location(0) vec4f {
    let light = textureLoad(source, vec2i(screen.clip.xy), 0).rgb;
    let glow = textureSampleLevel(bloom, bloom_sampler, screen.uv, 0.0).rgb;
    return output_colour(tone_mapped(light + BLOOM * glow), 1.0);
}

// Stretches a picture that was drawn with fewer pixels than its target has.
@fragment
fn upscale_fragment(screen: Screen) -> @location(0) vec4f {
    return textureSampleLevel(source, source_sampler, screen.uv, 0.0);
}
