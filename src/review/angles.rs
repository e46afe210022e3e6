//! Where a script reads an object's Euler angles, where it writes them, and what it adds to them in between.

use super::script::Expression;
use super::tree::Shape;
use super::turns::{ANGLE_ROLES, parts_of};
use crate::paste::euler::Angles;
use crate::paste::names::is_listed;
use crate::paste::vocabulary::{Combination, Construction, OnNumbers, Op, Role, Style, Type};
use crate::rotation::AngleUnit;

/// An angle of up to this many radians may be a tilt or one frame's turn. A larger angle is taken to set a pose.
pub const LARGE_ANGLE: f64 = 0.7;

/// A place where the script reads Euler angles from a rotation.
#[derive(Clone, Copy)]
pub struct Read<'a> {
    pub source: Expression<'a>,
    pub angles: Angles,
    /// Whether the engine derives the angles from its stored rotation, so that they may differ from those written.
    pub is_derived: bool,
}

impl Read<'_> {
    /// The index of the middle Euler angle, which is the angle that reaches gimbal lock at ±90°.
    pub fn middle(self) -> Option<usize> {
        let order = self.source.meaning()?.given(&[Role::Order, Role::NumberedOrder]).pop();
        let order = order.map(|order| order.path().replace(['"', '\''], ""));
        Some(self.angles.turns(order.as_deref())?.nesting[1])
    }
}

/// The Euler angles that an expression reads, directly or through a variable's last assignment.
pub fn read_of(expression: Expression) -> Option<Read> {
    let given = expression
        .earlier_assignments()
        .find(|earlier| earlier.increment().is_none())
        .filter(|_| expression.meaning().is_none());
    let source = given
        .map_or(expression, |given| given.assignment().map_or(given, |(.., value)| value))
        .resolved();
    let meaning = source.meaning()?;
    let is_property = meaning.overload.group.style == Style::Properties;
    let angles = meaning
        .op()
        .angles()
        .filter(|_| is_property || matches!(meaning.op(), Op::Combine(Combination::ToAngles(_))))?;
    let library = source.script.library;
    let is_kept = library.read_back.keeps_given_angles()
        && meaning.is_of_object()
        && !is_listed(meaning.overload.name, library.forgets_angles);
    Some(Read { source, angles, is_derived: !is_kept })
}

/// If an expression holds one Euler angle of a rotation: where the angles were read, and that angle's index.
pub fn angle_read_by(expression: Expression) -> Option<(Read, usize)> {
    if let Some((owner, index)) = expression.component() {
        return Some((read_of(owner)?, index));
    }
    let given = expression.earlier_assignments().find(|earlier| earlier.increment().is_none())?;
    let (target, _, value) = given.assignment()?;
    if target.shape() == Shape::Group {
        let index = target.children().position(|name| name.name() == expression.name())?;
        return Some((read_of(value)?, index));
    }
    let (owner, index) = value.component()?;
    Some((read_of(owner)?, index))
}

/// The read of Euler angles in an expression, whether it takes all three angles or a single angle.
pub fn any_read_of(expression: Expression) -> Option<Read> {
    read_of(expression).or_else(|| Some(angle_read_by(expression)?.0))
}

/// The magnitude in radians of an `angle` that is a literal, including any whole turns.
pub fn radians_in(angle: Expression, unit: AngleUnit) -> Option<f64> {
    Some(angle.literal()?.abs() * unit.to_radians(1.0))
}

/// A place where the script gives Euler angles to a call or a property.
pub struct Write<'a> {
    pub node: Expression<'a>,
    pub angles: Angles,
    /// The name, as written, of the object whose rotation the statement sets, or else of the variable that it assigns.
    pub object: String,
    /// The expression written to each of the three angles, where it is known.
    pub parts: [Option<Expression<'a>>; 3],
    /// The vector, if the three angles are given as one vector.
    pub whole: Option<Expression<'a>>,
    /// For each angle, the amount added, and where the old angle was read, or `None` if the script keeps it in a variable.
    pub added: [Option<(Expression<'a>, Option<Read<'a>>)>; 3],
}

