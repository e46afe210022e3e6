//! The arena's keys in a link.

use super::{ArenaSettings, distance_apart};
use crate::game::weapon::Weapon;
use crate::gibbing::{self, CutOptions, Inside};
use crate::model::Progress;
use crate::scenes::arena::Director;
use crate::scenes::arena::quiz::Round;
use crate::scenes::shared::{Key, cut_flags, values};
use std::collections::BTreeSet;
use std::sync::Arc;

/// The values of the link key `play`.
const HANDS: [(&str, Option<Weapon>); 6] = [
    ("on", Some(Weapon::Machinegun)),
    ("off", None),
    ("machinegun", Some(Weapon::Machinegun)),
    ("shotgun", Some(Weapon::Shotgun)),
    ("rocket", Some(Weapon::Rocket)),
    ("blade", Some(Weapon::Blade)),
];

pub const KEYS: &[Key<ArenaSettings>] = &[
    // In the quiz these are only the modes to go back to, which would be mistaken for the answer.
    Key { write: |arena| (Key::MODES.write)(arena).filter(|_| arena.quiz.is_none()), ..Key::MODES },
    Key {
        name: "quiz",
        read: |arena, text| values::seed(text).map(|seed| arena.quiz = Some(Round::new(seed))),
        write: |arena| Some(arena.quiz.as_ref()?.seed.to_string()),
    },
    Key {
        name: "guesses",
        read: |arena, text| arena.quiz.as_mut().ok_or("it needs the key quiz")?.read_guesses(text),
        write: |arena| arena.quiz.as_ref()?.write_guesses(),
    },
    Key {
        name: "seed",
        read: |arena, text| values::seed(text).map(|seed| arena.seed = seed),
        // A link to a round is kept short, since it is meant to be passed round.
        write: |arena| (arena.quiz.is_none() || arena.seed != 1).then(|| arena.seed.to_string()),
    },
    Key {
        name: "count",
        read: |arena, text| values::count(text).map(|count| arena.count = Some(count)),
        write: |arena| arena.count.map(|count| count.to_string()),
    },
    Key {
        name: "director",
        read: |arena, text| values::switch(text).map(|is_on| arena.director = Director::new(is_on)),
        write: |arena| values::changed_switch(arena.director == Director::On, true),
    },
    Key {
        name: "finish",
        read: |arena, text| {
            let tick = values::between(text, 0, u32::MAX, "a whole number")?;
            arena.director = Director::Finishing(tick);
            Ok(())
        },
        write: |arena| match arena.director {
            Director::Finishing(tick) => Some(tick.to_string()),
            Director::On | Director::Off => None,
        },
    },
    Key {
        name: "blood",
        read: |arena, text| values::switch(text).map(|is_on| arena.has_blood = is_on),
        write: |arena| values::changed_switch(arena.has_blood, true),
    },
    Key {
        name: "follow",
        read: |arena, text| values::switch(text).map(|is_on| arena.follows = is_on),
        write: |arena| values::changed_switch(arena.follows, false),
    },
    Key {
        name: "close-up",
        read: |arena, text| values::switch(text).map(|is_on| arena.shows_close_up = is_on),
        write: |arena| values::changed_switch(arena.shows_close_up, true),
    },
    Key {
        name: "play",
        read: |arena, text| values::choice(&HANDS, text).map(|weapon| arena.weapon = weapon),
        write: |arena| values::name_of(&HANDS, arena.weapon).filter(|_| arena.weapon.is_some()),
    },
    Key {
        name: "corner",
        read: |arena, text| values::switch(text).map(|is_on| arena.shows_corner = is_on),
        write: |arena| values::changed_switch(arena.shows_corner, true),
    },
    Key {
        name: "slow-kills",
        read: |arena, text| values::switch(text).map(|is_on| arena.slows_kills = is_on),
        write: |arena| values::changed_switch(arena.slows_kills, true),
    },
    Key {
        name: "apart",
        read: |arena, text| distance_apart(text).map(|apart| arena.apart = apart),
        write: |arena| values::changed(arena.apart, 0.0),
    },
    // Written for every cut, so that a link with the default options still has a key of the cut.
    Key {
        name: "cut-seed",
        read: |arena, text| values::seed(text).map(|seed| arena.linked_cut_mut().seed = seed),
        write: |arena| Some(arena.cut()?.seed.to_string()),
    },
    Key {
        name: "cut-clip",
        read: |arena, text| index(text).map(|clip| arena.linked_cut_mut().clip = Some(clip)),
        write: |arena| Some(arena.cut()?.clip?.to_string()),
    },
    Key {
        name: "pieces",
        read: |arena, text| {
            cut_flags::pieces(text).map(|count| arena.linked_cut_mut().pieces = Some(count))
        },
        write: |arena| Some(arena.cut()?.pieces?.to_string()),
    },
    Key {
        name: "inside",
        read: |arena, text| {
            let inside = values::choice(&Inside::ALL, text)?;
            arena.linked_cut_mut().inside = Some(inside);
            Ok(())
        },
        write: |arena| values::name_of(&Inside::ALL, arena.cut()?.inside?),
    },
    Key {
        name: "cut-at",
        read: |arena, text| indices(text).map(|nodes| arena.linked_cut_mut().cut_at = nodes),
        write: |arena| list_of_indices(&arena.cut()?.cut_at),
    },
    Key {
        name: "vital",
        read: |arena, text| indices(text).map(|nodes| arena.linked_cut_mut().vital = nodes),
        write: |arena| list_of_indices(&arena.cut()?.vital),
    },
    Key {
        name: "leave-out",
        read: |arena, text| indices(text).map(|nodes| arena.linked_cut_mut().leave_out = nodes),
        write: |arena| list_of_indices(&arena.cut()?.leave_out),
    },
    Key {
        name: "keep-whole",
        read: |arena, text| indices(text).map(|nodes| arena.linked_cut_mut().keep_whole = nodes),
        write: |arena| list_of_indices(&arena.cut()?.keep_whole),
    },
    Key {
        name: "turn-round",
        read: |arena, text| {
            values::switch(text).map(|is_on| arena.linked_cut_mut().is_turned_round = is_on)
        },
        write: |arena| values::changed_switch(arena.cut()?.is_turned_round, false),
    },
    // After the keys of the cut, which it applies to the soldier.
    Key {
        name: "figure",
        read: |arena, text| {
            if values::choice(&[("builtin", true), ("none", false)], text)? {
                return arena.cut_soldier_as_linked();
            }
            (arena.figure, arena.character) = (None, None);
            Ok(())
        },
        write: |arena| match arena.figure {
            Some(_) => arena.soldiers_cut().map(|_| "builtin".into()),
            None => Some("none".into()),
        },
    },
    Key {
        name: "level-scale",
        read: |arena, text| {
            values::level_scale(text).map(|scale| arena.linked_level_scale = Some(scale))
        },
        write: |arena| Some(arena.level_scale()?.to_string()),
    },
    Key::AXES,
    Key::STROBE,
    Key::CONVENTION,
    Key::law::<0>(),
    Key::law::<1>(),
    Key::law::<2>(),
    Key::law::<3>(),
    Key::AUTOPLAY,
    Key::ACTIONS,
];

