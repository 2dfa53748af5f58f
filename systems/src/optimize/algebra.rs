//! The algebra of tags and checks, in an e-graph.
//!
//! A rewrite moves only a `tag` or an `untag`, and only between a form and the parts that give its
//! value. So the e-graph holds just that skeleton, and numbers stand for the rest: with no variable
//! or effect in it, it can neither capture the one nor reorder the other.

use std::rc::Rc;
use std::sync::LazyLock;
use std::time::Duration;

use egg::{CostFunction, Extractor, Id, Pattern, RecExpr, Rewrite, Runner, SimpleScheduler, TreeTerm, define_language};
use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use workbench_kernel::syntax::{Binding, Expr, Form, Item, LetKind};
use workbench_kernel::{Shape, Type, descend};

use super::tails::{for_each_tail_mut, has_tails, tail_test, take, wrap};
use super::{Log, Rule};
use crate::embeddings::build::At;

/// A deeper skeleton goes on in another e-graph.
const DEEPEST: usize = 48;
const ITERATIONS: usize = 2 * DEEPEST;
/// The e-graph may grow to this many times its first size.
const GROWTH: usize = 16;

define_language! {
    enum Node {
        "tag" = Tag([Id; 2]),
        "untag" = Untag([Id; 2]),
        // A form, and the part or the alternatives that give its value.
        "in" = In([Id; 2]),
        "either" = Either([Id; 2]),
        // An `error`, of its written type or of a class's payload type.
        "error" = Raise(Id),
        "error-as" = RaiseAs([Id; 2]),
        "unused" = Unused(Id),
        "opaque" = Opaque(Id),
        // The number of a class, or of a piece of the program.
        Number(usize),
    }
}

static REWRITES: LazyLock<Vec<Rewrite<Node, ()>>> = LazyLock::new(|| {
    let laws = [
        (Rule::Cancel, "(untag ?c (tag ?c ?e))", "?e"),
        (Rule::CheckOfError, "(untag ?c (error ?e))", "(error-as ?c ?e)"),
        (Rule::UnusedTag, "(unused (tag ?c ?e))", "(unused ?e)"),
        (Rule::CheckIntoBody, "(untag ?c (in ?form ?e))", "(in ?form (untag ?c ?e))"),
        (Rule::CheckIntoBranches, "(untag ?c (either ?a ?b))", "(either (untag ?c ?a) (untag ?c ?b))"),
        (Rule::TagOutOfBody, "(in ?form (tag ?c ?e))", "(tag ?c (in ?form ?e))"),
        (Rule::TagOutOfBranches, "(either (tag ?c ?a) (tag ?c ?b))", "(tag ?c (either ?a ?b))"),
    ];
    let pattern = |text: &str| text.parse::<Pattern<Node>>().expect("each side of a law is a pattern");
    let rewrite = |(rule, from, to): (Rule, _, _)| Rewrite::new(rule.name(), pattern(from), pattern(to));
    laws.into_iter().map(|law| rewrite(law).expect("a law binds its variables")).collect()
});

/// Puts every part of the program in its cheapest form.
pub(super) fn simplify(items: &mut [Item], log: &mut Log) {
    let count = items.len();
    for (index, item) in items.iter_mut().enumerate() {
        let is_used = index + 1 == count || !matches!(item, Item::Expr(_));
        item.expressions_mut().for_each(|expr| simplify_expr(expr, is_used, log));
    }
}

fn simplify_expr(expr: &mut Expr, is_used: bool, log: &mut Log) {
    let mut skeleton = Skeleton::default();
    let root = skeleton.load(take(expr), 0, log);
    if !is_used {
        skeleton.nodes.add(Node::Unused(root));
    }
    let cheapest = skeleton.cheapest(log);
    *expr = skeleton.unload(&cheapest, cheapest.root()).remove(0);
}

