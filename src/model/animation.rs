//! Clips: keyframed changes to nodes' translations, rotations, scales and morph weights.

use super::{Model, Pose};
use crate::text::printable;
use anyhow::{Result, bail};
use glam::{Quat, Vec4};
pub use gltf::json::animation::Interpolation;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    Translation,
    Rotation,
    Scale,
    /// Of this many morph targets.
    Weights(usize),
}

#[derive(Clone, Debug)]
pub struct Channel {
    pub node: usize,
    pub property: Property,
    pub interpolation: Interpolation,
    /// Each x is in seconds. They ascend, and there is at least one.
    pub times: Arc<Vec<Vec4>>,
    /// One for each time, or for a cubic spline three: tangent in, value, tangent out. For weights,
    /// each of those is a run with one x for each target.
    pub values: Arc<Vec<Vec4>>,
}

#[derive(Clone, Debug)]
pub struct Clip {
    pub name: Option<String>,
    pub channels: Vec<Channel>,
    /// In seconds. After this it starts again.
    pub duration: f32,
}

/// A time in one clip, or with none in all of them at once.
#[derive(Clone, Copy, Debug)]
pub struct Moment {
    pub clip: Option<usize>,
    pub seconds: f64,
}

impl Clip {
    pub fn apply(&self, seconds: f64, pose: &mut Pose) {
        let time =
            if self.duration > 0.0 { seconds.rem_euclid(self.duration.into()) as f32 } else { 0.0 };
        for channel in &self.channels {
            let transform = &mut pose.transforms[channel.node];
            match channel.property {
                Property::Translation => transform.translation = channel.sample(time, 0).truncate(),
                Property::Rotation => {
                    transform.rotation =
                        Quat::from_vec4(channel.sample(time, 0).normalize_or(Vec4::W))
                }
                Property::Scale => transform.scale = channel.sample(time, 0).truncate(),
                Property::Weights(count) => {
                    let weights = (0..count).map(|target| channel.sample(time, target).x);
                    pose.weights.insert(channel.node, weights.collect());
                }
            }
        }
    }
}

impl Model {
    /// The clips that play: the one given, or all.
    pub fn playing(&self, clip: Option<usize>) -> &[Clip] {
        clip.map_or(&self.clips, |clip| &self.clips[clip..=clip])
    }

    pub fn duration(&self, clip: Option<usize>) -> f64 {
        self.playing(clip).iter().map(|clip| f64::from(clip.duration)).fold(0.0, f64::max)
    }

    /// Whether two clips move the same node, so that playing all at once makes no sense.
    pub fn clips_compete(&self) -> bool {
        let mut movers = std::collections::HashMap::new();
        let mut channels = self.clips.iter().enumerate().flat_map(|(index, clip)| {
            clip.channels.iter().map(move |channel| (channel.node, index))
        });
        channels.any(|(node, clip)| *movers.entry(node).or_insert(clip) != clip)
    }

    /// What pictures play unless told otherwise.
    pub fn default_clip(&self) -> Option<usize> {
        if self.clips_compete() { Some(0) } else { None }
    }

    /// Its index and name, safe to print on one line.
    pub fn clip_label(&self, clip: usize) -> String {
        format!("{clip} {}", self.clips[clip].name.as_deref().map_or("(no name)".into(), printable))
    }

    /// By its name, else by its index, else by its name in any letter case.
    pub fn find_clip(&self, wanted: &str) -> Result<usize> {
        let named = |matches: &dyn Fn(&str) -> bool| {
            (0..self.clips.len())
                .filter(|&clip| self.clips[clip].name.as_deref().is_some_and(matches))
                .collect::<Vec<_>>()
        };
        let mut found = named(&|name| name == wanted);
        found.extend(
            wanted
                .parse::<usize>()
                .ok()
                .filter(|index| *index < self.clips.len() && !found.contains(index)),
        );
        if found.is_empty() {
            found = named(&|name| name.to_lowercase() == wanted.to_lowercase());
        }
        let labels = |clips: &[usize]| {
            clips.iter().map(|&clip| self.clip_label(clip)).collect::<Vec<_>>().join(", ")
        };
        match found[..] {
            [] if self.clips.is_empty() => {
                bail!("{} has no clips, so none is {wanted:?}", self.name)
            }
            [] => bail!(
                "{} has no clip {wanted:?}; its clips are {}",
                self.name,
                labels(&Vec::from_iter(0..self.clips.len()))
            ),
            [clip] => Ok(clip),
            [clip, ..] => {
                log::warn!(
                    "{wanted:?} could be the clips {}; playing the first of those",
                    labels(&found)
                );
                Ok(clip)
            }
        }
    }
}

impl Channel {
    /// `target` is 0 for all but weights.
    fn sample(&self, time: f32, target: usize) -> Vec4 {
        let width = if let Property::Weights(count) = self.property { count } else { 1 };
        let element = |index: usize| self.values[index * width + target];
        let is_cubic = self.interpolation == Interpolation::CubicSpline;
        let value = |key: usize| element(if is_cubic { 3 * key + 1 } else { key });
        let next = self.times.partition_point(|key| key.x <= time);
        let last = next.saturating_sub(1);
        if next == 0 || next == self.times.len() {
            return value(last);
        }
        let span = self.times[next].x - self.times[last].x;
        let (from, to) = (value(last), value(next));
        let t = (time - self.times[last].x) / span;
        match self.interpolation {
            Interpolation::Step => from,
            Interpolation::Linear if self.property == Property::Rotation => {
                let [from, to] = [from, to].map(|key| Quat::from_vec4(key.normalize_or(Vec4::W)));
                from.slerp(to, t).into()
            }
            Interpolation::Linear => from.lerp(to, t),
            // Hermite's basis. The tangents are per second, so they are scaled to the span.
            Interpolation::CubicSpline => {
                let (leaving, arriving) = (element(3 * last + 2) * span, element(3 * next) * span);
                from.lerp(to, t * t * (3.0 - 2.0 * t))
                    + (leaving * (1.0 - t) - arriving * t) * t * (1.0 - t)
            }
        }
    }
}
