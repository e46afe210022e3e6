//! Shapes that come and go while a world runs.

use crate::support::*;
use glam::Vec3;
use tumble::sim::{Launch, Material, Mode, World};

#[test]
fn thousands_of_dropped_shapes_leave_no_memory_behind() {
    let mut world = World::new(hall(), Mode::Quaternion);
    let mut sever = |count: u32| {
        for nth in 0..count {
            let limb = cuboid(Vec3::new(1.0 + (nth % 7) as f32, 2.0, 3.0));
            let shape = world.add_shape(limb, Material::new(0.5, 0.5));
            let mut launch = Launch::new(Vec3::Z * 9.0, Vec3::X * 50.0, Vec3::ONE);
            launch.lifetime = 0.25;
            world.launch(shape, launch);
            world.drop_shape(shape);
            world.step();
        }
        assert_eq!(world.len(), 29);
    };
    let settled = allocation_counter::measure(|| sever(100)).bytes_current;
    let growth = allocation_counter::measure(|| sever(5000)).bytes_current;
    assert!(growth < settled / 20, "{settled} bytes, then {growth} more");
}

#[test]
fn a_dropped_shape_keeps_its_pieces_and_its_id_never_names_another() {
    let mut world = World::new(hall(), Mode::Rigid);
    let launch = Launch::new(Vec3::Z * 9.0, Vec3::ZERO, Vec3::ONE);
    let add = |world: &mut World, size: f32| {
        world.add_shape(cuboid(Vec3::splat(size)), Material::new(0.5, 0.5))
    };
    let old = add(&mut world, 1.0);
    let piece = world.launch(old, launch);
    world.drop_shape(old);
    assert!(std::panic::catch_unwind(|| world.clone().launch(old, launch)).is_err());
    add(&mut world, 2.0);
    assert_eq!(only(run(&mut world, 1.0)).shape, old);
    assert!((world.shape(old).volume() - 8.0).abs() < 1e-4);

    assert!(world.remove(old, piece) && !world.remove(old, piece) && world.is_empty());
    let new = add(&mut world, 3.0);
    assert!(new != old && std::panic::catch_unwind(|| world.shape(old).volume()).is_err());
    world.launch(new, launch);
    assert!(!world.remove(old, piece) && world.len() == 1);
}
