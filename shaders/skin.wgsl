// A skinned mesh: each vertex is the weighted mean of where its joints, which are parts, put it.

struct Influence {
    @location(4) joints: vec4u,
    @location(5) more_joints: vec4u,
    @location(6) weights: vec4f,
    @location(7) more_weights: vec4f,
}

fn skin(influence: Influence, position: vec3f, normal: vec3f) -> Placed {
    var sum = Placed();
    var heat = 0.0;
    var heat_amount = 0.0;
    for (var i = 0u; i < 8u; i++) {
        let weight = select(influence.weights, influence.more_weights, i >= 4u)[i & 3u];
        // The heaviest come first.
        if weight == 0.0 {
            break;
        }
        let part = parts[select(influence.joints, influence.more_joints, i >= 4u)[i & 3u]];
        let placed = place_plainly(part, position, normal);
        sum.position += weight * placed.position;
        sum.normal += weight * placed.normal;
        sum.tint += weight * vec4f(placed.tint.rgb * placed.tint_amount, placed.tint.a);
        sum.tint_amount += weight * placed.tint_amount;
        heat += weight * heat_of(part).x;
        heat_amount += weight * heat_of(part).y;
    }
    sum.normal *= inverseSqrt(max(dot(sum.normal, sum.normal), 1e-30));
    sum.tint = vec4f(sum.tint.rgb / max(sum.tint_amount, 1e-6), sum.tint.a);
    return heated(sum, vec2f(heat, heat_amount));
}

@vertex
fn skinned_shadow_vertex(vertex: Vertex, influence: Influence) -> Caster {
    return caster_of(vertex, skin(influence, vertex.position, vertex.normal));
}

@vertex
fn skinned_surface_vertex(vertex: Vertex, influence: Influence) -> Surface {
    return surface_of(vertex, skin(influence, vertex.position, vertex.normal));
}
