//! The three answers of `equiv`. Every printed proof is checked again, on named variables.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use workbench_kernel::Verdict;
use workbench_systems::equiv::{Answer, Direction, Limits, Notation, Problem};

use crate::named::Named;
use crate::{lambda, random, setting, sexp};

const LIMITS: Limits = Limits { steps: 400, nodes: 5_000 };
const OMEGA: &str = "((λx. x x) (λx. x x))";
const BOOK: &str = "
    let zero = λb. λs. b in
    let succ = λx. λb. λs. s (x b s) in
    let plus = λx. λy. y x succ in
    let times = λx. λy. y zero (plus x) in
    let pair = λu. λv. λf. f u v in
    let left = λu. u (λx. λy. x) in
    let right = λu. u (λx. λy. y) in
    let pred = λx. left (x (pair zero zero) (λy. pair (right y) (succ (right y)))) in
    let Y = λF. (λf. F (f f)) (λf. F (f f)) in ";

#[derive(Debug, PartialEq)]
enum Said {
    Equivalent(usize),
    Different([String; 2]),
    Unknown,
}

fn decide(left: &str, right: &str) -> Said {
    let mut problem = Problem::default();
    let [left, right] = [left, right].map(|side| problem.read(&lambda(side)).unwrap());
    let answer = problem.decide(left, right, LIMITS).unwrap();
    let print = problem.printer(Notation::Lambda, false);
    match answer {
        Answer::Equivalent(steps) => {
            let mut before = Named::read(&print(left));
            for &(direction, term) in &steps {
                let after = Named::read(&print(term));
                let (from, to) = if direction == Direction::Reduce { (&before, &after) } else { (&after, &before) };
                let goal = to.canonical();
                assert!(from.reducts().iter().any(|reduct| reduct.canonical() == goal), "no step to {}", print(term));
                before = after;
            }
            assert_eq!(before.canonical(), Named::read(&print(right)).canonical());
            Said::Equivalent(steps.len())
        }
        Answer::Different(forms) => Said::Different(forms.map(print)),
        Answer::Unknown => Said::Unknown,
    }
}

#[track_caller]
fn assert_proved(left: &str, right: &str) {
    let said = decide(&format!("{BOOK}{left}"), &format!("{BOOK}{right}"));
    assert!(matches!(said, Said::Equivalent(_)), "{left} ≡ {right}: {said:?}");
}

fn numeral(n: usize) -> String {
    format!("(λb. λs. {}b{})", "s (".repeat(n), ")".repeat(n))
}

#[test]
fn the_predecessor_of_a_successor_is_the_number() {
    assert_proved("pred zero", "zero");
    for n in 0..5 {
        assert_proved(&format!("pred {}", numeral(n + 1)), &numeral(n));
        assert_proved(&format!("pred (succ {})", numeral(n)), &numeral(n));
    }
}

#[test]
fn arithmetic_and_the_laws_of_pairs_hold() {
    assert_proved(&format!("plus {} {}", numeral(2), numeral(3)), &numeral(5));
    assert_proved(&format!("times {} {}", numeral(2), numeral(3)), &numeral(6));
    assert_proved("left (pair u v)", "u");
    assert_proved("right (pair u v)", "v");
    assert_proved(&format!("left (pair u {OMEGA})"), "u");
}

#[test]
fn y_gives_a_fixed_point() {
    assert_eq!(decide(&format!("{BOOK}Y F"), &format!("{BOOK}F (Y F)")), Said::Equivalent(3));
    assert_proved("Y F", "F (F (F (Y F)))");
    assert_proved("Y (λr. λn. n r)", "(λr. λn. n r) (Y (λr. λn. n r))");
}

#[test]
fn a_redex_beside_one_that_never_ends_is_found() {
    assert_eq!(decide(&format!("{OMEGA} ((λx. x) a)"), &format!("{OMEGA} a")), Said::Equivalent(1));
    assert_proved("f (Y g) (left (pair u v))", "f (g (Y g)) u");
    assert_proved(
        &format!("(λx. x x x) (λx. x x x) (pred {})", numeral(2)),
        &format!("(λx. x x x) (λx. x x x) {}", numeral(1)),
    );
}

#[test]
fn distinct_normal_forms_are_different() {
    let different = |left: &str, right: &str| Said::Different([left.into(), right.into()]);
    assert_eq!(decide("(λx. x) a", "b"), different("a", "b"));
    // There is no η in rules 19.3.
    assert_eq!(decide("λx. f x", "f"), different("λx. f x", "f"));
    // A substitution that captured `y` would give the identity.
    assert_eq!(decide("(λx. λy. x) y", "λz. z"), different("λy'. y", "λz. z"));
    assert_eq!(decide("λy. (λx. λy. f x) (g y)", "a"), different("λy. λy'. f (g y)", "a"));
}