pub fn write_of<'a>(node: Expression<'a>) -> Option<Write<'a>> {
    let statement = node.statement();
    let object = || statement.assignment().map_or(statement, |(target, ..)| target).object();
    let blank = |angles| Write {
        node,
        angles,
        object: object(),
        parts: [None; 3],
        whole: None,
        added: [None; 3],
    };
    if let Some((target, symbol, value)) = node.assignment() {
        let component = target.component();
        let own = read_of(component.map_or(target, |(owner, _)| owner))
            .filter(|read| read.source.id <= target.id && read.source.statement() == statement)?;
        let mut write = blank(own.angles);
        match (component, node.increment()) {
            (Some((_, index)), Some((_, amount))) => write.added[index] = Some((amount, Some(own))),
            (None, Some((_, amount))) => write.added = spread(amount, Some(own)),
            (Some((_, index)), None) if symbol == "=" => write.parts[index] = Some(value),
            (None, None) if symbol == "=" => write.take(&[value]),
            _ => return None,
        }
        return Some(write);
    }
    let meaning = (node.shape() == Shape::Call).then(|| node.meaning())??;
    match (meaning.op(), &meaning.arguments[..]) {
        (Op::Construct(Construction::Euler(angles)), _) => {
            let mut write = blank(angles);
            write.take(&meaning.given(&ANGLE_ROLES));
            Some(write)
        }
        // A call that sets a rotation from angles, such as `SetActorRotation(rotator)` or `setFromEuler(euler)`.
        (op, [(Role::Rotation, given), ..])
            if !matches!(op, Op::Combine(_))
                && meaning.overload.group.style == Style::Mutators
                && super::turns::object_set_by(node).is_some() =>
        {
            let is_made_here = given.resolved().meaning().is_some_and(|made| {
                made.overload.signature.result == Some(Type::Angles)
                    && matches!(made.op(), Op::Construct(_))
            }) && given.shape() == Shape::Call;
            let mut write = blank(node.script.library.angles.filter(|_| !is_made_here)?);
            write.take(&[*given]);
            Some(write)
        }
        _ => None,
    }
}

impl<'a> Write<'a> {
    /// The amount added to the angle at `index`, if it accumulates from frame to frame. It does not
    /// accumulate when added to another object's angle, or to an angle that another function saved.
    pub fn step(&self, index: usize) -> Option<(Expression<'a>, Option<Read<'a>>)> {
        let is_own = |Read { source, .. }| {
            source.object() == self.object && source.function_index() == self.node.function_index()
        };
        self.added[index].filter(|(_, read)| read.is_none_or(is_own))
    }

    fn take(&mut self, given: &[Expression<'a>]) {
        match *given {
            [x, y, z] => self.parts = [x, y, z].map(Some),
            [vector] => {
                self.whole = Some(vector);
                self.added = added_to_vector(vector);
                let made = vector.resolved().meaning().map(|meaning| meaning.given(&ANGLE_ROLES));
                if let Some(&[x, y, z]) = made.as_deref() {
                    self.parts = [x, y, z].map(Some);
                }
            }
            _ => {}
        }
        for (index, part) in self.parts.into_iter().enumerate() {
            self.added[index] = self.added[index].or_else(|| added_to_angle(part?, index));
        }
    }
}

/// Splits an `amount` that is added to a vector of Euler angles into the amount for each angle.
fn spread<'a>(
    amount: Expression<'a>,
    to: Option<Read<'a>>,
) -> [Option<(Expression<'a>, Option<Read<'a>>)>; 3] {
    let is_vector =
        amount.factors().iter().any(|factor| factor.has_type("Vector3 Vec3 FVector FRotator"));
    parts_of(amount).unwrap_or([is_vector.then_some(amount); 3]).map(|part| Some((part?, to)))
}

fn added_to_vector<'a>(vector: Expression<'a>) -> [Option<(Expression<'a>, Option<Read<'a>>)>; 3] {
    if let Some((left, "+" | "-", amount)) = vector.resolved().operation()
        && let Some(read) = read_of(left)
    {
        return spread(amount, Some(read));
    }
    let read = read_of(vector);
    let whole = vector.earlier_assignments().next().and_then(Expression::increment);
    let mut added = whole.map_or([None; 3], |(_, amount)| spread(amount, read));
    for name in ["x", "y", "z", "X", "Y", "Z", "Pitch", "Yaw", "Roll"] {
        let steps = vector.assignments_before(&format!("{}.{name}", vector.path()));
        let mut since_read = steps.filter(|step| read.is_none_or(|read| read.source.id < step.id));
        if let Some((target, amount)) = since_read.find_map(Expression::increment)
            && let Some((_, index)) = target.component()
        {
            added[index] = Some((amount, read));
        }
    }
    added
}

fn added_to_angle<'a>(
    angle: Expression<'a>,
    index: usize,
) -> Option<(Expression<'a>, Option<Read<'a>>)> {
    let read_here =
        |angle| angle_read_by(angle).filter(|&(_, own)| own == index).map(|(read, _)| read);
    // Look through a conversion between degrees and radians.
    let angle = match angle.meaning().map(|meaning| meaning.op()) {
        Some(Op::Number(OnNumbers::Convert(_))) => angle.arguments().next().or(angle.owner())?,
        _ => angle,
    };
    if let Some((_, amount)) = angle.earlier_assignments().next().and_then(Expression::increment) {
        return Some((amount, read_here(angle)));
    }
    let (left, "+" | "-", amount) = angle.resolved().operation()? else { return None };
    Some((amount, Some(read_here(left)?)))
}
