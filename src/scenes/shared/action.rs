//! What a user can do, whichever key or button does it.

use crate::sim::Gun;
use egui::{Pos2, Vec2};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    NextMode,
    Split,
    Explode,
    Fire(Gun),
    Follow,
    Axes,
    Strobe,
    Restart,
    SlowMotion,
    Slower,
    Faster,
    Reverse,
    Pause,
    StepBack,
    StepForward,
    PreviousScene,
    NextScene,
}

/// What the pointer does over the picture, in points.
#[derive(Clone, Copy, Debug)]
pub enum Gesture {
    Click(Pos2),
    RightClick(Pos2),
    Drag(Vec2),
    RightDrag(Vec2),
    Scroll(f32),
}