/// Simplifies the children that do not give the form's value.
fn simplify_operands(form: &mut Form, log: &mut Log) {
    let (mut is_tail, is_used) = (tail_test(form), !matches!(form, Form::Begin(_)));
    form.for_each_child_mut(|child| {
        if !is_tail() {
            descend(|| simplify_expr(child, is_used, log));
        }
    });
}

/// `((lambda (x ...) e) a ...)` is `(let ([x a] ...) e)`, which shows what each `x` is.
fn call_to_let(form: &mut Form, log: &mut Log) {
    if let Form::Apply(operator, operands) = form
        && let Form::Lambda(lambda) = operator.form_mut()
    {
        let bindings = lambda.params.drain(..).zip(operands.drain(..)).map(|(param, value)| Binding { param, value });
        *form = Form::Let(LetKind::Parallel, bindings.collect(), take(&mut lambda.body));
        log.note(Rule::CallToLet);
    }
}

#[derive(Default)]
struct Skeleton {
    nodes: RecExpr<Node>,
    classes: IndexSet<Shape>,
    pieces: Vec<Expr>,
}

impl Skeleton {
    fn load(&mut self, mut expr: Expr, depth: usize, log: &mut Log) -> Id {
        // In `hybrid`, an ascription that has been checked says nothing.
        while let Form::Ann(subject, ..) = expr.form_mut() {
            expr = take(subject);
        }
        // A tag stays with the check around it, so that the two are sure to cancel.
        if depth > DEEPEST + usize::from(matches!(expr.form(), Form::Tag(..))) {
            descend(|| simplify_expr(&mut expr, true, log));
            let piece = self.piece(expr);
            return self.nodes.add(Node::Opaque(piece));
        }
        let node = descend(|| match expr.form_mut() {
            Form::Tag(class, value) => Node::Tag([self.class(*class), self.load(take(value), depth + 1, log)]),
            Form::Untag(class, value) => Node::Untag([self.class(*class), self.load(take(value), depth + 1, log)]),
            Form::Error(..) => Node::Raise(self.piece(expr)),
            form if has_tails(form) => {
                simplify_operands(form, log);
                let mut tails = Vec::new();
                for_each_tail_mut(form, |tail| tails.push(self.load(take(tail), depth + 1, log)));
                Node::In([self.piece(expr), self.alternatives(&tails)])
            }
            form => {
                simplify_operands(form, log);
                call_to_let(form, log);
                Node::Opaque(self.piece(expr))
            }
        });
        self.nodes.add(node)
    }

    fn class(&mut self, class: Shape) -> Id {
        self.nodes.add(Node::Number(self.classes.insert_full(class).0))
    }

    fn piece(&mut self, expr: Expr) -> Id {
        self.pieces.push(expr);
        self.nodes.add(Node::Number(self.pieces.len() - 1))
    }

    fn alternatives(&mut self, tails: &[Id]) -> Id {
        if let [only] = tails {
            return *only;
        }
        let (left, right) = tails.split_at(tails.len() / 2);
        let halves = [self.alternatives(left), self.alternatives(right)];
        self.nodes.add(Node::Either(halves))
    }

    /// The cheapest equal skeleton. The rewrites in the proof that it is equal go in the log.
    fn cheapest(&mut self, log: &mut Log) -> RecExpr<Node> {
        let original = std::mem::take(&mut self.nodes);
        let can_change = |node: &&Node| !matches!(node, Node::Number(_) | Node::Opaque(_));
        if self.classes.is_empty() || original.iter().filter(can_change).count() < 2 {
            return original;
        }
        let mut runner = Runner::default()
            .with_explanations_enabled()
            .without_explanation_length_optimization()
            .with_scheduler(SimpleScheduler)
            .with_iter_limit(ITERATIONS)
            .with_node_limit(GROWTH * original.len())
            .with_time_limit(Duration::MAX)
            .with_expr(&original)
            .run(&*REWRITES);
        let (cost, best) = Extractor::new(&runner.egraph, Costs).find_best(runner.roots[0]);
        if cost >= Costs.cost_rec(&original) {
            return original;
        }
        let proof = runner.explain_equivalence(&original, &best);
        note_rules(&proof.explanation_trees, &mut FxHashSet::default(), log);
        best
    }

