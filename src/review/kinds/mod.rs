//! One file for each kind of bug.

mod angle_unit;
mod angles_as_components;
mod blend_angles;
mod clamp_read_back;
mod discarded_result;
mod euler_spin;
mod frame_rate;
mod random_angles;
mod read_back;
mod roll_creep;

use super::angles::{Write, write_of};
use super::dialect::Dialect;
use super::lesson::Lesson;
use super::script::{Expression, Script};
use super::turns::{Turn, object_set_by, turns_of};
use std::collections::{BTreeMap, HashSet};

pub struct Kind {
    pub name: &'static str,
    /// The bug's symptom, as a player of the game will see it.
    pub explanation: &'static str,
    pub fix: fn(&Dialect) -> String,
    pub lesson: Lesson,
    pub find: for<'a> fn(&Facts<'a>) -> Vec<Expression<'a>>,
}

pub const KINDS: [Kind; 11] = [
    euler_spin::KIND,
    roll_creep::KIND,
    frame_rate::OF_TURN,
    frame_rate::OF_BLEND,
    read_back::KIND,
    clamp_read_back::KIND,
    blend_angles::KIND,
    random_angles::KIND,
    angles_as_components::KIND,
    angle_unit::KIND,
    discarded_result::KIND,
];

/// What a script does to rotations. Most rules start from these lists.
pub struct Facts<'a> {
    script: &'a Script<'a>,
    turns: Vec<Turn<'a>>,
    writes: Vec<Write<'a>>,
    /// Pairs of a function's index and the path of an object whose rotation that function overwrites.
    sets: HashSet<(usize, String)>,
}

impl<'a> Facts<'a> {
    pub fn of(script: &'a Script<'a>) -> Self {
        let turns: Vec<Turn> = script.all().flat_map(turns_of).collect();
        let turning: HashSet<usize> = turns.iter().map(|turn| turn.statement.id).collect();
        let sets = script
            .all()
            .filter(|node| !turning.contains(&node.id))
            .filter_map(|node| Some((node.function_index(), object_set_by(node)?)));
        Self {
            script,
            sets: sets.collect(),
            writes: script.all().filter_map(write_of).collect(),
            turns,
        }
    }

    /// Finds each object that has at least `count` Euler angles passing `test` within one function,
    /// and returns the first such write. The `test` is given a write and an angle's index.
    fn with_angles(
        &self,
        count: usize,
        test: fn(&Write<'a>, usize) -> bool,
    ) -> Vec<Expression<'a>> {
        let mut objects = BTreeMap::new();
        for write in &self.writes {
            for index in (0..3).filter(|&index| test(write, index)) {
                let key = (write.node.function_index(), &write.object);
                objects.entry(key).or_insert((write.node, HashSet::new())).1.insert(index);
            }
        }
        let enough = objects.into_values().filter(|(_, places)| places.len() >= count);
        enough.map(|(first, _)| first).collect()
    }

    /// Whether the function of this `statement` also overwrites the `object`'s rotation, so that turns do not accumulate.
    fn is_reset(&self, statement: Expression, object: &str) -> bool {
        self.sets.contains(&(statement.function_index(), object.into()))
    }
}
