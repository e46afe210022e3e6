//! Tells from their names what a character's clips are for: walking, idling or flinching.

use crate::model::Model;

/// A clip with one of these in its name carries its owner forwards. The earlier are preferred.
const TRAVELLING: [&str; 6] = ["walk", "run", "forward", "move", "fly", "swim"];
/// One with any of these does not, whatever else its name says.
const UNUSABLE: [&str; 22] = [
    "back", "reverse", "left", "right", "strafe", "turn", "death", "dead", "die", "dying", "hit",
    "hurt", "attack", "bite", "punch", "kick", "dodge", "jump", "fall", "sit", "lie", "flinch",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entrance {
    /// It crosses the floor, playing this clip, or with none all of them.
    Walks(Option<usize>),
    Idles(usize),
    StandsStill,
}

/// By the clips' names. There is a note unless one of them says that it travels.
pub fn choose(model: &Model) -> (Entrance, Option<String>) {
    let usable = usable(model);
    let named = |word| named(model, &usable, word);
    if let Some(clip) = TRAVELLING.into_iter().find_map(named) {
        return (Entrance::Walks(Some(clip)), None);
    }
    let (entrance, outcome) = match (named("idle"), usable.first()) {
        (Some(clip), _) => {
            (Entrance::Idles(clip), format!("stands and plays {}", model.clip_label(clip)))
        }
        (None, Some(_)) if usable.len() == model.clips.len() && !model.clips_compete() => {
            return (Entrance::Walks(None), None);
        }
        (None, Some(&clip)) => {
            (Entrance::Walks(Some(clip)), format!("plays {}", model.clip_label(clip)))
        }
        (None, None) if model.clips.is_empty() => return (Entrance::StandsStill, None),
        (None, None) => (Entrance::StandsStill, "stands still".into()),
    };
    (
        entrance,
        Some(format!(
            "no clip's name says that it is a walk, so the figure {outcome}; choose one with --clip"
        )),
    )
}

/// The clip in which a model looks most like itself: its idle, or else its walk.
pub fn everyday_clip(model: &Model) -> Option<usize> {
    let usable = usable(model);
    let mut words = ["idle"].into_iter().chain(TRAVELLING);
    words.find_map(|word| named(model, &usable, word)).or(usable.first().copied())
}

/// The clip in which a model reacts to being hit.
pub fn flinch_clip(model: &Model) -> Option<usize> {
    let all = Vec::from_iter(0..model.clips.len());
    ["flinch", "hit", "hurt"].into_iter().find_map(|word| named(model, &all, word))
}

fn usable(model: &Model) -> Vec<usize> {
    let is_usable = |&clip: &usize| !UNUSABLE.iter().any(|word| has_word(model, clip, word));
    (0..model.clips.len()).filter(is_usable).collect()
}

/// Of these `clips`, the one with the shortest name that has the `word`.
fn named(model: &Model, clips: &[usize], word: &str) -> Option<usize> {
    let matching = clips.iter().copied().filter(|&clip| has_word(model, clip, word));
    matching.min_by_key(|&clip| model.clips[clip].name.as_ref().map(String::len))
}

fn has_word(model: &Model, clip: usize, word: &str) -> bool {
    let name = model.clips[clip].name.as_deref().unwrap_or_default();
    // Blender puts the armature's name before a bar.
    let name = name.rsplit('|').next().unwrap_or_default();
    let starts_word = |at: usize| {
        !name[..at].ends_with(char::is_alphabetic) || name[at..].starts_with(char::is_uppercase)
    };
    name.to_ascii_lowercase().match_indices(word).any(|(at, _)| starts_word(at) || word == "walk")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::clip::Clip;

    #[test]
    fn a_clip_that_goes_forwards_is_preferred_and_a_death_never_plays() {
        for (names, entrance) in [
            ("Walk_Back Run RunFast", Entrance::Walks(Some(1))),
            ("Bee|Death Bee|Idle Bee|Flying", Entrance::Walks(Some(2))),
            ("Dodge_Forward Remove Swim MoveForward", Entrance::Walks(Some(3))),
            ("Death WalkBackward Idle", Entrance::Idles(2)),
            ("Death Soldier_Take1", Entrance::Walks(Some(1))),
            ("Death walk_backwards", Entrance::StandsStill),
            ("", Entrance::StandsStill),
        ] {
            let clip =
                |name: &str| Clip { name: Some(name.into()), channels: Vec::new(), duration: 1.0 };
            let model =
                Model { clips: names.split_whitespace().map(clip).collect(), ..Model::default() };
            assert_eq!(choose(&model).0, entrance, "{names}");
        }
    }
}
