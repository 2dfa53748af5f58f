//! Random recursive `dyn` programs, mostly on numbers, with few names so that they often shadow.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

const NAMES: [&str; 7] = ["a", "b", "n", "f", "tag", "a_1", "_"];

struct Writer {
    random: ChaCha8Rng,
    /// The variables in scope, each with its arity if it is a function.
    scope: Vec<(&'static str, Option<usize>)>,
}

pub fn program(case: u64) -> String {
    let mut writer = Writer { random: crate::random(case), scope: Vec::new() };
    let (count, style) = (1 + writer.below(3), writer.below(3));
    let group: Vec<_> = ["f", "g", "h"][..count].iter().map(|&name| (name, Some(1 + writer.below(3)))).collect();
    if style < 2 {
        writer.scope.extend(&group);
    }
    let mut definitions = String::new();
    for &(name, arity) in &group {
        writer.scope.push((name, arity));
        let (params, body) = writer.function(arity.unwrap(), 3);
        definitions += &match style {
            0 => format!("(define ({name} {params}) {body})\n"),
            1 if writer.below(6) == 0 => format!("[{name} (lambda ({params}) {body})] [k{name} {}]\n", writer.expr(2)),
            1 => format!("[{name} (lambda ({params}) {body})]\n"),
            _ => format!("(define {name} (fix {name} (lambda ({params}) {body})))\n"),
        };
    }
    let main = writer.call(3, None);
    if style == 1 { format!("(letrec ({definitions}) {main})") } else { definitions + &main }
}

impl Writer {
    fn below(&mut self, bound: usize) -> usize {
        self.random.random_range(0..bound)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn visible(&self, functions: bool) -> Vec<(&'static str, Option<usize>)> {
        let is_seen = |index: usize| self.scope[index + 1..].iter().all(|later| later.0 != self.scope[index].0);
        let seen = (0..self.scope.len()).filter(|&index| is_seen(index)).map(|index| self.scope[index]);
        seen.filter(|variable| variable.1.is_some() == functions).collect()
    }

    fn under(&mut self, name: &'static str, arity: Option<usize>, body: impl FnOnce(&mut Self) -> String) -> String {
        self.scope.push((name, arity));
        let text = body(self);
        self.scope.pop();
        text
    }

    /// A function that counts one parameter down.
    fn function(&mut self, arity: usize, depth: usize) -> (String, String) {
        let (outer, first) = (self.scope.len(), self.pick(&[0, 0, 0, 1, 2, 4]));
        let params = &NAMES[first..first + arity];
        self.scope.extend(params.iter().map(|&name| (name, None)));
        let counter = self.pick(params);
        let prelude = if self.below(5) == 0 { self.expr(2) } else { String::new() };
        let (base, next) = (self.pure(2), format!("(- {counter} 1)"));
        let call = self.call(depth, Some(&next));
        let step = match self.below(4) {
            0 => format!("(+ {} {call})", self.pure(1)),
            1 => format!("(begin {} {call})", self.pure(2)),
            _ => call,
        };
        let body = match self.below(3) {
            0 => format!("(ifz {counter} {base} (unused {step}))"),
            1 => {
                format!("(cond [(< {counter} 1) {base}] [(= {} 2) {}] [else {step}])", self.pick(params), self.pure(2))
            }
            _ => format!("(if (< {counter} 1) {base} {step})"),
        };
        self.scope.truncate(outer);
        (params.join(" "), format!("{prelude} {body}"))
    }

    fn call(&mut self, depth: usize, usual_operand: Option<&str>) -> String {
        let functions = self.visible(true);
        if functions.is_empty() {
            return self.expr(0);
        }
        let (name, arity) = self.pick(&functions);
        let operator = match self.below(12) {
            0 => format!("(unbox (box {name}))"),
            1 => format!("(let ([alias {name}]) alias)"),
            _ => name.into(),
        };
        let mut operand = |_| match usual_operand {
            Some(usual) if self.below(3) > 0 => usual.into(),
            Some(_) => self.pure(depth - 1),
            None => self.expr(depth - 1),
        };
        format!("({operator} {})", (0..arity.unwrap()).map(&mut operand).collect::<Vec<_>>().join(" "))
    }

    /// An expression that calls none of the functions around it, so that most loops end.
    fn pure(&mut self, depth: usize) -> String {
        let numbers = self.visible(false);
        let scope = std::mem::replace(&mut self.scope, numbers);
        let text = self.expr(depth);
        self.scope = scope;
        text
    }

    fn expr(&mut self, depth: usize) -> String {
        let (name, variables) = (self.pick(&NAMES), self.visible(false));
        if depth == 0 {
            return match self.below(30) {
                0 | 1 => self.pick(&["#t", "\"s\"", "nil", "succ", "(error \"e\")", "-9223372036854775808"]).into(),
                2 => self.scope.first().map_or("()", |variable| variable.0).into(),
                3..20 if !variables.is_empty() => self.pick(&variables).0.into(),
                _ => self.below(5).to_string(),
            };
        }
        let part = |writer: &mut Self| writer.expr(depth - 1);
        let (one, other) = (part(self), part(self));
        match self.below(20) {
            0..3 => format!("({} {one} {other})", self.pick(&["+", "-", "*", "quotient"])),
            3 | 4 => format!("(begin (print-int {}) {one})", self.below(10)),
            5 => format!("(if (< {one} 2) {other} {})", part(self)),
            6 => format!("(let ([{name} {one}]) {})", self.under(name, None, part)),
            7 => format!("((lambda ({name}) {}) {one})", self.under(name, None, part)),
            8 => format!("(ifz {one} {other} ({name} {}))", self.under(name, None, part)),
            9 => format!("(repeat (i 0 3) ({name} {one}) {})", self.under(name, None, part)),
            10 => format!("(unbox (box {one}))"),
            11 => format!("(tuple-proj (tuple {one} {other} {}) 1)", self.pick(&["", "0"])),
            12 => format!("(switch {one} [(1 2) {other}] [else {}])", part(self)),
            13 => self.under(name, Some(1), |writer| {
                let (params, body) = writer.function(1, 1);
                format!("(let ([{name} (fix {name} (lambda ({params}) {body}))]) {})", writer.call(depth, None))
            }),
            14 | 15 => self.call(depth, None),
            _ => self.expr(0),
        }
    }
}
