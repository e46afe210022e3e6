//! Runs a program's statements in order.

use super::arguments::{Arguments, Given};
use super::evaluate::{Evaluator, key_in};
use super::machine::{CallSpans, Held, Machine};
use super::memory::Memory;
use super::outcome::{Loose, Outcome};
use super::pose::Pose;
use super::scope::{Entry, Scope};
use super::sites::Site;
use super::statements::Program;
use super::syntax::{Expression, ExpressionKind, Operator, Statement, StatementKind};
use super::value::Value;
use crate::paste::context::Context;
use crate::paste::error::{ReadError, Result};
use crate::paste::names::{excerpt, is_suspect};
use crate::paste::span::Span;
use crate::paste::vocabulary::{Library, Style, Type};
use crate::rotation::Convention;
use std::collections::HashSet;

/// A finished run.
pub struct Run {
    pub outcome: Outcome,
    pub notes: Vec<String>,
    pub sites: Vec<Site>,
    pub calls: Vec<Entry>,
    /// The library that gave the code its language.
    pub library: &'static Library,
    /// How much work it was, where reading one byte is 1.
    pub cost: usize,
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
        evaluations: 0,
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
    let cost =
        text.len() + 50 * evaluator.evaluations + 100 * calls.len() + 400 * evaluator.products;
    Ok(Run { cost, outcome, notes: context.notes, sites, calls, library: scope.first() })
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
}
