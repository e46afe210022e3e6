//! Tumble against Box3D's C library: the same throws in a real level, on one thread, with no contacts
//! between pieces. Box3D takes its usual steps of 1/60 s with four sub-steps.
//!
//! Box3D's instruction set is fixed when it is built, so run this with `CFLAGS=-mavx2`.

mod support;

use boxddd::{BodyType, Filter, Foundation, Hull, MeshData, Sphere};
use glam::Vec3;
use std::collections::HashMap;
use support::{held_to_simd, level_path, medians, on_threads, seconds};
use tumble::internal::open_level;
use tumble::sim::{Mode, World};

const BODIES: usize = 10_000;
const FRAMES: u32 = 180;
const BOUNCE: f32 = 0.6;
const FRICTION: f32 = 0.7;
/// Box3D's tolerances are in metres.
const METRES_PER_UNIT: f32 = 0.0254;
/// Box3D refuses a hull with more edges than it can index, so a shape may have to lose some corners.
const CORNER_LIMITS: [i32; 4] = [128, 64, 44, 32];

fn plain(vector: Vec3) -> boxddd::Vec3 {
    vector.to_array().into()
}

fn metres(vector: Vec3) -> boxddd::Vec3 {
    plain(vector * METRES_PER_UNIT)
}

fn theirs(
    foundation: &'static Foundation,
    triangles: &[[Vec3; 3]],
    start: &World,
) -> boxddd::Result<boxddd::World> {
    let gravity = metres(Vec3::NEG_Z * start.settings().gravity);
    let mut world =
        foundation.create_world(foundation.world_def_builder().gravity(gravity).build()?)?;
    let surface = |category_bits: u64, mask_bits: u64| {
        let filter = Filter { category_bits, mask_bits, group_index: 0 };
        foundation
            .shape_def_builder()
            .density(1000.0)
            .friction(FRICTION)
            .restitution(BOUNCE)
            .filter(filter)
            .build()
    };
    // Box3D refuses triangles that have no area.
    let has_area = |[a, b, c]: &&[Vec3; 3]| (b - a).cross(c - a).length() > 1e-3;
    let vertices: Vec<_> =
        triangles.iter().filter(has_area).flatten().copied().map(metres).collect();
    let indices: Vec<i32> = (0..vertices.len() as i32).collect();
    let mesh = MeshData::builder(vertices, indices)
        .weld_vertices(true)
        .weld_tolerance(1e-4)
        .identify_edges(true)
        .build()?;
    let ground = world.create_body(foundation.body_def_builder().build()?)?;
    world.create_mesh_shape(ground, &surface(1, 2)?, mesh, plain(Vec3::ONE))?;

    let of_piece = surface(2, 1)?;
    let mut hulls = HashMap::new();
    for piece in start.fragments() {
        let def = foundation
            .body_def_builder()
            .body_type(BodyType::Dynamic)
            .position(metres(piece.position));
        let body = world.create_body(
            def.linear_velocity(metres(piece.velocity))
                .angular_velocity(plain(piece.spin))
                .build()?,
        )?;
        let shape = start.shape(piece.shape);
        if start.mode() == Mode::Rigid {
            let hull = hulls.entry(piece.shape).or_insert_with(|| {
                let corners: Vec<_> = shape.corners().map(metres).collect();
                CORNER_LIMITS
                    .iter()
                    .find_map(|&limit| Hull::from_points(&corners, limit).ok())
                    .expect("gibs have volume")
            });
            world.create_created_hull_shape(body, &of_piece, hull)?;
        } else {
            world.create_sphere_shape(
                body,
                &of_piece,
                &Sphere::new(plain(Vec3::ZERO), shape.inner_radius() * METRES_PER_UNIT),
            )?;
        }
    }
    Ok(world)
}

fn compare(foundation: &'static Foundation, name: &str, mode: Mode) {
    let (triangles, start) = open_level(&level_path(), mode, BODIES).expect("the level loads");
    let mut awake = [0; 2];
    let [ours, our_worst, box3d, box3d_worst] = medians(3, || {
        let mut world = held_to_simd(&start);
        let mut peer = theirs(foundation, &triangles, &start).expect("Box3D takes the level");
        let ours: Vec<f64> =
            (0..FRAMES).map(|_| seconds(|| (0..2).for_each(|_| world.step()))).collect();
        let box3d: Vec<f64> = (0..FRAMES)
            .map(|_| seconds(|| peer.step(1.0 / 60.0, 4).expect("Box3D steps")))
            .collect();
        awake = [world.moving_len(), peer.awake_body_count().expect("Box3D counts") as usize];
        let mean = |times: &[f64]| 1e3 * times.iter().sum::<f64>() / f64::from(FRAMES);
        let worst = |times: &[f64]| 1e3 * times.iter().copied().fold(0.0, f64::max);
        [mean(&ours), worst(&ours), mean(&box3d), worst(&box3d)]
    });
    println!(
        "ms per frame: tumble {ours:.2} (worst {our_worst:.2}), Box3D {box3d:.2} (worst {box3d_worst:.2}); awake at the end: {awake:?}"
    );
    println!("ratio {name} {:.2}", box3d / ours);
}

fn main() {
    on_threads(1, || {
        let foundation = Foundation::initialize_default().expect("Box3D starts");
        compare(foundation, "level_vs_box3d", Mode::Quaternion);
        compare(foundation, "level_rigid_vs_box3d", Mode::Rigid);
    });
}
