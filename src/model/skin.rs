//! Skins: the joints that move a mesh, and how much each moves a vertex.

use crate::geometry::Influence;
use glam::Affine3A;
use rustc_hash::FxHashMap;

/// The most that one draw can use: as many parts as fit in a uniform binding. A mesh with more is
/// split.
pub const MAX_JOINTS: usize = 256;

#[derive(Clone, Debug, Default)]
pub struct Skin {
    /// Places in the model's list of nodes.
    pub joints: Vec<usize>,
    /// From the mesh's frame to each joint's.
    pub inverse_binds: Vec<Affine3A>,
}

/// Joints with their weights, heaviest first. The weights sum to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weights([(u32, f32); 8]);

impl Weights {
    /// Keeps the eight heaviest. If none has any weight, the first gets it all.
    pub fn new(given: impl Iterator<Item = (u32, f32)>) -> Self {
        let mut all: Vec<(u32, f32)> = Vec::with_capacity(8);
        for (joint, weight) in given {
            match all.iter_mut().find(|(own, _)| *own == joint) {
                Some((_, sum)) => *sum += weight.max(0.0),
                None => all.push((joint, weight.max(0.0))),
            }
        }
        all.sort_by(|a, b| b.1.total_cmp(&a.1));
        all.resize(8, (0, 0.0));
        let sum: f32 = all.iter().map(|(_, weight)| weight).sum();
        if !sum.is_normal() {
            return Self::of_one(all[0].0);
        }
        Self(std::array::from_fn(|i| (all[i].0, all[i].1 / sum)))
    }

    pub fn of_one(joint: u32) -> Self {
        Self(std::array::from_fn(|i| (joint, f32::from(i == 0))))
    }

    pub fn heaviest(&self) -> u32 {
        self.0[0].0
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, f32)> + '_ {
        self.0.iter().copied().filter(|(_, weight)| *weight > 0.0)
    }
}

/// The joints that one mesh uses, which its vertices name by their places here.
#[derive(Default)]
pub struct Palette {
    pub joints: Vec<u32>,
    places: FxHashMap<u32, u8>,
}

impl Palette {
    /// Whether a triangle fits, whichever joints it has.
    pub fn has_room_for_any(&self) -> bool {
        self.joints.len() + 24 <= MAX_JOINTS
    }

    /// Whether a triangle with these `corners` is sure to fit.
    pub fn has_room(&self, corners: &[Weights; 3]) -> bool {
        let new = corners
            .iter()
            .flat_map(Weights::iter)
            .filter(|(joint, _)| !self.places.contains_key(joint));
        self.has_room_for_any() || self.joints.len() + new.count() <= MAX_JOINTS
    }

    pub fn influence(&mut self, weights: &Weights) -> Influence {
        let mut influence = Influence { joints: [0; 8], weights: [0.0; 8] };
        for (i, (joint, weight)) in weights.iter().enumerate() {
            influence.joints[i] = *self.places.entry(joint).or_insert_with(|| {
                self.joints.push(joint);
                (self.joints.len() - 1) as u8
            });
            influence.weights[i] = weight;
        }
        influence
    }
}
