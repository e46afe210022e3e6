//! A lerp or a turn uses a constant in every drawn frame, with no delta time.

use super::{Expression, Facts, Kind, Lesson};
use crate::paste::names::is_listed;
use crate::paste::vocabulary::{Combination, Op, Role, Style};
use crate::review::angles::{LARGE_ANGLE, any_read_of, radians_in};
use crate::review::outline::Cadence;
use crate::review::tree::Shape;
use crate::review::turns::{Turn, object_set_by};
use crate::rotation::AngleUnit;
use std::collections::HashSet;

pub const OF_TURN: Kind = Kind {
    name: "frame-rate",
    explanation: "It turns faster on a faster machine, and slows down whenever the frame rate drops.",
    fix: |dialect| {
        let time = dialect.frame_time;
        format!(
            "Multiply the turn by {time}. Its number is then a speed per second, so make that 60 times as large to keep the speed that it has at 60 frames a second."
        )
    },
    lesson: Lesson::STEADY,
    find: find_turns,
};

pub const OF_BLEND: Kind = Kind {
    fix: |dialect| {
        dialect.cure(&format!("Work out the blend's share from {}.", dialect.frame_time), &["damp"])
    },
    lesson: Lesson::SMOOTH,
    find: find_blends,
    ..OF_TURN
};

/// Inside an `if`, a turn of more than this many radians is more likely a one-off than a per-frame step.
const SMALL_TURN: f64 = 0.2;
/// Parts of names that mark a condition as true only now and then (`NOW_AND_THEN`), or while a key is held (`HELD`).
const NOW_AND_THEN: &str =
    "just wasp time cooldown finished accumul getkeydown getkeyup buttondown buttonup";
const HELD: &str = "getkey getbutton getmousebutton pressed keydown";

struct Step<'a> {
    node: Expression<'a>,
    object: String,
    amount: Expression<'a>,
    /// The unit of a turn's angle. It is `None` for a step towards a goal, whose size is not checked.
    unit: Option<AngleUnit>,
}

fn find_turns<'a>(facts: &Facts<'a>) -> Vec<Expression<'a>> {
    let mut steps = steps_towards(facts, Role::Angle, "rotate_toward MoveTowardsAngle");
    for Turn { statement: node, object, amount, unit, .. } in facts.turns.iter().cloned() {
        if !facts.is_reset(node, &object) {
            steps.push(Step { node, object, amount, unit: Some(unit) });
        }
    }
    for write in &facts.writes {
        for (amount, _) in (0..3).filter_map(|index| write.step(index)) {
            let unit = Some(write.angles.unit);
            steps.push(Step {
                node: amount.statement(),
                object: write.object.clone(),
                amount,
                unit,
            });
        }
    }
    constant_in_every_frame(facts, steps)
}

fn find_blends<'a>(facts: &Facts<'a>) -> Vec<Expression<'a>> {
    let mut steps = steps_towards(facts, Role::Share, "lerp lerpf lerp_angle");
    // A lerp with t = 1 jumps to its goal at any frame rate.
    steps.retain(|step| step.amount.literal().is_none_or(|share| share < 1.0));
    constant_in_every_frame(facts, steps)
}

/// The calls that move a rotation towards a goal by an argument in this `role`, or that are in `names` and move its angles.
fn steps_towards<'a>(facts: &Facts<'a>, role: Role, names: &str) -> Vec<Step<'a>> {
    let step = |node: Expression<'a>| {
        let amount = amount_towards(node, role).or_else(|| amount_of_angles(node, names))?;
        let target = node.statement().assignment().map_or(node, |(target, ..)| target);
        Some(Step { node, object: target.object(), amount, unit: None })
    };
    facts.script.all().filter_map(step).collect()
}

/// Of the `steps` that are constant and run in every frame, the first for each object in each function.
fn constant_in_every_frame<'a>(facts: &Facts<'a>, mut steps: Vec<Step<'a>>) -> Vec<Expression<'a>> {
    let script = facts.script;
    let has = |at: usize, parts: &str| {
        let name = script.tokens.name(at).to_lowercase();
        parts.split(' ').any(|part| name.contains(part))
    };
    let returns =
        script.first_in_functions(|at| matches!(script.tokens.name(at), "return" | "continue"));
    let [singles, holds] =
        [NOW_AND_THEN, HELD].map(|parts| script.first_in_functions(|at| has(at, parts)));
    let mut seen = HashSet::new();
    steps.retain(|&Step { node, ref object, amount, unit }| {
        // After an early return, any earlier condition in the function may guard the step.
        let is_tested = |parts, first| match node.follows(&returns) {
            true => node.follows(first),
            false => node.tests().flatten().any(|at| has(at, parts)),
        };
        let is_always = !node.follows(&returns) && node.tests().next().is_none();
        let size = unit.map_or(Some(0.0), |unit| radians_in(amount, unit));
        // A large angle is taken to set a pose, since no script spins an object that far in each frame.
        let is_large = || match size {
            Some(size) => size > LARGE_ANGLE,
            None => {
                amount.mentions_word("pi tau")
                    && !amount.mentions(&|part| part.shape() == Shape::Number(180.0))
            }
        };
        node.function().cadence == Cadence::EveryFrame
            && amount.is_constant()
            && amount.literal() != Some(0.0)
            && !is_large()
            && !is_tested(NOW_AND_THEN, &singles)
            && (is_always || is_tested(HELD, &holds) || size.is_some_and(|size| size < SMALL_TURN))
            && seen.insert((node.function_index(), object.clone()))
    });
    steps.into_iter().map(|step| step.node).collect()
}

/// The argument in this `role`, an angle or a lerp's t, by which a call moves a rotation towards a goal.
/// It is `None` unless the result replaces that rotation.
fn amount_towards(node: Expression, role: Role) -> Option<Expression> {
    let meaning = node.meaning()?;
    let is_blend =
        matches!(meaning.op(), Op::Combine(Combination::Interpolate(_) | Combination::Towards(_)));
    let from = meaning
        .receiver
        .or(meaning.arguments.first().map(|&(_, first)| first))
        .filter(|_| is_blend)?;
    let statement = node.statement();
    let is_fed_back = match statement.assignment() {
        Some((target, ..)) => {
            target.path() == from.path()
                || (from.meaning().is_some()
                    && from.object() == target.object()
                    && target.meaning().is_some())
        }
        None if statement == node => {
            meaning.overload.group.style == Style::Mutators
                && meaning.arguments.len() == 2
                && from.earlier_assignments().next().is_none()
                && from.shape() != Shape::Call
        }
        None => from.meaning().is_some() && from.object() == statement.object(),
    };
    meaning.given(&[role]).pop().filter(|_| is_fed_back)
}

/// Like [`amount_towards`], for a call on angles with one of these `names`, as in `rotation.y = lerp_angle(rotation.y, goal, 0.1)`.
fn amount_of_angles<'a>(call: Expression<'a>, names: &str) -> Option<Expression<'a>> {
    let [from, _, share] = call.blended().filter(|_| is_listed(call.name(), names))?;
    let read =
        any_read_of(from).filter(|read| read.source.function_index() == call.function_index())?;
    (object_set_by(call.statement())? == read.source.object()).then_some(share)
}
