//! Types as text: raw, for a derivation, and simplified, with unions, intersections and `where`.

use std::fmt::{self, Display, Formatter};

use indexmap::IndexSet;
use workbench_kernel::descend;
use workbench_kernel::text::abridge;

use super::graph::Graph;
use super::scheme::Scheme;
use super::types::{Head, Id, Shape};
use crate::hop::term::{Label, Names};

/// A way to write the parts of a type.
trait Writer: Sized {
    fn names(&self) -> &Names;
    fn is_top(&self, id: Id) -> bool;
    fn write(&self, id: Id, out: &mut Formatter<'_>) -> fmt::Result;

    fn part(&self, id: Id) -> impl Display {
        fmt::from_fn(move |out| descend(|| self.write(id, out)))
    }

    fn write_head(&self, head: &Head, out: &mut Formatter<'_>) -> fmt::Result {
        match &head.shape {
            Shape::Top => out.write_str("⊤"),
            Shape::Base(ty) => ty.fmt(out),
            Shape::Part(index) => write!(out, "(Part {index} {})", self.part(head.parts[0])),
            Shape::Tuple(_) => {
                out.write_str("(Tuple")?;
                head.parts.iter().try_for_each(|&part| write!(out, " {}", self.part(part)))?;
                out.write_str(")")
            }
            Shape::Arrow(_) => {
                let is_closed = self.is_top(head.rest());
                let fields: Vec<_> = head.fields().filter(|&(_, part)| !(is_closed && self.is_top(part))).collect();
                match fields[..] {
                    [] if is_closed => out.write_str("(⊤")?,
                    [(Label::IOTA, only)] if is_closed => write!(out, "({}", self.part(only))?,
                    _ => {
                        out.write_str("({")?;
                        for (index, &(label, part)) in fields.iter().enumerate() {
                            let comma = if index == 0 { "" } else { ", " };
                            write!(out, "{comma}{}: {}", self.names().of_label(label), self.part(part))?;
                        }
                        if !is_closed {
                            write!(out, " | {}", self.part(head.rest()))?;
                        }
                        out.write_str("}")?;
                    }
                }
                write!(out, " -> {})", self.part(head.result()))
            }
        }
    }
}

struct Raw<'a>(&'a Graph<'a>, &'a Names);

impl Writer for Raw<'_> {
    fn names(&self) -> &Names {
        self.1
    }

    fn is_top(&self, id: Id) -> bool {
        self.0.head(id).is_some_and(|head| head.shape == Shape::Top)
    }

    fn write(&self, id: Id, out: &mut Formatter<'_>) -> fmt::Result {
        match self.0.head(id) {
            Some(head) => self.write_head(head, out),
            None => write!(out, "t{id}"),
        }
    }
}

/// Judgements show this much of a type.
pub const BRIEF_BYTES: usize = 400;

impl Graph<'_> {
    /// The type as the rules made it, with numbered variables.
    pub fn show(&self, ty: Id, names: &Names) -> String {
        abridge(Raw(self, names).part(ty), BRIEF_BYTES)
    }

    pub fn show_head(&self, head: &Head, names: &Names) -> String {
        abridge(fmt::from_fn(|out| Raw(self, names).write_head(head, out)), BRIEF_BYTES)
    }
}

struct Simplified<'a> {
    scheme: &'a Scheme,
    names: &'a Names,
    /// A variable for each set of outputs that some input flows to, in the order of first mention.
    variables: IndexSet<&'a [Id]>,
    /// The states at which a cycle is cut. Each has a name, and a constraint after `where`.
    recursive: IndexSet<Id>,
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Never,
    Begun,
    Done,
}

impl Scheme {
    /// The type, and its recursive constraints if it has any, cut after `limit` bytes.
    pub fn show(&self, names: &Names, limit: usize) -> String {
        let mut writer = Simplified { scheme: self, names, variables: IndexSet::new(), recursive: IndexSet::new() };
        writer.survey(0, &mut vec![Visit::Never; self.states.len()]);
        let whole = fmt::from_fn(|out| {
            writer.write(0, out)?;
            writer.recursive.iter().enumerate().try_for_each(|(index, &id)| {
                let (name, bounds) = (writer.part(id), fmt::from_fn(|out| writer.write_bounds(id, out)));
                out.write_str(if index == 0 { " where " } else { ", " })?;
                if self.states[id].is_output {
                    write!(out, "{bounds} ≤ {name}")
                } else {
                    write!(out, "{name} ≤ {bounds}")
                }
            })
        });
        abridge(whole, limit)
    }
}

/// `a` to `z`, then `a1`, and so on.
fn write_name(alphabet: &str, number: usize, out: &mut Formatter<'_>) -> fmt::Result {
    let (round, letter) = (number / alphabet.len(), number % alphabet.len());
    out.write_str(&alphabet[letter..=letter])?;
    if round == 0 { Ok(()) } else { round.fmt(out) }
}

impl<'a> Simplified<'a> {
    fn survey(&mut self, id: Id, visits: &mut [Visit]) {
        if visits[id] == Visit::Begun {
            self.recursive.insert(id);
        } else if visits[id] == Visit::Never && !self.is_top(id) {
            visits[id] = Visit::Begun;
            self.variables.extend(self.variables_of(id));
            for &part in self.scheme.states[id].bounds.iter().flat_map(|bound| &bound.parts) {
                descend(|| self.survey(part, visits));
            }
            visits[id] = Visit::Done;
        }
    }

    fn variables_of(&self, id: Id) -> Vec<&'a [Id]> {
        let states = &self.scheme.states;
        match &states[id].flows[..] {
            [] => Vec::new(),
            inputs if states[id].is_output => inputs.iter().map(|&input| &states[input].flows[..]).collect(),
            outputs => vec![outputs],
        }
    }

    /// The union of an output's lower bounds, or the intersection of an input's upper bounds.
    fn write_bounds(&self, id: Id, out: &mut Formatter<'_>) -> fmt::Result {
        let state = &self.scheme.states[id];
        let mut variables: Vec<usize> =
            self.variables_of(id).iter().filter_map(|variable| self.variables.get_index_of(variable)).collect();
        variables.sort_unstable();
        variables.dedup();
        let (open, close) = match variables.len() + state.bounds.len() {
            _ if self.is_top(id) => return out.write_str("⊤"),
            0 => return out.write_str("⊥"),
            1 => ("", ""),
            _ => ("(", ")"),
        };
        let (mut before, between) = (open, if state.is_output { " ∪ " } else { " ∩ " });
        for variable in variables {
            out.write_str(std::mem::replace(&mut before, between))?;
            write_name("abcdefghijklmnopqrstuvwxyz", variable, out)?;
        }
        for bound in &state.bounds {
            out.write_str(std::mem::replace(&mut before, between))?;
            self.write_head(bound, out)?;
        }
        out.write_str(close)
    }
}

impl Writer for Simplified<'_> {
    fn names(&self) -> &Names {
        self.names
    }

    fn is_top(&self, id: Id) -> bool {
        let state = &self.scheme.states[id];
        match state.bounds.first() {
            Some(bound) => bound.shape == Shape::Top,
            None => !state.is_output && state.flows.is_empty(),
        }
    }

    fn write(&self, id: Id, out: &mut Formatter<'_>) -> fmt::Result {
        match self.recursive.get_index_of(&id) {
            Some(number) => write_name("XYZ", number, out),
            None => self.write_bounds(id, out),
        }
    }
}
