//! λN terms in the paper's notation. As there, `x` stands for `x_ι`, and `(a b)` for `a(ι=b)!`.

use std::fmt::{self, Display, Formatter};

use workbench_kernel::text::abridge;
use workbench_kernel::{Literal, descend};

use super::term::{Group, Label, Names, Node, Term};

/// Judgements and steps show this much of a term.
const BRIEF_BYTES: usize = 160;
const LISTED_BYTES: usize = 100_000;

impl Names {
    /// The term on one line, cut if it is long.
    pub fn brief(&self, term: &Term) -> String {
        abridge(self.show(term), BRIEF_BYTES)
    }

    /// A whole program, with each outermost definition on its own line.
    pub fn listing(&self, program: &Term) -> String {
        let lines = fmt::from_fn(|out| {
            let mut rest = program;
            loop {
                rest = match rest.node() {
                    Node::Let(var, value, body) => {
                        writeln!(out, "let {} = {} in", self.of_var(*var), self.show(value)).map(|()| body)?
                    }
                    Node::Letrec(group, body) => {
                        self.write_group(group, "\n   and", out)?;
                        writeln!(out, " in").map(|()| body)?
                    }
                    _ => return self.write(rest, out),
                }
            }
        });
        abridge(lines, LISTED_BYTES)
    }

    fn show(&self, term: &Term) -> impl Display {
        fmt::from_fn(move |out| descend(|| self.write(term, out)))
    }

    fn write(&self, term: &Term, out: &mut Formatter<'_>) -> fmt::Result {
        let mut list = |head: &str, parts: &[Term]| {
            write!(out, "({head}")?;
            parts.iter().try_for_each(|part| write!(out, " {}", self.show(part)))?;
            out.write_str(")")
        };
        match term.node() {
            Node::Primitive(primitive, operands) => list(primitive.name(), operands),
            Node::Tuple(parts) => list("tuple", parts),
            Node::Var(var) | Node::At(var, Label::IOTA) | Node::Free(var, Label::IOTA) => self.of_var(*var).fmt(out),
            Node::At(var, label) | Node::Free(var, label) => {
                write!(out, "{}_{}", self.of_var(*var), self.of_label(*label))
            }
            Node::Abs(var, body) => write!(out, "(λ{}. {})", self.of_var(*var), self.show(body)),
            Node::Bind(target, label, value) => {
                write!(out, "{}({}={})", self.show(target), self.of_label(*label), self.show(value))
            }
            Node::Close(target) => match target.node() {
                Node::Bind(operator, Label::IOTA, operand) => {
                    write!(out, "({} {})", self.show(operator), self.show(operand))
                }
                _ => write!(out, "{}!", self.show(target)),
            },
            Node::Err(_) => out.write_str("err"),
            Node::Literal(literal) => literal.fmt(out),
            Node::Project(tuple, index) => write!(out, "(tuple-proj {} {index})", self.show(tuple)),
            Node::Raise(message) => write!(out, "(error {})", Literal::String(message.clone())),
            Node::Let(var, value, body) => {
                write!(out, "(let {} = {} in {})", self.of_var(*var), self.show(value), self.show(body))
            }
            Node::Letrec(group, body) => {
                out.write_str("(")?;
                self.write_group(group, " and", out)?;
                write!(out, " in {})", self.show(body))
            }
            Node::Defined(group, index) => self.of_var(group[*index].0).fmt(out),
        }
    }

    fn write_group(&self, group: &Group, separator: &str, out: &mut Formatter<'_>) -> fmt::Result {
        group.iter().enumerate().try_for_each(|(index, (var, value))| {
            let keyword = if index == 0 { "letrec" } else { separator };
            write!(out, "{keyword} {} = {}", self.of_var(*var), self.show(value))
        })
    }

    /// The text on either side of part `hole` of `shell`, whose parts are now `parts`.
    pub fn around(&self, shell: &Term, parts: &[Term], hole: usize) -> (String, String) {
        const NEIGHBOURS: usize = 4;
        let list = |head: &str| {
            let (first, end) = (hole.saturating_sub(NEIGHBOURS), parts.len().min(hole + 1 + NEIGHBOURS));
            let words = |parts: &[Term]| parts.iter().map(|part| format!(" {}", self.brief(part))).collect::<String>();
            let gap = |is_cut: bool| if is_cut { " …" } else { "" };
            (
                format!("({head}{}{} ", gap(first > 0), words(&parts[first..hole])),
                format!("{}{})", words(&parts[hole + 1..end]), gap(end < parts.len())),
            )
        };
        match shell.node() {
            Node::Abs(var, _) => (format!("(λ{}. ", self.of_var(*var)), ")".into()),
            Node::Bind(_, label, value) => {
                (String::new(), format!("({}={})", self.of_label(*label), self.brief(value)))
            }
            Node::Close(_) => (String::new(), "!".into()),
            Node::Project(_, index) => ("(tuple-proj ".into(), format!(" {index})")),
            Node::Primitive(primitive, _) => list(primitive.name()),
            _ => list("tuple"),
        }
    }
}
