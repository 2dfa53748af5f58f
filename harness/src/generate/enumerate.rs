//! Every closed program of a small grammar, by size. A variable is named after the depth of its
//! binder, so no two programs differ only by renaming.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use workbench_kernel::Primitive;

use super::Feature::{self, *};
use super::Forms;

/// `E` is an expression, `T` a type, `$` a new variable, `B` an expression in its scope, and `@` a new label.
const EXPRESSIONS: &[(&[Feature], &str)] = &[
    (&[Integers], "0"),
    (&[Booleans], "#t"),
    (&[Lisp], "nil"),
    (&[BareParameters], "(lambda ($) B)"),
    (&[TypedParameters], "(lambda ([$ : T]) B)"),
    (&[], "(E E)"),
    (&[Ann], "(ann E T@)"),
    (&[If], "(if E E E)"),
    (&[Let], "(let ([$ E]) B)"),
    (&[Tuples], "(tuple E E)"),
    (&[Tuples], "(tuple-proj E 0)"),
    (&[Boxes], "(box E)"),
    (&[Boxes], "(unbox E)"),
    (&[Boxes], "(box-set! E E)"),
    (&[Dynamic], "(dynamic E T)"),
    (&[Dynamic], "(typecase E [($ : T) B] [else E])"),
    (&[Lisp], "(cons E E)"),
    (&[Lisp], "(car E)"),
    (&[Hybrid], "(tag num E)"),
    (&[Hybrid], "(untag num E)"),
];

const TYPES: &[(&[Feature], &str)] = &[
    (&[Integers], "Int"),
    (&[Booleans], "Bool"),
    (&[Dyn], "Dyn"),
    (&[], "(T -> T)"),
    (&[Tuples], "(Tuple T T)"),
    (&[Boxes], "(Ref T)"),
];

/// Sizes stop here even for a grammar with few programs, or none.
const LARGEST: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sort {
    /// An expression with this many variables in scope.
    Expr(usize),
    Type,
}

/// A production: its text, cut at the holes.
struct Template {
    /// One more than there are holes.
    pieces: Vec<String>,
    holes: Vec<char>,
}

/// The programs of each size up to some bound, numbered from the smallest.
pub struct Enumeration {
    expressions: Vec<Template>,
    types: Vec<Template>,
    has_labels: bool,
    counts: FxHashMap<(Sort, usize), u64>,
    /// How many programs there are of at most each size, from 0.
    totals: Vec<u64>,
}

impl Enumeration {
    /// As many whole sizes as have `most` programs or fewer together.
    pub fn new(forms: &Forms, most: u64) -> Self {
        let usable = |grammar: &[(&[Feature], &str)]| -> Vec<Template> {
            let usable = grammar.iter().filter(|(needs, _)| needs.iter().all(|feature| forms.has(*feature)));
            usable.map(|(_, text)| Template::new(text)).collect()
        };
        let mut this = Self {
            expressions: usable(EXPRESSIONS),
            types: usable(TYPES),
            has_labels: forms.has(Labels),
            counts: FxHashMap::default(),
            totals: vec![0],
        };
        if forms.has(PrimitiveValues) && forms.primitives().contains(&Primitive::Succ) {
            this.expressions.push(Template::new("succ"));
        }
        for size in 1..=LARGEST {
            for sort in (0..=LARGEST - size).map(Sort::Expr).chain([Sort::Type]) {
                let built = this.templates(sort).iter().map(|template| this.fillings(&template.holes, sort, size - 1));
                let count = built.fold(variables(sort, size), u64::saturating_add);
                this.counts.insert((sort, size), count);
            }
            match this.count().saturating_add(this.counts[&(Sort::Expr(0), size)]) {
                total if total <= most => this.totals.push(total),
                _ => break,
            }
        }
        this
    }

    /// How many programs there are.
    pub fn count(&self) -> u64 {
        self.totals[self.totals.len() - 1]
    }

