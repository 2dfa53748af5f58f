//! Deep, long and greedy programs.

use workbench_kernel::Budget;

use crate::{cell, explain, run_within};

fn with_memory(bytes: usize) -> Budget {
    let mut budget = Budget::default();
    budget.memory = bytes;
    budget
}

#[test]
fn deep_and_long_programs_need_no_native_stack() {
    let nest = |open: &str, core: &str, close: &str| format!("{}{core}{}", open.repeat(9_000), close.repeat(9_000));
    for (text, expected) in [
        (nest("(succ ", "0", ")"), "9000"),
        (nest("(lambda (x) ", "x", ")"), "<function>"),
        (format!("(define x 0) {} x", "(define x (succ x))".repeat(3_000)), "3000"),
        (format!("(cond {} [else #t])", "[(< 1 0) #f]".repeat(3_000)), "#t"),
    ] {
        assert_eq!(cell(&run_within("hop", &text, Budget::default())), expected);
    }
    assert!(explain("hop", &nest("(tuple ", "(succ 0)", ")")).trace.unwrap().end.value.unwrap().contains(" 1)"));
}

#[test]
fn a_loop_runs_in_constant_space_and_a_step_is_a_call() {
    let text = "(define (down n unused) (if (zero? n) 0 (down (pred n) unused))) (down 20000 1)";
    let outcome = run_within("hop-untyped", text, with_memory(1 << 14));
    assert_eq!((cell(&outcome), outcome.steps), ("0".into(), Some(20_001)));
}

#[test]
fn the_stack_the_heap_and_strings_count_as_memory() {
    for text in [
        "(define (deep n) (succ (deep n))) (deep 0)",
        "(define (lazy n) (lazy (succ n))) (lazy 0)",
        "(define (long s) (if (string=? s \"\") 0 (long (string-append s s)))) (long \"s\")",
    ] {
        assert_eq!(cell(&run_within("hop", text, with_memory(1 << 18))), "timeout memory", "{text}");
    }
}

#[test]
fn inference_has_a_budget_which_a_long_plain_program_does_not_reach() {
    let doubling = "(define f (lambda (x) (f (f x))))".repeat(30);
    let text = format!("(define f (lambda (x) (tuple x x))) {doubling} 1");
    assert_eq!(cell(&run_within("hop", &text, with_memory(1 << 20))), "timeout memory");

    let definitions: String = (0..500).map(|n| format!("(define (f{} x) (f{n} (f{n} x)))", n + 1)).collect();
    let text = format!("(define (f0 x) (if (zero? x) x (pred x))) {definitions} (f2 9)");
    assert_eq!(cell(&run_within("hop", &text, with_memory(1 << 18))), "5");
}
