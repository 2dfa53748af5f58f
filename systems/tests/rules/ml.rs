//! Hindley–Milner inference with the value restriction.

use crate::{expect, run};

#[test]
fn principal_types() {
    for (text, ty) in [
        ("(lambda (f g) (lambda (x) (f (g x))))", "((a -> b) (c -> a) -> (c -> b))"),
        (
            "(define (swap p) (let ([a (tuple-proj p 0)]) (tuple (tuple-proj (ann p (Tuple Int Bool)) 1) a))) swap",
            "((Tuple Int Bool) -> (Tuple Bool Int))",
        ),
        ("(lambda (v) (vector-set! v 0 (error \"any\")))", "((Vect a) -> Unit)"),
        ("(lambda (x) (let ([y (lambda () x)]) (succ (y))))", "(Int -> Int)"),
    ] {
        assert_eq!(run("ml", text).ty.as_deref(), Some(ty), "{text}");
    }
}

#[test]
fn only_values_are_generalised() {
    expect(
        "ml",
        &[
            ("(let ([id (lambda (x) x)]) (tuple (id 1) (id #t)))", "(tuple 1 #t)"),
            ("(define (id x) x) (tuple (id 1) (id #t))", "(tuple 1 #t)"),
            ("((lambda (id) (tuple (id 1) (id #t))) (lambda (x) x))", "rejected"),
            ("(let ([id ((lambda (f) f) (lambda (x) x))]) (tuple (id 1) (id #t)))", "rejected"),
            ("(let ([r (box (lambda (x) x))]) (box-set! r succ) ((unbox r) #t))", "rejected"),
            ("(let ([r (box (lambda (x) x))]) (let ([s r]) (box-set! s succ) ((unbox s) #t)))", "rejected"),
            (
                "(letrec ([get (lambda () r)] [r (box (lambda (x) x))]) (box-set! (get) succ) ((unbox (get)) #t))",
                "rejected",
            ),
            // A run of definitions is one letrec, within which each has one type.
            ("(define (id x) x) (define (both) (tuple (id 1) (id #t))) (both)", "rejected"),
        ],
    );
}

#[test]
fn a_misused_part_is_named() {
    let message = run("ml", "((lambda (p) (not (tuple-proj p 0))) (tuple 1 2))").message.unwrap();
    assert_eq!(message, "part 0 of (Tuple Int Int) has Int where its projection is used at Bool (rule COMB)");
}

#[test]
fn refusals() {
    expect(
        "ml",
        &[
            ("(lambda (x) (x x))", "rejected"),
            ("(ann 1 Dyn)", "rejected"),
            ("((lambda (p) (tuple-proj p 1)) (tuple 1 2))", "2"),
            ("((lambda (p) (tuple-proj p 2)) (tuple 1 2))", "rejected"),
            ("(let ([first (lambda (p) (tuple-proj p 0))]) (first (tuple 1 2)))", "rejected"),
            ("(lambda (p) (tuple-proj p 0))", "rejected"),
            ("((lambda (p) (let ([get (lambda () (tuple-proj p 0))]) (not (get)))) (tuple 1 2))", "rejected"),
        ],
    );
}
