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

/// Goes a share of the way from one unit rotation key to the next, in a LINEAR channel.
pub type Blend<'a> = &'a dyn Fn(Quat, Quat, f32) -> Quat;

/// What glTF asks for: slerp, the short way.
pub const SLERP: Blend = &|from, to, t| from.slerp(to, t);

impl Clip {
    pub fn apply(&self, seconds: f64, blend: Blend, pose: &mut Pose) {
        let time =
            if self.duration > 0.0 { seconds.rem_euclid(self.duration.into()) as f32 } else { 0.0 };
        for channel in &self.channels {
            let transform = &mut pose.transforms[channel.node];
            match channel.property {
                Property::Translation => transform.translation = channel.sample(time, 0).truncate(),
                Property::Rotation => transform.rotation = channel.rotation(time, blend),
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

    /// Just short of its duration, since a clip's very end is its start again.
    pub fn last_moment(&self, clip: Option<usize>) -> f64 {
        0.9999 * self.duration(clip)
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
    /// A rotation channel's keys as the file has them, each with its time.
    pub fn keys(&self) -> impl Iterator<Item = (f32, Vec4)> + '_ {
        self.times.iter().enumerate().map(|(key, time)| (time.x, self.value(key, 0)))
    }

    pub fn rotation(&self, time: f32, blend: Blend) -> Quat {
        match self.keys_around(time) {
            Ok((last, t)) if self.interpolation == Interpolation::Linear => {
                blend(unit(self.value(last, 0)), unit(self.value(last + 1, 0)), t).normalize()
            }
            _ => unit(self.sample(time, 0)),
        }
    }

    /// `target` is 0 for all but weights.
    pub fn sample(&self, time: f32, target: usize) -> Vec4 {
        let (last, t) = match self.keys_around(time) {
            Ok(between) => between,
            Err(end) => return self.value(end, target),
        };
        let next = last + 1;
        let (from, to) = (self.value(last, target), self.value(next, target));
        match self.interpolation {
            Interpolation::Step => from,
            Interpolation::Linear => from.lerp(to, t),
            // Hermite's basis. The tangents are per second, so they are scaled to the span.
            Interpolation::CubicSpline => {
                let span = self.times[next].x - self.times[last].x;
                let leaving = self.element(3 * last + 2, target) * span;
                let arriving = self.element(3 * next, target) * span;
                from.lerp(to, t * t * (3.0 - 2.0 * t))
                    + (leaving * (1.0 - t) - arriving * t) * t * (1.0 - t)
            }
        }
    }

    /// The key before `time`, and the share of the way to the next. Outside the keys, the nearest.
    fn keys_around(&self, time: f32) -> Result<(usize, f32), usize> {
        let next = self.times.partition_point(|key| key.x <= time);
        let last = next.saturating_sub(1);
        if next == 0 || next == self.times.len() {
            return Err(last);
        }
        let [start, end] = [last, next].map(|key| self.times[key].x);
        Ok((last, (time - start) / (end - start)))
    }

    fn value(&self, key: usize, target: usize) -> Vec4 {
        let is_cubic = self.interpolation == Interpolation::CubicSpline;
        self.element(if is_cubic { 3 * key + 1 } else { key }, target)
    }

    fn element(&self, index: usize, target: usize) -> Vec4 {
        let width = if let Property::Weights(count) = self.property { count } else { 1 };
        self.values[index * width + target]
    }
}

/// Four zeros are taken as the identity.
pub fn unit(key: Vec4) -> Quat {
    Quat::from_vec4(key.normalize_or(Vec4::W))
}
