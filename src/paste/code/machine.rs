//! The state of a running program, and the calls, loads and stores that change it.

use super::arguments::{Arguments, Given};
use super::call::{Call, misfit};
use super::memory::{Memory, Place};
use super::scope::{Entry, Scope};
use super::sites::Site;
use super::value::Value;
use crate::paste::context::Context;
use crate::paste::error::{ReadError, Result};
use crate::paste::span::Span;
use crate::paste::vocabulary::{Op, Style, Twin, Type};

/// The most calls that one program may make. Real code makes a few dozen.
const MAX_CALLS: usize = 5000;

/// A value, and where it is stored if a change to it would change a variable.
#[derive(Clone)]
pub struct Held {
    pub value: Value,
    pub place: Option<Place>,
    pub span: Span,
}

impl Held {
    pub fn temporary(value: Value, span: Span) -> Self {
        Self { value, place: None, span }
    }

    pub fn is_property(&self) -> bool {
        self.place.as_ref().is_some_and(|place| !place.properties.is_empty())
    }
}

/// Where a call is in the text.
#[derive(Clone, Copy)]
pub struct CallSpans {
    pub whole: Span,
    pub name: Span,
}

pub struct Machine<'a> {
    pub text: &'a str,
    pub context: Context,
    pub scope: Scope,
    pub memory: Memory,
    pub sites: Vec<Site>,
    /// Every signature that has been used.
    pub calls: Vec<Entry>,
    /// The statement that is running.
    pub statement: Span,
}

