//! Reading and printing programs.

use workbench_kernel::{Outcome, Program, Source, limits};

fn read(text: &str) -> String {
    let source = Source::new(text);
    match Program::parse(&source) {
        Ok(program) => program.to_string().trim_end().into(),
        Err(fault) => {
            let outcome = Outcome::of_fault(fault, &source);
            format!("{}: {}", outcome.location.unwrap(), outcome.message.unwrap())
        }
    }
}

#[test]
fn other_spellings_print_as_the_first() {
    for (text, printed) in [
        ("[λ ((x : (Nat ? → (GRef Ω))) y) (time x)]", "(lambda ([x : (Int Dyn -> (Ref Dyn))] y) x)"),
        ("(: (gunbox (make-vector 1 (tuple))) (μ X (-> (Tuple))))", "(ann (unbox (vector 1 ())) (Rec X (-> Unit)))"),
        ("#| a #| nested |# comment |# #;(skipped 1) #;#;2 3 4 ; rest", "4"),
        (
            "(f #\\( #\\null #\\x41 #i-2 .5 +7 - \"a\\n\\u001b\" 'x)",
            "(f #\\( #\\nul #\\A -2.0 0.5 7 - \"a\\n\\u001b\" (quote x))",
        ),
        ("\u{feff}(f\u{a0}\"a\r\nb\")\r1", "(f \"a\\nb\")\n1"),
        ("{f #xFF #b-101 #T 1/2 #i-3/4 1.5f0 1d2 1+ 1/x}", "(f 255 -5 #t 0.5 -0.75 1.5 100.0 1+ 1/x)"),
        (
            "(define (f) (g)) (define-type T Bool) (define (g) 1)",
            "(define-type T Bool)\n(define (f) (g))\n(define (g) 1)",
        ),
        ("(repeat (i 0 1) i)", "(repeat (i 0 1) [_ ()] i)"),
        (
            "(define-type P (Tuple Int Int)) (ann x (Ref (Tuple Int Int)))",
            "(define-type P (Tuple Int Int))\n(ann x (Ref P))",
        ),
    ] {
        assert_eq!(read(text), printed);
        assert_eq!(read(printed), printed);
    }
}

#[test]
fn a_variable_shadows_a_form_only_in_its_scope() {
    assert_eq!(read("(let ([if (if 1 2 3)]) (if))"), "(let ([if' (if 1 2 3)]) (if'))");
    assert_eq!(read("(define (f) (box)) (define (box) 1)"), "(define (f) (box))\n(define (box) 1)");
    assert_eq!(read("(lambda (if) 1) (if)"), "1:17: malformed `if`: it is written (if E E E)");
}

#[test]
fn errors_name_the_place_and_the_cause() {
    for (text, error) in [
        ("(f\n  (g 1)", "1:1: this `(` is never closed"),
        ("(let ([x 1)) x)", "1:11: `)` cannot close the `[` at 1:7: write `]`"),
        ("λ)", "1:2: this `)` closes nothing"),
        ("(f \"abc)", "1:4: this string is never closed"),
        ("(f “abc”)", "1:4: the curly quote “ does not start or end a string: write \""),
        ("1 #| x", "1:3: this `#|` comment is never closed by `|#`"),
        ("(f #;)", "1:4: this `#;` has no expression after it to ignore"),
        ("#\\wide", "1:1: `#\\wide` is not a boolean, a character or a number"),
        ("9223372036854775808", "1:1: 9223372036854775808 does not fit in an Int, which has 64 bits"),
        ("(lambda (x x) x)", "1:12: `x` is given twice here"),
        ("(lambda (x : Int) x)", "1:12: a parameter with a type has its own brackets: ([x : T])"),
        ("(cond [#t 1])", "1:1: `cond` must end with an [else E] clause"),
        (
            "(ann 1 (Int -> Int -> Int))",
            "1:8: malformed type: it is written (T ... -> T), with one arrow and one result",
        ),
        ("(define-type L (Ref L))", "1:16: `L` is not a type here; a recursive type is written with Mu or Rec"),
    ] {
        assert_eq!(read(text), error);
    }
}

#[test]
fn nesting_is_read_up_to_the_limit() {
    let nested = |depth: usize| format!("{}f{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(read(&nested(limits::NESTING)), nested(limits::NESTING));
    assert_eq!(read(&nested(1_000_000)), "1:10001: nesting is deeper than the limit of 10000");
    assert_eq!(read(&"'".repeat(1_000_000)), "1:10001: nesting is deeper than the limit of 10000");
}
