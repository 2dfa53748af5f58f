//! The shared language: text to tree, and tree to text.

mod expr;
mod family;
mod keyword;
mod lambda_notation;
pub(crate) mod layout;
mod parse;
mod print;
mod program;
mod reader;
mod token;
mod traverse;

pub use expr::{Annotation, Arm, Binding, Expr, Form, Guard, Lambda, LetKind, LispOp, Param, Store, StoreOp, Symbol};
pub use family::{Extension, Family};
pub(crate) use keyword::is_reserved;
pub use program::{Item, Program};
pub(crate) use token::read_number;
