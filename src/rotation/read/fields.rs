//! Picks the rotation out of the fields and words around it.

use super::Form;
use super::angles::is_order;
use super::entries::Entry;
use super::error::{ReadError, Result};
use super::evaluate::Reader;
use super::meaning::{Call, Field};
use super::reading::Reading;
use super::table::{self, ATTRIBUTES, CALLS, FIELDS, Library, SUSPECT, plain};
use super::tokens::unit_named;
use super::tree::{Gap, Item, Node};
use super::value::{Numbers, Options, Value};
use crate::rotation::quaternion::exact_angle_between;

/// Two forms of one rotation may differ by their rounding and this many radians more.
const AGREEMENT: f64 = 2e-4;
/// In running text, these words say that what is near them is not the rotation meant.
const REVERSALS: [&str; 4] = ["inver", "conj", "transpos", "negat"];

/// What a list holds.
#[derive(Default)]
pub struct Contents {
    pub rotations: Vec<Reading>,
    /// Numbers under no heading that the table knows, each with that heading.
    pub loose: Vec<(String, Numbers)>,
    pub words: Vec<String>,
    pub options: Options,
    /// Rotations that give way to any other.
    hints: Vec<Reading>,
    /// Headings with nothing under them.
    unused: Vec<String>,
    /// What was understood to be no rotation.
    others: Vec<String>,
}

impl Reader {
    /// The value of a list, or of the whole text.
    pub fn block(&mut self, items: &[&Item]) -> Result<Value> {
        let mut contents = self.contents(items, false)?;
        for name in &contents.unused {
            let is_known =
                self.field_named(name).is_some() || table::is_in(CALLS, name) && !is_reversal(name);
            let follows_numbers = contents.rotations.is_empty()
                && contents.loose.iter().any(|(_, numbers)| !says_what_it_is(numbers));
            if !is_known && is_suspect(name) {
                return Err(ReadError::UnknownField(name.clone()));
            } else if !is_known && follows_numbers {
                return Err(ReadError::Unreadable(name.clone()));
            }
        }
        if contents.rotations.is_empty() {
            contents.rotations = std::mem::take(&mut contents.hints);
        }
        if contents.rotations.is_empty() {
            return self.loose_value(contents);
        }
        for (name, numbers) in &contents.loose {
            self.leave_out(name, numbers)?;
        }
        let best = self.agreed(contents.rotations)?;
        if contents.hints.iter().any(|hint| !agree(hint, &best)) {
            self.note("the Euler hint differs from the stored rotation, and was left out");
        }
        Ok(best.into())
    }

    pub fn contents(&mut self, items: &[&Item], are_arguments: bool) -> Result<Contents> {
        let (entries, options) = self.entries(items, are_arguments)?;
        let mut contents = Contents { options, ..Contents::default() };
        // A unit by itself, as in "(0, 90, 0) degrees", is for all the numbers.
        for entry in entries.iter().filter(|entry| entry.values.is_empty()) {
            for word in &entry.heading {
                match unit_named(word) {
                    Some(unit) => contents.options.unit = Some(unit),
                    None if is_order(word)
                        && entry.label.is_none()
                        && contents.options.order.is_none() =>
                    {
                        contents.options.order = Some(word.clone())
                    }
                    None if entry.label.as_ref().is_none_or(|label| label == word)
                        && word != "in" =>
                    {
                        contents.unused.push(word.clone())
                    }
                    None => {}
                }
            }
        }
        let mut follows_components = false;
        for entry in entries.iter().filter(|entry| !entry.values.is_empty()) {
            let field = self.field_of(entry);
            // Beside x, y, z and w, another field is part of the same thing.
            if field.is_none() && entry.label.is_some() && (follows_components || are_arguments) {
                return Err(ReadError::UnknownField(entry.name()));
            }
            if let Some(word) = entry
                .heading
                .iter()
                .find(|word| Some(*word) != entry.label.as_ref() && is_reversal(word))
            {
                return Err(ReadError::UnknownField(word.clone()));
            }
            follows_components = entry.heading.is_empty() && entry.has_components();
            self.add_entry(&mut contents, entry, field, are_arguments)?;
        }
        Ok(contents)
    }

