//! The cross-section that a character's cap shows: a rim of skin, and a bone with its marrow.

use super::polygon::{Contour, Edge};
use super::solid::Tissue;
use glam::DVec2;
use std::f64::consts::TAU;

/// The skin's width as a share of the section's thickness, and its greatest width in working units.
const SKIN_SHARE: f64 = 0.16;
const MAX_SKIN: f64 = 0.7;
/// The bone's radius as a share of the distance from the axis to the rim, and its greatest radius
/// in working units.
const BONE_SHARE: f64 = 0.42;
const MAX_BONE: f64 = 2.2;
const MARROW_SHARE: f64 = 0.42;
const BONE_SIDES: u32 = 10;
/// The inner edge of a cap's ring of skin has at most about this many points, however finely the cap's
/// rim is divided.
const MAX_INSETS: usize = 160;

#[derive(Default)]
pub struct Section {
    /// New points, numbered after the contour's points. A point of the skin also has the index of
    /// the rim point beside it.
    pub points: Vec<(DVec2, Option<u32>)>,
    /// The lines between tissues.
    pub guides: Vec<Edge>,
    /// The edges of the cap's outline that are lined with skin.
    pub rim: Vec<Edge>,
    skin: f64,
    /// The bone's centre and radius.
    bone: Option<(DVec2, f64)>,
}

impl Section {
    /// Lays out the skin and bone inside `edges`. `surface` lists the edges that lie on the model's
    /// surface rather than on an earlier cap. `axis` is where the limb's axis meets the cap.
    pub fn new(points: &[DVec2], edges: &[Edge], surface: &[Edge], axis: DVec2) -> Self {
        let contour = Contour::new(points, edges);
        let ends = || edges.iter().map(|&edge| contour.ends(edge));
        let area = ends().map(|[a, b]| a.perp_dot(b)).sum::<f64>().abs() / 2.0;
        let perimeter: f64 = ends().map(|[a, b]| a.distance(b)).sum();
        let mut section =
            Self { skin: (SKIN_SHARE * 2.0 * area / perimeter).min(MAX_SKIN), ..Self::default() };
        // An edge of an arm inside a sleeve has the cap on both sides, and gets no skin.
        for &[from, to] in surface {
            let [a, b] = contour.ends([from, to]);
            let aside = (b - a).perp().normalize_or_zero() * 1e-4;
            match [aside, -aside].map(|side| contour.winding(a.midpoint(b) + side) != 0) {
                [true, false] => section.rim.push([from, to]),
                [false, true] => section.rim.push([to, from]),
                _ => {}
            }
        }
        section.add_skin(points, &contour, perimeter / MAX_INSETS as f64);
        let room = Contour::new(points, &section.rim).distance(axis, MAX_BONE / BONE_SHARE);
        if contour.winding(axis) != 0 && room > 3.0 * section.skin {
            section.bone = Some((axis, BONE_SHARE * room));
            for share in [1.0, MARROW_SHARE] {
                section.add_circle(points.len(), axis, share * BONE_SHARE * room);
            }
        }
        section
    }

    /// The tissue of the triangle with these `corners`. `rim` must be built from this section's
    /// `rim` edges.
    pub fn tissue(&self, rim: &Contour, corners: [DVec2; 3]) -> Tissue {
        if let Some((centre, radius)) = self.bone {
            let farthest = corners.iter().map(|corner| corner.distance(centre)).fold(0.0, f64::max);
            let middle = (corners.iter().sum::<DVec2>() / 3.0).distance(centre);
            if farthest < 1.001 * radius
                && (farthest > 1.001 * MARROW_SHARE * radius || middle > MARROW_SHARE * radius)
            {
                return Tissue::Bone;
            }
        }
        let is_near_rim =
            rim.distance(corners.iter().sum::<DVec2>() / 3.0, self.skin) < 0.9 * self.skin;
        if is_near_rim { Tissue::Skin } else { Tissue::Muscle }
    }

    /// Adds the skin's inner line wherever the rim leaves room, with points at least about
    /// `spacing` apart.
    fn add_skin(&mut self, points: &[DVec2], contour: &Contour, spacing: f64) {
        let rim = Contour::new(points, &self.rim);
        let next_of: std::collections::BTreeMap<u32, u32> =
            self.rim.iter().map(|&[from, to]| (from, to)).collect();
        let mut inset_of = vec![None; points.len()];
        let mut taken = rustc_hash::FxHashSet::default();
        for &[before, point] in &self.rim {
            let inwards = |edge| {
                let [a, b] = contour.ends(edge);
                (b - a).perp().normalize_or_zero()
            };
            let first = inwards([before, point]);
            let second = next_of.get(&point).map_or(first, |&after| inwards([point, after]));
            // The mitre of the two edges, cut short at a sharp corner.
            let inset = points[point as usize]
                + (first + second) * self.skin / (1.0 + first.dot(second)).max(0.4);
            let is_clear =
                contour.winding(inset) != 0 && rim.distance(inset, self.skin) > 0.8 * self.skin;
            if is_clear && taken.insert((inset / spacing).floor().as_ivec2()) {
                inset_of[point as usize] = Some((points.len() + self.points.len()) as u32);
                self.points.push((inset, Some(point)));
            }
        }
        for &[from, to] in &self.rim {
            let onward = std::iter::successors(Some(to), |point| next_of.get(point).copied());
            let next = || onward.take(32).find_map(|point| inset_of[point as usize]);
            if let Some((start, end)) =
                inset_of[from as usize].and_then(|start| Some((start, next()?)))
            {
                let [a, b] = [start, end].map(|point| self.points[point as usize - points.len()].0);
                // Keep the edge only if its middle is about a skin's width from the rim. At a
                // narrow place it could leave the cap or cut through the muscle.
                if (0.5..1.5).contains(&(rim.distance(a.midpoint(b), 2.0 * self.skin) / self.skin))
                {
                    self.guides.push([start, end]);
                }
            }
        }
    }

    fn add_circle(&mut self, outline_points: usize, centre: DVec2, radius: f64) {
        let first = (outline_points + self.points.len()) as u32;
        for side in 0..BONE_SIDES {
            let out = DVec2::from_angle(TAU * f64::from(side) / f64::from(BONE_SIDES));
            self.points.push((centre + out * radius, None));
            self.guides.push([first + side, first + (side + 1) % BONE_SIDES]);
        }
    }
}
