//! What `optimize` removes, and what it must leave.

use workbench_kernel::syntax::{Form, LetKind};
use workbench_kernel::{Budget, Fault, Kind, Outcome, Program, System, Verdict, World};
use workbench_systems::hybrid;
use workbench_systems::optimize::{Dialect, MOST_EXPRESSIONS, Optimized, Rule, optimize};

use crate::preservation::{judge, run};
use crate::sexp;

fn attempt(text: &str) -> Result<Optimized, Fault> {
    let program = sexp(text);
    optimize(&program, Dialect::of(&program))
}

/// The result, once it has been held to the original's behaviour.
fn optimized(text: &str) -> Program {
    let program = sexp(text);
    judge(&program, Dialect::of(&program)).unwrap_or_else(|change| panic!("{text}\n{change}"));
    attempt(text).unwrap().program
}

fn outcome(text: &str) -> Outcome {
    run(&optimized(text), Dialect::Hybrid, 100_000)
}

/// The tags and checks in the bodies of the recursive functions.
fn in_loops(program: &Program) -> Vec<String> {
    let mut loops: Vec<_> = program.items().iter().flat_map(|item| item.bindings()).map(|bound| &bound.value).collect();
    let mut inner = Vec::new();
    program.walk(|expr| match expr.form() {
        Form::Fix(_, body) => inner.push(body),
        Form::Let(LetKind::Recursive, group, _) => inner.extend(group.iter().map(|bound| &bound.value)),
        _ => {}
    });
    if !inner.is_empty() {
        loops = inner;
    }
    assert!(!loops.is_empty(), "no loop in {program}");
    let mut found = Vec::new();
    for body in loops {
        body.walk(&mut |expr| {
            found.extend(matches!(expr.form(), Form::Tag(..) | Form::Untag(..)).then(|| expr.to_string()))
        });
    }
    found
}

/// §21.2's addition with this zero branch, on an `x` whose class no analysis here can know.
fn addition(zero: &str, x: &str, y: u32) -> String {
    format!(
        "(define plus (lambda (x) (fix p (lambda (y) (ifz y {zero} (m (succ (p m))))))))
         ((plus (unbox (box {x}))) {y})"
    )
}

#[test]
fn addition_loses_the_function_check_and_the_checks_on_y() {
    assert_eq!(
        in_loops(&optimized(&addition("x", "3", 4))),
        ["(tag num (succ (untag num (p m))))", "(untag num (p m))"]
    );
    let checks = |y| outcome(&addition("x", "3", y)).checks.unwrap();
    assert_eq!(checks(30) - checks(10), 20);
}

#[test]
fn addition_gains_no_check_on_x() {
    assert_eq!(outcome(&addition("x", "#t", 0)).value.as_deref(), Some("#t"));
    assert_eq!(outcome(&addition("x", "#t", 1)).kind, Some(Kind::Class));
}

#[test]
fn addition_that_checks_x_becomes_the_books_loop() {
    let text = "(tag fun (lambda ([x : Dyn]) (fix [p : Dyn] (tag fun (lambda ([y : Dyn])
        (ifz (untag num y) (tag num (untag num x))
          (m (tag num (succ (untag num ((untag fun p) (tag num m))))))))))))";
    let book = "(tag fun (lambda ([x : Dyn]) (tag fun
        (let ([p (fix [p : (Int -> Int)] (lambda ([y : Int]) : Int (ifz y (untag num x) (m (succ (p m))))))])
          (lambda ([y : Dyn]) (tag num (p (untag num y))))))))";
    assert_eq!(optimized(text).to_string(), sexp(book).to_string());
    let checks = |y| outcome(&addition("(+ x 0)", "3", y)).checks;
    assert_eq!(checks(30), checks(0));
}

