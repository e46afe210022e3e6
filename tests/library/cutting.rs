//! `tumble::cut`, as a game would call it. Volumes are checked against those of the boxes that are cut.

use std::collections::{BTreeSet, HashMap};
use tumble::cut::{Asset, Body, CutDef, Error, Gib, GibMesh, Mesh, Node, Part, Role};
use tumble::rotation::{Quat, Vec3};

const IDENTITY: [f32; 16] = [1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1.];

/// A closed square tube through the `centres`, which must be in a line along an axis.
fn tube(centres: &[Vec3], width: f32) -> Mesh {
    let along = (centres[1] - centres[0]).normalize();
    let (x, y) = along.any_orthonormal_pair();
    let y = y * x.cross(y).dot(along);
    let ring =
        |&at: &Vec3| [x + y, y - x, -x - y, x - y].map(|it| (at + it * width / 2.0).to_array());
    let last = 4 * (centres.len() as u32 - 1);
    let mut triangles =
        vec![[0, 2, 1], [0, 3, 2], [last, last + 1, last + 2], [last, last + 2, last + 3]];
    for a in 0..last {
        let b = a / 4 * 4 + (a + 1) % 4;
        triangles.extend([[a, b, b + 4], [a, b + 4, a + 4]]);
    }
    Mesh { positions: centres.iter().flat_map(ring).collect(), triangles, ..Mesh::default() }
}

fn cube(centre: Vec3, side: f32) -> Mesh {
    tube(&[centre - Vec3::X * side / 2.0, centre + Vec3::X * side / 2.0], side)
}

/// A man of square tubes, 1.8 tall, whose arms and legs are separate shells. Nodes 0 to 2 are his
/// hips, chest and head. Then come two nodes each for his left arm, left leg, right arm and right leg.
fn man() -> Asset {
    let mut asset = Asset::default();
    let mut add_chain = |parent: Option<usize>, joints: &[Vec3], width: f32| {
        let first = asset.nodes.len();
        let mut centres = vec![joints[0]];
        let mut owners = vec![first as u16];
        for (nth, ends) in joints.windows(2).enumerate() {
            let parent = if nth == 0 { parent } else { Some(first + nth - 1) };
            asset.nodes.push(Node { parent, position: ends[0].to_array() });
            centres.extend([0.1, 0.5, 0.9].map(|t| ends[0].lerp(ends[1], t)));
            owners.extend([(first + nth) as u16; 3]);
        }
        centres.push(joints[joints.len() - 1]);
        owners.push(owners[owners.len() - 1]);
        let joints: Vec<u16> = owners.iter().flat_map(|&owner| [owner; 4]).collect();
        asset.meshes.push(Mesh {
            weights: vec![1.0; joints.len()],
            joints,
            ..tube(&centres, width)
        });
    };
    add_chain(None, &[0.88, 1.1, 1.5, 1.8].map(|y| Vec3::Y * y), 0.3);
    for side in [1.0, -1.0] {
        add_chain(Some(1), &[0.14, 0.45, 0.85].map(|x| Vec3::new(x * side, 1.4, 0.0)), 0.1);
        add_chain(Some(0), &[0.9, 0.5, 0.0].map(|y| Vec3::new(0.085 * side, y, 0.0)), 0.12);
    }
    asset
}

fn volume(mesh: &GibMesh) -> f32 {
    let cone = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|index| Vec3::from(mesh.positions[index as usize]).as_dvec3());
        a.dot(b.cross(c)) / 6.0
    };
    mesh.triangles.iter().map(cone).sum::<f64>() as f32
}

/// Whether every edge is walked as often each way, between vertices in exactly the same places.
fn is_closed(mesh: &GibMesh) -> bool {
    let mut surplus = HashMap::new();
    for triangle in &mesh.triangles {
        let [a, b, c] = triangle.map(|index| mesh.positions[index as usize].map(f32::to_bits));
        for (from, to) in [(a, b), (b, c), (c, a)] {
            *surplus.entry((from.min(to), from.max(to))).or_insert(0) += from.cmp(&to) as i32;
        }
    }
    surplus.values().all(|&count| count == 0)
}

