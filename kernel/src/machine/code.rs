//! The machine's instructions, and a compiled program.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::cast_table::CastId;
use super::value::Sort;
use super::views::Site;
use crate::term::{Op, Pattern};
use crate::{Literal, Name, Primitive, Shape, Span};

/// A call or a turn of a loop is one step, and one more for each this many instructions in its
/// code. Bulk work is charged likewise, so that fuel bounds time.
pub(super) const UNITS_PER_STEP: usize = 128;

/// A register of the running call.
pub(super) type Register = u32;
/// A jump, counted from the next instruction.
pub(super) type Offset = i32;

/// The orderings for which a comparison holds: bit 0 for less, 1 for equal and 2 for greater.
/// Bit 3 is set where a check that the result is a boolean, which cannot fail, is to be counted.
#[derive(Clone, Copy, Debug)]
pub(super) struct Orderings(pub u8);

impl Orderings {
    pub fn of(comparison: Primitive) -> Option<Self> {
        Some(Self(match comparison {
            Primitive::Less => 0b001,
            Primitive::AtMost => 0b011,
            Primitive::Equal => 0b010,
            Primitive::AtLeast => 0b110,
            Primitive::Greater => 0b100,
            _ => return None,
        }))
    }

    pub fn counting_a_check(self) -> Self {
        Self(self.0 | 0b1000)
    }

    #[inline]
    pub fn checks(self) -> u64 {
        u64::from(self.0 >> 3)
    }

    #[inline]
    pub fn hold(self, left: i64, right: i64) -> bool {
        self.0 >> (left.cmp(&right) as i8 + 1) & 1 != 0
    }
}

/// The first register of each is its destination, where it has one.
#[derive(Clone, Copy, Debug)]
pub(super) enum Instruction {
    Move(Register, Register),
    Immediate(Sort, Register, u64),
    /// A global, and its name for when it is empty.
    Global(Register, u32, u32),
    SetGlobal(u32, Register),
    /// A free variable of the running closure.
    Captured(Register, u32),
    NewCell(Register),
    /// A cell's value, and its name for when it is empty.
    ReadCell(Register, Register, u32),
    FillCell(Register, Register),
    /// A closure of this sort over the function of this number.
    Close(Sort, Register, u32),

    Add(Register, Register, Register),
    /// Adds a constant. The primitive is the one to blame for an overflow.
    AddConstant(Primitive, Register, Register, i32),
    Subtract(Register, Register, Register),
    Multiply(Register, Register, Register),
    Compare(Orderings, Register, Register, Register),
    FlAdd(Register, Register, Register),
    FlSubtract(Register, Register, Register),
    FlMultiply(Register, Register, Register),
    FlDivide(Register, Register, Register),
    /// Any primitive, on as many of the two registers as it takes.
    Primitive(Primitive, Register, Register, Register),

    Jump(Offset),
    JumpUnless(Register, Offset),
    JumpUnlessOrdered(Orderings, Register, Register, Offset),
    JumpUnlessOrderedConstant(Orderings, Register, i32, Offset),
    /// Matches a subject against a [`Test`], whose inputs, and then its bindings, start at the second
    /// register. On a match it skips the next instruction.
    Test(Register, Register, u32),
    /// Leaves a loop, whose index is followed by its limit, unless the index is below the limit.
    LoopStart(Register, Offset),
    /// Spends this many steps, adds one to the index, and jumps back if it is below the limit.
    LoopAgain(Register, u32, Offset),
    Stuck,

    /// Calls the closure in the register, of this sort or any function, on this many operands after it.
    /// The result replaces the closure.
    Call(Sort, Register, u32),
    TailCall(Sort, Register, u32),
    /// Calls a function with no free variables, by its number.
    CallKnown(Register, u32),
    TailCallKnown(Register, u32),
    /// Leaves a cast waiting for the result of the running call.
    Defer(CastId),
    /// Leaves the check of this [`Operation`] waiting for the result of the running call.
    DeferCheck(u32),
    Return(Register),

    Cast(Register, Register, CastId),
    /// A cast that gives an untagged value this tag.
    Tag(u16, Register, Register, CastId),
    /// A cast that, on a value with this tag, only takes the tag off.
    Untag(u16, Register, Register, CastId),
    /// The check of this [`Operation`], which an untagged value of this sort passes.
    Check(Sort, Register, u32),
    /// The check of this [`Operation`], which a function of this arity passes.
    CheckFunction(Register, u32, u32),

    /// A tuple of this many parts, from the second register on.
    Tuple(Register, Register, u32),
    Project(Register, Register, u32),
    Unbox(Register, Register),
    SetBox(Register, Register),
    /// The cast of a vector at this site, which may leave the rest to the read or write.
    View(Site, Register, Register),
    VectorRef(Site, Register, Register, Register),
    VectorSet(Site, Register, Register, Register),
    /// Exchanges a symbol's fluid binding with the value in the next register.
    SwapFluid(Register),
    /// A fresh symbol, written as the closure in the register before has it.
    FreshFor(Register),
    /// An [`Operation`], on operands from the second register on.
    Operate(Register, Register, u32),
    /// The type of a [`Template`], whose variables' values start at the second register.
    BuildType(Register, Register, u32),
}

pub(super) struct Function {
    pub entry: u32,
    pub length: u32,
    pub arity: u32,
    pub registers: u32,
    /// The steps that a call costs.
    pub cost: u32,
    /// For a `new`: its symbol's name.
    pub symbol: u32,
    /// Where the code that makes its closure finds each free variable.
    pub captures: Vec<Capture>,
}

#[derive(Clone, Copy)]
pub(super) enum Capture {
    Register(Register),
    Captured(u32),
}

/// An operation with no instruction of its own, and the number of its label, class, name or type.
pub(super) struct Operation<'t> {
    pub op: &'t Op,
    pub span: Span,
    pub operands: u32,
    pub id: u32,
}

/// A pattern with no instruction of its own.
pub(super) struct Test<'t> {
    pub pattern: &'t Pattern,
    /// The number of its label.
    pub id: u32,
    /// The type variables of a guard that are bound outside it.
    pub inputs: Vec<Name>,
    /// Whether it counts as a run-time check. Only the first pattern of a `Match` can.
    pub is_check: bool,
}

/// A type to build at run time, and its free variables.
pub(super) type Template<'t> = (&'t crate::Type, Vec<Name>);

#[derive(Default)]
pub(super) struct Code<'t> {
    pub instructions: Vec<Instruction>,
    /// The place of each instruction in the source.
    pub spans: Vec<Span>,
    pub functions: Vec<Function>,
    /// The first value of each global: a constant, or none.
    pub globals: Vec<Option<Literal>>,
    pub operations: Vec<Operation<'t>>,
    /// The cast of each [`Site`], from 1.
    pub sites: Vec<CastId>,
    pub tests: Vec<Test<'t>>,
    pub templates: Vec<Template<'t>>,
    pub names: IndexSet<Name, FxBuildHasher>,
    pub classes: IndexSet<Shape, FxBuildHasher>,
}

impl Code<'_> {
    pub const MAIN: u32 = 0;

    pub fn function_at(&self, pc: usize) -> &Function {
        let holds = |function: &&Function| (function.entry..function.entry + function.length).contains(&(pc as u32));
        self.functions.iter().find(holds).unwrap_or(&self.functions[Self::MAIN as usize])
    }
}