#[test]
fn first_order_recursion_keeps_no_tag_or_check_in_the_loop() {
    let fact = "(lambda (n) (if (zero? n) 1 (* n (f (- n 1)))))";
    for (definitions, value) in [
        ("(define (f n) (if (zero? n) 1 (* n (f (- n 1)))))".to_owned(), "720"),
        (format!("(define f (fix f {fact}))"), "720"),
        (format!("(define f (letrec ([f {fact}]) f))"), "720"),
        ("(define (f n) (if (< n 2) n (+ (f (- n 1)) (f (- n 2)))))".into(), "8"),
        ("(define (f n) (ifz n #t (m (odd m)))) (define (odd n) (ifz n #f (m (f m))))".into(), "#t"),
        ("(define (f n) ((fix go (lambda (n sum) (if (= n 0) sum (go (- n 1) (+ sum n))))) n 0))".into(), "21"),
        ("(define (f n) (if (< n 1) () (begin (print-int n) (f (- n 1)))))".into(), "()"),
        ("(define (f n) (if (< n 0) (error \"no\") (ifz n 0 (m (+ 2 (f m))))))".into(), "12"),
        (
            "(define (f n) (letrec ([ack (lambda (m n)
               (cond [(= m 0) (+ n 1)] [(= n 0) (ack (- m 1) 1)] [else (ack (- m 1) (ack m (- n 1)))]))]) (ack 1 n)))"
                .into(),
            "8",
        ),
    ] {
        // The operand is known, then unknown, and then the function is too.
        for call in ["(f 6)", "(f (unbox (box 6)))", "((unbox (box f)) 6)"] {
            let text = format!("{definitions} {call}");
            assert_eq!(in_loops(&optimized(&text)), [""; 0], "{text}\n{}", optimized(&text));
            assert_eq!(outcome(&text).value.as_deref(), Some(value), "{text}");
        }
    }
}

#[test]
fn a_check_stays_on_its_side_of_an_effect() {
    let count = "(define (f n k) (if (zero? n) k (f (- n 1) k)))";
    for (text, kind, output) in [
        (format!("{count} (f (unbox (box #t)) (print-int 1))"), Kind::Class, "1"),
        (format!("{count} (f #t (quotient 1 0))"), Kind::Arithmetic, ""),
        ("(define (f n) (print-int 1) (if (zero? n) 0 (f (- n 1)))) (f #t)".into(), Kind::Class, "1"),
        ("(define (f n k) (+ (quotient 1 n) (+ k (f n k)))) (f 0 #t)".into(), Kind::Arithmetic, ""),
        (
            "(define (f n k) (ifz n (succ k) (m (+ k (f m k))))) (f -9223372036854775808 #t)".into(),
            Kind::Arithmetic,
            "",
        ),
        ("(begin (succ #t) (print-int 1))".into(), Kind::Class, ""),
        ("(letrec ([k (box f)] [f (lambda (n) (if (zero? n) 0 (f (- n 1))))]) 1)".into(), Kind::Unbound, ""),
        ("(letrec ([k (f #t (print-int 1))] [f (lambda (n j) (f (- n 1) j))]) 1)".into(), Kind::Unbound, ""),
    ] {
        let outcome = outcome(&text);
        assert_eq!((outcome.kind, outcome.output.as_str()), (Some(kind), output), "{text}");
    }
}

#[test]
fn no_variable_is_captured() {
    for (text, value) in [
        ("(let ([x 1]) (let ([f (lambda (y) (+ x y))]) (let ([x #t]) (if x (f 2) x))))", "3"),
        ("(define (f a b) (if (zero? a) b (f (- a 1) b))) (let ([a 7]) (f (unbox (box 1)) (unbox (box a))))", "7"),
        ("(define (f n) (if (zero? n) 0 (f (- n 1)))) (define (g f) (f 2)) ((lambda (n) (g n)) f)", "0"),
        ("((unbox (box (lambda (x) (tuple (* x x) x)))) 3)", "(tuple 9 3)"),
        ("(define (tag untag) (unbox (box (+ untag 1)))) (tag 1)", "2"),
        ("(let ([else #f]) (cond [(ann else Bool) 1] [else \"two\"]))", "\"two\""),
    ] {
        assert_eq!(outcome(text).value.as_deref(), Some(value), "{text}");
    }
}