    /// The greatest size of which every program is among the first `tried`.
    pub fn size_covered_by(&self, tried: u64) -> usize {
        self.totals.partition_point(|&total| total <= tried) - 1
    }

    /// The text of program `index`, if there are so many.
    pub fn program(&self, index: u64) -> Option<String> {
        let (size, mut text) = (self.size_covered_by(index) + 1, String::new());
        self.totals.get(size)?;
        self.write(Sort::Expr(0), size, index - self.totals[size - 1], &mut text);
        Some(text)
    }

    fn templates(&self, sort: Sort) -> &[Template] {
        if sort == Sort::Type { &self.types } else { &self.expressions }
    }

    fn of_size(&self, sort: Sort, size: usize) -> u64 {
        self.counts.get(&(sort, size)).copied().unwrap_or(0)
    }

    /// How many ways there are to fill the holes with `size` nodes in all.
    fn fillings(&self, holes: &[char], outer: Sort, size: usize) -> u64 {
        let Some((first, rest)) = holes.split_first() else { return u64::from(size == 0) };
        let ways = |own| self.of_size(inner(*first, outer), own).saturating_mul(self.fillings(rest, outer, size - own));
        (1..=size).map(ways).fold(0, u64::saturating_add)
    }

    fn write(&self, sort: Sort, size: usize, mut rank: u64, text: &mut String) {
        if falls_within(&mut rank, variables(sort, size)) {
            return text.push_str(&format!("x{rank}"));
        }
        let mut left = size - 1;
        let mut templates = self.templates(sort).iter();
        let template = templates.find(|template| falls_within(&mut rank, self.fillings(&template.holes, sort, left)));
        let Template { pieces, holes } = template.expect("the rank is below the count");
        for (index, hole) in holes.iter().enumerate() {
            self.write_piece(&pieces[index], sort, text);
            let (part, rest) = (inner(*hole, sort), |own: usize| self.fillings(&holes[index + 1..], sort, left - own));
            let own = (1..=left).find(|&own| falls_within(&mut rank, self.of_size(part, own) * rest(own)));
            let own = own.expect("the rank is below the count");
            self.write(part, own, rank / rest(own), text);
            (rank, left) = (rank % rest(own), left - own);
        }
        self.write_piece(&pieces[holes.len()], sort, text);
    }

    fn write_piece(&self, piece: &str, sort: Sort, text: &mut String) {
        for character in piece.chars() {
            let place = text.len();
            let written = match (character, sort) {
                ('$', Sort::Expr(depth)) => write!(text, "x{depth}"),
                ('@', _) if self.has_labels => write!(text, " \"l{place}\""),
                ('@', _) => Ok(()),
                _ => text.write_char(character),
            };
            written.expect("a string takes any text");
        }
    }
}

impl Template {
    fn new(text: &str) -> Self {
        let (mut pieces, mut holes, mut start) = (Vec::new(), Vec::new(), 0);
        for (at, character) in text.char_indices() {
            if matches!(character, 'E' | 'B' | 'T') && !text[at + 1..].starts_with(char::is_alphabetic) {
                pieces.push(text[start..at].to_owned());
                holes.push(character);
                start = at + 1;
            }
        }
        pieces.push(text[start..].to_owned());
        Self { pieces, holes }
    }
}

fn inner(hole: char, outer: Sort) -> Sort {
    match (hole, outer) {
        ('T', _) => Sort::Type,
        ('B', Sort::Expr(depth)) => Sort::Expr(depth + 1),
        _ => outer,
    }
}

fn variables(sort: Sort, size: usize) -> u64 {
    if let (Sort::Expr(depth), 1) = (sort, size) { depth as u64 } else { 0 }
}

/// Whether `rank` is among the next `count`. If not, it is moved past them.
fn falls_within(rank: &mut u64, count: u64) -> bool {
    rank.checked_sub(count).map(|rest| *rank = rest).is_none()
}
