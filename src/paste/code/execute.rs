//! Runs a program's statements in order, and decides what its result is.

use super::arguments::{Arguments, Given};
use super::evaluate::{Evaluator, key_in};
use super::machine::{CallSpans, Held, Machine};
use super::memory::Memory;
use super::pose::Pose;
use super::scope::{Entry, Scope};
use super::sites::Site;
use super::statements::Program;
use super::syntax::{Expression, ExpressionKind, Operator, Statement, StatementKind};
use super::value::Value;
use crate::paste::context::Context;
use crate::paste::error::{ReadError, Result};
use crate::paste::names::{excerpt, is_suspect};
use crate::paste::number::Number;
use crate::paste::reading::Reading;
use crate::paste::span::Span;
use crate::paste::vocabulary::{Library, Op, Style, Type};
use crate::rotation::Convention;
use std::collections::HashSet;

/// In radians. A short number in code was typed, and so is exact. This allows for a quaternion that was
/// printed to two decimals.
const MAX_ROUNDING: f64 = 0.025;

/// What code comes to.
pub enum Outcome {
    Rotation(Box<Reading>),
    /// Numbers that are written out as a list, or are left in a variable of this name. It is for the
    /// reader of data to say what they mean.
    Numbers {
        name: Option<String>,
        numbers: Vec<Number>,
    },
    /// A number or a vector that was worked out.
    Computed(Vec<Number>),
}

/// A finished run.
pub struct Run {
    pub outcome: Outcome,
    pub notes: Vec<String>,
    pub sites: Vec<Site>,
    pub calls: Vec<Entry>,
    /// The library that gave the code its language.
    pub library: &'static Library,
}

/// The value of a statement that is nothing but an expression.
struct Loose<'a> {
    value: Value,
    expression: &'a Expression,
    /// The call that gave it, if that changes nothing.
    pure_call: Option<Entry>,
}

pub fn execute(text: &str, program: &Program, scope: Scope, from: &Convention) -> Result<Run> {
    let machine = Machine {
        text,
        context: Context::new(*from),
        scope,
        memory: Memory::default(),
        sites: Vec::new(),
        calls: Vec::new(),
        statement: Span::default(),
    };
    let subjects = subjects(text, &program.statements);
    let mut evaluator = Evaluator {
        machine,
        subjects,
        typed: HashSet::new(),
        target: None,
        harmless: None,
        operations: 0,
        products: 0,
    };
    if program.functions > 1 {
        evaluator
            .machine
            .context
            .note("the body of each function was run once, in the order written");
    }
    let mut last = None;
    let mut discarded = Vec::new();
    for statement in &program.statements {
        let loose = evaluator.statement(statement)?;
        if let Some(earlier) = std::mem::replace(&mut last, loose) {
            discarded.push(earlier);
        }
    }
    let outcome = evaluator.conclude(last, discarded)?;
    let Machine { context, scope, sites, calls, .. } = evaluator.machine;
    Ok(Run { outcome, notes: context.notes, sites, calls, library: scope.first() })
}

/// Everything that a statement assigns a property of, or calls a method of.
fn subjects(text: &str, statements: &[Statement]) -> HashSet<String> {
    let changed = statements.iter().filter_map(|statement| match &statement.kind {
        StatementKind::Assign { target, .. } => Some(target),
        StatementKind::Evaluate(call @ Expression { kind: ExpressionKind::Call { .. }, .. }) => {
            Some(call)
        }
        StatementKind::Declare { .. }
        | StatementKind::Unpack { .. }
        | StatementKind::Evaluate(_) => None,
    });
    let owners =
        changed.flat_map(|changed| std::iter::successors(changed.owner(), |inner| inner.owner()));
    owners.map(|owner| key_in(text, owner)).collect()
}

