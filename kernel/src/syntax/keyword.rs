//! The name of each form, and how it is written.

use super::{Form, LetKind, LispOp, Store, StoreOp};
use crate::Primitive;

/// How the form that starts with `keyword` is written; `None` if no form does.
pub(super) fn usage(keyword: &str) -> Option<&'static str> {
    Some(match keyword {
        "define" => "(define x [: T] E) or (define (f F ...) [: T] E ...), at the top level",
        "define-symbol" => "(define-symbol a T), at the top level",
        "define-type" => "(define-type Name T), at the top level",
        "lambda" | "λ" => "(lambda (F ...) [: T] E ...), where each F is x or [x : T]",
        "let" => "(let ([x [: T] E] ...) E ...)",
        "let*" => "(let* ([x [: T] E] ...) E ...)",
        "letrec" => "(letrec ([x [: T] E] ...) E ...)",
        "fix" => "(fix [x : T] E)",
        "ann" | ":" => "(ann E T [\"label\"])",
        "if" => "(if E E E)",
        "cond" => "(cond [E E] ... [else E])",
        "and" => "(and E ...)",
        "or" => "(or E ...)",
        "ifz" => "(ifz E E (x E))",
        "switch" => "(switch E [(n ...) E] ... [else E])",
        "begin" => "(begin E ...)",
        "time" => "(time E)",
        "repeat" => "(repeat (i E E) (acc [: T] E) E)",
        "tuple" => "(tuple E ...)",
        "tuple-proj" => "(tuple-proj E n), where n is a numeral from 0",
        "error" => "(error \"message\" [T])",
        "inject" => "(inject l E T)",
        "case" => "(case E [(l x) E] ... [else E]?)",
        "fold" => "(fold T E)",
        "unfold" => "(unfold E)",
        "dynamic" => "(dynamic E T)",
        "typecase" => "(typecase E [(X ...) (x : T) E] ... [else E])",
        "Lambda" | "Λ" => "(Lambda X E)",
        "inst" => "(inst E T)",
        "pack" => "(pack T E T)",
        "open" => "(open E (X x) E)",
        "new" => "(new [a : T] E)",
        "gen" => "(gen E)",
        "put" => "(put a E E)",
        "get" => "(get a)",
        "classify" => "(classify a E)",
        "ccase" => "(ccase E [(a x) E] ... [else E])",
        "class" => "(class a)",
        "class-case" => "(class-case (X T) E [a E] ... [else E])",
        "cons" => "(cons E E)",
        "car" => "(car E)",
        "cdr" => "(cdr E)",
        "nil?" => "(nil? E)",
        "cons?" => "(cons? E)",
        "ifnil" => "(ifnil E E (x y E))",
        "cond-nil" => "(cond-nil E E E)",
        "tag" => "(tag C E)",
        "untag" => "(untag C E)",
        "abs" => "(abs x E)",
        "at" => "(at x l)",
        "bind" => "(bind E l E)",
        "close" => "(close E)",
        "lambda-named" => "(lambda-named (x ...) E)",
        "record" => "(record [l E] ...)",
        "field" => "(field E l)",
        "extension" => "(extension [l E] ...)",
        "extend" => "(extend E E)",
        "variant" => "(variant l E ...)",
        "quote" => "(quote E)",
        "escape" => "(escape x)",
        _ => match store_operation(keyword)? {
            (StoreOp::Make, store) if store.is_vector() => "(vector length E)",
            (StoreOp::Make, _) => "(box E)",
            (StoreOp::Read, store) if store.is_vector() => "(vector-ref E index)",
            (StoreOp::Read, _) => "(unbox E)",
            (StoreOp::Write, store) if store.is_vector() => "(vector-set! E index E)",
            (StoreOp::Write, _) => "(box-set! E E)",
            (StoreOp::Length, _) => "(vector-length E)",
        },
    })
}

/// Whether `name` means a form or a primitive where no variable shadows it.
pub(crate) fn is_reserved(name: &str) -> bool {
    usage(name).is_some() || Primitive::named(name).is_some() || matches!(name, "nil" | "err")
}

pub(super) fn store_operation(keyword: &str) -> Option<(StoreOp, Store)> {
    Some(match keyword {
        "box" | "gbox" => (StoreOp::Make, Store::Box),
        "unbox" | "gunbox" => (StoreOp::Read, Store::Box),
        "box-set!" | "gbox-set!" => (StoreOp::Write, Store::Box),
        "vector" | "make-vector" | "gvector" => (StoreOp::Make, Store::Vector),
        "vector-ref" | "gvector-ref" => (StoreOp::Read, Store::Vector),
        "vector-set!" | "gvector-set!" => (StoreOp::Write, Store::Vector),
        "vector-length" | "gvector-length" => (StoreOp::Length, Store::Vector),
        "mbox" => (StoreOp::Make, Store::MonotonicBox),
        "munbox" => (StoreOp::Read, Store::MonotonicBox),
        "mbox-set!" => (StoreOp::Write, Store::MonotonicBox),
        "mvector" => (StoreOp::Make, Store::MonotonicVector),
        "mvector-ref" => (StoreOp::Read, Store::MonotonicVector),
        "mvector-set!" => (StoreOp::Write, Store::MonotonicVector),
        "mvector-length" => (StoreOp::Length, Store::MonotonicVector),
        _ => return None,
    })
}

