//! Finds where a script turns an object by some amount, and where it overwrites an object's rotation.

use super::script::Expression;
use super::tree::Shape;
use crate::paste::steps::Space;
use crate::paste::vocabulary::{
    Change, Combination, Construction, Measurement, OnVectors, Op, Role, Style,
};
use crate::rotation::AngleUnit;
use glam::DVec3;

pub const ANGLE_ROLES: [Role; 7] =
    [Role::Angles, Role::X, Role::Y, Role::Z, Role::Pitch, Role::Yaw, Role::Roll];

/// A turn about one axis.
#[derive(Clone)]
pub struct Turn<'a> {
    pub statement: Expression<'a>,
    pub object: String,
    pub space: Space,
    /// The axis of the turn, or `None` if it is not a coordinate axis of `space`.
    pub axis: Option<DVec3>,
    /// An expression that includes everything that the turn's angle depends on.
    pub amount: Expression<'a>,
    pub unit: AngleUnit,
}

/// For each component of a vector, the expression that it depends on, or `None` where it is plainly zero.
pub fn parts_of<'a>(vector: Expression<'a>) -> Option<[Option<Expression<'a>>; 3]> {
    let factors = vector.resolved().factors();
    factors.iter().find_map(|factor| {
        let meaning = factor.resolved().meaning()?;
        let whole = |part: Expression<'a>| if factors.len() > 1 { vector } else { part };
        match (meaning.op(), &meaning.given(&ANGLE_ROLES)[..]) {
            (Op::Vector(OnVectors::Direction(direction)), _) => {
                Some(direction.to_array().map(|part| (part != 0.0).then_some(vector)))
            }
            (
                Op::Vector(OnVectors::Collect) | Op::Construct(Construction::Euler(_)),
                &[x, y, z],
            ) => Some([x, y, z].map(|part| (!is_zero(part)).then(|| whole(part)))),
            _ => None,
        }
    })
}

/// Like [`parts_of`], for the Euler angles given to a call as one vector or as three numbers.
pub fn given_angles<'a>(given: &[Expression<'a>]) -> Option<[Option<Expression<'a>>; 3]> {
    match *given {
        [x, y, z] => Some([x, y, z].map(|part| (!is_zero(part)).then_some(part))),
        [vector] => parts_of(vector),
        _ => None,
    }
}

fn is_zero(part: Expression) -> bool {
    part.shape() == Shape::Number(0.0)
}

pub fn turns_of<'a>(node: Expression<'a>) -> Vec<Turn<'a>> {
    let mut turns = Vec::new();
    let turn = |target: Expression<'a>, space| Turn {
        statement: node,
        object: target.object(),
        space,
        axis: None,
        amount: node,
        unit: AngleUnit::Radians,
    };
    if let Some((target, symbol @ ("=" | "*="), value)) = node.assignment() {
        let factors = if value.shape() == Shape::Negative { Vec::new() } else { value.factors() };
        let own = factors.iter().position(|factor| symbol == "=" && factor.path() == target.path());
        for (index, factor) in factors.into_iter().enumerate() {
            if own.map_or(symbol == "*=", |own| index != own) {
                let space = if Some(index) < own { Space::World } else { Space::Local };
                add_rotation(&mut turns, turn(target, space), factor);
            }
        }
        // A method returns a turned copy that is assigned back, as in `basis = basis.rotated(…)`.
        if let Some(Op::Change(Change::Turn(space, by))) = value
            .meaning()
            .map(|meaning| meaning.op())
            .filter(|_| value.owner().is_some_and(|owner| owner.path() == target.path()))
        {
            add_construction(&mut turns, turn(target, space), value, *by);
        }
    } else if let Some(meaning) =
        node.meaning().filter(|meaning| meaning.overload.group.style == Style::Mutators)
    {
        let named = meaning
            .given(&[Role::Space])
            .first()
            .and_then(|name| node.script.library.space_named(&name.path()));
        match meaning.op() {
            // A call that takes a pivot makes an orbit, which is not counted as a turn.
            _ if !meaning.given(&[Role::Position]).is_empty() => {}
            Op::Change(Change::Turn(space, by)) => {
                add_construction(&mut turns, turn(node, named.unwrap_or(space)), node, *by)
            }
            Op::Combine(Combination::Product(space))
                if meaning.arguments.len() == 1
                    && meaning.receiver.is_some_and(|receiver| {
                        receiver.meaning().is_some_and(|of| of.is_of_object())
                    }) =>
            {
                add_construction(&mut turns, turn(node, space), node, Construction::Same);
            }
            _ => {}
        }
    }
    turns
}

