//! Finds the parts of a prop that nothing holds up.

use super::cluster::Cluster;
use glam::Vec2;

/// A shard that comes within this many units of the prop's lowest point stands on the floor.
const FOOTING: f32 = 1.5;

/// The groups of touching shards that do not reach the floor, or whose centre of mass overhangs their base.
pub fn unsupported(prop: &Cluster) -> Vec<Vec<usize>> {
    let corners = (0..prop.model.figure.shapes.len()).flat_map(|piece| prop.corners(piece));
    let floor = corners.map(|corner| corner.z).fold(f32::MAX, f32::min);
    let stands = |group: &Vec<usize>| {
        let corners = group.iter().flat_map(|&piece| prop.corners(piece));
        let (mut min, mut max) = (Vec2::MAX, Vec2::MIN);
        for foot in corners.filter(|corner| corner.z < floor + FOOTING) {
            min = min.min(foot.truncate() - FOOTING);
            max = max.max(foot.truncate() + FOOTING);
        }
        let centre = prop.centre_of(group).truncate();
        min.cmple(centre).all() && max.cmpge(centre).all()
    };
    touching_groups(prop).into_iter().filter(|group| !stands(group)).collect()
}

fn touching_groups(prop: &Cluster) -> Vec<Vec<usize>> {
    let mut unreached = prop.pieces.clone();
    let mut groups = Vec::new();
    while let Some(first) = unreached.pop() {
        let (mut group, mut frontier) = (Vec::new(), vec![first]);
        while let Some(piece) = frontier.pop() {
            group.push(piece);
            let neighbours = Vec::from_iter(prop.model.neighbours(piece));
            frontier.extend(unreached.extract_if(.., |other| neighbours.contains(other)));
        }
        groups.push(group);
    }
    groups
}
