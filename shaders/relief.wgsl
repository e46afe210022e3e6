// The level at high quality: bevelled tiles, chipped and stained. All of it is Blinn's bump mapping, of
// value noise, so no texture is stored. Each detail fades out as it gets smaller than a pixel.

// As shares of a tile's side.
const JOINT = 0.012;
const BEVEL = 0.035;
const RIVET = 0.028;

// From 0 to 1, for each of four points of a grid.
fn hashes(x: vec4f, y: vec4f) -> vec4f {
    var bits = (bitcast<vec4u>(vec4i(x)) * 0x9e3779b9u) ^ (bitcast<vec4u>(vec4i(y)) * 0x85ebca6bu);
    bits = (bits ^ (bits >> vec4u(15u))) * 0x2c1b3c6du;
    return vec4f(bits >> vec4u(16u)) / 65535.0;
}

// Its value from −½ to ½, and then its slope each way.
fn noise(at: vec2f) -> vec3f {
    let cell = floor(at);
    let t = at - cell;
    let corners = hashes(cell.x + vec4f(0.0, 1.0, 0.0, 1.0), cell.y + vec4f(0.0, 0.0, 1.0, 1.0));
    let eased = t * t * (3.0 - 2.0 * t);
    let rows = mix(corners.xz, corners.yw, eased.x);
    let rises = vec2f(mix(corners.y - corners.x, corners.w - corners.z, eased.y), rows.y - rows.x);
    return vec3f(mix(rows.x, rows.y, eased.y) - 0.5, rises * 6.0 * t * (1.0 - t));
}

// The vertex colours hold the baked darkness of corners, and their fourth part the lamps' light.
fn worn(surface: Surface, sun: f32, contact: f32) -> vec4f {
    let flat = normalize(surface.normal);
    let is_wall = flat.z < 0.1;
    let u_axis = select(vec3f(1.0, 0.0, 0.0), vec3f(-flat.y, flat.x, 0.0), is_wall);
    let v_axis = cross(flat, u_axis);
    let position = view.eye - surface.to_eye;
    let at = vec2f(dot(position, u_axis), dot(position, v_axis));
    let uv = surface.finish.xy;
    let pixel = fwidth(uv) + 1e-6;
    let units_per_pixel = length(fwidth(at));

    let tile = floor(uv);
    let own = hashes(tile.x + vec4f(0.0, 71.0, 143.0, 217.0), vec4f(tile.y)) - 0.5;
    let tile_sharpness = saturate(1.0 - 4.0 * (pixel.x + pixel.y));
    // Grime lies in patches on the ground, and runs down a wall.
    let grime = noise(at / select(vec2f(52.0), vec2f(15.0, 120.0), is_wall)).x * saturate(2.0 - units_per_pixel / 10.0);
    let dents = noise(at / 9.0 + 40.0 * own.yz) * saturate(2.0 - units_per_pixel / 4.0);
    let grain = noise(at / 1.7) * saturate(1.2 - 0.45 * units_per_pixel);

    let inside = uv - tile - 0.5;
    let to_edge = 0.5 - abs(inside);
    let chips = 0.09 * saturate(dents.x + 0.4 * grain.x - 0.2);
    let bevels = saturate((BEVEL + chips - to_edge) / pixel + 0.5) * saturate(BEVEL / pixel);
    let joints = saturate((JOINT - to_edge) / pixel + 0.5) * saturate(2.0 * JOINT / pixel);
    let to_rivet = (vec2f(0.09, 0.17) - to_edge) * vec2f(1.9, 1.0) / (2.0 * RIVET);
    let rivet = saturate(4.0 - 4.0 * length(to_rivet)) * f32(is_wall) * saturate(RIVET / pixel.y - 0.3);
    let slope = sign(inside) * (0.55 * bevels + 1.2 * rivet * to_rivet) + 0.05 * own.zw * tile_sharpness - 0.03 * dents.yz - 0.05 * grain.yz;
    let normal = normalize(flat + u_axis * slope.x + v_axis * slope.y);

    let shade = 1.0 + 0.22 * own.x * tile_sharpness + 0.7 * grime + 0.25 * dents.x + 0.25 * grain.x;
    let albedo = surface.colour.rgb * shade * (1.0 - 0.7 * max(joints.x, joints.y));
    let roughness = 0.42 - 0.25 * grime + 0.1 * own.y * tile_sharpness + 0.1 * dents.x;
    let lamps = albedo * LAMPLIGHT * surface.colour.a * (1.0 + normal.z - flat.z);
    // Reflections would light up the baked corners again, so they are dimmed as the colour is.
    let clean = saturate(albedo.g * 7.0);
    let material = Material(albedo / max(clean, 1e-3), normal, 0.0, roughness, 1.0);
    return output_colour((lit(material, surface.to_eye, sun) * clean + lamps) * mix(0.22, 1.0, contact), 1.0);
}

@vertex
fn tiled_vertex(vertex: Vertex) -> Surface {
    return surface_of(vertex, place(vertex.instance, vertex.position, vertex.normal, vec4f()));
}

@fragment
fn tiled_fragment(surface: Surface) -> @location(0) vec4f {
    let contact = mix(1.0, openness(view.eye - surface.to_eye), saturate(surface.normal.z));
    return worn(surface, sunlit(surface.shadow), contact);
}

// For what no shadow falls on.
@fragment
fn backdrop_fragment(surface: Surface) -> @location(0) vec4f {
    return worn(surface, 1.0, 1.0);
}
