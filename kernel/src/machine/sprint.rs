//! The inner loop: the common cases of the common instructions, with the machine's state in locals.
//!
//! It stops, with nothing changed, at any instruction that it cannot finish. `execute` takes over there.

use super::code::{Instruction, Offset};
use super::value::{Sort, Value};
use super::{Frame, Machine};
use crate::Primitive;

impl Machine<'_, '_> {
    pub(super) fn sprint(&mut self) {
        let (instructions, functions, views) = (&self.code.instructions[..], &self.code.functions[..], &self.views[..]);
        let (stack, heap, frames, globals) =
            (&mut self.stack[..], &mut self.heap, &mut self.frames, &mut self.globals[..]);
        let (mut pc, mut base, mut fuel, mut checks) = (self.pc, self.base, self.fuel, self.checks);

        macro_rules! register {
            ($register:expr) => {
                stack[base + $register as usize]
            };
        }
        /// Binds the value of an `Option`, or stops.
        macro_rules! need {
            ($option:expr) => {
                match $option {
                    Some(value) => value,
                    None => break,
                }
            };
        }
        macro_rules! integers {
            ($target:expr, $left:expr, $right:expr, $operation:ident) => {{
                let result = need!(register!($left).as_int()).$operation(need!(register!($right).as_int()));
                register!($target) = Value::int(need!(result));
            }};
        }
        macro_rules! floats {
            ($target:expr, $left:expr, $right:expr, $operator:tt) => {
                register!($target) = Value::float(need!(register!($left).as_float()) $operator need!(register!($right).as_float()))
            };
        }
        /// The function that the closure in a register has, if it takes that many operands.
        macro_rules! callee {
            ($sort:expr, $at:expr, $operands:expr) => {{
                let callee = register!($at);
                let id = match () {
                    () if callee.is($sort) => heap.info(callee),
                    () if callee.is(Sort::Function) && $sort == Sort::Closure => callee.bits,
                    () => break,
                };
                need!(Some(&functions[id as usize]).filter(|function| function.arity == $operands))
            }};
        }
        macro_rules! enter {
            ($function:expr, $at:expr, $is_tail:expr) => {{
                let (function, first) = ($function, base + $at as usize);
                if first + function.registers as usize > stack.len() {
                    break;
                }
                fuel = need!(fuel.checked_sub(function.cost.into()));
                if $is_tail {
                    for index in 0..=function.arity as usize {
                        stack[base + index] = stack[first + index];
                    }
                } else {
                    frames.push(Frame { pc: pc as u32 + 1, base_or_id: base as u32 });
                    base = first;
                }
                pc = function.entry as usize;
                continue;
            }};
        }
        /// The index, if the object has such a field.
        macro_rules! within {
            ($object:expr, $index:expr) => {
                need!(Some($index as usize).filter(|&index| index < heap.length($object)))
            };
        }
        let jump = |pc: usize, offset: Offset| pc.wrapping_add_signed(offset as isize);

        loop {
            use Instruction as I;
            match instructions[pc] {
                I::Move(target, source) => register!(target) = register!(source),
                I::Immediate(sort, target, bits) => register!(target) = Value::new(sort, bits),
                I::Global(target, global, _) => {
                    register!(target) = need!(Some(globals[global as usize]).filter(|value| !value.is(Sort::Empty)));
                }
                I::SetGlobal(global, source) => globals[global as usize] = register!(source),
                I::Captured(target, index) => register!(target) = heap.field(register!(0), index as usize),
                I::ReadCell(target, cell, _) => {
                    register!(target) =
                        need!(Some(heap.field(register!(cell), 0)).filter(|value| !value.is(Sort::Empty)));
                }
                I::FillCell(cell, source) => heap.set_field(register!(cell), 0, register!(source)),

                I::Add(target, left, right) => integers!(target, left, right, checked_add),
                I::Subtract(target, left, right) => integers!(target, left, right, checked_sub),
                I::Multiply(target, left, right) => integers!(target, left, right, checked_mul),
                I::AddConstant(_, target, left, addend) => {
                    register!(target) = Value::int(need!(need!(register!(left).as_int()).checked_add(addend.into())));
                }
                I::Compare(orderings, target, left, right) => {
                    register!(target) =
                        Value::bool(orderings.hold(need!(register!(left).as_int()), need!(register!(right).as_int())));
                }
                I::Primitive(Primitive::Remainder, target, left, right) => integers!(target, left, right, checked_rem),
                I::Primitive(Primitive::Divide | Primitive::Quotient, target, left, right) => {
                    integers!(target, left, right, checked_div)
                }
                I::Primitive(Primitive::FlSqrt, target, operand, _) => {
                    register!(target) = Value::float(need!(register!(operand).as_float()).sqrt());
                }
                I::FlAdd(target, left, right) => floats!(target, left, right, +),
                I::FlSubtract(target, left, right) => floats!(target, left, right, -),
                I::FlMultiply(target, left, right) => floats!(target, left, right, *),
                I::FlDivide(target, left, right) => floats!(target, left, right, /),

                I::Jump(offset) => pc = jump(pc, offset),
                I::JumpUnless(test, offset) => {
                    if need!(Some(register!(test)).filter(|test| test.is(Sort::Bool))).bits == 0 {
                        pc = jump(pc, offset);
                    }
                }
                I::JumpUnlessOrdered(orderings, left, right, offset) => {
                    if !orderings.hold(need!(register!(left).as_int()), need!(register!(right).as_int())) {
                        pc = jump(pc, offset);
                    }
                    checks += orderings.checks();
                }
                I::JumpUnlessOrderedConstant(orderings, left, constant, offset) => {
                    if !orderings.hold(need!(register!(left).as_int()), constant.into()) {
                        pc = jump(pc, offset);
                    }
                    checks += orderings.checks();
                }
                I::LoopStart(index, offset) => {
                    if need!(register!(index).as_int()) >= need!(register!(index + 1).as_int()) {
                        pc = jump(pc, offset);
                    }
                }
                I::LoopAgain(index, cost, offset) => {
                    fuel = need!(fuel.checked_sub(cost.into()));
                    let next = register!(index).bits as i64 + 1;
                    register!(index) = Value::int(next);
                    if next < register!(index + 1).bits as i64 {
                        pc = jump(pc, offset);
                    }
                }

                I::Call(sort, at, operands) => enter!(callee!(sort, at, operands), at, false),
                I::TailCall(sort, at, operands) => enter!(callee!(sort, at, operands), at, true),
                I::CallKnown(at, id) => enter!(&functions[id as usize], at, false),
                I::TailCallKnown(at, id) => enter!(&functions[id as usize], at, true),
                I::Return(result) => {
                    let frame = need!(frames.pop_if(|frame| frame.pc < Frame::CHECK));
                    register!(0) = register!(result);
                    (pc, base) = (frame.pc as usize, frame.base_or_id as usize);
                    continue;
                }

                I::Tag(tag, target, source, _) => {
                    register!(target) =
                        need!(Some(register!(source)).filter(|value| value.tag() == 0)).with_tag(tag.into());
                }
                I::Untag(tag, target, source, _) => {
                    register!(target) =
                        need!(Some(register!(source)).filter(|value| value.tag() == tag.into())).with_tag(0);
                    checks += 1;
                }
                I::Check(sort, subject, _) if register!(subject).is(sort) => checks += 1,
                I::CheckFunction(subject, arity, _) => {
                    callee!(Sort::Closure, subject, arity);
                    checks += 1;
                }

                I::Project(target, tuple, index) if register!(tuple).is(Sort::Tuple) => {
                    register!(target) = heap.field(register!(tuple), within!(register!(tuple), index));
                }
                I::Unbox(target, storage) if register!(storage).is(Sort::Box) => {
                    register!(target) = heap.field(register!(storage), 0)
                }
                I::SetBox(storage, value) if register!(storage).is(Sort::Box) => {
                    heap.set_field(register!(storage), 0, register!(value))
                }
                I::View(site, target, source) => {
                    let (vector, view) = (register!(source), &views[usize::from(site)]);
                    register!(target) = match vector.head {
                        head if head == view.exact => vector.with_tag(0),
                        head if head == view.proxied => vector,
                        _ => break,
                    };
                    checks += 1;
                }
                I::VectorRef(site, target, vector, index) => {
                    let (vector, index) = (register!(vector), need!(register!(index).as_int()));
                    if vector.is(Sort::Vector) {
                        register!(target) = heap.field(vector, within!(vector, index));
                    } else {
                        let view = need!(views.get(usize::from(site)).filter(|view| view.proxied == vector.head));
                        let element = need!(
                            Some(heap.field(vector, within!(vector, index))).filter(|element| element.tag() == 0)
                        );
                        register!(target) = element.with_tag(view.element);
                    }
                }
                I::VectorSet(site, vector, index, value) => {
                    let (vector, index, value) =
                        (register!(vector), need!(register!(index).as_int()), register!(value));
                    if vector.is(Sort::Vector) {
                        heap.set_field(vector, within!(vector, index), value);
                    } else {
                        need!(
                            views
                                .get(usize::from(site))
                                .filter(|view| (view.proxied, view.element) == (vector.head, value.tag()))
                        );
                        heap.set_field(vector, within!(vector, index), value.with_tag(0));
                        checks += 1;
                    }
                }
                _ => break,
            }
            pc = pc.wrapping_add(1);
        }
        (self.pc, self.base, self.fuel, self.checks) = (pc, base, fuel, checks);
    }
}
