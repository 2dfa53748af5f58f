//! What a value is, for a check and for printing.

use super::Machine;
use super::cast_table::ChainId;
use super::value::{Sort, Value};
use crate::{Datum, Layer, Primitive, Shape};

impl Machine<'_, '_> {
    /// The shape of an untagged value.
    pub(super) fn shape(&self, value: Value) -> Option<Shape> {
        let function = |id: u64| Shape::Fun(self.code.functions[id as usize].arity);
        Some(match value.sort() {
            _ if value.tag() != 0 => return None,
            Sort::Int => Shape::Num,
            Sort::Bool => Shape::Bool,
            Sort::Unit => Shape::Unit,
            Sort::Char => Shape::Char,
            Sort::Float => Shape::Float,
            Sort::String => Shape::String,
            Sort::Nil => Shape::Nil,
            Sort::Cons => Shape::Cons,
            Sort::Tuple => Shape::Tuple(self.heap.length(value) as u32),
            Sort::Box | Sort::MonotonicBox => Shape::Box,
            Sort::Vector | Sort::MonotonicVector => Shape::Vector,
            Sort::Primitive => Shape::Fun(Primitive::ALL[value.bits as usize].params().len() as u32),
            Sort::Function => function(value.bits),
            Sort::Closure => function(self.heap.info(value)),
            Sort::Proxy => {
                Shape::of(&self.casts.cast(*self.casts.chain(self.heap.info(value) as ChainId).first()?).from)?
            }
            _ => return None,
        })
    }

    pub(super) fn datum(&self, value: Value) -> Datum<'_> {
        Datum::new(move || {
            let field = |index| self.datum(self.heap.field(value, index));
            match value.sort() {
                _ if let Some(literal) = self.heap.literal_of(value.with_tag(0)) => Layer::Literal(literal),
                Sort::Nil => Layer::Word("nil"),
                Sort::Symbol => Layer::Word("<class>"),
                Sort::SymbolClosure => Layer::Word("<new>"),
                Sort::Box | Sort::MonotonicBox => Layer::Word("<box>"),
                Sort::Vector | Sort::MonotonicVector => Layer::Word("<vector>"),
                Sort::Tuple => Layer::Tuple((0..self.heap.length(value)).map(field).collect()),
                Sort::Cons => Layer::Cons(field(0), field(1)),
                Sort::Inject => Layer::Inject(self.code.names[self.heap.info(value) as usize].clone(), field(0)),
                Sort::Package => Layer::Package(field(0)),
                Sort::Classified => Layer::Classified(self.symbol_name(self.heap.field(value, 0)).clone(), field(1)),
                Sort::Classed => Layer::classed(self.code.classes[self.heap.info(value) as usize], field(0)),
                Sort::Fold | Sort::Dynamic | Sort::Proxy => Layer::Around(field(0)),
                _ => Layer::Word("<function>"),
            }
        })
    }
}
