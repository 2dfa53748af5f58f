//! Inferred types, and the messages of rejections.

use workbench_kernel::Verdict;

use crate::{parse, run, system};

const Y: &str = "(define (Y f) ((lambda (x) (f (x x))) (lambda (x) (f (x x)))))";
const LENGTH: &str = "(define (length l) ((record [nil 0] [cons (lambda (h t) (succ (length t)))]) l))";

fn type_of(text: &str) -> String {
    let outcome = system("hop").check(&parse(text));
    outcome.ty.unwrap_or_else(|| panic!("{text}: {:?}", outcome.message))
}

#[test]
fn types_are_simplified() {
    for (text, expected) in [
        ("(define (f n) (if (= n 0) 1 (* n (f (- n 1))))) f", "(Int -> Int)"),
        (&format!("{Y} (Y (lambda (f n) (if (= n 0) 1 (* n (f (- n 1))))))"), "(Int -> Int)"),
        (&format!("{Y} Y"), "((a -> a) -> a)"),
        ("(lambda (x) (x x))", "((a ∩ (a -> b)) -> b)"),
        ("(lambda (x y) x)", "(a -> (⊤ -> a))"),
        ("(lambda (n) (if (zero? n) n (succ n)))", "(Int -> Int)"),
        ("not", "(({true: ({false: a} -> a), false: ({true: b} -> b)} -> c) -> c)"),
        ("(not #t)", "({false: a} -> a)"),
        ("(< 1 2)", "({true: a, false: a} -> a)"),
        ("(if (< 1 2) 1 \"s\")", "(Int ∪ String)"),
        ("(record [x 1] [y \"s\"])", "(({x: Int, y: String} -> a) -> a)"),
        ("(extension [x 1])", "(({x: Int | a} -> b) -> ({x: ⊤ | a} -> b))"),
        ("(bind (abs x (+ (at x p) (at x q))) p 1)", "({q: Int} -> Int)"),
        ("'(+ x y)", "((({x: Int, y: Int} -> Int) -> a) -> a)"),
        ("(lambda (t) (tuple-proj t 1))", "((Part 1 a) -> a)"),
        ("(error \"e\")", "⊥"),
        ("(fix f (lambda (x) f))", "X where (⊤ -> X) ≤ X"),
        (&format!("{LENGTH} length"), "(X -> a) where X ≤ ({nil: Int, cons: (⊤ -> (X -> Int))} -> (a ∩ Int))"),
        (&format!("{LENGTH} (length (variant cons 1 (variant cons \"foo\" (variant nil))))"), "Int"),
    ] {
        assert_eq!(type_of(text), expected, "{text}");
    }
}

#[test]
fn a_definition_is_polymorphic_but_not_in_the_parameters_around_it() {
    for (text, verdict) in [
        ("(let ([id (lambda (x) x)]) (tuple (succ (id 1)) (id \"s\")))", Verdict::Accepted),
        ("((lambda (id) (tuple (succ (id 1)) (id \"s\"))) (lambda (x) x))", Verdict::Rejected),
        ("((lambda (x) (let ([y x]) (succ y))) \"s\")", Verdict::Rejected),
        ("((lambda (x) (let ([unused (succ x)]) 1)) \"s\")", Verdict::Rejected),
        ("((lambda (f) (let ([g (lambda (y) (f y))]) (g \"s\"))) succ)", Verdict::Rejected),
        ("(define (f x) (let ([g (lambda (y) (f y))]) (if (zero? x) 0 (g \"s\")))) 1", Verdict::Rejected),
    ] {
        assert_eq!(run("hop", text).verdict, verdict, "{text}");
    }
}

#[test]
fn a_failed_look_up_names_the_label_and_both_places() {
    for (text, label, asked, closed) in [
        ("(define (get r) (field r size))\n(get (record [name 1]))", "size", "1:17", "2:6"),
        ("(define r (record [a 1]))\n(succ (field (extend r (extension [b 2])) c))", "c", "2:7", "1:11"),
        ("(define v (variant blue))\n((record [red 1] [green 2]) v)", "blue", "1:11", "2:2"),
        ("(define q '(+ 1 y))\n(q (record))", "y", "1:17", "2:4"),
        // The two records have one type, and so have the two variants.
        ("(define t (tuple (record [a 1])\n(record [a 1])))\n(field (tuple-proj t 1) b)", "b", "3:1", "2:1"),
        ("(define t (tuple (record [a 1])\n(record [a 1])))\n(field (tuple-proj t 0) b)", "b", "3:1", "1:18"),
        ("(define r (if (< 2 1) (record [a 1] [b 2])\n(record [a 1])))\n(field r b)", "b", "3:1", "2:1"),
    ] {
        for (name, verdict) in [("hop", Verdict::Rejected), ("hop-untyped", Verdict::Failed)] {
            let outcome = run(name, text);
            let message = outcome.message.unwrap();
            assert_eq!((outcome.verdict, outcome.location.unwrap().to_string()), (verdict, asked.into()), "{text}");
            assert!(message.contains(&format!("at {asked} needs the name `{label}`")), "{message}");
            assert!(message.contains(&format!("at {closed} does not supply")), "{message}");
        }
    }
}