impl ArenaSettings {
    /// The cut that a link gives: that of the figure, or of the user's model once it is opened.
    fn cut(&self) -> Option<&CutOptions> {
        let own = self.own_character().map(|(_, options)| options);
        own.or(self.soldiers_cut()).or(self.linked_cut.as_ref())
    }

    fn cut_soldier_as_linked(&mut self) -> Result<(), String> {
        let Some(mut options) = self.linked_cut.take() else { return Ok(()) };
        let model = gibbing::soldier_model();
        if options.drop_missing(model) {
            return Err("the soldier lacks a clip or a node that the link names".into());
        }
        let cut = gibbing::figure(model, &options, &Progress::default());
        self.figure = Some(Arc::new(cut.map_err(|cause| cause.to_string())?.0));
        self.character = Some((model.clone(), options));
        Ok(())
    }

    fn linked_cut_mut(&mut self) -> &mut CutOptions {
        self.linked_cut.get_or_insert_default()
    }
}

/// The index of a clip or a node.
fn index(text: &str) -> Result<usize, String> {
    values::between(text, 0, 1_000_000, "a whole number")
}

fn indices(text: &str) -> Result<BTreeSet<usize>, String> {
    text.split(',').map(index).collect()
}

fn list_of_indices(indices: &BTreeSet<usize>) -> Option<String> {
    let list = Vec::from_iter(indices.iter().map(usize::to_string)).join(",");
    Some(list).filter(|list| !list.is_empty())
}
