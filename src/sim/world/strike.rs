//! Shots and blasts on a world's loose pieces.

use super::{Shard, World};
use crate::sim::{Blast, Impact, Mode, Pose, Shape, Shot};
use glam::Vec3;

impl World {
    /// Strikes the first piece in the way of a `shot`, and returns what that did to the piece.
    pub fn shoot(&mut self, shot: &Shot) -> Option<Impact> {
        let direction = shot.impulse.try_normalize().filter(|_| shot.origin.is_finite())?;
        let (origin, tick, mode) = (shot.origin, self.tick(), self.mode());
        // The nearest hit so far: its distance and id, which are compared, then its shard and its index there.
        let mut first: Option<((f32, u64), usize, usize)> = None;
        let wall = self.level().cast_ray(origin, direction, shot.range);
        let range = wall.map_or(shot.range, |(distance, _)| distance);
        let (across, up) = direction.any_orthonormal_pair();
        for (number, Shard { shape, material, batch, .. }) in self.shards.iter().enumerate() {
            let laws = self.common.laws(shape, *material);
            let radius = laws.collider_radius();
            let is_near_line = |x: f32, y: f32, z: f32| {
                let [x, y, z] = [x - origin.x, y - origin.y, z - origin.z];
                let [a, b] =
                    [x * across.x + y * across.y + z * across.z, x * up.x + y * up.y + z * up.z];
                a * a + b * b <= radius * radius
            };
            for index in batch.select(tick, &laws, is_near_line) {
                let distance = cast_ray(
                    shape,
                    mode,
                    batch.pose_on_path(index, tick, &laws),
                    origin,
                    direction,
                );
                let Some(rank) = distance
                    .filter(|&distance| distance < range)
                    .map(|distance| (distance, batch.records()[index].id))
                else {
                    continue;
                };
                if first.is_none_or(|(best, ..)| rank < best) {
                    first = Some((rank, number, index));
                }
            }
        }
        let ((distance, _), number, index) = first?;
        let Shard { shape, material, batch, .. } = &mut self.shards[number];
        let laws = self.common.laws(shape, *material);
        let point = origin + direction * distance;
        let impact = shot.impact(shape, batch.pose_on_path(index, tick, &laws), point);
        batch.strike(index, &impact, tick, &laws);
        Some(impact)
    }

    pub(super) fn blast(&mut self, blast: &Blast) {
        let Blast { centre, radius, speed } = *blast;
        if !(centre.is_finite() && (radius * speed).is_finite() && radius > 0.0) {
            return;
        }
        let tick = self.tick();
        let is_in_reach = |x: f32, y: f32, z: f32| {
            let [x, y, z] = [x - centre.x, y - centre.y, z - centre.z];
            x * x + y * y + z * z < radius * radius
        };
        // Also test the line of sight from above the blast's centre, so that a kerb or a stair
        // gives no shelter.
        let level = &self.common.level;
        let headroom = level
            .cast_ray(centre, Vec3::Z, Blast::LIFT)
            .map_or(Blast::LIFT, |(distance, _)| distance);
        let viewpoints = [centre, centre + Vec3::Z * headroom];
        for Shard { shape, material, batch, .. } in &mut self.shards {
            let laws = self.common.laws(shape, *material);
            for index in batch.select(tick, &laws, is_in_reach) {
                let pose = batch.pose_on_path(index, tick, &laws);
                if viewpoints.iter().all(|&from| level.sweep(from, pose.position, 0.0).is_some()) {
                    continue;
                }
                let point = pose.position
                    + (centre - pose.position).normalize_or_zero() * shape.inner_radius();
                batch.strike(
                    index,
                    &Impact::new(
                        shape.inertia(),
                        pose,
                        point,
                        blast.velocity_change(pose.position),
                    ),
                    tick,
                    &laws,
                );
            }
        }
    }
}

/// How far a ray goes before it meets a piece's collider in this `mode`.
fn cast_ray(shape: &Shape, mode: Mode, pose: Pose, from: Vec3, direction: Vec3) -> Option<f32> {
    match mode {
        Mode::Rigid => shape.cast_ray(pose, from, direction),
        Mode::Euler | Mode::Quaternion => {
            let offset = pose.position - from;
            let half_chord =
                (shape.inner_radius().powi(2) - offset.cross(direction).length_squared()).sqrt();
            let nearest = offset.dot(direction);
            (nearest + half_chord >= 0.0).then_some((nearest - half_chord).max(0.0))
        }
    }
}
