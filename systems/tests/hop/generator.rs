//! Seeded random terms, as text. There are few names, so that look-ups often succeed.

use rand::prelude::*;
use rand_chacha::ChaCha8Rng;

pub const LABELS: [&str; 3] = ["p", "q", "true"];

/// Tries `property` on `count` seeds, and checks that at least `percent` of them reach its point.
pub fn for_all(count: u64, percent: u64, mut property: impl FnMut(&mut Generator) -> bool) {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse::<u64>().unwrap());
    let (count, first) = (count * setting("PROPERTY_SCALE", 1), setting("PROPERTY_SEED", 0) << 32);
    let generators =
        (first..first + count).map(|seed| Generator { rng: ChaCha8Rng::seed_from_u64(seed), scope: vec![] });
    let reached = generators.map(|mut generator| u64::from(property(&mut generator))).sum::<u64>();
    println!("{reached} of {count} cases reached the point");
    assert!(reached * 100 >= count * percent, "only {reached} of {count} cases reached the point");
}

pub struct Generator {
    pub rng: ChaCha8Rng,
    scope: Vec<&'static str>,
}

impl Generator {
    pub fn pick(&mut self, options: &[&'static str]) -> &'static str {
        options.choose(&mut self.rng).unwrap()
    }

    pub fn under<T>(&mut self, names: &[&'static str], make: impl FnOnce(&mut Self) -> T) -> T {
        self.scope.extend(names);
        let made = make(self);
        self.scope.truncate(self.scope.len() - names.len());
        made
    }

    fn variable(&mut self) -> Option<&'static str> {
        self.scope.choose(&mut self.rng).copied()
    }

    /// A closed term of the ordinary calculus.
    pub fn ordinary(&mut self, depth: u32) -> String {
        let (name, below) = (self.pick(&["x", "y", "z"]), depth.saturating_sub(1));
        match (self.variable(), if depth == 0 { 0 } else { self.rng.random_range(0..9) }) {
            (Some(variable), 0..2) => variable.into(),
            (_, 0..4) => format!("(lambda ({name}) {})", self.under(&[name], |it| it.ordinary(below))),
            (_, 4) => {
                format!("(let ([{name} {}]) {})", self.ordinary(below), self.under(&[name], |it| it.ordinary(below)))
            }
            _ => format!("({} {})", self.ordinary(below), self.ordinary(below)),
        }
    }

    /// A program of any forms, after some definitions.
    pub fn program(&mut self) -> String {
        let names = &["f", "g", "h"][..self.rng.random_range(0..=3)];
        let mut text = String::new();
        for (index, name) in names.iter().enumerate() {
            text += &match self.rng.random_bool(0.5) {
                true => format!("(define {name} {})\n", self.under(&names[..index], |it| it.term(2))),
                false => format!("(define ({name} x) {})\n", self.under(&names[..=index], |it| it.body(&["x"], 2))),
            };
        }
        let depth = self.rng.random_range(1..=4);
        text + &self.under(names, |it| it.observed(depth))
    }

    /// A term, often under eliminations that bring a hidden `err` to light.
    pub fn observed(&mut self, depth: u32) -> String {
        let mut term = self.term(depth);
        for _ in 0..self.rng.random_range(0..3) {
            term = match self.rng.random_range(0..6) {
                0 => format!("(close {term})"),
                1 => format!("(field {term} {})", self.pick(&LABELS)),
                2 => format!("(bind {term} {} {})", self.pick(&LABELS), self.term(1)),
                3 => format!("({} {term})", self.fields("record", 1)),
                4 => format!("(extend {} {term})", self.fields("record", 1)),
                _ => format!("({term} {})", self.term(1)),
            };
        }
        term
    }

    /// A program that passes an abstraction through binds, branches and definitions, and then closes it.
    /// It tries the families of type variables, which other programs seldom need.
    pub fn pipeline(&mut self) -> String {
        format!("(close {})", self.abstraction(4))
    }

    fn abstraction(&mut self, depth: u32) -> String {
        let (below, label) = (depth.saturating_sub(1), self.pick(&LABELS));
        match if depth == 0 { self.rng.random_range(0..3) } else { self.rng.random_range(0..12) } {
            0..2 if self.scope.contains(&"a") => "a".into(),
            0..3 => self.pick(&["(abs x 0)", "(abs x (succ (at x L)))", "(abs x (at x L))"]).replace('L', label),
            3..6 => format!("(bind {} {label} {})", self.abstraction(below), self.pick(&["1", "2", "3", "\"s\""])),
            6 => format!(
                "(if {} {} {})",
                self.pick(&["(< 0 1)", "(< 1 0)"]),
                self.abstraction(below),
                self.abstraction(below)
            ),
            7 => format!("(let ([a {}]) {})", self.abstraction(below), self.under(&["a"], |it| it.abstraction(below))),
            8 => format!("(let ([f {}]) {})", self.stage(below), self.under(&["f"], |it| it.abstraction(depth))),
            _ => format!("({} {})", self.stage(below), self.abstraction(below)),
        }
    }

    /// A function from abstractions to abstractions.
    pub fn stage(&mut self, depth: u32) -> String {
        let (below, label) = (depth.saturating_sub(1), self.pick(&LABELS));
        match if depth == 0 { self.rng.random_range(0..4) } else { self.rng.random_range(0..9) } {
            0..3 if self.scope.contains(&"f") => "f".into(),
            0..4 => format!("(extension [{label} {}])", self.pick(&["1", "2", "3", "\"s\""])),
            4 => format!("(extend {} {})", self.stage(below), self.stage(below)),
            5 => format!("(if {} {} {})", self.pick(&["(< 0 1)", "(< 1 0)"]), self.stage(below), self.stage(below)),
            6 => format!("((lambda (f) {}) {})", self.under(&["f"], |it| it.stage(below)), self.stage(below)),
            _ => format!("(lambda (a) {})", self.under(&["a"], |it| it.abstraction(depth))),
        }
    }

    fn body(&mut self, names: &[&'static str], depth: u32) -> String {
        self.under(names, |it| it.term(depth))
    }

    fn fields(&mut self, keyword: &str, depth: u32) -> String {
        let chance = if keyword == "record" { 0.7 } else { 0.4 };
        let labels: Vec<&str> = LABELS.into_iter().filter(|_| self.rng.random_bool(chance)).collect();
        let fields: String = labels.iter().map(|label| format!(" [{label} {}]", self.term(depth))).collect();
        format!("({keyword}{fields})")
    }

    fn leaf(&mut self) -> String {
        match (self.variable(), self.rng.random_range(0..40)) {
            (Some(variable), 0..18) => variable.into(),
            (Some(variable @ "x"), 18..26) => format!("(at {variable} {})", self.pick(&LABELS)),
            (Some(variable), 26) => format!("(escape {variable})"),
            (_, 27) => self.pick(&["err", "(error \"e\")", "\"s\"", "succ", "not", "="]).into(),
            (_, 28..32) => self.pick(&["0", "1"]).into(),
            _ => self
                .pick(&[
                    "#t",
                    "(< 0 1)",
                    "(< 1 0)",
                    "2",
                    "(lambda (z) z)",
                    "(variant p)",
                    "(variant q)",
                    "(extension [q 3])",
                ])
                .into(),
        }
    }

    pub fn term(&mut self, depth: u32) -> String {
        let Some(below) = depth.checked_sub(1) else { return self.leaf() };
        let (label, name) = (self.pick(&LABELS), self.pick(&["x", "y", "p"]));
        match self.rng.random_range(0..34) {
            0..3 => self.leaf(),
            3..6 => format!("(abs x {})", self.body(&["x"], below)),
            6 => format!("(lambda ({name}) {})", self.body(&[name], below)),
            7..11 => format!("(bind {} {label} {})", self.term(below), self.term(below)),
            11 => format!("(close {})", self.term(below)),
            12..15 => format!("({} {})", self.term(below), self.term(below)),
            15 => format!("((lambda ({name}) {}) {})", self.body(&[name], below), self.term(below)),
            16 => format!("(lambda-named (p q) {})", self.body(&["p", "q"], below)),
            17..19 => self.fields("record", below),
            19 => self.fields("extension", below),
            20 => format!("(extend {} {})", self.term(below), self.fields("extension", below)),
            21 => format!("(extend {} {})", self.term(below), self.term(below)),
            22 => format!("(field {} {label})", self.term(below)),
            23 => format!("(variant {label} {})", self.term(below)),
            24 => format!("'{}", self.body(&["p", "q"], below)),
            25..27 => format!("(let ([{name} {}]) {})", self.term(below), self.body(&[name], below)),
            27 => {
                let [y, z, body] = [(); 3].map(|()| self.body(&["y", "z"], below));
                format!("(letrec ([y {y}] [z {z}]) {body})")
            }
            28..30 => format!("(if {} {} {})", self.pick(&["(< 0 1)", "(< 1 0)"]), self.term(below), self.term(below)),
            30 => format!("(if {} {} {})", self.term(below), self.term(below), self.term(below)),
            31 => format!("(tuple {} {})", self.term(below), self.term(below)),
            32 => format!("({} {})", self.pick(&["succ", "zero?", "not", "+ 1"]), self.term(below)),
            _ => match self.rng.random_range(0..4) {
                0 => format!("(ifz {} {} (y {}))", self.term(below), self.term(below), self.body(&["y"], below)),
                1 => format!("(repeat (z 0 2) (y {}) {})", self.term(below), self.body(&["z", "y"], below)),
                index => format!("(tuple-proj {} {})", self.term(below), index - 1),
            },
        }
    }
}
