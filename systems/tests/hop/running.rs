//! What each form does. A row is a program, its cell under `hop-untyped`, and whether `hop` accepts it.

use workbench_kernel::Verdict;

use crate::{ERR, OMEGA, cell, explain, run};

const TYPED: bool = true;
const REJECTED: bool = false;

fn check(rows: &[(&str, &str, bool)]) {
    for &(text, expected, is_typed) in rows {
        let text = &text.replace("OMEGA", OMEGA);
        assert_eq!(cell(&run("hop-untyped", text)), expected, "{text}");
        assert_eq!(cell(&run("hop", text)), if is_typed { expected } else { "rejected" }, "{text}");
        let stepped = explain("hop-untyped", text).trace.map(|trace| trace.end);
        if let Some(end) = stepped.filter(|end| end.verdict != Verdict::Timeout) {
            assert_eq!(cell(&end), expected, "the stepper on {text}");
        }
    }
}

#[test]
fn the_calculus() {
    check(&[
        ("(close (bind (abs x (at x l)) l 1))", "1", TYPED),
        ("(close (bind (bind (abs x (at x l)) l 1) l 2))", "1", TYPED),
        ("(let ([f (bind (abs x (succ (at x l))) l 1)]) (close (bind f l \"s\")))", "2", TYPED),
        ("(close (bind (abs x (at x l)) m 1))", ERR, REJECTED),
        ("(close (abs x 1))", "1", TYPED),
        ("((abs x x) 1)", "1", TYPED),
        ("(close (bind (lambda (x) x) ι 1))", ERR, REJECTED),
        ("((bind (lambda (x) (+ x (at x l))) l 1) 2)", "3", TYPED),
        ("(let ([x 1]) (at x l))", ERR, REJECTED),
        ("(bind err l 1)", ERR, REJECTED),
        ("(close err)", ERR, REJECTED),
        ("((lambda (x) 1) (err 2))", "1", TYPED),
        ("((lambda (x) 1) (1 2))", "1", REJECTED),
        ("((lambda (x) 1) (succ err))", "1", REJECTED),
        ("((lambda (x) 1) OMEGA)", "1", TYPED),
    ]);
}

#[test]
fn the_result_is_reduced_under_its_abstractions() {
    check(&[
        ("(lambda (x y) ((lambda (z) z) err))", ERR, REJECTED),
        ("(lambda (x) (succ #t))", ERR, REJECTED),
        ("(lambda (x) (x err))", "<function>", TYPED),
        ("(lambda (x) (+ x err))", "<function>", REJECTED),
        ("(lambda (x) (tuple err))", "<function>", REJECTED),
        ("(lambda (x) (error \"later\"))", "<function>", TYPED),
        ("(lambda (x) (quotient 1 0))", "<function>", TYPED),
        ("(abs x ((lambda (y) y) (at x false)))", "#f", TYPED),
        ("(variant true)", "#t", TYPED),
        ("(variant true 1)", "<function>", TYPED),
        ("(abs x (abs y (at x true)))", "<function>", TYPED),
        ("(abs x (abs y (at y true)))", "<function>", TYPED),
        ("(bind #t true 1)", "<function>", TYPED),
        ("(bind #t false 1)", "#t", TYPED),
        ("(fix f (lambda (x) f))", "<function>", TYPED),
        ("(tuple (lambda (x) OMEGA) ((lambda (n) (succ n)) 1) #t)", "(tuple <function> 2 #t)", TYPED),
        ("(let ([n (error \"e\")]) (tuple (lambda (x) n) n))", "failed raised", TYPED),
        ("(tuple 1 (tuple err))", ERR, REJECTED),
    ]);
}

#[test]
fn quotes_and_escapes() {
    check(&[
        ("((let ([x 1]) 'x) (record [x 2]))", "2", TYPED),
        ("((let ([x 1]) '(escape x)) (record [x 2]))", "1", TYPED),
        ("('(let ([x 1]) x) (record [x 2]))", "1", TYPED),
        ("('(let ([x 1]) (escape x)) (record [x 2]))", "2", TYPED),
        ("(define x 1) ('x (record [x 2]))", "1", TYPED),
        ("(define x 1) ((let ([x 3]) 'x) (record [x 2]))", "2", TYPED),
        ("(define x 1) ('(escape x) (record [x 2]))", ERR, REJECTED),
        ("(define x 1) (define x 2) (tuple x (escape x))", "(tuple 2 1)", TYPED),
        ("((''(tuple x (escape x)) (record [x 1])) (record [x 2]))", "(tuple 2 1)", TYPED),
        ("('(succ 1) (record [succ pred]))", "2", TYPED),
        ("((lambda (succ) ((escape succ) succ)) 1)", "2", TYPED),
        ("(((bind (abs x '(at x l)) l 1) 0) (record [x 2] [l 3]))", "1", TYPED),
        ("(escape x)", ERR, REJECTED),
    ]);
}