fn cuts_of(mesh: &GibMesh) -> BTreeSet<u32> {
    let cut = |role: Role| if let Role::Cap(cut, _) = role { Some(cut) } else { None };
    mesh.submeshes.iter().filter_map(|submesh| cut(submesh.role)).collect()
}

fn piece_at(body: &Body, node: usize) -> usize {
    body.joints().iter().find(|joint| joint.node == node && joint.is_cut).unwrap().piece
}

#[test]
fn a_man_of_any_scale_parts_at_every_joint_and_hangs_from_his_hips() {
    for scale in [1.0, 1000.0, 0.001] {
        let mut asset = man();
        let positions = asset.meshes.iter_mut().flat_map(|mesh| &mut mesh.positions);
        for position in positions.chain(asset.nodes.iter_mut().map(|node| &mut node.position)) {
            *position = position.map(|part| part * scale);
        }
        let body = Body::dismember(&asset, &CutDef::default()).unwrap();
        assert_eq!(body.pieces().len(), 11);
        for piece in body.pieces() {
            let parent = piece.parent.map(|parent| body.pieces()[parent].node);
            assert_eq!(parent, asset.nodes[piece.node].parent);
            assert_eq!(piece.is_vital, [2, 5, 6, 9, 10].contains(&piece.node), "{}", piece.node);
            assert_eq!(piece.part == Part::Head, piece.node == 2);
            let mesh = piece.gib.mesh();
            assert!(is_closed(&mesh) && mesh.joints.contains(&(piece.node as u16)));
            assert!(mesh.weights.len() == mesh.positions.len() && !cuts_of(&mesh).is_empty());
        }
    }
}

/// The nodes that a character is cut at by default.
fn cut_nodes(asset: &Asset) -> Vec<usize> {
    let body = Body::dismember(asset, &CutDef::default()).unwrap();
    body.joints().iter().filter(|joint| joint.is_cut).map(|joint| joint.node).collect()
}

#[test]
fn a_leg_that_the_rest_pose_puts_across_the_middle_is_cut_like_its_twin() {
    let mut striding = man();
    let lean = |point: &mut [f32; 3]| {
        point[0] += 0.15 * (0.9 - point[1]);
        point[2] += 0.4 * (0.9 - point[1]);
    };
    striding.meshes[4].positions.iter_mut().for_each(lean);
    lean(&mut striding.nodes[10].position);
    assert_eq!(cut_nodes(&striding), cut_nodes(&man()));
}

#[test]
fn bunches_of_hair_stay_on_the_head() {
    let mut asset = man();
    let mut add_lock = |parent: usize, from: Vec3, to: Vec3| {
        asset.nodes.push(Node { parent: Some(parent), position: from.to_array() });
        let joints = vec![asset.nodes.len() as u16 - 1; 8];
        asset.meshes.push(Mesh { joints, weights: vec![1.0; 8], ..tube(&[from, to], 0.1) });
        asset.nodes.len() - 1
    };
    for side in [1.0, -1.0] {
        add_lock(2, Vec3::new(0.1 * side, 1.75, 0.0), Vec3::new(0.5 * side, 1.75, 0.0));
    }
    // A quiff carries the spine on past the bunches, as a neck would past arms.
    let quiff = [0.1, 0.2, 0.4].map(|z| Vec3::new(0.0, 1.78, z));
    let first = add_lock(2, quiff[0], quiff[1]);
    add_lock(first, quiff[1], quiff[2]);
    assert_eq!(cut_nodes(&asset), cut_nodes(&man()));
}

/// A trunk along an `axis`, with one chain of bones from the first of the `stops` to the last. Each
/// stop is a distance along the axis, with the trunk's width there. An eye is a cube at each of the `eyes`.
fn legless(axis: Vec3, stops: &[(f32, f32)], eyes: [Vec3; 2]) -> Asset {
    let mut trunk = tube(&Vec::from_iter(stops.iter().map(|&(along, _)| axis * along)), 1.0);
    for (vertex, position) in trunk.positions.iter_mut().enumerate() {
        let (along, width) = stops[vertex / 4];
        *position = (axis * along).lerp(Vec3::from(*position), width).to_array();
        trunk.joints.push((vertex / 4).saturating_sub(1) as u16);
        trunk.weights.push(1.0);
    }
    let bone = |(nth, ends): (usize, &[(f32, f32)])| Node {
        parent: nth.checked_sub(1),
        position: (axis * ends[0].0).to_array(),
    };
    let eye = |at: Vec3| Mesh { joints: vec![0; 8], weights: vec![1.0; 8], ..cube(at, 0.1) };
    let meshes = [trunk].into_iter().chain(eyes.map(eye)).collect();
    Asset { meshes, nodes: stops.windows(2).enumerate().map(bone).collect() }
}