impl Machine<'_> {
    /// The signatures of this `name` that `receiver` has.
    pub fn members(&self, receiver: &Value, name: &str) -> Vec<Entry> {
        let library = receiver.pose().map(|pose| pose.library);
        let Some(kind) = receiver.kind() else { return Vec::new() };
        let mut entries = self.scope.members(name, kind, library);
        // In many engines three angles are a plain vector, and in Python so is a tuple.
        if entries.is_empty() && kind != Type::Vector && receiver.triple().is_some() {
            entries = self.scope.members(name, Type::Vector, None);
        }
        entries
    }

    /// Carries out the first of the `entries` that the arguments fit. A property is read.
    pub fn invoke(
        &mut self,
        entries: &[Entry],
        receiver: Option<Held>,
        given: &[Given],
        spans: CallSpans,
    ) -> Result<Held> {
        if let (Some(receiver), [entry, ..], []) = (&receiver, entries, given)
            && entry.group.style == Style::Properties
        {
            let value =
                self.call(*entry, Some(receiver), Arguments::default(), spans)?.read_property()?;
            let mut place = receiver.place.clone();
            if let Some(place) = &mut place {
                place.properties.push((entry.name.into(), receiver.span));
            }
            return Ok(Held { value, place, span: spans.whole });
        }
        let is_callable = |entry: &&Entry| entry.group.style != Style::Properties;
        let fitting = entries
            .iter()
            .filter(is_callable)
            .find_map(|entry| Some((*entry, Arguments::bind(entry.signature, given)?)));
        let Some((entry, arguments)) = fitting else {
            return self.misfit(entries, receiver, given, spans.whole);
        };
        self.list_twins(entry, given, spans);
        let value = self.call(entry, receiver.as_ref(), arguments, spans)?.perform()?;
        let place = receiver
            .and_then(|receiver| receiver.place)
            .filter(|_| matches!(entry.group.style, Style::Mutators | Style::Procedures));
        match &place {
            Some(place)
                if !place.properties.is_empty()
                    && self.scope.first().language.copies_properties =>
            {
                let (name, line) = (entry.name, spans.whole.line(self.text));
                self.context.note(format!("{name} on line {line} changes only a copy, which is thrown away; this may be your bug"));
            }
            Some(place) => self.store(place, value.clone(), spans.whole)?,
            None => {}
        }
        Ok(Held { value, place, span: spans.whole })
    }

    /// With an argument that is not known, a number or a vector is not known either. That matters only
    /// if a rotation is made of it.
    fn misfit(
        &mut self,
        entries: &[Entry],
        receiver: Option<Held>,
        given: &[Given],
        span: Span,
    ) -> Result<Held> {
        let Some(unknown) = given.iter().find_map(|given| given.value.unknown_part()) else {
            let roles = || {
                entries.iter().flat_map(|entry| {
                    entry.signature.required.iter().chain(entry.signature.optional)
                })
            };
            let is_stray = |name: &&String| !roles().any(|role| role.is_called(name));
            let stray = given.iter().filter_map(|given| given.name.as_ref()).find(is_stray);
            return Err(
                stray.map_or_else(|| misfit(entries), |name| ReadError::UnknownField(name.clone()))
            );
        };
        let values =
            receiver.iter().map(|held| &held.value).chain(given.iter().map(|given| &given.value));
        let is_rotation = |entry: &Entry| entry.signature.result.is_some_and(Type::is_rotation);
        if entries.iter().any(is_rotation) || values.into_iter().any(|value| value.pose().is_some())
        {
            return Err(unknown.error());
        }
        let value = Value::Unknown(unknown.clone());
        let place = receiver
            .and_then(|receiver| receiver.place)
            .filter(|_| entries[0].group.style != Style::Methods);
        if let Some(place) = &place {
            self.store(place, value.clone(), span)?;
        }
        Ok(Held { value, place, span })
    }

    fn call(
        &mut self,
        entry: Entry,
        receiver: Option<&Held>,
        arguments: Arguments,
        spans: CallSpans,
    ) -> Result<Call<'_>> {
        if self.calls.len() == MAX_CALLS {
            return Err(ReadError::TooMuch("calls"));
        }
        self.calls.push(entry);
        Ok(Call {
            context: &mut self.context,
            sites: &mut self.sites,
            entry,
            span: spans.whole,
            from_name: spans.name.through(spans.whole),
            receiver: receiver.map(|held| (held.value.clone(), held.span)),
            arguments,
        })
    }

    fn list_twins(&mut self, entry: Entry, given: &[Given], spans: CallSpans) {
        let (Some(first), Some(last)) = (given.first(), given.last()) else { return };
        for &twin in entry.library.twins {
            let (Twin::OtherSpace(name, _) | Twin::OtherOrder(name, _)) = twin;
            if name == entry.name {
                let call = spans.name.through(spans.whole);
                self.sites.push(Site::Twin {
                    twin,
                    call,
                    arguments: first.span.through(last.span),
                });
            }
        }
    }

    pub fn load(&mut self, place: &Place, span: Span) -> Result<Held> {
        let slot = Place { slot: place.slot, properties: Vec::new() };
        let mut held = Held { value: self.memory.load(place.slot), place: Some(slot), span };
        for (name, _) in &place.properties {
            let entries = self.members(&held.value, name);
            if !entries.is_empty() {
                held =
                    self.invoke(&entries, Some(held), &[], CallSpans { whole: span, name: span })?;
            }
        }
        Ok(Held { place: Some(place.clone()), ..held })
    }

    /// Setting a property gives its owner a new value, which is stored in turn.
    pub fn store(&mut self, place: &Place, value: Value, span: Span) -> Result<()> {
        let mut owner_place = place.clone();
        let Some((name, owner_span)) = owner_place.properties.pop() else {
            self.memory.store(place.slot, value);
            return Ok(());
        };
        let owner = self.load(&owner_place, owner_span)?;
        let mut entries = self.members(&owner.value, &name);
        entries.retain(|entry| entry.group.style == Style::Properties);
        let given = [Given { name: None, value, span }];
        let fitting = entries
            .iter()
            .find_map(|entry| Some((*entry, Arguments::bind(entry.signature, &given)?)));
        let changed = match (fitting, given[0].value.unknown_part()) {
            (Some((entry, arguments)), _) => {
                let sets_angles = matches!(
                    entry.signature.meaning,
                    Op::Euler(_) | Op::ToAngles(_) | Op::Store(_, Op::Euler(_))
                );
                if sets_angles && owner.value.kind() == Some(Type::Object) {
                    self.sites
                        .push(Site::ObjectAngles { statement: self.statement, object: owner_span });
                }
                self.call(entry, Some(&owner), arguments, CallSpans { whole: span, name: span })?
                    .perform()?
            }
            (None, Some(unknown)) if owner.value.pose().is_some() => return Err(unknown.error()),
            (None, Some(unknown)) => Value::Unknown(unknown.clone()),
            (None, None) if entries.is_empty() => owner.value,
            (None, None) => return Err(misfit(&entries)),
        };
        self.store(&owner_place, changed, span)
    }
}
