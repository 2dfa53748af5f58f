//! `quasi-static`: Thatte's algorithm (1990), as Siek and Taha 2006 describe it in §3.

pub(crate) mod declarative;
pub mod subtyping;

use workbench_kernel::cast::{Action, Blame, Cast, CastRules};
use workbench_kernel::check::{Checker, Discipline, Disciplined, Judged, Typed, Wording};
use workbench_kernel::syntax::Expr;
use workbench_kernel::term::{Node, Op, Term};
use workbench_kernel::{About, RuleNames, Type};

use subtyping::{is_plausible, is_subtype, join, meet};

/// Subtyping with `Dyn` as its top, implicit down-casts, and a check of their plausibility.
pub struct QuasiStatic {
    /// Whether subsumption may be used anywhere, as in Figure 3, or only on an operand.
    is_declarative: bool,
}

/// The `quasi-static` column.
pub fn system() -> Disciplined<QuasiStatic> {
    let summary = "Dyn is the top type; to fit is to have a common subtype";
    let about = About::new("quasi-static", summary, "Thatte 1990, from Siek and Taha 2006, §3");
    Disciplined { about, discipline: QuasiStatic { is_declarative: false } }
}

const WORDING: Wording = Wording {
    rule_names: RuleNames(&[
        ("Var", "QVAR"),
        ("Const", "QCONST"),
        ("Lam", "QLAM"),
        ("App/Dyn", "QAPP1"),
        ("App", "QAPP2"),
    ]),
    fits: |found, wanted| format!("{found} ⊓ {wanted} exists"),
    misfit: "has no common subtype with",
    join: "⊔",
};

impl Discipline for QuasiStatic {
    fn wording(&self) -> &Wording {
        &WORDING
    }

    /// Plausibility: a cast up and then down is rewritten to one down to the meet and then up.
    fn fit(&self, checker: &mut Checker, typed: Typed, wanted: &Type, blame: &Blame) -> Option<Term> {
        let (lower, found) = (meet(&typed.ty, wanted), typed.ty);
        checker.remark("Plausibility rewriting", typed.span, || rewriting(&found, lower.as_ref(), wanted));
        let lower = lower?;
        Some(typed.term.cast(&found, &lower, blame).cast(&lower, wanted, blame))
    }

    fn join(&self, left: &Type, right: &Type) -> Option<Type> {
        Some(join(left, right))
    }

    fn eliminates_dyn(&self) -> bool {
        true
    }

    fn own_rule(&self, checker: &mut Checker, expr: &Expr) -> Option<Judged> {
        if self.is_declarative { declarative::rule(checker, expr, None) } else { None }
    }

    fn cast_rules(&self) -> &dyn CastRules {
        self
    }

    /// Thatte's three classes of program.
    fn notes(&self, term: Option<&Term>) -> Vec<String> {
        let class = match term {
            None => "ill-typed",
            Some(term) if casts_down(term) => "ambivalent",
            Some(_) => "well-typed",
        };
        vec![class.into()]
    }
}

fn casts_down(term: &Term) -> bool {
    let mut found = false;
    term.walk(&mut |term| match term.node() {
        Node::Op(Op::Cast(cast), _) => found = found || !is_subtype(&cast.from, &cast.to),
        Node::Op(Op::ProjectTagged(..), _) => found = true,
        _ => {}
    });
    found
}

/// Figure 3's ⇝, on the casts that QSUB and QAPP2 put around one term `e`.
fn rewriting(found: &Type, lower: Option<&Type>, wanted: &Type) -> String {
    let upper = join(found, wanted);
    let cast = |from: &Type, arrow, to: &Type| format!("⟨{} {arrow} {}⟩", from.brief(), to.brief());
    let unless_equal = |from: &Type, arrow, to: &Type| if from == to { String::new() } else { cast(from, arrow, to) };
    let after = match lower {
        Some(lower) => format!("{}{}e", unless_equal(lower, '↑', wanted), unless_equal(found, '↓', lower)),
        None => format!("wrong, since {} ⊓ {} does not exist", found.brief(), wanted.brief()),
    };
    format!("{}{}e ⇝ {after}", cast(&upper, '↓', wanted), cast(found, '↑', &upper))
}

/// The source gives no dynamics. Here a coercion fails at once if it is implausible.
impl CastRules for QuasiStatic {
    fn rule(&self, source: &Type, target: &Type) -> (&'static str, Action) {
        match target {
            Type::Dyn => ("coerce-up", Action::Tag),
            _ if !is_plausible(source, target) => ("coerce-wrong", Action::Fail),
            Type::Fun(_) => ("coerce-function", Action::Wrap),
            Type::Tuple(_) => ("coerce-tuple", Action::Parts),
            _ => ("coerce-same", Action::Keep),
        }
    }

    fn show(&self, Cast { from, to, .. }: &Cast) -> String {
        let arrow = match (is_subtype(from, to), is_subtype(to, from)) {
            (true, false) => '↑',
            (false, true) => '↓',
            _ => '⇒',
        };
        format!("⟨{} {arrow} {}⟩", from.brief(), to.brief())
    }
}