    fn add_entry(
        &mut self,
        contents: &mut Contents,
        entry: &Entry,
        field: Option<(&'static Library, Field)>,
        are_arguments: bool,
    ) -> Result<()> {
        match field {
            Some((_, Field::Harmless)) => return Ok(()),
            Some((_, kind @ (Field::Translation | Field::Scale))) => {
                // Its value need not be known to leave it out.
                let numbers = self.numbers_of(entry, &mut Contents::default()).unwrap_or_default();
                contents.others.push(format!("its {:?}", entry.name()));
                return match kind {
                    Field::Scale => self.leave_out_scale(&numbers.values()).map(drop),
                    _ => {
                        self.leave_out_translation(&numbers.values());
                        Ok(())
                    }
                };
            }
            _ => {}
        }
        let mut numbers = self.numbers_of(entry, contents)?;
        if numbers.is_empty() {
            return Ok(());
        }
        apply_hints(&entry.heading, &mut numbers);
        // `vec3_t a = {…}` and `FRotator r = {…}` say what they are by their type.
        let declared = entry
            .heading
            .iter()
            .rev()
            .nth(1)
            .filter(|_| entry.label.as_ref() == entry.heading.last());
        let declared = declared.filter(|name| {
            self.is_rotation_type(name)
                && entry.values.len() == 1
                && matches!(entry.values[0].node, Node::List(_))
        });
        let names_argument = are_arguments
            && !matches!(field, Some((_, Field::Rotation(_) | Field::As(Call::Matrix(_)))));
        if let Some(type_name) = declared {
            let arguments =
                Contents { loose: vec![(String::new(), numbers)], ..Contents::default() };
            let value = self.call_named(type_name, None, arguments)?;
            contents.rotations.push(self.rotation(value)?);
        } else if let Some((library, field)) = field.filter(|_| !names_argument) {
            numbers.options = numbers.options.or(&contents.options);
            let name = entry
                .heading
                .iter()
                .rfind(|word| self.field_named(word).is_some())
                .unwrap_or(&entry.heading[0]);
            let reading = self.field(name, library, field, numbers)?;
            let list = if matches!(field, Field::EulerHint) {
                &mut contents.hints
            } else {
                &mut contents.rotations
            };
            list.push(reading);
        } else {
            contents.loose.push((entry.name(), numbers));
        }
        Ok(())
    }

    /// Adds whatever else is among the entry's values to `contents`.
    fn numbers_of(&mut self, entry: &Entry, contents: &mut Contents) -> Result<Numbers> {
        let mut items = Vec::new();
        for slot in &entry.values {
            let value = match slot.node {
                // `Quaterniond q(1, 0, 0, 0)` declares a variable.
                Node::Call { receiver: None, name, arguments }
                    if self.is_declaration(entry.heading.last(), name) =>
                {
                    let arguments = self.contents(&arguments.iter().collect::<Vec<_>>(), true)?;
                    let value =
                        self.call_named(&entry.heading[entry.heading.len() - 1], None, arguments)?;
                    match (value, self.field_named(name)) {
                        (Value::Numbers(numbers), Some((library, field @ Field::As(_)))) => {
                            self.field(name, library, field, numbers)?.into()
                        }
                        (value, _) => value,
                    }
                }
                node => self.evaluate(node)?,
            };
            match value {
                Value::Numbers(numbers) => {
                    items.push(labelled(numbers, slot.component.as_deref())?)
                }
                Value::Rotation(reading) => contents.rotations.push(*reading),
                Value::Words(words) => contents.words.extend(words),
                Value::Other(what) => contents.others.push(what),
            }
        }
        // A browser's console puts an array's length before it.
        if let [length, array] = &items[..]
            && array.len() >= 3
            && length.scalar().is_some_and(|length| length.value == array.len() as f64)
            && matches!(entry.values[0].node, Node::List(_))
        {
            items.remove(0);
        }
        let count = |gap| entry.values.iter().skip(1).filter(|slot| slot.gap == gap).count();
        let mut numbers = Numbers::join(items)?;
        numbers.bars += count(Gap::Bar);
        numbers.commas += count(Gap::Comma);
        Ok(numbers)
    }

    fn is_declaration(&self, type_name: Option<&String>, name: &str) -> bool {
        let is_type =
            |word: &String| self.is_rotation_type(word) || plain(word).ends_with("vector");
        let is_short =
            name.len() <= 3 || !table::is_in(CALLS, name) || self.field_named(name).is_some();
        type_name.is_some_and(is_type)
            && !name.contains(['.', ':'])
            && is_short
            && type_name.is_some_and(|word| plain(word) != plain(name))
    }

    pub fn field_named(&self, name: &str) -> Option<(&'static Library, Field)> {
        let last = name.rsplit(['.', ':', '>']).next().unwrap_or(name);
        let mut key = plain(last.strip_prefix("m_").unwrap_or(last));
        for prefix in ["set", "local", "relative", "world", "global", "actor", "relative", "world"]
        {
            if table::is_in(FIELDS, &key) {
                break;
            }
            key = key.strip_prefix(prefix).unwrap_or(&key).into();
        }
        table::lookup(FIELDS, &key, &self.from).first().copied()
    }

    fn field_of(&self, entry: &Entry) -> Option<(&'static Library, Field)> {
        let last = entry.heading.last()?;
        if let [slot] = &entry.values[..]
            && matches!(slot.node, Node::Quoted(_))
            && let Some(&row) = table::lookup(ATTRIBUTES, last, &self.from).first()
        {
            return Some(row);
        }
        // "rotation vector" and "axis, angle" are one name.
        let pairs = entry
            .heading
            .windows(2)
            .rev()
            .filter_map(|pair| self.field_named(&pair.concat()))
            .filter(|(library, _)| library.title.is_empty());
        let is_named_here = |&(word, field): &(&String, (&Library, Field))| match field.1 {
            Field::Harmless => word == last || Some(word) == entry.label.as_ref(),
            Field::Order | Field::Unit | Field::InDegrees | Field::ScalarFirst => false,
            // "(xyz)" after a name is the order of its numbers.
            Field::Translation => plain(word) != "xyz" || Some(word) == entry.label.as_ref(),
            _ => true,
        };
        let words =
            entry.heading.iter().rev().filter_map(|word| Some((word, self.field_named(word)?)));
        // `spawnPosition` is a position, though `spawnRotation` need not be in the engine's unit.
        let by_ending = parts_of(last).pop().and_then(|part| self.field_named(&part));
        let by_ending =
            by_ending.filter(|(_, field)| matches!(field, Field::Translation | Field::Scale));
        pairs.chain(words.filter(is_named_here).map(|(_, field)| field)).chain(by_ending).next()
    }

    pub fn field(
        &mut self,
        name: &str,
        library: &'static Library,
        field: Field,
        mut numbers: Numbers,
    ) -> Result<Reading> {
        let call = match field {
            Field::As(Call::Matrix(_)) if super::matrix::has_cell_labels(&numbers) => None,
            Field::As(call) => Some(call),
            Field::Rotation(Some(angles)) if numbers.len() <= 3 => Some(Call::Euler(angles)),
            _ => None,
        };
        if let Some(call) = call {
            let arguments = Contents {
                options: numbers.options.clone(),
                loose: vec![(String::new(), numbers)],
                ..Contents::default()
            };
            let value = self.call(name, &[(library, call)], None, arguments)?;
            return self.rotation(value);
        }
        if matches!(field, Field::Pose) && [6, 7].contains(&numbers.len()) {
            self.leave_out_translation(&numbers.values()[..3]);
            numbers = Numbers { cells: numbers.cells.split_off(3), ..Numbers::default() };
        }
        let form = match (field, numbers.len()) {
            (Field::Euler | Field::EulerHint, _) => Some(Form::Euler),
            (Field::Quaternion, _) => Some(Form::Quat),
            (Field::AxisAngle, _) => Some(Form::AxisAngle),
            (Field::Rotation(_), ..=3)
                if self.from.name() != "opencv" || numbers.labels().count() > 0 =>
            {
                Some(Form::Euler)
            }
            (_, 4) => self.form.filter(|&form| form == Form::AxisAngle),
            _ => None,
        };
        self.bare(numbers, form)
    }

    /// With no rotation among them, one entry's numbers are the value.
    fn loose_value(&mut self, mut contents: Contents) -> Result<Value> {
        let rank = |(_, numbers): &(String, Numbers)| (says_what_it_is(numbers), numbers.len());
        let Some(best) = (0..contents.loose.len()).max_by_key(|&i| rank(&contents.loose[i])) else {
            contents.words.extend(contents.unused);
            return Ok(match contents.others.pop() {
                Some(what) => Value::Other(what),
                None => Value::Words(contents.words),
            });
        };
        let (_, mut numbers) = contents.loose.remove(best);
        if let (Some((name, _)), true) = (
            contents.loose.iter().find(|(name, _)| !name.is_empty()),
            numbers.len() < 3 && !says_what_it_is(&numbers),
        ) {
            return Err(ReadError::Unreadable(name.clone()));
        }
        for (name, other) in &contents.loose {
            self.leave_out(name, other)?;
        }
        for word in contents.words {
            if contents.options.order.replace(word.clone()).is_some() {
                return Err(ReadError::Unreadable(word));
            }
        }
        numbers.options = numbers.options.or(&contents.options);
        Ok(Value::Numbers(numbers))
    }

    /// Refuses what could be a rotation or a part of one, and otherwise says that it was not used.
    fn leave_out(&mut self, name: &str, numbers: &Numbers) -> Result<()> {
        let shown = crate::rotation::report::list(&numbers.values(), 6);
        if numbers.len() >= 3 || says_what_it_is(numbers) || is_suspect(name) {
            return Err(ReadError::UnknownField(if name.is_empty() { shown } else { name.into() }));
        }
        self.note(match name {
            "" => format!("left out the number {shown}"),
            _ => format!("left out {name:?} ({shown})"),
        });
        Ok(())
    }

    /// The most exact of several forms of one rotation.
    pub fn agreed(&mut self, mut rotations: Vec<Reading>) -> Result<Reading> {
        let best = (0..rotations.len())
            .min_by(|&a, &b| rotations[a].tolerance.total_cmp(&rotations[b].tolerance));
        let best = rotations.swap_remove(best.unwrap_or_default());
        match rotations.into_iter().find(|other| !agree(other, &best)) {
            None => Ok(best),
            Some(other) => Err(ReadError::Several {
                degrees: exact_angle_between(best.rotation, other.rotation).to_degrees(),
                first: best.read_as,
                second: other.read_as,
            }),
        }
    }
}

fn agree(a: &Reading, b: &Reading) -> bool {
    // Whole degrees may be rounded, but two different whole numbers are two rotations.
    let rounding = (a.tolerance + b.tolerance).min(0.5_f64.to_radians());
    exact_angle_between(a.rotation, b.rotation) <= rounding + AGREEMENT
}

fn is_suspect(name: &str) -> bool {
    parts_of(name).iter().any(|part| {
        SUSPECT
            .iter()
            .any(|suspect| part.starts_with(suspect) && part != "unity" && part != "handle")
    })
}

fn is_reversal(word: &str) -> bool {
    REVERSALS.iter().any(|reversal| word.to_lowercase().starts_with(reversal))
}

fn says_what_it_is(numbers: &Numbers) -> bool {
    ["w", "pitch", "yaw", "roll", "p", "r", "angle"].iter().any(|label| numbers.has(label))
        || super::matrix::has_cell_labels(numbers)
}

/// The words of `spawnRotation_deg`, in lower case.
fn parts_of(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut follows_lower = false;
    for c in name.chars() {
        if c.is_uppercase() && follows_lower {
            spaced.push(' ');
        }
        follows_lower = c.is_lowercase();
        spaced.extend(c.to_lowercase());
    }
    spaced
        .split(|c: char| !c.is_alphabetic())
        .filter(|part| !part.is_empty())
        .map(String::from)
        .collect()
}

/// A heading can give the unit, as in `RPY (degree)`, or the order, as in `(w x y z)`.
fn apply_hints(heading: &[String], numbers: &mut Numbers) {
    let parts: Vec<String> = heading.iter().flat_map(|word| parts_of(word)).collect();
    numbers.options.unit =
        numbers.options.unit.or(parts.iter().rev().find_map(|part| unit_named(part)));
    if numbers.labels().count() > 0 {
        return;
    }
    let is_component =
        |part: &&String| ["x", "y", "z", "w", "pitch", "yaw", "roll"].contains(&part.as_str());
    let mut names: Vec<&str> = parts.iter().filter(is_component).map(String::as_str).collect();
    match parts
        .iter()
        .rev()
        .find(|part| ["wxyz", "xyzw", "ypr"].contains(&part.as_str()))
        .map(String::as_str)
    {
        Some("wxyz") => names = vec!["w", "x", "y", "z"],
        Some("xyzw") => names = vec!["x", "y", "z", "w"],
        Some(_) => names = vec!["yaw", "pitch", "roll"],
        None => {}
    }
    if names.len() == numbers.len() {
        for (cell, name) in numbers.cells.iter_mut().zip(names) {
            cell.label = Some(name.into());
        }
    }
}

/// A number takes the label as it is. A vector under the name of an axis is a matrix's column.
fn labelled(mut numbers: Numbers, component: Option<&str>) -> Result<Numbers> {
    let Some(name) = component else { return Ok(numbers) };
    let column = ["x", "y", "z", "w", "xaxis", "yaxis", "zaxis", "waxis"]
        .iter()
        .position(|axis| *axis == name);
    let column = if name == "o" { Some(3) } else { column.map(|column| column % 4) };
    match (column, numbers.len()) {
        (_, 1) => numbers.cells[0].label = Some(name.into()),
        (Some(column), 3 | 4) => {
            for (place, cell) in numbers.cells.iter_mut().enumerate() {
                let row =
                    cell.label.as_deref().and_then(|label| "xyzw".find(label)).unwrap_or(place);
                cell.label = Some(format!("e{row}{column}"));
            }
        }
        (_, 3) if name == "axis" => {}
        _ => return Err(ReadError::UnknownField(name.into())),
    }
    Ok(numbers)
}
