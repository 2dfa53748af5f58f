//! Tuples, boxes and vectors.

use super::{Checker, Judged, Typed};
use crate::cast::Blame;
use crate::syntax::{Expr, Store, StoreOp};
use crate::term::{Node, Op, Term};
use crate::{Span, Type};

impl Checker<'_> {
    pub(super) fn tuple(&mut self, span: Span, parts: &[Expr]) -> Judged {
        let parts = parts.iter().map(|part| self.by("Tuple").infer(part).map(|typed| (typed.term, typed.ty)));
        let (terms, types): (Vec<_>, Vec<_>) = parts.collect::<Judged<_>>()?;
        Ok(Typed::op(span, Op::Tuple, terms, Type::tuple(types)))
    }

    /// Proj: any tuple that is long enough.
    pub(super) fn project(&mut self, span: Span, tuple: &Expr, index: u32) -> Judged {
        let tuple = self.by("Proj").infer(tuple)?;
        match tuple.ty.unrolled() {
            Type::Tuple(ref parts) if let Some(part) = parts.get(index as usize) => {
                Ok(self.observed(span, Node::Op(Op::Project(index), vec![tuple.term]), part))
            }
            ty if self.is_unknown(&ty) => {
                let term = self.by("Proj/Dyn").discipline.project_dyn(tuple.term, index, Blame::at(tuple.span));
                Ok(Typed { term, ty, span })
            }
            ty => {
                let message = format!("expected a tuple with a part {index}, found {}", ty.brief());
                Err(self.refuse(tuple.span, || format!("{} has a part {index}", ty.brief()), message))
            }
        }
    }

    /// The rules of boxes. A vector's are the same, with an `Int` for its length or index.
    pub(super) fn storage(&mut self, span: Span, op: StoreOp, store: Store, operands: &[Expr]) -> Judged {
        let (content, operands) = match op {
            StoreOp::Make => self.allocate(store, operands)?,
            StoreOp::Read | StoreOp::Length => self.read(op, store, operands)?,
            StoreOp::Write => self.write(store, operands)?,
        };
        let core = if store.is_monotonic() { Op::Monotonic(op, store, content.clone()) } else { Op::Store(op, store) };
        Ok(match op {
            StoreOp::Make => Typed::op(span, core, operands, store.of(content)),
            StoreOp::Read => self.observed(span, Node::Op(core, operands), &content),
            StoreOp::Write => Typed::op(span, core, operands, Type::Unit),
            StoreOp::Length => Typed::op(span, core, operands, Type::Int),
        })
    }

    /// GREF: the storage holds the type of its first value.
    fn allocate(&mut self, store: Store, operands: &[Expr]) -> Judged<(Type, Vec<Term>)> {
        self.by(if store.is_vector() { "Vector" } else { "Ref" });
        let mut terms = self.integers(&operands[..operands.len() - 1])?;
        let value = self.infer(&operands[operands.len() - 1])?;
        terms.push(value.term);
        Ok((value.ty, terms))
    }

    /// GDEREF2; and GDEREF1, where storage of unknown type is cast to storage of `Dyn`.
    fn read(&mut self, op: StoreOp, store: Store, operands: &[Expr]) -> Judged<(Type, Vec<Term>)> {
        let [known, unknown] = match op {
            StoreOp::Length => ["VectorLength", "VectorLength/Dyn"],
            _ if store.is_vector() => ["VectorRef", "VectorRef/Dyn"],
            _ => ["Deref", "Deref/Dyn"],
        };
        let storage = self.by(known).infer(&operands[0])?;
        let (content, storage) = match self.content(store, &storage)? {
            Some(content) => (content, storage.term),
            None => (Type::Dyn, self.by(unknown).fit(storage, &store.of(Type::Dyn))?),
        };
        Ok((content, [storage].into_iter().chain(self.integers(&operands[1..])?).collect()))
    }

    /// GASSIGN2; and GASSIGN1, where storage of unknown type is cast to storage of the value's type.
    fn write(&mut self, store: Store, operands: &[Expr]) -> Judged<(Type, Vec<Term>)> {
        let [same, cast, unknown] = match store.is_vector() {
            true => ["VectorSet", "VectorSet/cast", "VectorSet/Dyn"],
            false => ["Assign", "Assign/cast", "Assign/Dyn"],
        };
        let storage = self.by(same).infer(&operands[0])?;
        let known = self.content(store, &storage)?;
        let index = self.integers(&operands[1..operands.len() - 1])?;
        let value = self.infer(&operands[operands.len() - 1])?;
        let (content, storage) = match known {
            Some(content) => {
                self.by(if value.ty == content { same } else { cast });
                (content, storage.term)
            }
            None => {
                // A cast to the value's type would fix monotonic storage at that type for good.
                let content = if store.is_monotonic() { Type::Dyn } else { value.ty.clone() };
                let storage = self.by(unknown).fit(storage, &store.of(content.clone()))?;
                (content, storage)
            }
        };
        let value = self.fit(value, &content)?;
        Ok((content, [storage].into_iter().chain(index).chain([value]).collect()))
    }

    /// What the storage holds; `None` if its type is unknown.
    fn content(&mut self, store: Store, storage: &Typed) -> Judged<Option<Type>> {
        let ty = storage.ty.unrolled();
        match store.content(&ty) {
            None if !self.is_unknown(&ty) => {
                let constructor = store.of(Type::Unit).constructor_name();
                Err(self.refuse_operand(
                    storage,
                    &format!("{} {constructor}", if store.is_monotonic() { "an" } else { "a" }),
                ))
            }
            content => Ok(content.cloned()),
        }
    }

    fn integers(&mut self, exprs: &[Expr]) -> Judged<Vec<Term>> {
        exprs.iter().map(|expr| self.check(expr, &Type::Int)).collect()
    }
}
