//! What the author of a system needs. It is kept for good, so it has no more than that.

pub use workbench_kernel::{
    About, Budget, Derivation, Detail, Explanation, Fault, Kind, Listing, Literal, Location, Name, Outcome, Primitive,
    Program, Registry, Source, Span, Step, System, Trace, Type, Verdict, World, descend,
};

/// The tree of a [`Program`], for a [`System`] written from scratch.
///
/// This one knows constants and calls of primitives, and checks nothing:
///
/// ```
/// use workbench::syntax::{Expr, Form, Item};
/// use workbench::{About, Budget, Fault, Literal, Outcome, Program, Source, Span, System, Verdict, World, descend};
///
/// struct Calculator(About);
///
/// impl System for Calculator {
///     fn about(&self) -> &About {
///         &self.0
///     }
///
///     fn run(&self, program: &Program, world: &mut World) -> Outcome {
///         let result = match program.items() {
///             [Item::Expr(expr)] => evaluate(expr, world),
///             _ => Err(Fault::unsupported(Span::default(), "a program is one expression")),
///         };
///         let mut outcome = match result {
///             Ok(value) => Outcome::accepted(value.to_string()),
///             Err(fault) => Outcome::of_fault(fault, program.source()),
///         };
///         outcome.output = world.take_output();
///         outcome
///     }
/// }
///
/// fn evaluate(expr: &Expr, world: &mut World) -> Result<Literal, Fault> {
///     match expr.form() {
///         Form::Literal(literal) => Ok(literal.clone()),
///         Form::Apply(operator, operands) if let Form::Primitive(primitive) = operator.form() => {
///             let operands = operands.iter().map(|operand| descend(|| evaluate(operand, world)));
///             let operands = operands.collect::<Result<Vec<_>, _>>()?;
///             primitive.apply(&operands, world).map_err(|fault| fault.at(expr.span))
///         }
///         form => Err(Fault::unsupported(expr.span, format!("there is no `{}`", form.keyword()))),
///     }
/// }
///
/// let calculator = Calculator(About::new("calculator", "primitives, unchecked", ""));
/// let run = |text| {
///     let program = Program::parse(&Source::new(text)).unwrap();
///     calculator.run(&program, &mut World::new(Budget::default()))
/// };
/// assert_eq!(run("(* 6 (succ 6))").value.as_deref(), Some("42"));
/// assert_eq!(run("(succ #t)").verdict, Verdict::Stuck);
/// assert_eq!(run("(lambda (x) x)").verdict, Verdict::Unsupported);
/// ```
pub mod syntax {
    pub use workbench_kernel::syntax::{
        Annotation, Arm, Binding, Expr, Extension, Family, Form, Guard, Item, Lambda, LetKind, LispOp, Param, Store,
        StoreOp, Symbol,
    };
}

/// What a compound [`Type`] holds, and the classes of values.
pub mod types {
    pub use workbench_kernel::types::{Part, Parts, Scope, Shape, Signature, Variants};
}

/// Siek and Taha's calculus with another consistency relation, join or cast rule.
///
/// A [`Variation`](gradual::Variation) states only its difference, and [`vary`](gradual::vary) makes a whole
/// [`System`] of it. In this one, branches that differ have type `Dyn`:
///
/// ```
/// use workbench::gradual::{Variation, vary};
/// use workbench::{About, Budget, Program, Source, System, Type, World};
///
/// struct Lenient;
///
/// impl Variation for Lenient {
///     fn join(&self, _: &Type, _: &Type) -> Option<Type> {
///         Some(Type::Dyn)
///     }
/// }
///
/// let lenient = vary(About::new("lenient", "branches that differ have type Dyn", ""), Lenient);
/// let program = Program::parse(&Source::new("(if #t 1 #f)"))?;
/// let outcome = lenient.run(&program, &mut World::new(Budget::default()));
/// assert_eq!((outcome.value.as_deref(), outcome.ty.as_deref()), (Some("1"), Some("Dyn")));
/// # Ok::<(), workbench::Fault>(())
/// ```
pub mod gradual {
    pub use workbench_kernel::cast::Action;
    pub use workbench_systems::gradual::{Variation, cast, consistent, join, vary};
}

/// The guide's Rust is compiled as a test.
#[cfg(doctest)]
#[doc = include_str!("../docs/plugins.md")]
struct Guide;
