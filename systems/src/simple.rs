//! `static`: simple types with references (Harper 2009, ch. 35), sums and iso-recursive types.

use workbench_kernel::check::{Checker, Discipline, Disciplined, Judged, Wording};
use workbench_kernel::syntax::{Expr, Family};
use workbench_kernel::{About, Type};

use crate::rules::{HARPER, sums};

/// The baseline: to fit is to be equal, and there is no `Dyn`.
pub struct Simple;

/// The `static` column.
pub fn system() -> Disciplined<Simple> {
    let about = About::new("static", "simple types: to fit is to be equal, and Dyn is rejected", "Harper 2009, ch. 35");
    Disciplined { about: about.reading(&[Family::Sums]), discipline: Simple }
}

impl Discipline for Simple {
    fn wording(&self) -> &Wording {
        &HARPER
    }

    fn meaning(&self, written: Type) -> Result<Type, &'static str> {
        if written.mentions_dyn() { Err("this discipline has no Dyn") } else { Ok(written) }
    }

    fn own_rule(&self, checker: &mut Checker, expr: &Expr) -> Option<Judged> {
        sums::rule(checker, expr)
    }
}
