//! Tail calls, the collector and the budgets.

use workbench_kernel::Budget;

use crate::{run, run_within, summary};

fn with_memory(memory: usize) -> Budget {
    let mut budget = Budget::default();
    budget.memory = memory;
    budget
}

#[test]
fn tail_calls_take_no_space() {
    let text = "(define (go [n : Int]) : Bool (or (= n 0) (let ([m (pred n)]) (begin 0 (cond [#f #f] [else (go m)]))))) (go 50000)";
    for system in ["static", "gradual", "dyn", "transient"] {
        assert_eq!(summary(&run_within(system, text, with_memory(10_000))), "#t", "{system}");
    }
}

#[test]
fn the_collector_keeps_what_is_live_and_frees_cycles() {
    let text = "(define kept (box nil))
        (define (tie n) (let ([b (box 0)]) (box-set! b (tuple b (int->string n) (vector 20 b))) b))
        (repeat (i 0 20000) (_ ())
          (let ([b (tie i)]) (if (= (%% i 5000) 0) (box-set! kept (cons (lambda () (tuple-proj (unbox b) 1)) (unbox kept))) ())))
        (define (all l) (ifnil l nil (f rest (cons (f) (all rest)))))
        (all (unbox kept))";
    for system in ["dyn", "uni-typed"] {
        let outcome = run_within(system, text, with_memory(100_000));
        assert_eq!(summary(&outcome), r#"(cons "15000" (cons "10000" (cons "5000" (cons "0" nil))))"#, "{system}");
    }
}

/// With these budgets, a collection falls due at each allocation in turn, the program's last among them.
#[test]
fn a_collection_never_changes_a_result() {
    let text = "(define (pair [n : Int]) (tuple n (int->string n)))
        ((ann (ann pair Dyn) (Int -> (Tuple Dyn String))) (tuple-proj (ann (pair 1) (Tuple Int Dyn)) 0))";
    for memory in (8_000..40_000).step_by(500) {
        for system in ["gradual", "lazy-ud", "dyn", "uni-typed"] {
            assert_eq!(
                summary(&run_within(system, text, with_memory(memory))),
                r#"(tuple 1 "1")"#,
                "{system} in {memory}"
            );
        }
    }
}

#[test]
fn each_budget_has_its_kind() {
    let mut budget = with_memory(1 << 20);
    budget.output = 5;
    for (text, expected) in [
        ("(define (f) (f)) (f)", "timeout fuel"),
        ("(fix [x : Int] x)", "timeout fuel"),
        ("(repeat (i 0 9223372036854775807) ())", "timeout fuel"),
        ("(define (f) (succ (f))) (f)", "timeout memory"),
        ("(define (f l) (f (cons 1 l))) (f nil)", "timeout memory"),
        ("(define (f s) (f (string-append s s))) (f \"x\")", "timeout memory"),
        ("(vector 1000000000000 0)", "timeout memory"),
        ("(define (f) (print-string \"ab\") (f)) (f)", "timeout output"),
    ] {
        assert_eq!(summary(&run_within("dyn", text, budget)), expected, "{text}");
    }
    assert_eq!(run_within("dyn", "(print-string \"abcdefg\")", budget).output, "abcde");
}

#[test]
fn steps_and_checks_are_counted() {
    let count = |system, text| (run(system, text).steps.unwrap(), run(system, text).checks.unwrap());
    // The program and the call are a step each. `dyn` checks the operator and the operand of `succ`.
    assert_eq!(count("dyn", "((lambda (x) (succ x)) 1)"), (2, 2));
    assert_eq!(count("uni-typed", "((lambda (x) (succ x)) 1)"), (2, 2));
    assert_eq!(count("gradual", "((lambda (x) (succ x)) 1)"), (2, 1));
    assert_eq!(count("gradual", "((lambda ([x : Int]) (succ x)) 1)"), (2, 0));
}
