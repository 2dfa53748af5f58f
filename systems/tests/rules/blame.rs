//! The blame calculi, `transient` and `erasure`.

use workbench_kernel::Budget;

use crate::{expect, run, run_within, summary};

const BLAME: &str = "lazy-d lazy-ud eager-d eager-ud";

#[test]
fn d_blames_the_down_cast_and_ud_the_up_cast() {
    let cast = "(ann (ann (lambda ([x : Int]) x) Dyn \"up\") (Bool -> Bool) \"down\")";
    let call = format!("({cast} #t)");
    expect("lazy-d eager-d", &[(&call, "failed cast down")]);
    expect("lazy-ud eager-ud", &[(&call, "failed cast up")]);
    expect("transient", &[(&call, "failed cast 1:12")]);
    expect("erasure", &[(&call, "#t")]);
    expect("lazy-d lazy-ud transient", &[(cast, "<function>")]);
    expect("eager-d", &[(cast, "failed cast down")]);
    expect("eager-ud", &[(cast, "failed cast up")]);
    assert_eq!(
        run("lazy-ud", &call).message.unwrap(),
        "a value of type Bool cannot be cast to Int; negative blame: the context around the cast is at fault"
    );
}

#[test]
fn the_earlier_cast_is_blamed_whichever_part_of_a_tuple_fails() {
    expect(
        "lazy-d lazy-ud",
        &[(
            "((ann (ann (lambda () (tuple (ann #t Dyn) (ann #t Dyn))) (-> (Tuple Dyn Int)) \"first\") (-> (Tuple Int Int)) \"second\"))",
            "failed cast first",
        )],
    );
}

#[test]
fn references_have_proxies() {
    expect(
        BLAME,
        &[
            ("(let ([r (box 1)]) (box-set! (ann r (Ref Dyn) \"view\") #t))", "failed cast view"),
            (
                "(let ([v (vector 2 1)]) (vector-set! (ann v Dyn) 1 5) (tuple (vector-ref v 1) (vector-length (ann v Dyn))))",
                "(tuple 5 2)",
            ),
            ("(let ([r (box (ann 1 Dyn))]) (ann r (Ref Int)) (box-set! r #t) (unbox r))", "#t"),
        ],
    );
    expect("transient", &[("(let ([r (box 1)]) (box-set! (ann r (Ref Dyn)) #t) (unbox r))", "failed cast 1:52")]);
}

/// The machine remembers, at each site, what a vector's proxy did the time before.
#[test]
fn one_site_meets_different_vectors_and_values() {
    let prelude = "(define (swap! v i x) (let ([old (vector-ref v i)]) (vector-set! v i x) old))
        (define ints (vector 2 1)) (define bools (vector 2 #t)) (define anys (vector 2 (ann 0 Dyn))) (swap! ints 0 2)";
    expect(
        "lazy-d eager-d",
        &[
            (
                &format!(
                    "{prelude} (tuple (swap! ints 0 3) (swap! bools 0 #f) (swap! anys 1 #t) (swap! anys 1 4) (swap! ints 0 5))"
                ),
                "(tuple 2 #t 0 #t 3)",
            ),
            (&format!("{prelude} (swap! ints 1 #t)"), "failed cast 1:66"),
            (&format!("{prelude} (swap! ints 2 0)"), "failed bounds"),
            (&format!("{prelude} (swap! (box 1) 0 0)"), "failed cast 1:46"),
        ],
    );
}

#[test]
fn monotonic_storage_only_gets_more_precise() {
    let narrowed = "(let ([r (mbox (ann 1 Dyn))]) (ann r (MRef Int)) (mbox-set! r #t) (munbox r))";
    expect("transient erasure", &[(narrowed, "#t")]);
    expect(
        BLAME,
        &[
            (narrowed, "failed cast 1:50"),
            ("(ann (mvector 2 (ann #t Dyn)) (MVect Int) \"now\")", "failed cast now"),
            ("(let ([r (mbox (ann 1 Dyn))]) (mbox-set! (ann r Dyn) 2) (mbox-set! r #t) (munbox r))", "#t"),
            ("(munbox (ann (box 1) Dyn))", "failed cast 1:9"),
            (
                "(define r (mbox (ann 0 Dyn))) (mbox-set! r (tuple 7 r))
             (tuple-proj (munbox (tuple-proj (munbox (ann r (Rec X (MRef (Tuple Int X))))) 1)) 0)",
                "7",
            ),
            (
                "(define r (mbox (ann 0 Dyn))) (mbox-set! r (tuple 7 r)) (ann r (MRef (Tuple Dyn (MRef (Tuple Bool Dyn)))) \"cycle\")",
                "failed cast cycle",
            ),
        ],
    );
}

#[test]
fn recursive_types_are_their_unfoldings() {
    expect(
        "lazy-d lazy-ud eager-d eager-ud transient erasure",
        &[
            ("(ann () (Rec X (Rec Y X)))", "rejected"),
            ("(ann 1 (Rec X Int))", "1"),
            ("(define (f) : (Rec X (-> X)) f) (((ann (ann f Dyn) (Rec Y (-> (-> Y))))))", "<function>"),
            ("(define (f) : (Rec X (-> X)) f) (ann f (Rec Y (-> (Int -> Y))))", "rejected"),
        ],
    );
    let join = "(lambda ([a : (Rec X (Tuple Int Dyn (-> X)))] [b : (Rec Y (Tuple Dyn Bool (-> Y)))]) (if #t a b))";
    assert!(run("lazy-d", join).ty.unwrap().ends_with("-> (Rec X (Tuple Int Bool (-> X))))"));
    assert_eq!(run("lazy-d", "(ann 1 (Rec X Int))").ty.unwrap(), "Int");
}

#[test]
fn casts_compose_in_constant_space() {
    let mut budget = Budget::default().with_fuel(u64::MAX);
    budget.memory = 200_000;
    let functions = "((repeat (i 0 30000) (f : (Int -> Int) succ) (ann (ann f Dyn) (Int -> Dyn))) 1)";
    let references = "(unbox (repeat (i 0 30000) (r : (Ref Int) (box 2)) (ann (ann r (Ref Dyn)) Dyn)))";
    let tail_calls = "(define (odd n) (if (= n 0) (ann 2 Dyn) (even (- n 1)))) (define (even [n : Int]) : Int (odd (- n 1))) (odd 60000)";
    for text in [functions, references, tail_calls] {
        for system in BLAME.split(' ').chain(["transient"]) {
            assert_eq!(summary(&run_within(system, text, budget)), "2", "{system} on {text}");
        }
    }
    // Siek and Taha's casts pile up, as Herman, Tomb and Flanagan 2007 pointed out.
    for text in [functions, tail_calls] {
        assert_eq!(summary(&run_within("gradual", text, budget)), "timeout memory");
    }
}
