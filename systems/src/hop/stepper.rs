//! The reference stepper: the paper's rules, by substitution, leftmost and outermost first.
//! It shares nothing, gives the traces, and is what the machine is tested against.

use workbench_kernel::text::abridge;
use workbench_kernel::{Budget, Detail, Fault, Kind, Literal, Outcome, Step, Trace, World, descend, limits};

use super::cause::{Cause, Class, Failure};
use super::machine::FUNCTION;
use super::term::{Group, Label, Names, Node, Term, Var, position};
use super::translate::Build;

/// Substitution copies terms, so the stepper bounds all its work as well as its steps.
const MOST_WORK: usize = 4_000_000;
/// A step shows this many of the terms around its redex.
const SHOWN_FRAMES: usize = 24;

/// A term whose part number `hole` is being reduced.
struct Frame {
    shell: Term,
    parts: Vec<Term>,
    hole: usize,
}

struct Stepper<'a> {
    names: &'a Names,
    /// `#f` and `#t`
    booleans: &'a [Term; 2],
    budget: Budget,
    detail: Detail,
    /// Outermost first.
    context: Vec<Frame>,
    printed: String,
    work: usize,
    steps: u64,
    /// How many steps the run takes, once that is known; and the steps kept.
    recording: Option<(u64, Vec<Step>)>,
}

/// Runs the program twice: to count its steps, then to keep the first and the last.
pub fn trace(
    program: &Term,
    names: &mut Names,
    budget: Budget,
    detail: Detail,
    read: impl FnOnce(Result<String, Failure>, &Names) -> Outcome,
) -> Trace {
    let booleans = &[false, true].map(|truth| Build(program.span()).boolean(truth, names));
    let pass = |recording| {
        let (context, printed) = Default::default();
        let mut stepper = Stepper { names, booleans, budget, detail, context, printed, work: 0, steps: 0, recording };
        let end = stepper.print(program.clone()).map(|_| abridge(&stepper.printed, limits::PRINTED_BYTES));
        (end, stepper.steps, stepper.recording)
    };
    let (end, total, _) = pass(None);
    let kept = (detail.steps > 0).then(|| pass(Some((total, Vec::new())))).and_then(|(_, _, recording)| recording);
    Trace::new(kept.map(|(_, steps)| steps).unwrap_or_default(), total, read(end, names))
}

impl Frame {
    fn new(shell: &Term, hole: usize) -> Self {
        let mut parts = Vec::new();
        shell.node().for_each_part(|part| parts.push(part.clone()));
        Self { shell: shell.clone(), parts, hole }
    }

    fn plug(mut self, part: Term) -> Term {
        self.parts[self.hole] = part;
        let mut parts = self.parts.into_iter();
        self.shell.map(|old| parts.next().unwrap_or_else(|| old.clone()))
    }
}

/// What a value is. `err` and the terms that are not values have no class.
fn class(term: &Term) -> Option<Class> {
    match term.node() {
        Node::Abs(..) => Some(Class::Abstraction),
        Node::Literal(literal) => Some(Class::Constant(literal.ty())),
        Node::Tuple(parts) => Some(Class::Tuple(parts.len())),
        _ => None,
    }
}

fn is_answer(term: &Term) -> bool {
    class(term).is_some() || matches!(term.node(), Node::Err(_))
}

/// The part that an elimination looks at next: its position, itself, and what it must be.
fn subject(term: &Term) -> Option<(usize, &Term, Class)> {
    match term.node() {
        Node::Bind(target, ..) | Node::Close(target) => Some((0, target, Class::Abstraction)),
        Node::Project(tuple, index) => Some((0, tuple, Class::Part(*index))),
        Node::Primitive(primitive, operands) => {
            let wanted = primitive.params().iter().cloned().map(Class::Constant);
            let all = operands.iter().zip(wanted).enumerate().map(|(hole, (operand, wanted))| (hole, operand, wanted));
            all.into_iter().find(|(_, operand, wanted)| class(operand).as_ref() != Some(wanted))
        }
        _ => None,
    }
}