#[test]
fn a_creature_with_no_neck_keeps_its_face_in_one_piece() {
    let round = [(0.0, 0.8), (0.4, 1.0), (0.7, 0.9), (1.0, 0.5)];
    let slime = legless(Vec3::Y, &round, [0.3, -0.3].map(|x| Vec3::new(x, 0.5, 0.47)));
    let tapered = [(0.0, 0.5), (0.6, 0.6), (1.0, 0.4), (1.3, 0.2), (1.6, 0.1), (2.0, 0.2)];
    // Some fish lie level only while a clip plays.
    let fishes = [Vec3::NEG_Z, Vec3::NEG_Y]
        .map(|axis| legless(axis, &tapered, [0.27, -0.27].map(|x| axis * 0.2 + Vec3::X * x)));
    for (nth, asset) in [slime].iter().chain(&fishes).enumerate() {
        for pieces in [None, Some(20)] {
            let mut def = CutDef::default();
            def.pieces = pieces;
            let body = Body::dismember(asset, &def).unwrap();
            assert_eq!(body.pieces().len(), pieces.unwrap_or(5), "{nth}");
            let eyes_of = |mesh: &GibMesh| {
                let meshes = mesh.submeshes.iter().filter_map(|submesh| submesh.role.mesh());
                BTreeSet::from_iter(meshes.filter(|&mesh| mesh > 0)).len()
            };
            for piece in body.pieces() {
                let (mesh, is_head) = (piece.gib.mesh(), piece.part == Part::Head);
                assert!(is_closed(&mesh) && piece.is_vital == is_head, "{nth}");
                assert_eq!(eyes_of(&mesh), if is_head { 2 } else { 0 }, "{nth}");
            }
        }
    }
}

/// A wasp in flight that faces `forward`, with its hind legs hanging lowest. Its meshes are its
/// thorax, its head, its abdomen, and then its six legs.
fn wasp(forward: Vec3) -> Asset {
    let mut asset = Asset::default();
    let mut add_chain = |parent: Option<usize>, joints: &[Vec3], width: f32| {
        let first = asset.nodes.len();
        for (nth, joint) in joints[..joints.len() - 1].iter().enumerate() {
            let parent = if nth == 0 { parent } else { Some(first + nth - 1) };
            asset.nodes.push(Node { parent, position: joint.to_array() });
        }
        let owner = |vertex: usize| (first + (vertex / 4).saturating_sub(1)) as u16;
        let owners = Vec::from_iter((0..4 * joints.len()).map(owner));
        let weights = vec![1.0; owners.len()];
        asset.meshes.push(Mesh { joints: owners, weights, ..tube(joints, width) });
    };
    let at = |ahead: f32, left: f32, up: f32| {
        forward * ahead + Vec3::Y.cross(forward) * left + Vec3::Y * up
    };
    add_chain(None, &[at(-0.2, 0.0, 0.8), at(0.2, 0.0, 0.8)], 0.3);
    add_chain(Some(0), &[at(0.18, 0.0, 0.9), at(0.45, 0.0, 0.9)], 0.25);
    add_chain(Some(0), &[at(-0.18, 0.0, 0.7), at(-0.7, 0.0, 0.7)], 0.25);
    for (ahead, socket, foot) in [(-0.05, 0.66, 0.0), (0.0, 0.78, 0.3), (0.06, 0.85, 0.4)] {
        for left in [0.16, -0.16] {
            let heights = [socket, f32::midpoint(socket, foot), foot];
            add_chain(Some(0), &heights.map(|up| at(ahead, left, up)), 0.04);
        }
    }
    asset
}

