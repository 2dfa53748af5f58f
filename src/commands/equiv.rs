//! `workbench equiv`

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde_json::json;
use workbench_harness::{Loaded, Notation, discover};
use workbench_kernel::text::{abridge, count};
use workbench_kernel::{Outcome, Registry};
use workbench_reports::escape::terminal;
use workbench_systems::equiv::{self, Answer, Direction, Limits, Problem, Term};

use super::optimize::{Format, refuse};
use crate::error::{Error, Result, status};
use crate::output;

const EXAMPLES: &str = "\
The answer is `equivalent`, `different` or `unknown`, and the exit status is 0 for all three.

Examples:
  workbench equiv '((lambda (x) x) y)' y
  workbench equiv --notation lambda '(λx. λy. x) a b' b
  workbench equiv corpus/lambda/predecessor.gtlc corpus/lambda/two.gtlc";

/// The text format shows this many steps from each end of a long proof, and this much of a term.
const STEPS_SHOWN: usize = 100;
const BYTES_SHOWN: usize = 2000;

/// Decide whether two λ-terms are definitionally equivalent, and show why
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A file, `-` for standard input, or else a term. It may have free variables
    #[arg(value_name = "A")]
    left: String,
    /// The other side, likewise
    #[arg(value_name = "B")]
    right: String,
    /// How both are written [default: by a file's ending; a term is lambda if either side is a .gtlc file or has
    /// `λx.`, and otherwise sexp]
    #[arg(long, value_enum)]
    notation: Option<NotationName>,
    /// How to write the answer
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// The most β steps for each search
    #[arg(long, value_name = "N", default_value_t = Limits::default().steps)]
    steps: usize,
    /// The most new nodes for each search
    #[arg(long, value_name = "N", default_value_t = Limits::default().nodes)]
    nodes: usize,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum NotationName {
    Sexp,
    Lambda,
}

pub fn run(args: Args, _registry: &Registry) -> Result {
    if args.left == "-" && args.right == "-" {
        return Err(Error::usage("`-` is given twice, but standard input can be read only once"));
    }
    let (mut problem, mut sides) = (Problem::default(), Vec::new());
    for (name, side) in [("A", &args.left), ("B", &args.right)] {
        let loaded = load(name, side, args.notation_of(side))?;
        match loaded.program.as_ref().map(|program| problem.read(program)) {
            Ok(Ok(term)) => sides.push(term),
            Ok(Err(fault)) => return refuse(&Outcome::of_fault(fault, &loaded.source), &loaded),
            Err(unreadable) => return refuse(unreadable, &loaded),
        }
    }
    let limits = Limits { steps: args.steps, nodes: args.nodes };
    let answer = problem.decide(sides[0], sides[1], limits).map_err(Error::failed)?;
    // Every name of λ notation can be written in an s-expression, but not the other way round.
    let is_lambda = [&args.left, &args.right].into_iter().all(|side| args.notation_of(side) == Notation::Lambda);
    let notation = if is_lambda { equiv::Notation::Lambda } else { equiv::Notation::Sexp };
    output::plain(|out| match args.format {
        Format::Text => write_text(out, &answer, sides[0], limits, problem.printer(notation, true)),
        Format::Json => writeln!(out, "{:#}", json(&answer, &sides, limits, problem.printer(notation, false))),
    })?;
    Ok(status(true))
}

impl Args {
    fn notation_of(&self, side: &str) -> Notation {
        let suggests_lambda = |side: &str| match is_file(side) {
            true => has_ending(side, &["gtlc"]),
            false => looks_like_lambda_notation(side),
        };
        let is_lambda = match self.notation {
            Some(name) => matches!(name, NotationName::Lambda),
            None if is_file(side) => suggests_lambda(side),
            None => !side.contains("(lambda") && (suggests_lambda(&self.left) || suggests_lambda(&self.right)),
        };
        if is_lambda { Notation::Lambda } else { Notation::Sexp }
    }
}

fn is_file(side: &str) -> bool {
    Path::new(side).metadata().is_ok_and(|found| !found.is_dir())
}

fn has_ending(side: &str, endings: &[&str]) -> bool {
    Path::new(side).extension().is_some_and(|ending| endings.iter().any(|known| ending.eq_ignore_ascii_case(known)))
}

/// As an s-expression, `λx. x` is two variables, and to compare the last of them would mislead.
fn looks_like_lambda_notation(term: &str) -> bool {
    term.contains(['λ', '\\', '𝜆']) && term.contains('.')
}

fn load(name: &str, side: &str, notation: Notation) -> Result<Loaded> {
    // `x.wb` is a fine name for a free variable, but it is far more likely to be a mistyped path.
    let is_meant_as_path = has_ending(side, &["wb", "grift", "gtlc"]) && !side.contains(['(', 'λ', '\\']);
    let corpus = match side == "-" || is_file(side) || is_meant_as_path {
        true => discover(&[PathBuf::from(side)], &[], Some(notation)),
        false => discover(&[], &[side.into()], Some(notation)),
    };
    match &corpus.map_err(Error::usage)?.entries[..] {
        [entry] => Ok(Loaded { name: name.into(), ..entry.load_without_input() }),
        _ => Err(Error::usage(format!("`{side}` is a folder, and each side is one term"))),
    }
}

fn write_text(
    out: &mut dyn Write,
    answer: &Answer,
    start: Term,
    limits: Limits,
    print: impl Fn(Term) -> String,
) -> io::Result<()> {
    let show = |term: Term| terminal(&abridge(print(term), BYTES_SHOWN)).to_string();
    match answer {
        Answer::Equivalent(steps) => {
            match steps.len() {
                0 => writeln!(out, "equivalent: the same term, up to the names of bound variables\n")?,
                length => writeln!(out, "equivalent, by {}\n", count(length, "β step"))?,
            }
            writeln!(out, "    {}", show(start))?;
            let hidden = STEPS_SHOWN..steps.len().saturating_sub(STEPS_SHOWN);
            for (index, &(direction, term)) in steps.iter().enumerate() {
                if !hidden.contains(&index) {
                    writeln!(out, "{}β  {}", if direction == Direction::Reduce { '→' } else { '←' }, show(term))?;
                } else if index == hidden.start {
                    writeln!(out, "    … {} more, which --format json gives", hidden.len())?;
                }
            }
            Ok(())
        }
        Answer::Different([left, right]) => {
            writeln!(out, "different: their normal forms are distinct\n\nA ≡ {}\nB ≡ {}", show(*left), show(*right))
        }
        Answer::Unknown => writeln!(
            out,
            "unknown: no answer within {} and {}\n\nA side may have no normal form. --steps and --nodes raise the limits.",
            count(limits.steps, "β step"),
            count(limits.nodes, "node"),
        ),
    }
}

fn json(answer: &Answer, sides: &[Term], limits: Limits, print: impl Fn(Term) -> String) -> serde_json::Value {
    let step = |&(direction, term): &(Direction, Term)| json!({"direction": if direction == Direction::Reduce { "reduce" } else { "expand" }, "term": print(term)});
    let (answer, field, evidence) = match answer {
        Answer::Equivalent(steps) => ("equivalent", "proof", steps.iter().map(step).collect()),
        Answer::Different(forms) => ("different", "normal_forms", json!(forms.map(&print))),
        Answer::Unknown => ("unknown", "limits", json!({"steps": limits.steps, "nodes": limits.nodes})),
    };
    json!({"format": 1, "answer": answer, "left": print(sides[0]), "right": print(sides[1]), field: evidence})
}
