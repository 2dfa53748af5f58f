//! Abadi et al. 1991: matching, scope, and §6.

use crate::{expect, run};

#[test]
fn guards_match_first_order() {
    expect(
        "typecase",
        &[
            (
                "(typecase (dynamic (tuple 1 #t) (Tuple Int Bool)) [(X) (p : (Tuple X X)) 1] [(X Y) (p : (Tuple X Y)) 2] [else 3])",
                "2",
            ),
            ("(typecase (dynamic (dynamic 1 Int) Dyn) [(n : Int) 1] [(d : Dyn) 2] [else 3])", "2"),
            (
                "(typecase (dynamic 1 Int) [(X) (x : X) (typecase (dynamic #t Bool) [(y : X) 1] [else 2])] [else 3])",
                "2",
            ),
            (
                "(typecase (dynamic 1 Int) [(X) (x : X) (typecase (dynamic #t Bool) [(X) (y : X) 1] [else 2])] [else 3])",
                "1",
            ),
            // The inner X is another variable, so the outer value does not have it.
            (
                "(typecase (dynamic 1 Int) [(X) (x : X) (typecase (dynamic 1 Int) [(X) (y : X) (dynamic x X)] [else (dynamic 0 Int)])] [else (dynamic 0 Int)])",
                "rejected",
            ),
            ("(typecase (dynamic 1 Int) [(X) (x : X) x] [else 0])", "rejected"),
            ("(typecase (dynamic 1 Int) [(X Y) (x : X) 1] [else 0])", "rejected"),
            (
                "(typecase (dynamic (inject a 1 (Sum [a Int] [b Bool])) (Sum [b Bool] [a Int])) [(X) (s : (Sum [a X] [b Bool])) 1] [else 0])",
                "1",
            ),
        ],
    );
}

#[test]
fn polymorphic_tags_match_up_to_renaming_and_without_capture() {
    let id = "(dynamic (Lambda Z (lambda ([x : Z]) x)) (Forall Z (Z -> Z)))";
    expect("typecase", &[
        (&format!("(typecase {id} [(f : (Forall W (W -> W))) ((inst f Int) 1)] [else 0])"), "1"),
        (&format!("(typecase {id} [(X) (f : (Forall W (W -> X))) 1] [else 0])"), "0"),
        (&format!("(typecase {id} [(F) (f : (Forall W ((F W) -> (F W)))) 1] [else 0])"), "1"),
        (&format!("(typecase {id} [(F) (f : (F Int)) 1] [else 0])"), "rejected"),
        (&format!("(typecase {id} [(F) (f : (Forall W ((F W) -> F))) 1] [else 0])"), "rejected"),
        ("(typecase (dynamic (Lambda A (Lambda B (lambda ([a : A]) (lambda ([b : B]) a)))) (Forall A (Forall B (A -> (B -> A)))))
            [(F) (f : (Forall A (Forall B (F B)))) 1]
            [(F) (f : (Forall A (Forall B ((F A) -> (B -> (F A)))))) 2]
            [else 0])", "2"),
    ]);
}

#[test]
fn types_are_passed_at_run_time() {
    expect(
        "typecase",
        &[(
            "(define wrap (Lambda X (lambda ([x : X]) (dynamic (tuple x) (Tuple X)))))
         (typecase ((inst wrap Bool) #t) [(t : (Tuple Int)) 1] [(t : (Tuple Bool)) 2] [else 3])",
            "2",
        )],
    );
}

#[test]
fn substitution_does_not_capture() {
    let text = "(Lambda Y (inst (Lambda X (Lambda Y (lambda ([x : X] [y : Y]) x))) Y))";
    assert_eq!(run("typecase", text).ty.unwrap(), "(Forall Y (Forall Y2 (Y Y2 -> Y)))");
}

#[test]
fn an_opened_type_is_fresh_at_each_open() {
    let prelude = "(define p (pack Int 1 (Exists X X))) (define wrap (Lambda X (lambda ([x : X]) (dynamic x X))))";
    expect(
        "typecase",
        &[
            (&format!("{prelude} (open p (R r) (dynamic r R))"), "rejected"),
            (&format!("{prelude} (open p (R r) r)"), "rejected"),
            (&format!("{prelude} (open p (R r) (typecase ((inst wrap R) r) [(n : Int) 1] [(s : R) 2] [else 3]))"), "2"),
            (
                &format!(
                    "{prelude} (define d (open p (R r) ((inst wrap R) r))) (open p (R r) (typecase d [(s : R) 2] [else 3]))"
                ),
                "3",
            ),
        ],
    );
}
