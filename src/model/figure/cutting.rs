//! Cuts a character into pieces: at its joints or nodes first, and then through its largest parts.

use super::caps::close_cuts;
use super::surface::{Face, Piece, area, centroid};
use crate::model::{Node, Progress};
use glam::Vec3;
use std::collections::BTreeMap;

const MOST_PIECES: usize = 16;
/// With fewer than this from the joints, the largest are halved.
const ENOUGH_PIECES: usize = 8;
/// A bone with less than this share of the surface is merged into its parent.
const SMALLEST_SHARE: f32 = 0.02;

pub fn cut(faces: impl Iterator<Item = Face>, nodes: &[Node], progress: &Progress) -> Vec<Piece> {
    progress.report("cutting", 0.1);
    let mut pieces = by_node(faces, nodes);
    progress.report("capping", 0.35);
    close_cuts(&mut pieces);
    while pieces.len() < ENOUGH_PIECES {
        // The bits of positive floats are in their order.
        pieces.sort_by_cached_key(|piece| area(&piece.faces).to_bits());
        let Some(largest) = pieces.pop() else { break };
        let mut halves = halved(&largest);
        if halves.iter().any(|half| half.faces.is_empty()) {
            pieces.push(largest);
            break;
        }
        close_cuts(&mut halves);
        pieces.extend(halves);
    }
    pieces
}

struct Group {
    faces: Vec<Face>,
    area: f32,
    centre: Vec3,
}

fn by_node(faces: impl Iterator<Item = Face>, nodes: &[Node]) -> Vec<Piece> {
    let mut lists: BTreeMap<u32, Vec<Face>> = BTreeMap::new();
    for face in faces {
        match face.sole_node() {
            Some(node) => lists.entry(node).or_default().push(face),
            None => face
                .parts()
                .into_iter()
                .for_each(|(node, part)| lists.entry(node).or_default().push(part)),
        }
    }
    let group = |faces: Vec<Face>| Group { area: area(&faces), centre: centroid(&faces), faces };
    let mut groups: BTreeMap<u32, Group> =
        lists.into_iter().map(|(node, faces)| (node, group(faces))).collect();
    let smallest = SMALLEST_SHARE * groups.values().map(|group| group.area).sum::<f32>();
    while let Some((&node, least)) = groups.iter().min_by(|a, b| a.1.area.total_cmp(&b.1.area))
        && (groups.len() > MOST_PIECES || least.area < smallest)
    {
        let centre = least.centre;
        let ancestors =
            std::iter::successors(nodes[node as usize].parent, |&above| nodes[above].parent);
        let parent = ancestors.map(|above| above as u32).find(|above| groups.contains_key(above));
        let others = groups.iter().filter(|(other, _)| **other != node);
        let nearest = others
            .min_by(|a, b| a.1.centre.distance(centre).total_cmp(&b.1.centre.distance(centre)));
        let Some(heir) = parent.or(nearest.map(|(other, _)| *other)) else { break };
        if let (Some(small), Some(heir)) = (groups.remove(&node), groups.get_mut(&heir)) {
            heir.area += small.area;
            heir.faces.extend(small.faces);
        }
    }
    groups.into_iter().map(|(node, group)| Piece { faces: group.faces, node }).collect()
}

/// Cut across its longest side.
fn halved(piece: &Piece) -> [Piece; 2] {
    let positions = || piece.faces.iter().flat_map(Face::positions);
    let size = positions().fold(Vec3::MIN, Vec3::max) - positions().fold(Vec3::MAX, Vec3::min);
    // A slight slant looks broken rather than sawn, and keeps the plane off the mesh's own corners.
    let normal = (Vec3::AXES[size.max_position()] + Vec3::new(0.13, -0.11, 0.17)).normalize();
    let offset = normal.dot(centroid(&piece.faces)) + 0.0137;
    [1.0, -1.0].map(|side| {
        let mut faces = Vec::with_capacity(piece.faces.len() * 3 / 5);
        for face in &piece.faces {
            match face.positions().map(|position| (normal * side).dot(position) >= offset * side) {
                [true, true, true] => faces.push(*face),
                [false, false, false] => {}
                _ => faces.extend(clipped(face, normal * side, offset * side)),
            }
        }
        Piece { faces, node: piece.node }
    })
}

/// Sutherland and Hodgman's clipping: what is left of a triangle in front of a plane.
fn clipped(face: &Face, normal: Vec3, offset: f32) -> Vec<Face> {
    let mut outline = Vec::with_capacity(4);
    for [a, b] in crate::geometry::edges_of(face.corners) {
        let [from, to] = [a, b].map(|corner| normal.dot(corner.vertex.position) - offset);
        if from >= 0.0 {
            outline.push(a);
        }
        if (from >= 0.0) != (to >= 0.0) {
            // Both triangles at an edge must round its crossing alike.
            let is_ordered = a.place().to_array() < b.place().to_array();
            outline.push(if is_ordered {
                a.lerp(&b, from / (from - to))
            } else {
                b.lerp(&a, to / (to - from))
            });
        }
    }
    (2..outline.len())
        .map(|i| Face { corners: [outline[0], outline[i - 1], outline[i]], ..*face })
        .collect()
}
