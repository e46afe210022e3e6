// Lit meshes and their shadows. `place` comes from instance.wgsl or part.wgsl.

@group(0) @binding(1) var shadow_map: texture_depth_2d;
@group(0) @binding(2) var shadow_sampler: sampler_comparison;
@group(2) @binding(0) var base_texture: texture_2d<f32>;
@group(2) @binding(1) var base_sampler: sampler;

const SUNLIGHT = vec3f(0.86, 0.78, 0.66);
const SKYLIGHT = vec3f(0.40, 0.44, 0.53);
const GROUNDLIGHT = vec3f(0.22, 0.19, 0.17);

struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) uv: vec2f,
    // The fourth part is how metallic it is, or in a mesh that is not opaque its opacity.
    @location(3) colour: vec4f,
}

struct Surface {
    @builtin(position) clip: vec4f,
    @location(0) to_eye: vec3f,
    @location(1) normal: vec3f,
    @location(2) colour: vec4f,
    @location(3) shadow: vec3f,
    // The texture coordinates, the opacity, and how much of the texture shows through the tint.
    @location(4) finish: vec4f,
}

struct Caster {
    @builtin(position) clip: vec4f,
    // The texture coordinates, and the opacity.
    @location(0) cutout: vec3f,
}

@vertex
fn shadow_vertex(vertex: Vertex) -> Caster {
    return caster_of(vertex, place(vertex.instance, vertex.position, vertex.normal));
}

@vertex
fn surface_vertex(vertex: Vertex) -> Surface {
    return surface_of(vertex, place(vertex.instance, vertex.position, vertex.normal));
}

fn caster_of(vertex: Vertex, placed: Placed) -> Caster {
    return Caster(view.to_shadow * vec4f(placed.position, 1.0), vec3f(vertex.uv, vertex.colour.a));
}

fn surface_of(vertex: Vertex, placed: Placed) -> Surface {
    // Looking up the shadow a little off the surface keeps it from shading itself.
    let sunward = select(-1.5, 1.5, dot(placed.normal, view.sun) > 0.0);
    let lifted = placed.position + placed.normal * (sunward * view.shadow_texel);
    let shadow = view.to_shadow * vec4f(lifted, 1.0);
    return Surface(
        view.to_clip * vec4f(placed.position, 1.0),
        view.eye - placed.position,
        placed.normal,
        vec4f(mix(vertex.colour.rgb, placed.tint.rgb, placed.tint_amount), vertex.colour.a),
        vec3f(shadow.xy * vec2f(0.5, -0.5) + 0.5, min(shadow.z, 1.0)),
        vec4f(vertex.uv, placed.tint.a, 1.0 - placed.tint_amount),
    );
}

// How much of the sun reaches a point, from 0 to 1.
fn sunlit(at: vec3f) -> f32 {
    if !SOFT_SHADOWS {
        return textureSampleCompareLevel(shadow_map, shadow_sampler, at.xy, at.z);
    }
    let reach = 0.6 / f32(textureDimensions(shadow_map).x);
    var sum = 0.0;
    for (var corner = 0u; corner < 4u; corner++) {
        let offset = (vec2f(vec2u(corner & 1u, corner >> 1u)) * 2.0 - 1.0) * reach;
        sum += textureSampleCompareLevel(shadow_map, shadow_sampler, at.xy + offset, at.z);
    }
    return sum / 4.0;
}

fn diffuse(normal: vec3f, sun: f32) -> vec3f {
    let ambient = mix(GROUNDLIGHT, SKYLIGHT, normal.z * 0.5 + 0.5);
    return ambient + SUNLIGHT * (sun * saturate(dot(normal, view.sun)));
}

fn shade(surface: Surface, albedo: vec3f, is_front: bool) -> vec4f {
    let normal = normalize(surface.normal) * select(-1.0, 1.0, is_front);
    let to_eye = normalize(surface.to_eye);
    let sun = sunlit(surface.shadow);
    let mirrored = reflect(-to_eye, normal);
    // The sixteenth power, by squaring.
    var glint = saturate(dot(mirrored, view.sun));
    glint *= glint;
    glint *= glint;
    glint *= glint;
    glint *= glint * sun;

    let facing = saturate(dot(normal, to_eye));
    let lit = diffuse(normal, sun) + 0.12 * facing;
    let matte = albedo * lit + 0.06 * glint;
    // A metal shows its surroundings in its own colour: a bright sky over a dark ground.
    let surroundings = 0.08 + 0.75 * smoothstep(-0.25, 0.35, mirrored.z);
    let metal = albedo * (0.35 * lit + surroundings + 1.6 * glint) + 0.7 * glint * glint;
    return output_colour(mix(matte, metal, surface.colour.a), surface.finish.z);
}

@fragment
fn plain_fragment(surface: Surface, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    return shade(surface, surface.colour.rgb, is_front);
}

@fragment
fn textured_fragment(surface: Surface, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    let texel = textureSample(base_texture, base_sampler, surface.finish.xy).rgb;
    return shade(surface, surface.colour.rgb * mix(vec3f(1.0), texel, surface.finish.w), is_front);
}

@fragment
fn translucent_fragment(surface: Surface, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    let texel = textureSample(base_texture, base_sampler, surface.finish.xy);
    let opacity = texel.a * surface.colour.a;
    if opacity < CUTOFF {
        discard;
    }
    var matte = surface;
    matte.colour.a = 0.0;
    matte.finish.z *= opacity;
    return shade(matte, surface.colour.rgb * mix(vec3f(1.0), texel.rgb, surface.finish.w), is_front);
}

@fragment
fn cutout_fragment(caster: Caster) {
    if textureSample(base_texture, base_sampler, caster.cutout.xy).a * caster.cutout.z < CUTOFF {
        discard;
    }
}

// Unlit. The fourth part of the colour, which elsewhere makes a metal, here makes a light that blooms.
@fragment
fn glowing_fragment(surface: Surface) -> @location(0) vec4f {
    return output_colour(surface.colour.rgb * (1.0 + GLARE * surface.colour.a), surface.finish.z);
}