impl<'a> Evaluator<'a> {
    fn statement<'p>(&mut self, statement: &'p Statement) -> Result<Option<Loose<'p>>> {
        self.machine.statement = statement.span;
        self.target = None;
        match &statement.kind {
            StatementKind::Declare { name, type_name, value } => {
                let held = value.as_ref().map(|value| self.evaluate(value)).transpose()?;
                let held = self.as_declared(held, type_name.as_deref(), name)?;
                self.typed.extend(type_name.as_ref().map(|_| name.clone()));
                self.bind(name, held);
            }
            StatementKind::Assign { target, operator, value } => {
                self.assign(target, *operator, value)?
            }
            StatementKind::Unpack { names, value } => self.unpack(names, value)?,
            StatementKind::Evaluate(expression) => return self.expression_statement(expression),
        }
        Ok(None)
    }

    /// Passes the value, or none, through the constructor of its declared type where one fits.
    fn as_declared(
        &mut self,
        held: Option<Held>,
        type_name: Option<&str>,
        name: &str,
    ) -> Result<Held> {
        let span = self.machine.statement;
        let is_complete = held.as_ref().is_some_and(|held| !matches!(held.value, Value::Number(_)));
        let given: Vec<Given> = held
            .iter()
            .map(|held| Given { name: None, value: held.value.clone(), span: held.span })
            .collect();
        let mut entries = type_name
            .filter(|_| !is_complete)
            .map_or(Vec::new(), |name| self.machine.scope.functions(name));
        entries.retain(|entry| Arguments::bind(entry.signature, &given).is_some());
        if entries.is_empty() {
            return Ok(held.unwrap_or(Held::temporary(Value::unknown(excerpt(name), false), span)));
        }
        self.machine.invoke(&entries, None, &given, CallSpans { whole: span, name: span })
    }

    fn bind(&mut self, name: &str, held: Held) {
        let is_shared = self.machine.scope.first().language.has_references
            && !matches!(held.value, Value::Number(_));
        // Rust and C++ can borrow an object, but a transform that is copied is rarely changed twice.
        let is_object = held.value.kind() == Some(Type::Object)
            && self.machine.statement.of(self.machine.text).contains('&');
        match held.place.filter(|_| is_shared || is_object) {
            Some(place) => self.machine.memory.alias(name, place),
            None => drop(self.machine.memory.define(name, held.value)),
        }
    }

    fn assign(
        &mut self,
        target: &Expression,
        operator: Option<Operator>,
        value: &Expression,
    ) -> Result<()> {
        let statement = self.machine.statement;
        self.target = Some(target.span.of(self.machine.text));
        let mut held = self.evaluate(value)?;
        if let Some(operator) = operator {
            let before = self.evaluate(target)?;
            if before.value.pose().is_some() && held.value.pose().is_some() {
                let (target, value) = (target.span, value.span);
                self.machine.sites.push(Site::CompoundProduct {
                    statement,
                    target,
                    operator: operator.symbol(),
                    value,
                });
            }
            let is_reversed = |pose: &Pose| {
                pose.kind == Type::Quaternion && pose.library.reverses_compound_product
            };
            let [left, right] = if before.value.pose().is_some_and(is_reversed) {
                [held, before]
            } else {
                [before, held]
            };
            held = self.operate(left, operator, right)?;
            if let Value::Number(number) = &mut held.value {
                number.span = Some(value.span);
            }
        }
        // Eigen's `q.x() = 1` assigns to what a call gives.
        let target = match &target.kind {
            ExpressionKind::Call { callee, arguments } if arguments.is_empty() => callee,
            _ => target,
        };
        let key = self.key_of(target);
        let variable = self.machine.memory.place_of(&key);
        let (owner, name) = match &target.kind {
            _ if variable.is_some() => (None, ""),
            ExpressionKind::Name(name) => (self.implicit_self(name), name.as_str()),
            ExpressionKind::Member { owner, name, .. } => {
                (self.receiver(owner, name)?, name.as_str())
            }
            _ => return Err(ReadError::UnknownField(key)),
        };
        if held.value.pose().is_some() || is_suspect(&key) {
            self.machine.sites.push(Site::Turn(statement));
        }
        match owner {
            Some(owner) if owner.value.kind().is_some() => {
                self.set_property(owner, name, held.value, &key)
            }
            // A part of a position that is not known.
            Some(owner) if owner.is_property() => Ok(()),
            Some(_) if is_suspect(&key) && held.value.pose().is_none() && key.contains('.') => {
                Err(ReadError::UnknownField(key))
            }
            _ => {
                if let (Some(place), Value::Number(number)) = (variable, &mut held.value) {
                    // A float stays one, unless its variable can change type as a script's can.
                    let was = self.machine.memory.load(place.slot);
                    number.is_integer &= !matches!(was, Value::Number(was) if !was.is_integer)
                        || (self.machine.scope.first().language.ends_at_line_break
                            && !self.typed.contains(&key));
                }
                self.bind(&key, held);
                Ok(())
            }
        }
    }

    fn set_property(&mut self, owner: Held, name: &str, value: Value, shown: &str) -> Result<()> {
        let entries = self.machine.members(&owner.value, name);
        let property = entries.iter().find(|entry| entry.group.style == Style::Properties);
        match (property, owner.place) {
            (Some(entry), Some(mut place)) => {
                place.properties.push((entry.name.into(), owner.span));
                self.machine.store(&place, value, self.machine.statement)
            }
            // Such as `mesh.castShadow`.
            (None, _)
                if owner.value.kind() == Some(Type::Object)
                    && !is_suspect(name)
                    && value.pose().is_none() =>
            {
                Ok(())
            }
            _ => Err(ReadError::UnknownField(shown.into())),
        }
    }

    /// Names that are left over get nothing, as for the Jacobian in `R, _ = cv2.Rodrigues(rvec)`.
    fn unpack(&mut self, names: &[String], value: &Expression) -> Result<()> {
        let value = self.evaluate(value)?.value;
        let items: Vec<Value> = match (&value, value.numbers()) {
            (Value::List(items), _) => items.to_vec(),
            (Value::Unknown(_), _) => vec![value.clone(); names.len()],
            (_, Some(numbers)) => numbers.into_iter().map(Value::Number).collect(),
            (Value::Rotation(pose), None) if pose.kind == Type::Quaternion => {
                return Err(ReadError::Operator {
                    operator: "=",
                    reason: "a quaternion cannot be unpacked here; name its parts",
                });
            }
            _ => vec![value],
        };
        for (index, name) in names.iter().enumerate() {
            self.machine.memory.define(name, items.get(index).cloned().unwrap_or(Value::Nothing));
        }
        Ok(())
    }

    fn expression_statement<'p>(
        &mut self,
        expression: &'p Expression,
    ) -> Result<Option<Loose<'p>>> {
        let calls_before = self.machine.calls.len();
        let Held { value, place, .. } = self.evaluate(expression)?;
        let is_call = matches!(expression.kind, ExpressionKind::Call { .. });
        if is_call && place.is_some() {
            if value.pose().is_some() {
                self.machine.sites.push(Site::Turn(self.machine.statement));
            }
            return Ok(None);
        }
        match value {
            Value::Unknown(_) if self.harmless == Some(expression.span) => Ok(None),
            Value::Unknown(unknown) => Err(unknown.error()),
            Value::Nothing => Ok(None),
            value => {
                let is_printed = expression.owner().is_some_and(|callee| match &callee.kind {
                    ExpressionKind::Name(name) | ExpressionKind::Member { name, .. } => {
                        self.machine.scope.is_printer(name)
                    }
                    _ => false,
                });
                let is_work = (is_call && !is_printed)
                    || matches!(expression.kind, ExpressionKind::Chain(..));
                let pure_call =
                    self.machine.calls[calls_before..].last().copied().filter(|_| is_work);
                Ok(Some(Loose { value, expression, pure_call }))
            }
        }
    }

    /// The object that was turned, or else the last expression, or else what is left in a variable.
    fn conclude<'p>(
        &mut self,
        mut last: Option<Loose<'p>>,
        mut discarded: Vec<Loose<'p>>,
    ) -> Result<Outcome> {
        let (object, count) =
            self.machine.memory.turned_object()?.map(|(pose, count)| (pose.clone(), count)).unzip();
        if count > Some(1) {
            self.machine.context.note("several objects are turned; this is the last one's own rotation, with no parent's in it");
        }
        let is_overruled = |last: &mut Loose| {
            object.is_some() && (last.pure_call.is_some() || last.value.pose().is_none())
        };
        discarded.extend(last.take_if(is_overruled));
        let result = match (&last, object) {
            (Some(Loose { value: Value::Rotation(pose), .. }), _) => (**pose).clone(),
            (Some(Loose { value, expression, .. }), _) => {
                let numbers = value
                    .numbers()
                    .ok_or_else(|| ReadError::NoRotation(value.describe().into()))?;
                let is_listed = self.is_listed(expression);
                return Ok(if is_listed {
                    Outcome::Numbers { name: None, numbers }
                } else {
                    Outcome::Computed(numbers)
                });
            }
            (None, Some(object)) => object,
            (None, None) => match self.machine.memory.last_variable()? {
                Some(pose) => pose.clone(),
                None => return self.leftover(),
            },
        };
        if let Some(Loose { expression, pure_call: Some(_), .. }) = last
            && let Some(variable) = self.variable_of(expression)
        {
            let [call, variable] =
                [expression.span, variable].map(|span| excerpt(span.of(self.machine.text)));
            self.machine.context.note(format!(
                "this is the result of {call:?}, which leaves {variable:?} itself unchanged"
            ));
        }
        for loose in &discarded {
            self.note_discarded(loose, &result)?;
        }
        self.finish(result).map(|reading| Outcome::Rotation(reading.into()))
    }

    /// Whether the expression only lists its numbers, as `[a, b, c]` and `Vector3(a, b, c)` do.
    fn is_listed(&self, expression: &Expression) -> bool {
        match expression.kind {
            ExpressionKind::Call { .. } => self
                .machine
                .calls
                .last()
                .is_some_and(|call| matches!(call.signature.meaning, Op::Collect)),
            ExpressionKind::List(_) | ExpressionKind::Name(_) => true,
            _ => false,
        }
    }

    fn leftover(&self) -> Result<Outcome> {
        match self.machine.memory.last_set() {
            Some((_, value)) if let Some(unknown) = value.unknown_part() => Err(unknown.error()),
            Some((name, value))
                if let Some(numbers) = value.numbers().filter(|numbers| numbers.len() > 1) =>
            {
                Ok(Outcome::Numbers { name: Some(name.into()), numbers })
            }
            Some((_, value)) => Err(ReadError::NoRotation(value.describe().into())),
            None => Err(ReadError::NoRotation(Value::Nothing.describe().into())),
        }
    }

    /// The variable or property that a method is called on, if it is.
    fn variable_of(&self, call: &Expression) -> Option<Span> {
        let ExpressionKind::Call { callee, .. } = &call.kind else { return None };
        let owner = callee.owner()?;
        owner.path()?;
        let is_stored = |name: &str| self.machine.memory.place_of(name).is_some();
        let is_own_member = self.machine.scope.has_implicit_self()
            && !self.machine.scope.members(owner.root()?, Type::Object, None).is_empty();
        (owner.root().is_some_and(is_stored) || is_stored(&self.key_of(owner)) || is_own_member)
            .then_some(owner.span)
    }

    fn note_discarded(&mut self, loose: &Loose, result: &Pose) -> Result<()> {
        let Some(entry) = loose.pure_call else { return Ok(()) };
        let call = loose.expression.span;
        let variable = self.variable_of(loose.expression);
        // Two rotations that are only written down, one under the other.
        if let (Some(pose), true) = (loose.value.pose(), self.machine.memory.last_set().is_none()) {
            return pose.reading.require_agreement(&result.reading);
        }
        let is_inverse = matches!(entry.signature.meaning, Op::Inverse);
        self.machine.sites.extend(variable.map(|variable| Site::Discarded {
            call,
            variable,
            is_inverse,
        }));
        let (line, code) = (call.line(self.machine.text), excerpt(call.of(self.machine.text)));
        self.machine.context.note(format!("the result of {code:?} on line {line} is thrown away, so that changes nothing; this may be your bug"));
        Ok(())
    }

    fn finish(&mut self, pose: Pose) -> Result<Reading> {
        pose.rotation()?;
        let context = &mut self.machine.context;
        if let Some(parts) = pose.parts {
            context.note_quaternion_length(parts.length());
        }
        let known = |vector: Option<glam::DVec3>| {
            vector.map_or(Vec::new(), |vector| vector.to_array().to_vec())
        };
        context.leave_out_translation(&known(pose.position));
        context.leave_out_scale(&known(pose.scale))?;
        Ok(Reading { tolerance: pose.reading.tolerance.min(MAX_ROUNDING), ..pose.reading })
    }
}