#[test]
fn a_tail_call_stays_one_however_deep_it_is() {
    let call = format!("{}(f (- n 1)){}", "(let ([k 0]) ".repeat(120), ")".repeat(120));
    let program = attempt(&format!("(define (f n) (if (zero? n) 0 {call})) (f 5000)")).unwrap().program;
    assert_eq!(in_loops(&program).iter().filter(|found| found.contains("(f ")).count(), 0);
    let mut budget = Budget::default();
    budget.memory = 1 << 20;
    assert_eq!(hybrid::system().run(&program, &mut World::new(budget)).value.as_deref(), Some("0"));
}

#[test]
fn each_law_of_the_algebra_is_used_and_named() {
    use Rule::*;
    for (body, simpler, rules) in [
        ("(untag num (tag num 1))", "1", &[Cancel][..]),
        ("(untag num (if t (tag num 1) x))", "(if t 1 (untag num x))", &[Cancel, CheckIntoBody, CheckIntoBranches]),
        ("(if t (tag num 1) (tag num 2))", "(tag num (if t 1 2))", &[TagOutOfBody, TagOutOfBranches]),
        ("(untag num (error \"e\"))", "(error \"e\" Int)", &[CheckOfError]),
        ("(begin (tag num 1) x)", "(begin 1 x)", &[UnusedTag]),
        ("(tag num (untag num x))", "(tag num (untag num x))", &[]),
        ("(untag num (tag bool t))", "(untag num (tag bool t))", &[]),
    ] {
        let function = |body| format!("(lambda ([t : Bool] [x : Dyn]) {body})");
        let result = attempt(&function(body)).unwrap();
        assert_eq!(result.program.to_string(), sexp(&function(simpler)).to_string());
        assert_eq!(result.rewrites.into_keys().collect::<Vec<_>>(), rules, "{body}");
    }
}

#[test]
fn a_branch_on_a_class_is_translated_where_there_is_no_choice() {
    for (text, ending) in [
        ("(tuple-proj (tuple-proj (tuple 1 (tuple 2 3 4)) 1) 0)", Ok("2")),
        ("(tuple-proj (if #t (tuple 1) (tuple 2 3)) 1)", Err(Kind::Class)),
        ("(tuple-proj (tuple 1) 2000000000)", Err(Kind::Class)),
        ("(ifnil (cons 1 nil) 0 (x y (tuple x y)))", Ok("(tuple 1 nil)")),
        ("(ifnil 5 0 (x y x))", Err(Kind::Class)),
        ("(tuple (nil? nil) (cons? 1) (cond-nil 0 1 2) (cdr (cons 1 2)))", Ok("(tuple #t nil 1 2)")),
    ] {
        let outcome = outcome(text);
        assert_eq!(outcome.value.as_deref().ok_or_else(|| outcome.kind.unwrap()), ending, "{text}");
    }
}

#[test]
fn a_real_branch_on_a_class_is_refused_at_its_place() {
    for (text, place) in [
        ("(define (first t) (tuple-proj t 0)) (+ (first (tuple 1)) (first (tuple 1 2)))", "(tuple-proj t 0)"),
        ("(define (size l) (ifnil l 0 (x y (size y)))) (size (cons 1 nil))", "(ifnil l 0 (x y (size y)))"),
        ("(nil? (if #t nil 1))", "(nil? (if #t nil 1))"),
    ] {
        let fault = attempt(text).unwrap_err();
        assert_eq!((fault.verdict(), &text[fault.span().unwrap().range()]), (Verdict::Unsupported, place));
    }
}

#[test]
fn a_deep_or_huge_program_gets_an_answer_or_a_reason() {
    let nested = |opening: &str, depth, closing: &str| format!("{}1{}", opening.repeat(depth), closing.repeat(depth));
    assert_eq!(outcome(&nested("(begin ", 9_990, ")")).value.as_deref(), Some("1"));
    let too_deep = attempt(&nested("(box ", 6_000, ")")).unwrap_err();
    assert_eq!(too_deep.message(), "with its tags and checks written out, nesting is deeper than the limit of 10000");
    assert!(attempt(&"1 ".repeat(MOST_EXPRESSIONS + 1)).unwrap_err().message().contains("takes at most 100000"));
}
