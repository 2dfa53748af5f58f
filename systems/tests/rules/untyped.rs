//! Harper 2011, chapters 19 to 21.

use crate::{expect, run};

#[test]
fn lisp_data_is_the_same_in_every_embedding() {
    expect(
        "dyn uni-typed dyn-as-typecase dyn-as-classes",
        &[
            ("(tuple nil () (cons 1 nil) (tuple 1 nil))", "(tuple nil () (cons 1 nil) (tuple 1 nil))"),
            ("(tuple (nil? ()) (nil? nil) (cons? (tuple 1 2)) (cond-nil #f 1 2))", "(tuple nil #t nil 1)"),
            ("(let ([first car]) (first (cons 1 2)))", "1"),
            ("(ifnil (cons 1 2) 0 (x x x))", "2"),
            ("(let ([%v 5]) (ifnil (cons 1 2) 0 (x y %v)))", "5"),
            ("(car (tuple 1 2))", "failed class"),
            ("(tuple-proj (cons 1 2) 0)", "failed class"),
            ("(tuple-proj (tuple 1) 1)", "failed class"),
            ("(ifnil 1 2 (x y 3))", "failed class"),
            ("(if nil 1 2)", "failed class"),
            ("(+ 1)", "failed class"),
            ("(lambda ([x : (Rec X X)]) y)", "rejected"),
        ],
    );
}

#[test]
fn the_lambda_calculus_is_by_name() {
    let omega = "((lambda (x) (x x)) (lambda (x) (x x)))";
    expect(
        "lambda lambda-as-mu",
        &[
            (&format!("((lambda (x) (lambda (y) y)) {omega})"), "<function>"),
            (&format!("(define w {omega}) (let ([v w]) (lambda (y) v))"), "<function>"),
            ("(define (a x) (b x)) (define (b a) a) (a a)", "<function>"),
            ("(define (a x) (b x)) (define (b x) (a x)) a", "unsupported"),
            ("(lambda (x y) x)", "unsupported"),
            ("(lambda (x) 1)", "unsupported"),
            ("(lambda (x) y)", "rejected"),
        ],
    );
    assert_eq!(crate::summary(&run("lambda-as-mu", omega)), "timeout fuel");
}

#[test]
fn hybrid_tags_and_checks_are_explicit() {
    expect(
        "hybrid",
        &[
            ("(succ (untag num (tag num 1)))", "2"),
            ("(tuple (tag nil ()) (tag cons (tuple (tag num 1) (tag unit ()))))", "(tuple nil (cons 1 ()))"),
            ("(untag unit (tag nil ()))", "failed class"),
            ("(untag (fun 2) (tag fun (lambda (x) x)))", "failed class"),
            ("(succ (tag num 1))", "rejected"),
            ("(tag fun succ)", "rejected"),
        ],
    );
}