impl Stepper<'_> {
    /// Reduces the term as far as printing needs, prints it, and gives what it has become.
    fn print(&mut self, term: Term) -> Result<Term, Failure> {
        let mut value = self.head(term)?;
        if let Node::Abs(..) = value.node() {
            value = self.under(value)?;
        }
        match value.node() {
            Node::Err(cause) => return Err(Failure::Err(cause.clone())),
            Node::Literal(literal) => self.printed += &literal.to_string(),
            Node::Tuple(parts) => {
                self.printed += "(tuple";
                self.work += parts.len();
                let depth = self.context.len();
                self.context.push(Frame::new(&value, 0));
                for (hole, part) in parts.iter().enumerate() {
                    if self.printed.len() <= limits::PRINTED_BYTES {
                        self.printed.push(' ');
                        self.context[depth].hole = hole;
                        self.context[depth].parts[hole] = descend(|| self.print(part.clone()))?;
                    }
                }
                self.printed.push(')');
                return Ok(self
                    .context
                    .pop()
                    .map_or(value, |frame| Term::new(frame.shell.span(), Node::Tuple(frame.parts))));
            }
            Node::Abs(var, body) => {
                self.printed += match body.node() {
                    Node::Free(head, Label::TRUE) if head == var => "#t",
                    Node::Free(head, Label::FALSE) if head == var => "#f",
                    _ => FUNCTION,
                }
            }
            _ => unreachable!("a closed term's head is a value or err"),
        }
        Ok(value)
    }

    /// Reduces an abstraction under its λs, as far as its head.
    fn under(&mut self, abstraction: Term) -> Result<Term, Fault> {
        let (floor, mut focus) = (self.context.len(), abstraction.clone());
        while let Node::Abs(var, body) = focus.node() {
            let body = self.substitute(body, *var, &|at| match at.node() {
                Node::At(var, label) => Term::new(at.span(), Node::Free(*var, *label)),
                _ => at.clone(),
            });
            self.context.push(Frame::new(&focus, 0));
            focus = match self.head(body) {
                Ok(head) => head,
                Err(fault) if matches!(fault.kind(), Some(Kind::Fuel | Kind::Memory)) => return Err(fault),
                // An abstraction whose body would fail is still a function.
                Err(_) => {
                    self.context.truncate(floor);
                    return Ok(abstraction);
                }
            };
        }
        while let Some(frame) = self.pop_above(floor) {
            let is_err = matches!(focus.node(), Node::Err(_));
            focus = frame.plug(focus);
            if is_err {
                focus = self.step(&focus)?;
            }
        }
        Ok(focus)
    }

    /// Reduces the term to a value, to `err`, or until a free `x_l` is at its head.
    fn head(&mut self, mut focus: Term) -> Result<Term, Fault> {
        let (floor, mut is_blocked) = (self.context.len(), false);
        loop {
            self.work += 1;
            if self.work > MOST_WORK {
                return Err(Fault::timeout(Kind::Memory, "the terms are too large for the reference stepper"));
            }
            is_blocked |= matches!(focus.node(), Node::Free(..));
            focus = if is_blocked || is_answer(&focus) {
                let Some(frame) = self.pop_above(floor) else { return Ok(focus) };
                frame.plug(focus)
            } else if let Some((hole, part, _)) = subject(&focus).filter(|(_, part, _)| !is_answer(part)) {
                self.context.push(Frame::new(&focus, hole));
                part.clone()
            } else {
                self.step(&focus)?
            };
        }
    }

    fn pop_above(&mut self, floor: usize) -> Option<Frame> {
        if self.context.len() > floor { self.context.pop() } else { None }
    }

    fn step(&mut self, redex: &Term) -> Result<Term, Fault> {
        if self.steps >= self.detail.stepper_fuel {
            return Err(Fault::timeout(Kind::Fuel, format!("the reference stepper stops after {} steps", self.steps)));
        }
        self.steps += 1;
        let (rule, reduct) = self.contract(redex);
        if let Some((total, kept)) = &mut self.recording
            && self.detail.keeps(self.steps, *total)
        {
            let mut step = Step::default();
            (step.number, step.rule, step.redex) = (self.steps, rule.into(), self.names.brief(redex));
            for frame in self.context.iter().rev().take(SHOWN_FRAMES) {
                let (before, after) = self.names.around(&frame.shell, &frame.parts, frame.hole);
                (step.before, step.after) = (before + &step.before, step.after + &after);
            }
            if self.context.len() > SHOWN_FRAMES {
                (step.before, step.after) = (format!("… {}", step.before), step.after + " …");
            }
            kept.push(step);
        }
        reduct.map_err(|fault| fault.at(redex.span()))
    }

    /// The rule's name, and what the redex becomes. The first five rules are the paper's.
    fn contract(&mut self, redex: &Term) -> (&'static str, Result<Term, Fault>) {
        let place = redex.span();
        let err = |cause| Term::new(place, Node::Err(cause));
        let subject = subject(redex);
        let (rule, reduct) = match (redex.node(), subject.as_ref().map(|(_, part, _)| part.node())) {
            (Node::Bind(_, label, value), Some(Node::Abs(var, body))) => {
                let bind = |at: &Term| match at.node() {
                    Node::At(_, name) if name == label => value.clone(),
                    _ => at.clone(),
                };
                ("lambda-bind", Term::new(place, Node::Abs(*var, self.substitute(body, *var, &bind))))
            }
            (Node::Close(_), Some(Node::Abs(var, body))) => {
                let close = |at: &Term| match *at.node() {
                    Node::At(_, label) => err(Cause::Missing { label, asked: at.span(), closed: place }),
                    _ => at.clone(),
                };
                ("lambda-close", self.substitute(body, *var, &close))
            }
            (Node::Bind(..), Some(Node::Err(cause))) => ("err-bind", err(cause.clone())),
            (Node::Close(_), Some(Node::Err(cause))) => ("err-close", err(cause.clone())),
            (Node::Abs(_, body), _) => ("lambda-err", body.clone()),

            (_, Some(Node::Err(cause))) => ("err-operand", err(cause.clone())),
            (Node::Project(_, index), Some(Node::Tuple(parts))) if let Some(part) = parts.get(*index as usize) => {
                ("project", part.clone())
            }
            (Node::Primitive(..), None) => return ("δ", self.delta(redex)),
            (Node::Raise(message), _) => return ("error", Err(Fault::failed(Kind::Raised, &**message))),
            (Node::Let(var, value, body), _) => ("let", self.substitute(body, *var, &|_| value.clone())),
            (Node::Letrec(group, body), _) => ("letrec", self.tie(group, body)),
            (Node::Defined(group, index), _) => ("unfold", self.tie(group, &group[*index].1)),
            _ => match subject.and_then(|(_, part, wanted)| Some((class(part)?, wanted))) {
                Some((found, wanted)) => ("misuse", err(Cause::Misuse { found, wanted, place })),
                None => unreachable!("a closed term that is not an answer has a redex"),
            },
        };
        (rule, Ok(reduct))
    }

    fn delta(&mut self, redex: &Term) -> Result<Term, Fault> {
        let Node::Primitive(primitive, operands) = redex.node() else { unreachable!("δ reduces primitives") };
        let constant = |operand: &Term| if let Node::Literal(it) = operand.node() { Some(it.clone()) } else { None };
        let operands: Vec<Literal> = operands.iter().filter_map(constant).collect();
        Ok(match primitive.apply(&operands, &mut World::new(self.budget))? {
            Literal::Bool(truth) => self.booleans[usize::from(truth)].clone(),
            literal => {
                self.work += if let Literal::String(text) = &literal { text.len() / 16 } else { 0 };
                Term::new(redex.span(), Node::Literal(literal))
            }
        })
    }

    /// The term, with each of the group's variables standing for its definition.
    fn tie(&mut self, group: &Group, term: &Term) -> Term {
        self.substitute(term, group[group.len() - 1].0, &|used| match used.node() {
            Node::Var(var) if let Some(index) = position(group, *var) => {
                Term::new(used.span(), Node::Defined(group.clone(), index))
            }
            _ => used.clone(),
        })
    }

    /// Replaces each use of the variables up to `last` by its image. Redexes are closed, so those are the
    /// redex's own variables, and nothing can be captured.
    fn substitute(&mut self, term: &Term, last: Var, image: &dyn Fn(&Term) -> Term) -> Term {
        self.work += 1;
        match term.node() {
            _ if !term.reaches(last) => term.clone(),
            Node::At(..) | Node::Var(_) => image(term),
            _ => descend(|| term.map(|part| self.substitute(part, last, image))),
        }
    }
}
