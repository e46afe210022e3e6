//! Which pieces a character cannot walk on without: its head, and whatever it stands on.

use crate::model::Figure;
use crate::sim::{Pose, Shape};
use std::sync::Arc;

/// A piece that comes this near the floor in its stride is a foot.
const FOOT_HEIGHT: f32 = 0.04 * Figure::HEIGHT;
/// With no name to go by, the head is the highest piece with at least this share of the volume.
const HEAD_SHARE: f32 = 0.03;

/// For each piece. `names` are those of their joints.
pub fn vitals(names: &[&str], shapes: &[Arc<Shape>], stride: &[Vec<Pose>]) -> Vec<bool> {
    let is_head =
        |name: &&str| ["head", "skull"].iter().any(|word| name.to_lowercase().contains(word));
    let mut is_vital: Vec<bool> = names.iter().map(is_head).collect();
    if !is_vital.contains(&true) {
        let volume: f32 = shapes.iter().map(|shape| shape.volume()).sum();
        let large = (0..shapes.len()).filter(|&piece| shapes[piece].volume() > HEAD_SHARE * volume);
        let highest =
            large.max_by(|&a, &b| stride[0][a].position.z.total_cmp(&stride[0][b].position.z));
        highest.into_iter().for_each(|head| is_vital[head] = true);
    }
    for (piece, shape) in shapes.iter().enumerate() {
        let is_down = |poses: &Vec<Pose>| {
            shape.corners().any(|corner| poses[piece].transform(corner).z < FOOT_HEIGHT)
        };
        is_vital[piece] |= stride.iter().step_by(8).any(is_down);
    }
    is_vital
}
