//! Finds the face of a creature that has no neck, such as a slime or a fish, so that no cut spoils it.

use super::skeleton::Skeleton;
use glam::Vec3;

/// A creature is mostly head if one bone moves at least this share of its surface area.
const LARGE_BONE: f32 = 0.3;
/// The shortest side of a round body's bounding box is at least this share of the longest side.
const ROUNDNESS: f32 = 0.45;
/// A fish has a chain of at least this many bones, whose tip is at least this share of the body's
/// length from the body's centre.
const FISH_BONES: usize = 4;
const TAIL_REACH: f32 = 0.4;
/// On a creature whose face is on its trunk, a joint is cut only if its branch has less than this
/// share of the surface area.
const LARGEST_APPENDAGE: f32 = 0.3;
/// A branch is part of the face, as a jaw is, if its centre is this share of the body's length
/// ahead of the body's centre.
const FACE_OFFSET: f32 = 0.12;

/// Whether the body is about as wide and as deep as it is tall, and one bone moves much of it.
pub fn is_round(skeleton: &Skeleton) -> bool {
    let size = skeleton.whole().bounds.size();
    size.min_element() > ROUNDNESS * size.max_element()
        && (0..skeleton.root()).any(|bone| is_large(skeleton, bone))
}

/// The unit direction that a body without limbs faces, in the body's frame, if its face is on its
/// trunk. A fish faces away from its tail, however the rest pose lies. A round creature faces forward.
pub fn direction(skeleton: &Skeleton, spine: &[usize]) -> Option<Vec3> {
    let whole = skeleton.whole();
    let chain = spine.iter().copied().filter(|&bone| skeleton.bones[bone].own.area > 0.0);
    let chain: Vec<usize> = chain.collect();
    if chain.len() >= FISH_BONES && is_large(skeleton, chain[0]) {
        let from_tail = whole.centre() - skeleton.bones[chain[chain.len() - 1]].branch.centre();
        if from_tail.length() > TAIL_REACH * whole.bounds.size().max_element() {
            return Some(from_tail.normalize());
        }
    }
    is_round(skeleton).then_some(Vec3::X)
}

/// Whether a cut at `bone` takes off only a tail, a horn or the like, and leaves whole a face
/// that looks along `direction`.
pub fn is_spared_by(skeleton: &Skeleton, bone: usize, direction: Vec3) -> bool {
    let whole = skeleton.whole();
    let branch = skeleton.bones[bone].branch;
    let ahead = (branch.centre() - whole.centre()).dot(direction);
    branch.area < LARGEST_APPENDAGE * whole.area
        && ahead < FACE_OFFSET * whole.bounds.size().dot(direction.abs())
}

fn is_large(skeleton: &Skeleton, bone: usize) -> bool {
    skeleton.bones[bone].own.area > LARGE_BONE * skeleton.whole().area
}