#[test]
fn a_wasp_has_a_head_and_six_whole_legs_even_if_its_file_lays_it_sideways() {
    for forward in [Vec3::Z, Vec3::X, Vec3::NEG_X] {
        let body = Body::dismember(&wasp(forward), &CutDef::default()).unwrap();
        let heads = body.pieces().iter().filter(|piece| piece.part == Part::Head);
        let ahead = heads.map(|head| head.gib.shape().unwrap().centre().dot(forward) > 0.2);
        assert_eq!(Vec::from_iter(ahead), [true], "{forward}");
        let limbs = Vec::from_iter(body.pieces().iter().filter(|piece| piece.part == Part::Limb));
        assert_eq!(limbs.len(), 7, "{forward}: the legs and the abdomen");
        assert!(limbs.iter().all(|it| body.pieces()[it.parent.unwrap()].part == Part::Trunk));
    }
}

#[test]
fn a_limb_comes_off_as_one_closed_mesh_in_its_pose_and_leaves_a_stump() {
    let mut body = Body::dismember(&man(), &CutDef::default()).unwrap();
    let whole = body.remaining().unwrap().mesh();
    // The left forearm is turned straight up, about the elbow.
    let (elbow, turn) = (Vec3::new(0.45, 1.4, 0.0), Quat::from_rotation_z(90_f32.to_radians()));
    let [x, y, z] = Vec3::AXES.map(|axis| (turn * axis).extend(0.0).to_array());
    let mut matrices = [IDENTITY; 11];
    matrices[4]
        .copy_from_slice([x, y, z, (elbow - turn * elbow).extend(1.0).to_array()].as_flattened());

    let (forearm, distance) =
        body.cast_ray([0.45, 1.7, 2.0], [0.0, 0.0, -1.0], &matrices).unwrap().unwrap();
    assert!(forearm == piece_at(&body, 4) && (distance - 1.95).abs() < 1e-3, "{distance}");
    let limb = body.sever(piece_at(&body, 3), &matrices).unwrap();
    let mesh = limb.gib.mesh();
    assert!(limb.pieces.len() == 2 && !limb.is_vital && is_closed(&mesh));
    assert_eq!(cuts_of(&mesh).len(), 1, "the elbow has no caps");
    let top = limb.gib.hull().unwrap().iter().map(|corner| corner[1]).fold(0.0, f32::max);
    assert!((top - 1.8).abs() < 1e-3, "{top}");
    let stump = limb.stump.unwrap();
    assert!(
        Vec3::from(stump.position).distance(Vec3::new(0.15, 1.4, 0.0)) < 0.06
            && stump.normal[0] > 0.9
    );

    let rest = body.remaining().unwrap().mesh();
    assert!(is_closed(&rest) && cuts_of(&rest).is_superset(&cuts_of(&mesh)));
    assert!((volume(&whole) - volume(&rest) - 0.7 * 0.01).abs() < 5e-4);
    assert!(!body.has(forearm) && body.sever(forearm, &matrices).is_err());
    assert!(body.sever(piece_at(&body, 6), &matrices).unwrap().is_vital);
}

#[test]
fn the_callers_joints_and_vital_nodes_replace_the_guesses() {
    let mut def = CutDef::default();
    def.cut_at = [4, 6].into();
    def.vital = [4].into();
    let body = Body::dismember(&man(), &def).unwrap();
    let hanging = body.pieces().iter().filter(|piece| piece.parent.is_some());
    assert_eq!(Vec::from_iter(hanging.map(|it| (it.node, it.is_vital))), [(4, true), (6, false)]);
    def.cut_at = [0].into();
    assert_eq!(Body::dismember(&man(), &def).unwrap_err(), Error::NotAJoint(0));
}