#[test]
fn a_term_without_a_normal_form_is_never_called_different() {
    assert_eq!(decide(OMEGA, "λx. x"), Said::Unknown);
    assert_eq!(decide(&format!("{BOOK}Y f"), &format!("{BOOK}Y g")), Said::Unknown);
    assert_eq!(decide(OMEGA, "(λy. y y) (λz. z z)"), Said::Equivalent(0));
    let tower = [numeral(9), numeral(9), numeral(9)].map(|nine| nine.replace("λb. λs.", "λs. λb.")).join(" ");
    assert_eq!(decide(&tower, "a"), Said::Unknown);
}

fn term(random: &mut ChaCha8Rng, depth: usize) -> String {
    let name = ["x", "y", "x'"][random.random_range(0..3)];
    match random.random_range(0..if depth == 0 { 1 } else { 8 }) {
        0 => name.into(),
        1..3 => format!("(λ{name}. {})", term(random, depth - 1)),
        3..6 => format!("({} {})", term(random, depth - 1), term(random, depth - 1)),
        _ => format!("((λ{name}. {}) {})", term(random, depth - 1), term(random, depth - 1)),
    }
}

/// Up to `steps` steps on from `term`, each chosen by `choose` among so many.
fn walk(mut term: Named, steps: usize, mut choose: impl FnMut(usize) -> usize) -> Named {
    for _ in 0..steps {
        let mut reducts = term.reducts();
        if reducts.is_empty() || term.canonical().len() > 600 {
            break;
        }
        term = reducts.swap_remove(choose(reducts.len()));
    }
    term
}

#[test]
fn answers_agree_with_a_textbook_reducer() {
    let (cases, mut proved) = (40 * setting("PROPERTY_SCALE"), 0);
    for case in 0..cases {
        let random = &mut random(case);
        let texts = [term(random, 4), term(random, 3)];
        let [one, other] = texts.each_ref().map(|text| Named::read(text));
        let [left, right] = [2, 4].map(|steps| walk(one.clone(), steps, |all| random.random_range(0..all)).canonical());
        let said = decide(&left, &right);
        assert!(!matches!(said, Said::Different(_)), "{left} ≡ {right}");
        proved += u64::from(said != Said::Unknown);

        let forms = [one, other].map(|term| walk(term, 50, |_| 0));
        if forms.iter().all(|form| form.reducts().is_empty()) {
            let wanted = forms.map(|form| form.canonical());
            match decide(&texts[0], &texts[1]) {
                Said::Different(found) if wanted[0] != wanted[1] => {
                    assert_eq!(found.map(|form| Named::read(&form).canonical()), wanted);
                }
                said => assert!(matches!(said, Said::Equivalent(_)) && wanted[0] == wanted[1], "{texts:?}: {said:?}"),
            }
        }
    }
    assert!(100 * proved >= 99 * cases, "only {proved} of {cases} were proved");
}

#[test]
fn definitions_and_lets_keep_their_scopes() {
    let mut problem = Problem::default();
    let text =
        "(define (k x) (lambda (y) x)) (define z y) (lambda (y) (let ([y z] [z y]) (let* ([a y] [b a]) ((k b) z))))";
    let [left, right] = [text, "(lambda (w) y)"].map(|side| problem.read(&sexp(side)).unwrap());
    assert!(matches!(problem.decide(left, right, LIMITS), Ok(Answer::Equivalent(steps)) if steps.len() == 6));
}

#[test]
fn only_one_term_of_the_calculus_is_read() {
    let refusal = |text: &str| Problem::default().read(&sexp(text)).unwrap_err();
    assert_eq!(refusal("(succ 1)").verdict(), Verdict::Unsupported);
    assert!(refusal("(define x y)").message().starts_with("there is no term"));
    assert!(refusal("f x").message().starts_with("each side is one term"));
    assert!(refusal(&format!("{} x", "(define x (x x))".repeat(70))).message().contains("over 1000000 nodes"));
}

#[test]
fn the_deepest_terms_are_compared() {
    let mut problem = Problem::default();
    let sides = ["((λx. x) a)", "a"].map(|inside| format!("{}{inside}{}", "f (".repeat(9_990), ")".repeat(9_990)));
    let [left, right] = sides.map(|side| problem.read(&lambda(&side)).unwrap());
    let answer = problem.decide(left, right, Limits::default());
    assert_eq!(answer, Ok(Answer::Equivalent(vec![(Direction::Reduce, right)])));
    assert!(problem.printer(Notation::Sexp, true)(right).starts_with("(f (f (f "));
}
