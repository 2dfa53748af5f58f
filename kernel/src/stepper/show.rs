//! A state of the stepper as text: the term around its redex, the store and the fluid bindings.

use super::casts::wrapper_body;
use super::value::{Content, Value};
use super::{Running, Stepper};
use crate::syntax::layout::Layout;
use crate::term::{Node, Printer, Term, Variable, constant};
use crate::text::abridge;
use crate::{Name, Step, Type, descend};

/// The most terms, and bytes, in each piece of a step.
const TERMS: usize = 120;
const BYTES: usize = 600;
/// The most frames of the context, and the most locations, elements and bindings, in a step.
const FRAMES: usize = 12;
const ENTRIES: usize = 8;
/// Stands for the redex while the context is printed. No program text can hold it unescaped.
const REDEX: &str = "\0";

impl Stepper<'_, '_> {
    pub(super) fn show(&self, redex: &Term) -> Step {
        let printer = || Printer::new(self.dynamics.casts, TERMS);
        let plug = |hole, (frame, _): &(Term, usize)| Printer { hole: Some(hole), ..printer() }.term(frame);
        let context = self.context.iter().rev().take(FRAMES).fold(Layout::word(REDEX), plug).to_string();
        let (before, after) = context.split_once(REDEX).unwrap_or_default();
        let cut = before.ceil_char_boundary(before.len().saturating_sub(BYTES));
        let more = if cut > 0 || self.context.len() > FRAMES { "…" } else { "" };

        let value = |value: &Value| abridge(value.layout(&mut printer()), BYTES / 4);
        let cells = self.store.iter().enumerate().skip(self.store.len().saturating_sub(ENTRIES));
        let store = cells.map(|(location, cell)| {
            let mut values: Vec<String> = cell.values.iter().take(ENTRIES).map(value).collect();
            values.extend((cell.values.len() > ENTRIES).then(|| "…".into()));
            let values = if cell.store.is_vector() { format!("[{}]", values.join(" ")) } else { values.concat() };
            let held = if cell.store.is_monotonic() { format!(" : {}", cell.held.brief()) } else { String::new() };
            format!("ℓ{location} ↦ {values}{held}")
        });
        let mut in_force: Vec<(&Value, &Value)> = Vec::new();
        for (symbol, bound) in self.fluids() {
            if in_force.len() < ENTRIES && in_force.iter().all(|(inner, _)| inner.is_symbol(symbol) != Some(true)) {
                in_force.push((symbol, bound));
            }
        }
        Step {
            number: self.steps,
            rule: String::new(),
            before: format!("{more}{}", &before[cut..]),
            redex: abridge(printer().term(redex), BYTES),
            after: abridge(format_args!("{after}{}", if self.context.len() > FRAMES { "…" } else { "" }), BYTES),
            store: store.collect(),
            fluids: in_force.iter().map(|(symbol, bound)| format!("{} ↦ {}", value(symbol), value(bound))).collect(),
        }
    }
}

impl Running {
    pub(crate) fn layout(&self, printer: &mut Printer) -> Layout {
        match self {
            Self::Value(value) => value.layout(printer),
            Self::Closed(term) => printer.term(term),
            Self::Slot(name, _) => Layout::word(name),
            Self::Initialise(name, _, value) => {
                Layout::form("initialise", vec![Layout::word(name)], [printer.term(value)])
            }
            Self::Hole => Layout::word("□"),
        }
    }
}

impl Value {
    fn layout(&self, printer: &mut Printer) -> Layout {
        if !printer.has_room() {
            return Layout::word("…");
        }
        descend(|| match self.content() {
            Content::Literal(literal) => constant(literal),
            Content::Primitive(primitive) => Layout::word(primitive.name()),
            Content::Abstraction(term) => printer.term(term),
            Content::Location(_, location) => Layout::Word(format!("ℓ{location}")),
            Content::Symbol(name, serial) => Layout::Word(format!("{name}#{serial}")),
            Content::Data(op, parts) => {
                let parts = parts.iter().take(TERMS).map(|part| part.layout(printer)).collect();
                printer.operation(op, parts)
            }
            Content::Wrapped(cast, inner)
                if printer.rules.shows_wrappers_as_functions()
                    && let Type::Fun(signature) = &cast.to =>
            {
                let (span, arity) = (cast.blame.span, signature.params().len());
                let name = |index: usize| if arity == 1 { Name::new("z") } else { format!("z{}", index + 1).into() };
                let params = signature.params().iter().enumerate().map(|(index, ty)| Variable::typed(&name(index), ty));
                let operands = (0..arity).map(|index| Term::new(span, Node::Var(name(index)))).collect();
                let body = wrapper_body(span, cast, inner, operands).unwrap_or_else(|| inner.at(span));
                printer.term(&Term::new(span, Node::Lambda(params.collect(), body)))
            }
            Content::Tagged(cast, inner) | Content::Wrapped(cast, inner) => {
                Layout::prefixed(printer.rules.show(cast), inner.layout(printer))
            }
        })
    }
}
