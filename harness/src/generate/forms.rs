//! Which forms a system supports, found by asking it about tiny programs.

use workbench_kernel::{Primitive, Program, System, Type, Verdict};

use super::read;
use crate::search::trial;

macro_rules! features {
    ($($feature:ident $probe:literal,)*) => {
        /// A few forms that a system has or lacks together. Each is shown with the program that probes for it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Feature {
            $(#[doc = concat!("`", $probe, "`")] $feature,)*
        }

        const PROBES: &[(Feature, &str)] = &[$((Feature::$feature, $probe),)*];
    };
}

features! {
    Integers "0",
    Booleans "#t",
    Unit "()",
    Strings "\"s\"",
    Characters "#\\a",
    Floats "1.5",
    PrimitiveValues "succ",
    TypedParameters "(lambda ([x : Int]) x)",
    BareParameters "(lambda (x) x)",
    ResultTypes "(lambda ([x : Int]) : Int x)",
    Arities "((lambda ([x : Int] [y : Int]) ((lambda () x))) 0 0)",
    Dyn "(lambda ([x : Dyn]) x)",
    Ann "(lambda ([x : Int]) (ann x Int))",
    Labels "(lambda ([x : Int]) (ann x Int \"l\"))",
    Let "(lambda ([x : Int]) (let ([y x]) (let ([z : Int y]) z)))",
    LongLet "(lambda ([x : Int]) (let ([y x] [z x]) (let* ([u y] [v u]) v)))",
    Letrec "(letrec ([f : (Int -> Int) (lambda ([x : Int]) (f x))]) f)",
    Define "(define f (lambda ([x : Int]) x)) f",
    DefineFunction "(define (f [x : Int]) : Int (f x)) f",
    Fix "(fix [f : (Int -> Int)] (lambda ([x : Int]) (f x)))",
    Repeat "(repeat (i 0 1) (x : Int 0) x)",
    If "(if #t 0 0)",
    Cond "(cond [#t 0] [else 0])",
    Connectives "(and #t (or #t #f))",
    Ifz "(ifz 0 0 (x x))",
    Switch "(switch 0 [(0) 0] [else 0])",
    Begin "(begin 0 0)",
    Error "(if #t 0 (error \"e\" Int))",
    Tuples "(tuple-proj (tuple 0 0) 0)",
    Boxes "(box-set! (box 0) (unbox (box 0)))",
    Vectors "(vector-set! (vector 1 0) 0 (vector-ref (vector 1 0) (vector-length (vector 0 0))))",
    Sums "(case (unfold (fold (Mu X (Sum [a Int])) (inject a 0 (Sum [a Int])))) [(a x) x])",
    Dynamic "(typecase (dynamic 0 Int) [(X) (x : X) 0] [else 0])",
    Polymorphism "(inst (Lambda X 0) Int)",
    Existentials "(open (pack Int 0 (Exists X X)) (X x) 0)",
    Symbols "(define-symbol a Int) (gen (new [b : Int] 0))",
    Fluid "(define-symbol a Int) (put a 0 (get a))",
    Classification "(define-symbol a Int) (ccase (classify a 0) [(a x) x] [else (class-case (X Int) (class a) [else 0])])",
    Lisp "(ifnil (cons nil nil) nil (x y (cond-nil (nil? x) x (car y))))",
    Hybrid "(untag num (tag num 0))",
    RecursiveTypes "(lambda ([x : (Rec X (X -> Int))]) (ann 0 Int))",
    Monotonic "(mvector 1 (munbox (mbox 0)))",
}

/// The primitives that programs may use, the commoner ones more than once. None reads input.
const PRIMITIVES: &str = "succ succ succ pred + + - * %/ zero? zero? < = not not print-int print-int print-bool \
    print-string display-char string-append string=? int->string char->int int->char fl+ fl< int->float float->int";

/// The forms that some systems all support.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Forms {
    features: u64,
    primitives: Vec<Primitive>,
    converts_dyn: bool,
}

impl Forms {
    /// Probes each system. A form is supported unless the answer is `unsupported` or `error`.
    pub fn of(systems: &[&dyn System]) -> Self {
        let verdicts = |text: &str| {
            let program = read(text).expect("a probe is a program");
            systems.iter().map(move |system| trial::check(*system, &program).verdict)
        };
        let supported =
            |text: &str| verdicts(text).all(|verdict| !matches!(verdict, Verdict::Unsupported | Verdict::Error));
        let primitives = PRIMITIVES.split_whitespace().filter_map(Primitive::named).filter(|primitive| {
            let operands: Vec<&str> = primitive.params().iter().map(|ty| constants(ty)[0]).collect();
            supported(&format!("({} {})", primitive.name(), operands.join(" ")))
        });
        Self {
            features: PROBES.iter().filter(|(_, probe)| supported(probe)).map(|(feature, _)| feature.bit()).sum(),
            primitives: primitives.collect(),
            converts_dyn: verdicts("((lambda ([x : Int]) x) ((lambda ([y : Dyn]) y) 0))")
                .any(|verdict| verdict == Verdict::Accepted),
        }
    }

    /// The programs that probe for the features.
    pub(crate) fn probes() -> impl Iterator<Item = Program> {
        PROBES.iter().map(|(_, text)| read(text).expect("a probe is a program"))
    }

    /// Whether programs may use the feature.
    pub fn has(&self, feature: Feature) -> bool {
        self.features & feature.bit() != 0
    }

    /// The same forms, less these.
    pub fn without(mut self, features: &[Feature]) -> Self {
        features.iter().for_each(|feature| self.features &= !feature.bit());
        self
    }

    /// The same forms, less every one that writes or implies `Dyn`.
    pub fn without_dyn(self) -> Self {
        use Feature::*;
        Self { converts_dyn: false, ..self.without(&[Dyn, BareParameters, Dynamic, Lisp, Hybrid]) }
    }

    /// Whether one of the systems lets a value into `Dyn` and out again with no special form.
    pub fn converts_dyn(&self) -> bool {
        self.converts_dyn
    }

    pub(super) fn primitives(&self) -> &[Primitive] {
        &self.primitives
    }
}

impl Feature {
    fn bit(self) -> u64 {
        1 << self as u32
    }
}

/// Some constants of a base type. Any other type has none.
pub(super) fn constants(ty: &Type) -> &'static [&'static str] {
    match ty {
        Type::Int => &["0", "1", "2", "3"],
        Type::Bool => &["#t", "#f"],
        Type::Unit => &["()"],
        Type::String => &["\"s\"", "\"\"", "\"λ\\n\""],
        Type::Char => &["#\\a", "#\\space"],
        Type::Float => &["1.5", "-0.25"],
        _ => &[],
    }
}