fn add_rotation<'a>(turns: &mut Vec<Turn<'a>>, turn: Turn<'a>, rotation: Expression<'a>) {
    let scaled = rotation.resolved().factors();
    for call in scaled.iter().map(|factor| factor.resolved()) {
        if let Some(Op::Construct(how)) = call
            .meaning()
            .map(|meaning| meaning.op())
            .filter(|_| call.shape() == Shape::Call && call.id < turn.amount.id)
        {
            let first = turns.len();
            add_construction(turns, Turn { amount: call, ..turn.clone() }, call, how);
            // If the rotation is scaled, as in `FRotator(1, 2, 0) * DeltaTime`, the amount is the whole product.
            if scaled.iter().any(|factor| factor.resolved().meaning().is_none()) {
                turns[first..].iter_mut().for_each(|turn| turn.amount = rotation);
            }
        }
    }
}

fn add_construction<'a>(
    turns: &mut Vec<Turn<'a>>,
    turn: Turn<'a>,
    call: Expression<'a>,
    how: Construction,
) {
    let Some(meaning) = call.meaning() else { return };
    let angle = meaning.given(&[Role::Angle]).pop();
    match (how, angle) {
        (Construction::About(axis, unit), Some(amount)) => {
            turns.push(Turn { axis: Some(DVec3::AXES[axis]), amount, unit, ..turn })
        }
        (Construction::AxisAngle(unit, _), Some(amount)) => {
            let given = meaning.given(&[Role::Axis]).pop().map(|axis| axis.resolved().factors()[0]);
            let (axis, space) = match given.and_then(|axis| Some((axis.meaning()?.op(), axis))) {
                // The axis is one of the object's own, written in world space, as `transform.up` is.
                Some((Op::Measure(Measurement::OwnAxis(own)), axis))
                    if turn.space != Space::Local && axis.object() == turn.object =>
                {
                    (Some(own), Space::Local)
                }
                _ => (given.and_then(parts_of).and_then(only_axis), turn.space),
            };
            turns.push(Turn { axis, space, amount, unit, ..turn });
        }
        (Construction::Euler(angles), _) => {
            let given = meaning.given(&ANGLE_ROLES);
            let order = meaning
                .given(&[Role::Order])
                .pop()
                .map(|order| order.path().replace(['"', '\''], ""));
            let turn = Turn { unit: angles.unit, ..turn };
            match given_angles(&given).zip(angles.turns(order.as_deref())) {
                Some((parts, own)) => {
                    for (part, axis) in parts.into_iter().zip(own.axes.map(Some)) {
                        turns.extend(part.map(|amount| Turn { axis, amount, ..turn.clone() }));
                    }
                }
                None => turns.extend(given.first().map(|&amount| Turn { amount, ..turn })),
            }
        }
        (Construction::Same, _) => {
            if let Some(&(_, rotation)) = meaning.arguments.first() {
                add_rotation(turns, turn, rotation);
            }
        }
        _ => {}
    }
}

fn only_axis(parts: [Option<Expression>; 3]) -> Option<DVec3> {
    let mut axes = (0..3).filter(|&axis| parts[axis].is_some());
    axes.next().filter(|_| axes.next().is_none()).map(|axis| DVec3::AXES[axis])
}

/// The path of the object whose rotation a statement overwrites, in whole or in part.
pub fn object_set_by(node: Expression) -> Option<String> {
    let target = match node.assignment() {
        Some((target, "=", _)) if node.increment().is_none() => target,
        _ if node.shape() == Shape::Call && node.is_statement() => node,
        _ => return None,
    };
    let meaning = target.component().map_or(target, |(owner, _)| owner).meaning()?;
    let takes_rotation = meaning
        .overload
        .signature
        .required
        .iter()
        .any(|role| !matches!(role, Role::Position | Role::Scale | Role::Ignored));
    let is_set = matches!(meaning.op(), Op::Construct(_) | Op::Change(Change::With))
        || meaning.op().angles().is_some();
    (is_set && takes_rotation && meaning.overload.group.style != Style::Methods)
        .then(|| target.object())
}

/// The angles from which a call builds a rotation, each with the unit that the call takes.
pub fn made_angles(call: Expression) -> Vec<(Expression, AngleUnit)> {
    let Some(meaning) = call.meaning() else { return Vec::new() };
    let (Op::Construct(how)
    | Op::Change(Change::Turn(_, &how))
    | Op::Vector(OnVectors::TurnVector(&how))) = meaning.op()
    else {
        return Vec::new();
    };
    let (angles, unit) = match how {
        Construction::About(_, unit) | Construction::AxisAngle(unit, _) => {
            (meaning.given(&[Role::Angle]), unit)
        }
        Construction::Euler(angles) => (
            given_angles(&meaning.given(&ANGLE_ROLES)).into_iter().flatten().flatten().collect(),
            angles.unit,
        ),
        _ => return Vec::new(),
    };
    angles.into_iter().map(|angle| (angle, unit)).collect()
}
