//! The core forms mean the same in every system that runs by value.

use workbench_kernel::{Budget, World};

use crate::{expect, parse, registry, run, summary};

const BY_VALUE: &str = "static typecase quasi-static gradual fluid classified dyn uni-typed quasi-static-declarative \
    hybrid dyn-as-typecase dyn-as-classes classified-as-exists lazy-d lazy-ud eager-d eager-ud transient erasure ml";

#[test]
fn binding_forms() {
    expect(
        BY_VALUE,
        &[
            ("", "()"),
            ("1 (define x 2)", "()"),
            ("(define x 1) (define x (+ x 1)) x", "2"),
            ("(let ([x 1]) (let ([x 2] [y x]) (tuple x y)))", "(tuple 2 1)"),
            ("(let* ([x 1] [x (+ x 1)] [y x]) (tuple x y))", "(tuple 2 2)"),
            ("(define (f) : Int (g)) (define (g) : Int 3) (f)", "3"),
            ("(define (f) : Int (g)) 0 (define (g) : Int 3) (f)", "rejected"),
            ("(letrec ([a : Int (+ b 1)] [b : Int 1]) a)", "failed unbound"),
            ("((lambda () (letrec ([a : Int 1] [f : (-> Int) (lambda () b)] [b : Int (+ a 1)]) (f))))", "2"),
            ("(let ([if (lambda ([x : Int]) x)] [succ 4]) (if succ))", "4"),
            ("((lambda ([_ : Int] [_ : Bool]) 7) 1 #t)", "7"),
            ("(let ([f +]) (f 1 2))", "3"),
        ],
    );
}

#[test]
fn control_forms() {
    expect(
        BY_VALUE,
        &[
            ("(tuple (and) (or) (and #t #f) (or #f #t))", "(tuple #t #f #f #t)"),
            ("(or #t (error \"late\" Bool))", "#t"),
            ("(cond [#f 1] [#t 2] [else 3])", "2"),
            ("(tuple (ifz 0 9 (n n)) (ifz 5 9 (n n)) (ifz -5 9 (n n)))", "(tuple 9 4 -6)"),
            ("(switch 3 [(1 2) 10] [(3 9999999999) 20] [else 30])", "20"),
            ("(let ([i 3] [a 10]) (repeat (i 1 i) (a a) (+ a i)))", "13"),
            ("(repeat (i 5 0) (a 1) 2)", "1"),
            ("((repeat (i 0 3) (f (lambda () 0)) (lambda () (+ (f) i))))", "3"),
            (
                "(let ([b (box 0)]) (fix [n : Int] (begin (box-set! b (succ (unbox b))) (if (< (unbox b) 3) n (unbox b)))))",
                "3",
            ),
        ],
    );
}

#[test]
fn arithmetic_and_bounds() {
    expect(
        BY_VALUE,
        &[
            ("(tuple (%/ -7 2) (%% -7 2) (float->int -2.9) (flquotient 7.0 2.0))", "(tuple -3 -1 -2 3)"),
            ("(tuple (%>> -8 100) (%<< -1 63) (%% -9223372036854775808 -1))", "(tuple -1 -9223372036854775808 0)"),
            (
                "(tuple (fl/ 1.0 0.0) #i2 1e-3 (int->char 32) (int->string 5))",
                "(tuple +inf.0 2.0 0.001 #\\space \"5\")",
            ),
            ("(succ 9223372036854775807)", "failed arithmetic"),
            ("(- -9223372036854775808 1)", "failed arithmetic"),
            ("(ifz -9223372036854775808 0 (n 1))", "failed arithmetic"),
            ("(%/ -9223372036854775808 -1)", "failed arithmetic"),
            ("(%<< 1 63)", "failed arithmetic"),
            ("(%% 1 0)", "failed arithmetic"),
            ("(float->int 1e19)", "failed arithmetic"),
            ("(vector -1 0)", "failed bounds"),
            ("(vector-ref (vector 2 0) -1)", "failed bounds"),
            ("(vector-set! (vector 2 0) 2 1)", "failed bounds"),
            ("(begin (timer-stop) (timer-start) (timer-report))", "failed raised"),
            ("(error \"class: not really\" Int)", "failed raised"),
        ],
    );
}

#[test]
fn input_and_output() {
    let program = parse(
        "(print-int (read-int)) (print-char (read-char)) (print-bool (read-bool)) (print-float (read-float) 2)
         (display-char #\\b) (print-string \"!\") (read-int)",
    );
    for system in BY_VALUE.split(' ') {
        let mut world = World::new(Budget::default()).with_input(" -4\n#t 3 ".as_bytes());
        let outcome = registry().get(system).unwrap().run(&program, &mut world);
        assert_eq!(
            (summary(&outcome).as_str(), outcome.output.as_str()),
            ("failed input", "-4#\\newline#t\n3.00b!"),
            "{system}"
        );
    }
}

#[test]
fn the_operator_is_checked_before_the_operands_run() {
    let text = "((ann 1 Dyn) (error \"operand\"))";
    expect("gradual quasi-static lazy-d transient", &[(text, "failed cast 1:2")]);
    expect("dyn uni-typed erasure", &[(text, "failed class")]);
}

#[test]
fn a_missing_form_is_decided_before_any_type_error() {
    let outcome = run("gradual", "(succ #t)\n(get a)");
    assert_eq!(summary(&outcome), "unsupported");
    assert_eq!(outcome.message.unwrap(), "`gradual` has no `get` form (fluid)");
    assert_eq!(outcome.location.unwrap().to_string(), "2:1");
}

#[test]
fn an_unknown_type_is_rejected_with_or_without_an_argument() {
    expect(
        "static typecase gradual lazy-d ml",
        &[("(lambda ([x : Foo]) x)", "rejected"), ("(lambda ([x : (List Int)]) x)", "rejected")],
    );
}

#[test]
fn a_type_error_names_both_types_and_the_rule() {
    let outcome = run("gradual", "((lambda ([x : Int]) x) #t)");
    assert_eq!(
        outcome.message.unwrap(),
        "found Bool, which is not consistent with the expected Int (rule GAPP2/CAPP2)"
    );
    assert_eq!(outcome.location.unwrap().to_string(), "1:25");
}

#[test]
fn thatte_s_classes_are_noted() {
    for (text, class) in
        [("((lambda (x) x) 1)", "well-typed"), ("((lambda (x) (succ x)) 1)", "ambivalent"), ("(succ #t)", "ill-typed")]
    {
        assert_eq!(run("quasi-static", text).notes, [class]);
    }
}
