//! Yaw and pitch, and no roll, are added to one object in the same space.

use super::{Expression, Facts, Kind, Lesson};
use crate::paste::names::words_of;
use crate::paste::steps::Space;
use crate::review::turns::Turn;

pub const KIND: Kind = Kind {
    name: "roll-creep",
    explanation: "The view slowly rolls over as the player looks round, though nothing asks for any roll.",
    fix: |dialect| {
        dialect.cure(
            "Yaw about the parent's up axis, and pitch about the object's own side.",
            &["yaw-parent", "pitch-local"],
        )
    },
    lesson: Lesson::SPACE,
    find,
};

/// The indices of the pitch, yaw and roll axes in a convention's basis.
const PITCH: usize = 0;
const YAW: usize = 1;
const ROLL: usize = 2;

fn find<'a>(facts: &Facts<'a>) -> Vec<Expression<'a>> {
    let basis = facts.script.dialect.convention.basis().transpose();
    let role = |turn: &Turn| Some((basis * turn.axis?.as_vec3()).abs().max_position());
    // The same variable name in two functions may be two objects, but the script's own object is always the same.
    let is_same_object = |a: &Turn, b: &Turn| {
        a.object == b.object
            && (a.object.is_empty() || a.statement.function_index() == b.statement.function_index())
    };
    let is_steered =
        |turn: &&Turn| turn.amount.follows_input() && !facts.is_reset(turn.statement, &turn.object);
    let steered: Vec<&Turn> = facts.turns.iter().filter(is_steered).take(500).collect();
    let mut found: Vec<&Turn> = Vec::new();
    for &pitch in steered.iter().filter(|turn| role(turn) == Some(PITCH)) {
        let has_yaw = steered.iter().any(|yaw| {
            role(yaw) == Some(YAW)
                && is_same_object(yaw, pitch)
                && (yaw.space == Space::Local) == (pitch.space == Space::Local)
        });
        // An object that also rolls is something that flies, and its roll is wanted.
        let has_roll =
            facts.turns.iter().any(|roll| role(roll) == Some(ROLL) && roll.object == pitch.object);
        if has_yaw
            && !has_roll
            && !is_trackball(pitch)
            && !found.iter().any(|earlier| is_same_object(earlier, pitch))
        {
            found.push(pitch);
        }
    }
    found.into_iter().map(|turn| turn.statement).collect()
}

/// Whether a turn is a trackball control. An object that is dragged about the world's axes is meant to roll.
fn is_trackball(turn: &Turn) -> bool {
    let function = turn.statement.function();
    let words = words_of(&function.name)
        .into_iter()
        .chain(turn.statement.script.words(function.parameters.clone()));
    let is_dragged =
        words.into_iter().any(|word| word == "drag") || turn.amount.mentions_word("drag swipe");
    is_dragged && turn.space != Space::Local && !turn.object.to_lowercase().contains("cam")
}
