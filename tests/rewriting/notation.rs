//! λ notation gives the tree that the matching s-expression does.

use workbench_kernel::{Program, Source, limits};

use crate::{lambda, sexp};

#[test]
fn each_form_reads_as_its_s_expression() {
    for (written, meant) in [
        ("λx:int. x", "(lambda ([x : Int]) x)"),
        ("\\x. x", "(lambda (x) x)"),
        ("fun x : Nat . x", "(lambda ([x : Int]) x)"),
        ("𝜆x₁.λx′.x₁", "(lambda (x₁) (lambda (x′) x₁))"),
        ("λx y. x", "(lambda (x) (lambda (y) x))"),
        ("λ(x:BOOL) (y:?). x", "(lambda ([x : Bool]) (lambda ([y : Dyn]) x))"),
        ("λ(x:dyn. x)(y)", "((lambda ([x : Dyn]) x) y)"),
        ("λf:(any → ★) -> int -> bool. f", "(lambda ([f : ((Dyn -> Dyn) -> (Int -> Bool))]) f)"),
        ("f x y (g z)", "(((f x) y) (g z))"),
        ("f λx. x y", "(f (lambda (x) (x y)))"),
        ("1 + 2 * f 3 - 4", "(- (+ 1 (* 2 (f 3))) 4)"),
        ("f -1 * -2", "(- f (* 1 -2))"),
        ("-9223372036854775808", "-9223372036854775808"),
        ("λx:int.1.5", "(lambda ([x : Int]) 1.5)"),
        ("let x = 1 in let y : int = x in y", "(let ([x 1]) (let ([y : Int x]) y))"),
        ("if true then () else false", "(if #t () #f)"),
        ("1 + if a then b else c + 2", "(+ 1 (if a b (+ c 2)))"),
        ("(λx. x : ? -> ?) (1 : int)", "((ann (lambda (x) x) (Dyn -> Dyn)) (ann 1 Int))"),
        ("# one\n// two\r\nf -- three\n#t #false is a comment", "(f #t)"),
        ("\u{feff} -- nothing", ""),
    ] {
        assert_eq!(lambda(written).to_string(), sexp(meant).to_string(), "{written}");
    }
}

#[test]
fn a_variable_shadows_a_primitive_only_in_its_scope() {
    let printed = lambda("let succ = succ in (λpred. pred succ) pred").to_string();
    // The printer primes a variable that shares its name with a primitive in use.
    assert_eq!(printed, "(let ([succ' succ]) ((lambda (pred') (pred' succ')) pred))\n");
}

fn refusal(text: &str) -> String {
    let source = Source::new(text);
    let fault = Program::parse_lambda(&source).unwrap_err();
    format!("{}: {fault}", fault.span().map_or(String::new(), |span| source.locate(span).to_string()))
}

#[test]
fn an_error_names_its_cause_and_place() {
    for (text, message) in [
        ("λx x", "1:4: expected `.` after the parameter, but the text ends after `x`"),
        ("fun x -> x", "1:7: expected `.` after the parameter, found `->`"),
        ("λ. x", "1:2: expected a variable, found `.`"),
        ("λx.", "1:3: expected a term, but the text ends after `.`"),
        ("λx:integer. x", "1:4: `integer` is not a type; the types are int, nat, bool, float, unit, ? and T -> T"),
        ("λx:boll. x", "1:4: `boll` is not a type; did you mean `bool`?"),
        ("f (g\n  (x)", "1:3: this `(` is never closed"),
        ("f x)", "1:4: this `)` closes nothing"),
        ("let x = 1\nthen", "2:1: expected `in` for the `let` at 1:1, found `then`"),
        ("(if a then b)", "1:13: expected `else` for the `if` at 1:2, found `)`"),
        ("1 : int", "1:3: an ascription has its own brackets: (e : T)"),
        ("2x", "1:1: `2x` is not a number, and a name starts with a letter"),
        ("99999999999999999999", "1:1: 99999999999999999999 does not fit in an Int, which has 64 bits"),
        ("1 − 2", "1:3: the dash − is not a minus sign: write -"),
        ("f [x]", "1:3: [ is not a bracket in λ notation: write ( )"),
        ("a / b", "1:3: `/` is not part of λ notation"),
    ] {
        assert_eq!(refusal(text), message);
    }
}

#[test]
fn every_way_of_nesting_stops_at_the_limit() {
    for (before, middle, after) in [
        ("(", "x", ")"),
        ("λx. ", "x", ""),
        ("(λx. ", "x", ")"),
        ("", "f", " x"),
        ("", "1", " + 1"),
        ("let x = 1 in ", "x", ""),
        ("if a then b else ", "c", ""),
    ] {
        let nested = |depth| format!("{}{middle}{}", before.repeat(depth), after.repeat(depth));
        assert_eq!(lambda(&nested(limits::NESTING)).items().len(), 1);
        assert!(refusal(&nested(limits::NESTING + 1)).ends_with("deeper than the limit of 10000"), "{before}{after}");
    }
    for text in [format!("λx:{}int. x", "int -> ".repeat(20_000)), format!("λ{}. x", "x ".repeat(20_000))] {
        assert!(refusal(&text).ends_with("deeper than the limit of 10000"));
    }
    assert_eq!(refusal(&" ".repeat(limits::FILE_BYTES + 1)), ": the program is larger than 16 MiB");
}