#[test]
fn slices_of_slices_stay_closed_and_add_up() {
    let whole = Gib::new(&cube(Vec3::splat(50.0), 2.0).into()).unwrap();
    assert!(matches!(whole.slice([51.0; 3], Vec3::X).unwrap(), [None, Some(_)]));
    let [top, _] = whole.slice([50.5; 3], Vec3::Y).unwrap();
    let shape = top.unwrap().shape().unwrap();
    assert!(
        (shape.volume() - 2.0).abs() < 1e-3
            && shape.centre().distance(Vec3::new(50.0, 50.75, 50.0)) < 1e-3
    );

    let mut gibs = vec![whole];
    for round in 1..8 {
        let normal = (Vec3::new(1.0, 2.3, 3.7) * round as f32).map(f32::sin);
        let halves = |gib: &Gib| gib.slice(gib.shape().unwrap().centre(), normal).unwrap();
        gibs = gibs.iter().flat_map(halves).flatten().collect();
    }
    let meshes: Vec<GibMesh> = gibs.iter().map(Gib::mesh).collect();
    assert!(meshes.len() == 128 && meshes.iter().all(is_closed));
    assert!((meshes.iter().map(volume).sum::<f32>() - 8.0).abs() < 1e-2);
}

#[test]
fn a_slice_through_both_thighs_leaves_two_lumps() {
    let man = Body::dismember(&man(), &CutDef::default()).unwrap().remaining().unwrap();
    let [above, below] =
        man.posed(&[IDENTITY; 11]).unwrap().slice([0.0, 0.7, 0.0], Vec3::Y).unwrap();
    assert_eq!(above.unwrap().lumps().len(), 1);
    let legs = below.unwrap().lumps();
    assert_eq!(legs.len(), 2);
    assert!(legs.iter().all(|leg| (volume(&leg.mesh()) - 0.7 * 0.12 * 0.12).abs() < 1e-5));
}

#[test]
fn shards_are_smaller_near_the_impact() {
    let gib = Gib::new(&cube(Vec3::ZERO, 2.0).into()).unwrap();
    let mut shards = gib.shatter(24, Some([0.0, 0.0, 1.0]), 1).unwrap();
    shards.sort_by_cached_key(|it| it.shape().unwrap().centre().distance(Vec3::Z).to_bits());
    let volumes: Vec<f32> = shards.iter().map(|shard| volume(&shard.mesh())).collect();
    let [near, far] = [&volumes[..8], &volumes[16..]].map(|some| some.iter().sum::<f32>());
    assert!(5.0 * near < far && (volumes.iter().sum::<f32>() - 8.0).abs() < 1e-3, "{volumes:?}");
}

#[test]
fn a_prop_comes_apart_at_its_parts_and_only_its_glass_shatters() {
    let wheel =
        |node: usize| Mesh { node, ..cube(Vec3::new(node as f32 * 0.45 - 1.1, -1.1, 0.0), 0.35) };
    let meshes = [cube(Vec3::ZERO, 2.0)].into_iter().chain((1..5).map(wheel)).collect();
    let mut car = Asset { meshes, nodes: vec![Node::default(); 5] };
    let unbroken = |asset: &Asset| {
        let body = Body::shatter(asset, &CutDef::default()).unwrap();
        assert_eq!(body.pieces().len(), 24);
        let whole = body.pieces().iter().filter(|piece| cuts_of(&piece.gib.mesh()).is_empty());
        Vec::from_iter(whole.map(|piece| piece.node))
    };
    assert_eq!(unbroken(&car), [1, 2, 3, 4]);
    car.meshes.push(Mesh { is_glass: true, ..cube(Vec3::Y * 1.5, 1.0) });
    assert_eq!(unbroken(&car), [0, 1, 2, 3, 4]);
}

#[test]
fn many_thin_cards_get_neither_backs_nor_caps() {
    let mut bush = cube(Vec3::ZERO, 2.0);
    for leaf in 0..6000 {
        let base = (Vec3::new(1.0, 1.7, 2.9) * leaf as f32).map(f32::sin);
        let first = bush.positions.len() as u32;
        let corners = [Vec3::ZERO, Vec3::X * 0.02, Vec3::Y * 0.5, Vec3::new(0.02, 0.5, 0.0)];
        bush.positions.extend(corners.map(|corner| (base + corner).to_array()));
        bush.triangles.extend([[0, 1, 2], [2, 1, 3]].map(|it| it.map(|corner| first + corner)));
    }
    let given = bush.triangles.len();
    let shards = Gib::new(&bush.into()).unwrap().shatter(8, None, 1).unwrap();
    let made: usize = shards.iter().map(|shard| shard.mesh().triangles.len()).sum();
    assert!(made < 3 * given, "{made} of {given}");
}

