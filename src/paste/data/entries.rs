//! Groups the items of a list into entries: a heading, and the values under it.

use super::{Gap, Item, Node, Options, Reader, lookup};
use crate::paste::engines::libraries;
use crate::paste::names::unit_named;
use crate::paste::vocabulary::Field;
use crate::paste::{ReadError, Result};
use crate::rotation::AngleUnit;

const COMPONENTS: [&str; 17] = [
    "x", "y", "z", "w", "pitch", "yaw", "roll", "p", "r", "axis", "angle", "degrees", "xaxis",
    "yaxis", "zaxis", "waxis", "o",
];

#[derive(Default)]
pub struct Entry<'a> {
    /// The labels and words before the values.
    pub heading: Vec<String>,
    /// The last word of the heading that was a label.
    pub label: Option<String>,
    pub values: Vec<Slot<'a>>,
    /// What its components are of, as in `rotation.x`.
    owner: Option<String>,
}

pub struct Slot<'a> {
    pub component: Option<String>,
    pub gap: Gap,
    pub node: &'a Node,
}

impl Entry<'_> {
    /// What an error should call it.
    pub fn name(&self) -> String {
        self.label.clone().or(self.heading.last().cloned()).unwrap_or_default()
    }

    pub fn has_components(&self) -> bool {
        self.values.iter().any(|slot| slot.component.is_some())
    }
}

/// The part of a rotation that `name` stands for, such as `x`, `pitch` or `m12`.
fn component(name: &str) -> Option<String> {
    let name = name.to_lowercase().replace('_', "");
    let is_cell = matches!(name.as_bytes(), [b'm' | b'e' | b'r' | b'n', b'0'..=b'4', b'0'..=b'4']);
    match name.as_str() {
        "qx" | "qy" | "qz" | "qw" => Some(name[1..].into()),
        // AirSim's.
        "xval" | "yval" | "zval" | "wval" => Some(name[..1].into()),
        _ if is_cell || COMPONENTS.contains(&name.as_str()) => Some(name),
        _ => None,
    }
}

fn word_of(node: &Node) -> Option<&str> {
    match node {
        Node::Name(word) | Node::Quoted(word) => Some(word),
        _ => None,
    }
}

fn is_words(node: &Node) -> bool {
    match node {
        Node::Name(_) => true,
        Node::Quoted(text) => !text.contains(|c: char| c.is_ascii_digit()),
        Node::List(items) => items.iter().all(|item| is_words(&item.node)),
        _ => false,
    }
}

fn words_in(node: &Node) -> Vec<String> {
    match node {
        Node::List(items) => items.iter().flat_map(|item| words_in(&item.node)).collect(),
        node => word_of(node).map(String::from).into_iter().collect(),
    }
}

