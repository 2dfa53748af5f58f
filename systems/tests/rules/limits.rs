//! Large programs, on a test thread's small stack. The benchmarks try these at full size.

use workbench_kernel::{Budget, Detail, Verdict, World, limits};

use crate::{parse, registry, run, summary};

#[test]
fn the_deepest_nesting_runs_and_is_explained() {
    let depth = limits::NESTING - 1;
    let program = parse(&format!("{}0{}", "(succ ".repeat(depth), ")".repeat(depth)));
    for name in ["gradual", "uni-typed", "ml"] {
        let explanation = registry().get(name).unwrap().explain(&program, "", Budget::default(), Detail::default());
        assert_eq!(summary(&explanation.outcome), depth.to_string(), "{name}");
        assert_eq!(summary(&explanation.trace.unwrap().end), depth.to_string(), "{name}");
    }
}

#[test]
fn a_type_that_doubles_is_refused_and_a_value_is_cut() {
    let program = parse(&format!("(define x 0) {} x", "(define x (tuple x x))".repeat(60)));
    for name in ["static", "gradual", "lazy-d", "ml"] {
        let outcome = registry().get(name).unwrap().run(&program, &mut World::new(Budget::default()));
        assert_eq!(summary(&outcome), "timeout memory", "{name}");
    }
    let [plain, embedded] = ["dyn", "uni-typed"]
        .map(|name| registry().get(name).unwrap().run(&program, &mut World::new(Budget::default())));
    assert!(plain.verdict == Verdict::Accepted && plain.agrees_with(&embedded));
    assert_eq!(plain.value.unwrap().strip_suffix('…').unwrap().len(), limits::PRINTED_BYTES);
}

#[test]
fn a_tag_that_doubles_at_run_time_is_refused() {
    let text =
        "(repeat (i 0 60) (d (dynamic 0 Int)) (typecase d [(X) (x : X) (dynamic (tuple x x) (Tuple X X))] [else d]))";
    assert_eq!(summary(&run("typecase", text)), "timeout memory");
}

#[test]
fn nested_recursive_types_are_compared_with_their_sharing() {
    let nest = |leaf: &str| {
        let variables = |count: usize| (1..=count).map(|index| format!("X{index} ")).collect::<String>();
        (1..=16).rfold(leaf.to_owned(), |inner, index| format!("(Rec X{index} ({}-> {inner}))", variables(index)))
    };
    let (one, other) = (nest("(Tuple Int Dyn)"), nest("(Tuple Dyn Int)"));
    let text = format!("(define (f [x : {one}]) : {one} x) (ann (ann f Dyn) ({other} -> {other}))");
    assert_eq!(summary(&run("eager-ud", &text)), "<function>");
}

#[test]
fn a_long_list_prints_and_drops() {
    let value = run("dyn", "(repeat (i 0 100000) (l nil) (cons 0 l))").value.unwrap();
    assert_eq!(value, format!("{}nil{}", "(cons 0 ".repeat(100_000), ")".repeat(100_000)));
}