impl StoreOp {
    /// The form's name for this kind of storage.
    pub fn keyword(self, store: Store) -> &'static str {
        let [make, read, write, length] = match store {
            Store::Box => ["box", "unbox", "box-set!", "vector-length"],
            Store::Vector => ["vector", "vector-ref", "vector-set!", "vector-length"],
            Store::MonotonicBox => ["mbox", "munbox", "mbox-set!", "mvector-length"],
            Store::MonotonicVector => ["mvector", "mvector-ref", "mvector-set!", "mvector-length"],
        };
        match self {
            Self::Make => make,
            Self::Read => read,
            Self::Write => write,
            Self::Length => length,
        }
    }

    /// How many operands it takes for this kind of storage.
    pub(crate) fn arity(self, store: Store) -> usize {
        match self {
            Self::Length => 1,
            Self::Make | Self::Read => 1 + usize::from(store.is_vector()),
            Self::Write => 2 + usize::from(store.is_vector()),
        }
    }
}

impl LispOp {
    pub(super) fn named(keyword: &str) -> Option<Self> {
        [Self::Cons, Self::Car, Self::Cdr, Self::IsNil, Self::IsCons].into_iter().find(|op| op.keyword() == keyword)
    }

    /// The form's name.
    fn keyword(self) -> &'static str {
        match self {
            Self::Nil => "nil",
            Self::Cons => "cons",
            Self::Car => "car",
            Self::Cdr => "cdr",
            Self::IsNil => "nil?",
            Self::IsCons => "cons?",
        }
    }

    /// How many operands it takes.
    pub(crate) fn arity(self) -> usize {
        match self {
            Self::Nil => 0,
            Self::Cons => 2,
            _ => 1,
        }
    }
}

impl Form {
    /// The form's name; `literal`, `variable`, `primitive` or `application` for those without one.
    pub fn keyword(&self) -> &'static str {
        match self {
            Self::Literal(_) => "literal",
            Self::Var(_) => "variable",
            Self::Primitive(_) => "primitive",
            Self::Lambda(_) => "lambda",
            Self::Apply(..) => "application",
            Self::Let(LetKind::Parallel, ..) => "let",
            Self::Let(LetKind::Sequential, ..) => "let*",
            Self::Let(LetKind::Recursive, ..) => "letrec",
            Self::Fix(..) => "fix",
            Self::Ann(..) => "ann",
            Self::If(..) => "if",
            Self::Cond(..) => "cond",
            Self::And(_) => "and",
            Self::Or(_) => "or",
            Self::Ifz(..) => "ifz",
            Self::Switch(..) => "switch",
            Self::Begin(_) => "begin",
            Self::Repeat(..) => "repeat",
            Self::Tuple(_) => "tuple",
            Self::Project(..) => "tuple-proj",
            Self::Store(op, store, _) => op.keyword(*store),
            Self::Error(..) => "error",
            Self::Inject(..) => "inject",
            Self::Case(..) => "case",
            Self::Fold(..) => "fold",
            Self::Unfold(_) => "unfold",
            Self::Dynamic(..) => "dynamic",
            Self::Typecase(..) => "typecase",
            Self::TypeLambda(..) => "Lambda",
            Self::Inst(..) => "inst",
            Self::Pack(..) => "pack",
            Self::Open(..) => "open",
            Self::New(..) => "new",
            Self::Gen(_) => "gen",
            Self::Put(..) => "put",
            Self::Get(_) => "get",
            Self::Classify(..) => "classify",
            Self::Ccase(..) => "ccase",
            Self::Class(_) => "class",
            Self::ClassCase(..) => "class-case",
            Self::Lisp(op, _) => op.keyword(),
            Self::IfNil(..) => "ifnil",
            Self::CondNil(..) => "cond-nil",
            Self::Tag(..) => "tag",
            Self::Untag(..) => "untag",
            Self::Abs(..) => "abs",
            Self::At(..) => "at",
            Self::Bind(..) => "bind",
            Self::Close(_) => "close",
            Self::Err => "err",
            Self::LambdaNamed(..) => "lambda-named",
            Self::Record(_) => "record",
            Self::Field(..) => "field",
            Self::Extension(_) => "extension",
            Self::Extend(..) => "extend",
            Self::Variant(..) => "variant",
            Self::Quote(_) => "quote",
            Self::Escape(..) => "escape",
        }
    }
}
