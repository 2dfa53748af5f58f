//! Harper 2009, chapters 34 and 36.

use crate::expect;

#[test]
fn a_fluid_binding_lasts_for_its_body() {
    expect(
        "fluid",
        &[
            ("(define-symbol a Int) (put a 1 (tuple (put a 2 (get a)) (get a)))", "(tuple 2 1)"),
            ("(define-symbol a Int) (put a 1 (put a (succ (get a)) (get a)))", "2"),
            ("(define-symbol a Int) (put a 1 0) (get a)", "failed unbound"),
            ("(define-symbol a Int) (let ([a #t]) (put a 1 (tuple a (get a))))", "(tuple #t 1)"),
            (
                "(define n (new [a : Int] (tuple (lambda ([k : (-> Int)]) (put a 1 (k))) (lambda () (get a)))))
          ((tuple-proj (gen n) 0) (tuple-proj (gen n) 1))",
                "failed unbound",
            ),
            ("(new [a : Int] (error \"not yet\" Int))", "<new>"),
            ("(get a)", "rejected"),
        ],
    );
}

#[test]
fn class_case_refines_the_type() {
    let prelude = "(define-symbol n Int) (define-symbol b Bool)";
    expect(
        "classified classified-as-exists",
        &[
            (&format!("{prelude} (class-case (X X) (class b) [n 1] [b #t] [else #f])"), "#t"),
            (&format!("{prelude} (class-case (X X) (class b) [n #t] [else #f])"), "rejected"),
            (&format!("{prelude} (class-case (X X) (class b) [n 1] [else 0])"), "rejected"),
            (&format!("{prelude} (define-symbol m Int) (class-case (X X) (class m) [n 1] [else 0])"), "0"),
            (&format!("{prelude} (class n)"), "<class>"),
        ],
    );
}

#[test]
fn the_embedding_tells_classified_values_from_packages() {
    expect("classified classified-as-exists", &[
        (
            "(define-symbol n Int)
             (tuple (classify n 1) (pack Int (tuple (class n) 1) (Exists X (Tuple (Class X) X)))
                    (fold (Mu L (Sum [one Clsfd])) (inject one (classify n 1) (Sum [one Clsfd]))))",
            "(tuple <classified> <package> (inject one <classified>))",
        ),
        // The branch's type is the outer X, which the inner `open` shadows.
        (
            "(define p (pack Int (tuple 1 succ) (Exists X (Tuple X (X -> Int)))))
             (open p (X outer) (gen (new [a : X] (open p (X inner)
               ((tuple-proj outer 1) (ccase (classify a (tuple-proj outer 0)) [(a x) x] [else (tuple-proj outer 0)]))))))",
            "2",
        ),
    ]);
}
