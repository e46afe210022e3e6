//! The lessons that findings point to.

use super::script::Script;
use crate::paste::diagnose::LessonName;
use crate::paste::vocabulary::Combination::{Interpolate, Product, Towards};
use crate::paste::vocabulary::{Change, Construction, Op};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lesson {
    /// A lesson of the aim scene, which has code for each engine.
    Aim(LessonName),
    /// A whole scene, by its name.
    Scene(&'static str),
}

impl Lesson {
    pub const SPACE: Self = Self::aim("space", "local-local");
    pub const LOOK: Self = Self::aim("look", "arc");
    pub const SMOOTH: Self = Self::aim("smooth", "damp");
    pub const STEADY: Self = Self::aim("smooth", "turn");
    pub const LIMIT: Self = Self::aim("limit", "swing-twist");
    pub const ANGLES: Self = Self::aim("angles", "add");
    pub const NUMBERS: Self = Self::aim("numbers", "angle");

    const fn aim(name: &'static str, variant: &'static str) -> Self {
        Self::Aim(LessonName { name, variant })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Aim(LessonName { name, .. }) | Self::Scene(name) => name,
        }
    }

    pub fn command(self, engine: &str) -> String {
        match self {
            Self::Aim(LessonName { name, variant }) => {
                format!("tumble --lesson {name} --variant {variant} --engine {engine}")
            }
            Self::Scene(name) => format!("tumble --scene {name}"),
        }
    }

    /// The URL fragment that opens the lesson in the browser version.
    pub fn link(self, engine: &str) -> String {
        match self {
            Self::Aim(LessonName { name, variant }) => {
                format!("#scene=aim&lesson={name}&variant={variant}&engine={engine}")
            }
            Self::Scene(name) => format!("#scene={name}"),
        }
    }
}

/// The lesson that best fits a script, judged by the most specific rotation call that it makes.
pub fn nearest(script: &Script) -> Option<Lesson> {
    let used: Vec<Op> = script.all().filter_map(|node| Some(node.meaning()?.op())).collect();
    let uses = |is_it: fn(&Op) -> bool| used.iter().any(is_it);
    let has_angles = uses(|op| op.angles().is_some());
    Some(if uses(|op| matches!(op, Op::Construct(Construction::Look(_) | Construction::Arc(_)))) {
        Lesson::LOOK
    } else if uses(|op| matches!(op, Op::Combine(Interpolate(_) | Towards(_)))) {
        Lesson::SMOOTH
    } else if has_angles && script.all().any(|node| node.is_clamp()) {
        Lesson::LIMIT
    } else if uses(|op| matches!(op, Op::Change(Change::Turn(..)) | Op::Combine(Product(_)))) {
        Lesson::SPACE
    } else if uses(|op| matches!(op, Op::Construct(Construction::Parts))) {
        Lesson::NUMBERS
    } else {
        return has_angles.then_some(Lesson::ANGLES);
    })
}