impl Reader {
    /// Also gives the options among the items, such as `order='XYZ'`. In `arguments`, every word
    /// is a value.
    pub fn entries<'a>(
        &self,
        items: &'a [Item],
        are_arguments: bool,
    ) -> Result<(Vec<Entry<'a>>, Options)> {
        let mut entries = Vec::new();
        let mut entry = Entry::default();
        let mut options = Options::default();
        let mut pending: Option<String> = None;
        let mut items = items.iter().peekable();
        while let Some(&Item { gap, ref node }) = items.next() {
            let next = items.peek().copied();
            let has_word_value =
                entry.label.is_some() && entry.label.as_ref() != entry.heading.last();
            let mut end_entry = |entry: &mut Entry<'a>| entries.push(std::mem::take(entry));
            // A call on a line of its own is no part of the field before it.
            let is_call = match node {
                Node::Call { name, .. } => {
                    component(name).is_none() && lookup::types(name, &self.from).is_empty()
                }
                node => matches!(node, Node::Property { .. }),
            };
            let is_statement = is_call
                && gap == Gap::Statement
                && entry.label.is_some()
                && !entry.values.is_empty();
            if gap == Gap::Colon
                || is_statement
                || (gap >= Gap::Comma
                    && has_word_value
                    && entry.values.is_empty()
                    && matches!(node, Node::Label(_)))
            {
                end_entry(&mut entry);
            }

            let precedes_number = next.is_some_and(|next| {
                next.gap == Gap::Space && matches!(next.node, Node::Number(_) | Node::Negative(_))
            });
            let label = match node {
                Node::Label(name) => Some(name),
                Node::Name(name) if precedes_number && component(name).is_some() => Some(name),
                _ => None,
            };
            if let Some(name) = label {
                if let Some(unused) = pending.take() {
                    // "R = " or "p: " before more labels is a variable or a log's prefix.
                    entry.heading.push(unused);
                }
                if let Some(value) = next
                    && self.take_option(name, &value.node, &mut options)?
                {
                    items.next();
                    continue;
                }
                let (owner, last) = name
                    .rsplit_once('.')
                    .map_or((None, name.as_str()), |(owner, last)| (Some(owner.to_owned()), last));
                // `R = [...]` names a matrix, and not a roll.
                let names_list = matches!(last, "R" | "r" | "p" | "P")
                    && next
                        .is_some_and(|next| matches!(next.node, Node::List(_) | Node::Call { .. }));
                match component(last).filter(|_| !names_list) {
                    Some(part) => {
                        let ends_count = !entry.heading.is_empty() && !entry.has_components();
                        if !entry.values.is_empty() && (ends_count || owner != entry.owner) {
                            end_entry(&mut entry);
                        }
                        if entry.values.is_empty() {
                            entry.heading.extend(owner.clone());
                            entry.owner = owner;
                        }
                        pending = Some(part);
                    }
                    None => {
                        if !entry.values.is_empty() {
                            end_entry(&mut entry);
                        }
                        entry.heading.push(name.clone());
                        entry.label = Some(name.clone());
                    }
                }
                continue;
            }

            if pending.is_none()
                && !are_arguments
                && let Some(words) = is_words(node).then(|| words_in(node))
            {
                let is_listed =
                    gap == Gap::Comma && !entry.values.is_empty() && !entry.has_components();
                if let (true, Node::Name(name)) =
                    (is_listed && next.is_none_or(|next| next.gap == Gap::Comma), node)
                    && unit_named(name).is_none()
                {
                    return Err(ReadError::UnknownName(name.clone()));
                }
                if !entry.values.is_empty() {
                    end_entry(&mut entry);
                }
                entry.heading.extend(words);
                continue;
            }
            entry.values.push(match node {
                Node::Call { name, arguments, .. }
                    if name.len() > 1
                        && component(name).is_some()
                        && name != "degrees"
                        && arguments.len() == 1 =>
                {
                    Slot { component: component(name), gap, node: &arguments[0].node }
                }
                _ => Slot { component: pending.take(), gap, node },
            });
        }
        if let Some(label) = pending {
            return Err(ReadError::Unreadable(label));
        }
        entries.push(entry);
        Ok((entries, options))
    }

    /// Returns whether `name` and its `value` were an option.
    fn take_option(&self, name: &str, value: &Node, options: &mut Options) -> Result<bool> {
        let word = word_of(value);
        let flag = word.and_then(|word| word.to_lowercase().parse::<bool>().ok());
        let unknown = || ReadError::UnknownField(name.into());
        match self.field_named(name).map(|(_, field)| field) {
            // A mode that says which field counts has no order.
            Some(Field::Order)
                if libraries()
                    .iter()
                    .flat_map(|library| library.rotation_modes)
                    .any(|(mode, _)| word == Some(mode)) => {}
            Some(Field::Order) => options.order = Some(word.ok_or_else(unknown)?.into()),
            Some(Field::Unit) => {
                options.unit = Some(word.and_then(unit_named).ok_or_else(unknown)?)
            }
            Some(Field::ScalarFirst) => options.is_w_first = Some(flag.ok_or_else(unknown)?),
            Some(Field::InDegrees) if flag == Some(true) => options.unit = Some(AngleUnit::Degrees),
            Some(Field::InDegrees) if flag == Some(false) => {
                options.unit = Some(AngleUnit::Radians)
            }
            // MuJoCo's `<compiler angle="radian"/>`, which the reader has seen already.
            None if name == "angle" && matches!(word, Some("radian" | "degree")) => {}
            _ => return Ok(false),
        }
        Ok(true)
    }
}
