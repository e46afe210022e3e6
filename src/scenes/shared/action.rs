//! What a user can do, whichever key or button does it.

use crate::game::weapon::Weapon;
use crate::sim::Mode;
use egui::{Pos2, Vec2};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Switches between Euler angles and quaternions.
    Compare,
    NextMode,
    NextLesson,
    NextVariant,
    NextFault,
    NextPreset,
    /// Goes to one of the scene's rows in the menu.
    Topic(usize),
    Skeleton,
    /// Hands the controls back to the scene's script, and lets time run.
    PlayByItself,
    Split,
    Explode,
    /// Fires one of the arena's guns, or chooses the one in the visitor's hands.
    Fire(Weapon),
    /// Takes the gun, or puts it down.
    Play,
    /// Turns off, or on, the corner that shows the piece that was last hit.
    Corner,
    /// Turns off, or on, the slow motion after a kill.
    SlowKills,
    /// Starts a round of the quiz, or leaves the quiz.
    Quiz,
    NewRound,
    Guess(Mode),
    /// Does what comes next in the quiz: fires, plays the moment again, or goes on to the next burst.
    Proceed,
    /// Copies a link to the round of the quiz.
    Share,
    /// Turns the sound off, or on.
    Mute,
    Follow,
    /// Hands the camera and the clock to the director.
    Direct,
    /// The user has touched the clock.
    TakeOver,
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
    /// The whole of a drag so far, which comes with each [`Drag`](Self::Drag) and once more when it ends.
    Line {
        from: Pos2,
        to: Pos2,
        is_finished: bool,
    },
    RightDrag(Vec2),
    Scroll(f32),
    /// While the scene has the mouse: its move, in its own counts, and whether its button is down.
    Look(Vec2),
    Trigger(bool),
}

impl Gesture {
    /// Scrolling this far zooms by a factor of e.
    pub const ZOOM_POINTS: f32 = 333.3;
}
