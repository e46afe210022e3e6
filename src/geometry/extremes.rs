//! The points of a cloud that stick out farthest, from which a small convex hull can be made.

use glam::{Vec3, Vec4};

/// The points are searched in runs of this many, and a run is skipped if its box is not far enough out.
const RUN: usize = 32;
const LANES: usize = 4;

/// The farthest of the `points` in each of the `directions`, with that direction. It is quickest
/// when points that are near each other in space are near each other in the list.
pub fn extremes(points: &[Vec3], directions: &[Vec3]) -> Vec<(Vec3, Vec3)> {
    // The X, Y and Z of four vectors. The last vector fills any lanes that are left.
    let lanes = |four: &[Vec3]| -> [Vec4; 3] {
        let lane = |lane: usize| four[lane.min(four.len() - 1)];
        std::array::from_fn(|axis| {
            Vec4::new(lane(0)[axis], lane(1)[axis], lane(2)[axis], lane(3)[axis])
        })
    };
    let wide = |vectors: &[Vec3]| Vec::from_iter(vectors.chunks(LANES).map(lanes));
    let dot = |[x, y, z]: &[Vec4; 3], along: Vec3| x * along.x + y * along.y + z * along.z;
    let box_of = |run: &[Vec3]| {
        let (min, max) =
            run.iter().fold((run[0], run[0]), |(min, max), &it| (min.min(it), max.max(it)));
        (min.midpoint(max), (max - min) / 2.0)
    };
    let (middles, half_sizes): (Vec<Vec3>, Vec<Vec3>) = points.chunks(RUN).map(box_of).unzip();
    let (wide_points, wide_middles, wide_half_sizes) =
        (wide(points), wide(&middles), wide(&half_sizes));
    let mut bounds = vec![[0.0; LANES]; wide_middles.len()];
    let farthest = |&direction: &Vec3| {
        for ((bound, middle), half_size) in
            bounds.iter_mut().zip(&wide_middles).zip(&wide_half_sizes)
        {
            *bound = (dot(middle, direction) + dot(half_size, direction.abs())).into();
        }
        let bounds = &bounds.as_flattened()[..middles.len()];
        let reach = |run: usize| {
            let fours = wide_points[run * RUN / LANES..].iter().take(RUN / LANES);
            fours.fold(Vec4::MIN, |most, four| most.max(dot(four, direction))).max_element()
        };
        let highest = bounds.iter().fold(f32::MIN, |most, &it| if it > most { it } else { most });
        let mut best = bounds.iter().position(|&bound| bound == highest)?;
        let mut best_reach = reach(best);
        for (run, &bound) in bounds.iter().enumerate() {
            if bound > best_reach && reach(run) > best_reach {
                (best, best_reach) = (run, reach(run));
            }
        }
        let run = points[best * RUN..].iter().take(RUN).map(|&point| (point.dot(direction), point));
        run.reduce(|a, b| if b.0 > a.0 { b } else { a }).map(|(_, point)| (point, direction))
    };
    directions.iter().filter_map(farthest).collect()
}
