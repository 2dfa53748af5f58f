//! λ notation: terms as papers print them, read into the same tree.

use super::Program;
use crate::{Fault, Source};

impl Program {
    /// Reads a program in λ notation.
    pub fn parse_lambda(_source: &Source) -> Result<Program, Fault> {
        Err(Fault::error("λ notation cannot be read yet"))
    }
}
