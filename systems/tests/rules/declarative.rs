//! `quasi-static-declarative` against a search of all the derivations of Figure 3, with small types.

use std::collections::BTreeSet;

use workbench_kernel::Verdict;

use crate::{expect, parse, registry};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Ty {
    Int,
    Bool,
    Top,
    Fun(Box<Ty>, Box<Ty>),
}

#[derive(Clone)]
enum Term {
    Var(usize),
    Const(&'static str, Ty),
    Lam(Ty, Box<Term>),
    App(Box<Term>, Box<Term>),
}

fn fun(param: &Ty, result: &Ty) -> Ty {
    Ty::Fun(Box::new(param.clone()), Box::new(result.clone()))
}

/// Every supertype (or subtype) of `ty`, where only a few types lie under `Top`.
fn bounds(ty: &Ty, upward: bool) -> BTreeSet<Ty> {
    let mut all: BTreeSet<Ty> = match ty {
        Ty::Fun(param, result) => {
            let results = bounds(result, upward);
            bounds(param, !upward)
                .iter()
                .flat_map(|param| results.iter().map(move |result| fun(param, result)))
                .collect()
        }
        Ty::Top if !upward => [Ty::Int, Ty::Top, fun(&Ty::Int, &Ty::Top)].into(),
        _ => [ty.clone()].into(),
    };
    all.extend(upward.then_some(Ty::Top));
    all
}

fn is_subtype(left: &Ty, right: &Ty) -> bool {
    match (left, right) {
        (Ty::Fun(a, b), Ty::Fun(c, d)) => is_subtype(c, a) && is_subtype(b, d),
        _ => left == right || *right == Ty::Top,
    }
}

/// Whether `e↑↓` from `left` to `right` survives: the two have a lower bound. Domains always have an upper one.
fn is_plausible(left: &Ty, right: &Ty) -> bool {
    match (left, right) {
        (Ty::Fun(_, b), Ty::Fun(_, d)) => is_plausible(b, d),
        _ => left == right || *left == Ty::Top || *right == Ty::Top,
    }
}

/// The types that surviving derivations give the term before any last QSUB, whose up-casts collapse to one.
fn derive(term: &Term, context: &mut Vec<Ty>) -> BTreeSet<Ty> {
    match term {
        Term::Var(level) => [context[*level].clone()].into(),
        Term::Const(_, ty) => [ty.clone()].into(),
        Term::Lam(param, body) => {
            context.push(param.clone());
            let bodies = derive(body, context);
            context.pop();
            bodies.iter().flat_map(|body| bounds(body, true)).map(|result| fun(param, &result)).collect()
        }
        Term::App(operator, operand) => {
            let raise = |types: BTreeSet<Ty>| -> Vec<(Ty, Ty)> {
                types
                    .iter()
                    .flat_map(|own| bounds(own, true).into_iter().map(move |raised| (own.clone(), raised)))
                    .collect()
            };
            let (operators, operands) = (raise(derive(operator, context)), raise(derive(operand, context)));
            let conclusion = |(own, raised): &(Ty, Ty)| match raised {
                // QAPP1
                Ty::Top => {
                    operands.iter().any(|(_, operand)| is_plausible(own, &fun(operand, &Ty::Top))).then_some(Ty::Top)
                }
                // QAPP2
                Ty::Fun(param, result) => operands
                    .iter()
                    .any(|(own, raised)| is_subtype(param, raised) && is_plausible(own, param))
                    .then(|| (**result).clone()),
                _ => None,
            };
            operators.iter().filter_map(conclusion).collect()
        }
    }
}

/// Every term of exactly `size` nodes, with `bound` variables in scope.
fn terms(size: usize, bound: usize) -> Vec<Term> {
    if size == 1 {
        let constants =
            [Term::Const("1", Ty::Int), Term::Const("#t", Ty::Bool), Term::Const("succ", fun(&Ty::Int, &Ty::Int))];
        return (0..bound).map(Term::Var).chain(constants).collect();
    }
    let mut all = Vec::new();
    for param in [Ty::Int, Ty::Top, fun(&Ty::Int, &Ty::Int)] {
        all.extend(terms(size - 1, bound + 1).into_iter().map(|body| Term::Lam(param.clone(), Box::new(body))));
    }
    for left in 1..size - 1 {
        for operator in terms(left, bound) {
            all.extend(
                terms(size - 1 - left, bound)
                    .into_iter()
                    .map(|operand| Term::App(Box::new(operator.clone()), Box::new(operand))),
            );
        }
    }
    all
}

fn text(term: &Term, bound: usize) -> String {
    match term {
        Term::Var(level) => format!("x{level}"),
        Term::Const(name, _) => (*name).into(),
        Term::App(operator, operand) => format!("({} {})", text(operator, bound), text(operand, bound)),
        Term::Lam(param, body) => {
            let param = match param {
                Ty::Int => "Int",
                Ty::Top => "Dyn",
                _ => "(Int -> Int)",
            };
            format!("(lambda ([x{bound} : {param}]) {})", text(body, bound + 1))
        }
    }
}

#[test]
fn it_accepts_just_the_terms_with_a_surviving_derivation() {
    let registry = registry();
    let [declarative, algorithm] = ["quasi-static-declarative", "quasi-static"].map(|name| registry.get(name).unwrap());
    let (mut rejected, mut only_declarative) = (0, 0);
    let small = (1..=4).flat_map(|size| terms(size, 0));
    let applications =
        terms(5, 0).into_iter().chain(terms(6, 0).into_iter().step_by(3)).filter(|term| matches!(term, Term::App(..)));
    for term in small.chain(applications) {
        let text = text(&term, 0);
        let (found, expected) = (declarative.check(&parse(&text)), algorithm.check(&parse(&text)));
        let derivable = !derive(&term, &mut Vec::new()).is_empty();
        assert_eq!(found.verdict == Verdict::Accepted, derivable, "{text}");
        match expected.verdict {
            Verdict::Accepted => assert_eq!(found, expected, "{text}"),
            _ if derivable => only_declarative += 1,
            _ => rejected += 1,
        }
    }
    assert!(rejected > 300 && only_declarative > 50, "{rejected} rejected, {only_declarative} only by subsumption");
}

#[test]
fn what_gets_through_fails_at_run_time() {
    expect(
        "quasi-static-declarative",
        &[
            ("((lambda ([x : Int]) (succ x)) #t)", "failed cast 1:2"),
            ("((succ 1) 2)", "failed cast 1:2"),
            ("(1 2)", "rejected"),
            ("(succ 1 2)", "rejected"),
            ("(if 1 2 3)", "rejected"),
        ],
    );
}