    /// The expression at `id`, or each of the alternatives there.
    fn unload(&mut self, nodes: &RecExpr<Node>, id: Id) -> Vec<Expr> {
        let number = |id: Id| if let Node::Number(number) = nodes[id] { number } else { unreachable!("not a number") };
        descend(|| match nodes[id] {
            Node::Tag([class, value]) | Node::Untag([class, value]) => {
                let form = if matches!(nodes[id], Node::Tag(_)) { Form::Tag } else { Form::Untag };
                let mut values = self.unload(nodes, value);
                values.iter_mut().for_each(|value| wrap(value, form, self.classes[number(class)]));
                values
            }
            Node::In([form, tails]) => {
                let (mut expr, mut tails) =
                    (take(&mut self.pieces[number(form)]), self.unload(nodes, tails).into_iter());
                for_each_tail_mut(expr.form_mut(), |tail| *tail = tails.next().expect("no rewrite drops a branch"));
                vec![expr]
            }
            Node::Either(halves) => halves.into_iter().flat_map(|half| self.unload(nodes, half)).collect(),
            Node::RaiseAs([class, error]) => {
                let mut expr = take(&mut self.pieces[number(error)]);
                let payload = At(expr.span).ty(&self.classes[number(class)].payload(&Type::Dyn));
                if let Form::Error(_, ty) = expr.form_mut() {
                    *ty = Some(payload);
                }
                vec![expr]
            }
            Node::Unused(only) | Node::Raise(only) | Node::Opaque(only) => self.unload(nodes, only),
            Node::Number(piece) => vec![take(&mut self.pieces[piece])],
        })
    }
}

fn note_rules(proof: &[Rc<TreeTerm<Node>>], seen: &mut FxHashSet<*const TreeTerm<Node>>, log: &mut Log) {
    for term in proof {
        if seen.insert(Rc::as_ptr(term)) {
            let name = term.forward_rule.or(term.backward_rule).map(|name| name.as_str());
            Rule::ALL.iter().filter(|rule| Some(rule.name()) == name).for_each(|rule| log.note(*rule));
            term.child_proofs.iter().for_each(|child| descend(|| note_rules(child, seen, log)));
        }
    }
}

/// What a skeleton costs, the weightiest part first.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Cost {
    /// The checks run, over all paths through the branches.
    checks: usize,
    /// The tags made, over all paths.
    tags: usize,
    /// The tags and checks in the text.
    written: usize,
    paths: usize,
    /// How many alternatives it stands for.
    width: usize,
}

struct Costs;

impl CostFunction<Node> for Costs {
    type Cost = Cost;

    fn cost<C: FnMut(Id) -> Cost>(&mut self, node: &Node, mut cost_of: C) -> Cost {
        match *node {
            Node::Tag([_, value]) => {
                let cost = cost_of(value);
                Cost { tags: cost.tags + cost.paths, written: cost.written + cost.width, ..cost }
            }
            Node::Untag([_, value]) => {
                let cost = cost_of(value);
                Cost { checks: cost.checks + cost.paths, written: cost.written + cost.width, ..cost }
            }
            Node::In([_, value]) | Node::Unused(value) => Cost { width: 1, ..cost_of(value) },
            Node::Either(halves) => {
                let [left, right] = halves.map(cost_of);
                Cost {
                    checks: left.checks + right.checks,
                    tags: left.tags + right.tags,
                    written: left.written + right.written,
                    paths: left.paths + right.paths,
                    width: left.width + right.width,
                }
            }
            _ => Cost { checks: 0, tags: 0, written: 0, paths: 1, width: 1 },
        }
    }
}
