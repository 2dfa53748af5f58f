//! Times `hop`'s inference on programs of many definitions: `cargo bench -p workbench-systems --bench hop_inference`.

use std::time::Instant;

use workbench_kernel::{Program, Source, Verdict};

const RUNS: usize = 5;

/// Ten definitions, of which several use the ten before. `#` is their number, and `@` that of those before.
const TEN: &str = "
(define (factorial# n) (if (= n 0) (total@ n) (* n (factorial# (- n 1)))))
(define (twice# f x) (f (f x)))
(define (map# f l) ((record [nil (variant nil)] [cons (lambda (h t) (variant cons (f h) (map# f t)))]) l))
(define (sum# l) ((record [nil 0] [cons (lambda (h t) (+ h (sum# t)))]) l))
(define (range# n) (ifz n (variant nil) (m (variant cons n (range# m)))))
(define (point# n) (record [x n] [y (factorial# n)] [z# 0]))
(define (move# p) (extend p (extension [x (succ (field p x))])))
(define (not# b) ((extend not (extension [unknown# (variant unknown#)])) b))
(define (norm# p) ('(+ (* x x) (twice# total@ y)) p))
(define (total# n) (if (not# (zero? n)) (sum# (map# total@ (range# n))) (norm# (move# (point# n)))))
";

fn program(definitions: usize) -> Program {
    let tens = definitions / 10;
    let text: String =
        (1..=tens).map(|ten| TEN.replace('#', &ten.to_string()).replace('@', &(ten - 1).to_string())).collect();
    Program::parse(&Source::new(format!("(define total0 succ) {text} total{tens}"))).expect("the program reads")
}

fn main() {
    let registry = workbench_systems::registry();
    let hop = registry.get("hop").expect("hop is built in");
    println!("definitions  milliseconds (median of {RUNS})");
    for definitions in [200, 2_000, 20_000] {
        let program = program(definitions);
        let mut times = [(); RUNS].map(|()| {
            let start = Instant::now();
            let outcome = hop.check(&program);
            assert_eq!(
                (outcome.verdict, outcome.ty.as_deref()),
                (Verdict::Accepted, Some("(Int -> Int)")),
                "{outcome:?}"
            );
            start.elapsed()
        });
        times.sort();
        println!("{definitions:>11}  {:>12.1}", times[RUNS / 2].as_secs_f64() * 1e3);
    }
}