#[test]
fn a_large_sheet_in_many_shards_stays_within_three_times_its_triangles() {
    const SIDE: u32 = 105;
    let point = |nth: u32| {
        let [x, z] = [nth % SIDE, nth / SIDE].map(|step| step as f32 / SIDE as f32);
        [x, 0.05 * (9.0 * x).sin() * (7.0 * z).cos(), z]
    };
    let quad = |nth: u32| [[nth, nth + SIDE, nth + 1], [nth + 1, nth + SIDE, nth + SIDE + 1]];
    let cells = (0..SIDE * (SIDE - 1)).filter(|nth| nth % SIDE < SIDE - 1);
    let sheet = Asset::from(Mesh {
        positions: (0..SIDE * SIDE).map(point).collect(),
        triangles: cells.flat_map(quad).collect(),
        ..Mesh::default()
    });
    for pieces in [4, 128] {
        let mut def = CutDef::default();
        def.pieces = Some(pieces);
        let body = Body::shatter(&sheet, &def).unwrap();
        let meshes = Vec::from_iter(body.pieces().iter().map(|piece| piece.gib.mesh()));
        let made: usize = meshes.iter().map(|mesh| mesh.triangles.len()).sum();
        assert!(made <= 3 * sheet.meshes[0].triangles.len(), "{made} in {pieces} pieces");
        assert_eq!(meshes.iter().all(is_closed), pieces == 4, "backs are kept while they fit");
    }
}

#[test]
fn a_vertex_far_from_the_rest_is_no_obstacle() {
    let mut asset = man();
    asset.meshes[1].positions[9] = [3e4, 1.4, 0.0];
    let mut def = CutDef::default();
    def.size = Some(1.8);
    let body = Body::dismember(&asset, &def).unwrap();
    assert!(body.pieces().len() >= 8 && body.pieces().iter().all(|it| is_closed(&it.gib.mesh())));
}

#[test]
fn bad_arrays_are_errors() {
    let good = cube(Vec3::ZERO, 1.0);
    for (mesh, words) in [
        (Mesh::default(), "no triangles"),
        (Mesh { triangles: vec![[0, 1, 99]], ..good.clone() }, "out of range"),
        (Mesh { normals: vec![[0.0; 3]], ..good.clone() }, "one normal"),
        (Mesh { joints: vec![0; 8], ..good.clone() }, "one weight"),
        (Mesh { node: 1, ..good.clone() }, "a node"),
        (Mesh { positions: vec![[f32::NAN; 3]; 8], ..good.clone() }, "not finite"),
    ] {
        let error = Gib::new(&mesh.into()).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    let gib = Gib::new(&good.into()).unwrap();
    assert!(gib.slice([0.0; 3], [0.0; 3]).is_err() && gib.posed(&[]).is_err());
    assert!(gib.shatter(0, None, 1).is_err() && tumble::cut::Gltf::load("missing.glb").is_err());
}

#[test]
fn a_box_has_the_inertia_of_a_box_in_any_units() {
    for scale in [0.01, 1.0, 100.0] {
        let mesh = tube(&[Vec3::X * scale, Vec3::X * 4.0 * scale], scale);
        let shape = Gib::new(&mesh.into()).unwrap().shape().unwrap();
        // For a mass of 1, a box has (a² + b²) / 12 about the axis along its third side.
        let expected = Vec3::new(2.0, 10.0, 10.0) / 12.0;
        assert!((shape.inertia().moments() / (scale * scale)).abs_diff_eq(expected, 1e-3));
    }
}

#[test]
fn matrices_that_scale_a_model_scale_its_hull() {
    let gib = Gib::new(&cube(Vec3::ZERO, 200.0).into()).unwrap();
    let mut to_metres = IDENTITY.map(|number| number / 100.0);
    to_metres[15] = 1.0;
    let shape = gib.posed(&[to_metres]).unwrap().shape().unwrap();
    assert!((shape.inner_radius() - 1.0).abs() < 1e-3 && (shape.volume() - 8.0).abs() < 1e-2);
}