#[test]
fn the_core_forms() {
    check(&[
        ("", "()", TYPED),
        ("(define x err)", "()", TYPED),
        ("((lambda () 1))", "1", TYPED),
        ("((lambda (x) x))", "()", TYPED),
        ("(((lambda (x y) (- x y)) 3) 1)", "2", TYPED),
        ("((+ 1) 2)", "3", TYPED),
        ("(+ 1 2 3)", ERR, REJECTED),
        ("(+ \"s\" OMEGA)", ERR, REJECTED),
        ("(let ([x 1]) (let ([x 2] [y x]) y))", "1", TYPED),
        ("(let* ([x 1] [x (succ x)]) x)", "2", TYPED),
        ("(letrec ([x (succ y)] [y 1]) x)", "2", TYPED),
        ("(letrec ([x (succ x)]) x)", "timeout fuel", TYPED),
        ("((fix f (lambda (n) (ifz n 1 (m (* n (f m)))))) 5)", "120", TYPED),
        ("(ifz -1 0 (m m))", "-2", TYPED),
        ("(switch 3 [(1) \"a\"] [(2 3) \"b\"] [else \"c\"])", "\"b\"", TYPED),
        ("(switch 3 [else 1])", "1", TYPED),
        ("(switch #t [else 1])", ERR, REJECTED),
        ("(cond [#f 1] [(< 1 2) 2] [else 3])", "2", TYPED),
        ("(tuple (and) (or) (and #t #f) (or #f #t) (or #t OMEGA))", "(tuple #t #f #f #t #t)", TYPED),
        ("(or #f 1)", ERR, REJECTED),
        ("(if #t 1 err)", "1", TYPED),
        ("(if (< 1 2) 1 err)", "1", REJECTED),
        ("(define b (< 1 2)) (if b err 1)", ERR, REJECTED),
        ("(begin (error \"unneeded\") 1)", "1", TYPED),
        ("(succ #t) 1", "1", REJECTED),
        ("(repeat (i 1 5) (sum 0) (+ sum i))", "10", TYPED),
        ("(let ([i 3]) (repeat (i 0 i) (sum i) (+ sum i)))", "6", TYPED),
        ("(repeat (i 5 1) 1)", "()", TYPED),
        ("(tuple-proj (tuple OMEGA 2) 1)", "2", TYPED),
        ("(tuple-proj (tuple 1) 1)", ERR, REJECTED),
        ("(ann 1 (Ref (Sum [l Bool])))", "1", TYPED),
        ("((lambda (f) (f 1.5 2.0)) fl*)", "3.0", TYPED),
        ("(int->char -1)", "failed bounds", TYPED),
        ("(define (id x) x) (define (two) (id 2)) (define (s) (id \"s\")) (succ (two))", "3", TYPED),
    ]);
}

#[test]
fn effects_are_unsupported_before_anything_is_rejected() {
    for name in ["hop-untyped", "hop"] {
        for effect in ["(box 1)", "(vector-length 1)", "print-int", "(read-int)", "(timer-start)", "nil", "(get a)"] {
            assert_eq!(cell(&run(name, &format!("(tuple unbound (1 2) {effect})"))), "unsupported", "{effect}");
        }
        assert_eq!(cell(&run(name, "((lambda (x) 1) y)")), "rejected");
        assert_eq!(cell(&run(name, "'(at y l)")), "rejected");
    }
}

#[test]
fn an_argument_is_evaluated_once() {
    let doubling = "(define (power n) (ifz n 1 (m ((lambda (x) (+ x x)) (power m))))) (power 60)";
    assert_eq!(cell(&run("hop-untyped", doubling)), (1_u64 << 60).to_string());
}
