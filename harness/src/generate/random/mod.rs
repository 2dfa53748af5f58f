//! Random programs, built to have a type. The writer knows each expression's true type. It makes a
//! program gradual by writing less than it knows, and makes it wrong by a slip.

mod casts;
mod control;
mod families;
mod types;
mod uses;
mod values;

use workbench_kernel::{Program, Type};

use super::{Dice, Feature, Forms, read};

/// How a program is annotated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// Every annotation is exact, and `Dyn` is entered and left only by forms made for it.
    Typed,
    /// Parts of annotations are `Dyn` or missing, and values take detours through `Dyn`.
    Gradual,
    /// No annotation is written that can be left out.
    Bare,
    /// One value goes through a long chain of labelled casts, and is then used.
    Casts,
}

/// Random programs within some forms.
#[derive(Clone, Debug)]
pub struct Generator {
    forms: Forms,
    seed: u64,
    dialects: Vec<Dialect>,
    slips: usize,
    favours_tuples: bool,
}

impl Generator {
    /// The share of programs, in percent, that may have slips unless [`with_slips`](Self::with_slips) says otherwise.
    pub const SLIPS: usize = 50;

    /// Programs in every dialect that the forms allow, and mostly in those that can pass a check.
    pub fn new(forms: Forms, seed: u64) -> Self {
        use Dialect::*;
        let mut dialects = match forms.converts_dyn() {
            true => vec![Typed, Gradual, Gradual, Gradual, Gradual, Bare, Casts, Casts],
            false => vec![Typed, Typed, Typed, Typed, Typed, Typed, Typed, Typed, Gradual, Bare],
        };
        dialects.retain(|dialect| match dialect {
            Typed => true,
            Gradual => forms.has(Feature::Dyn),
            Bare => forms.has(Feature::BareParameters),
            Casts => forms.has(Feature::Dyn) && forms.has(Feature::Ann),
        });
        Self { forms, seed, dialects, slips: Self::SLIPS, favours_tuples: false }
    }

    /// Only programs in this dialect.
    pub fn in_dialect(self, dialect: Dialect) -> Self {
        Self { dialects: vec![dialect], ..self }
    }

    /// This share of programs, in percent, may have slips: expressions of the wrong type.
    pub fn with_slips(self, percent: usize) -> Self {
        Self { slips: percent, ..self }
    }

    /// More chains of casts end in a tuple: the one value that a cast goes into and that prints its parts.
    pub(crate) fn favouring_tuples(self) -> Self {
        Self { favours_tuples: true, ..self }
    }

    /// Program `index`. Sizes vary from a few nodes to about a hundred.
    pub fn program(&self, index: u64) -> Program {
        let mut dice = Dice::new(self.seed, index);
        let (dialect, slips, size) = (dice.pick(&self.dialects), dice.chance(self.slips), 3 + dice.below(26));
        let mut writer = Writer::new(&self.forms, &mut dice, dialect, slips, size);
        if self.favours_tuples {
            writer.tuple_rate = 80;
        }
        parsed(&writer.program(size))
    }

    /// Program `index` of those that have about `length` characters.
    pub(crate) fn program_of_length(&self, index: u64, length: usize) -> Program {
        let mut dice = Dice::new(self.seed, index);
        let (dialect, slips) = (dice.pick(&self.dialects), dice.chance(self.slips));
        let (mut size, mut best) = (length / 16, None::<String>);
        let error = |text: &String| text.len().abs_diff(length);
        for _ in 0..60 {
            let text = Writer::new(&self.forms, &mut dice, dialect, slips, size).program(size);
            size = if text.len() < length { (size + 1 + size / 4).min(length) } else { size * 3 / 4 };
            best = best.into_iter().chain([text]).min_by_key(error);
            if best.as_ref().is_some_and(|best| error(best) <= length / 8) {
                break;
            }
        }
        parsed(&best.unwrap_or_default())
    }
}

fn parsed(text: &str) -> Program {
    read(text).unwrap_or_else(|| panic!("the generator wrote something that is not a program: {text}"))
}

/// A variable or a symbol in scope.
#[derive(Clone)]
struct Bound {
    name: String,
    ty: Type,
    /// Whether it is still being defined, so that taking it apart would never end.
    is_pending: bool,
}

/// Writes one program. A `size` is roughly how many expressions may still be written.
struct Writer<'a> {
    forms: &'a Forms,
    dice: &'a mut Dice,
    dialect: Dialect,
    /// The chance, in percent, of a slip at each expression.
    slip_rate: usize,
    /// The chance, in percent, that each part of an annotation is written `Dyn`.
    looseness: usize,
    /// Whether `Dyn` is also written under `Ref` and its like, which some systems refuse.
    loosens_storage: bool,
    /// The chance, in percent, that a chain of casts is on a pair of constants.
    tuple_rate: usize,
    variables: Vec<Bound>,
    symbols: Vec<Bound>,
    /// The type variables in scope that have a value.
    type_variables: Vec<Type>,
    names: usize,
}

impl<'a> Writer<'a> {
    fn new(forms: &'a Forms, dice: &'a mut Dice, dialect: Dialect, slips: bool, size: usize) -> Self {
        let slip_rate = if slips { (120 / (size + 2)).clamp(1, 25) } else { 0 };
        let looseness = if dialect == Dialect::Gradual { dice.pick(&[5, 15, 30, 50]) } else { 0 };
        let loosens_storage = dice.chance(if dialect == Dialect::Casts { 80 } else { 40 });
        let (variables, symbols, type_variables, names) = Default::default();
        Self {
            forms,
            dice,
            dialect,
            slip_rate,
            looseness,
            loosens_storage,
            tuple_rate: 8,
            variables,
            symbols,
            type_variables,
            names,
        }
    }

    /// Definitions, then an expression that is taken apart, so that the result shows what is in it.
    fn program(&mut self, mut size: usize) -> String {
        if !self.has(Feature::Integers) {
            return self.pure_program(size);
        }
        if self.dialect == Dialect::Casts {
            return self.cast_program(size);
        }
        let mut items = Vec::new();
        while self.has(Feature::Symbols) && self.symbols.len() < 3 && self.dice.chance(65) {
            let (name, ty) = self.declare_symbol(1);
            items.push(format!("(define-symbol {name} {ty})"));
        }
        while size > 8 && self.dice.chance(35) {
            items.extend(self.definition(size / 3));
            size -= size / 3;
        }
        let ty = self.some_type(2);
        let last = self.expr(&ty, size);
        items.push(self.take_apart(last, &ty, 85, 1).0);
        items.join("\n")
    }

    /// For a system with no constants: a term of the untyped λ-calculus.
    fn pure_program(&mut self, size: usize) -> String {
        let name = self.fresh("x");
        if self.has(Feature::Define) && size > 6 && self.dice.chance(30) {
            let value = self.pure_term(size / 3);
            self.bind(&name, &Type::Dyn);
            return format!("(define {name} {value})\n{}", self.pure_program(size - size / 3));
        }
        self.pure_term(size)
    }

    fn pure_term(&mut self, size: usize) -> String {
        if size <= 1
            && let Some(variable) = self.dice.pick_recent(&self.variables)
        {
            return variable.name;
        }
        let (name, [first, second]) = (self.variable_name(), self.split(size));
        match self.dice.below(5) {
            0 | 1 if size > 2 => format!("({} {})", self.pure_term(first), self.pure_term(second)),
            2 if size > 2 && self.has(Feature::Let) => {
                let value = self.pure_term(first);
                format!("(let ([{name} {value}]) {})", self.under(&name, &Type::Dyn, |this| this.pure_term(second)))
            }
            _ => {
                let body = self.under(&name, &Type::Dyn, |this| this.pure_term(first + second));
                let annotated = format!("[{name} : Dyn]");
                format!("(lambda ({}) {body})", if self.has(Feature::BareParameters) { name } else { annotated })
            }
        }
    }

    fn has(&self, feature: Feature) -> bool {
        self.forms.has(feature)
    }

    fn slips(&mut self) -> bool {
        self.dice.chance(self.slip_rate)
    }

    /// Shares what is left of `size` among the parts of a form.
    fn split<const PARTS: usize>(&mut self, size: usize) -> [usize; PARTS] {
        let weights = [(); PARTS].map(|()| 1 + self.dice.below(4));
        weights.map(|weight| size.saturating_sub(1) * weight / weights.iter().sum::<usize>())
    }

    fn fresh(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    /// A name for a new variable. Now and then it shadows another.
    fn variable_name(&mut self) -> String {
        match self.dice.pick_recent(&self.variables) {
            Some(shadowed) if !shadowed.is_pending && self.dice.chance(10) => shadowed.name,
            _ => self.fresh("x"),
        }
    }

    fn bind(&mut self, name: &str, ty: &Type) {
        self.variables.push(Bound { name: name.into(), ty: ty.clone(), is_pending: false });
    }

    /// Writes something, then drops whatever it bound.
    fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let depths = (self.variables.len(), self.symbols.len(), self.type_variables.len());
        let written = write(self);
        self.variables.truncate(depths.0);
        self.symbols.truncate(depths.1);
        self.type_variables.truncate(depths.2);
        written
    }

    fn under<T>(&mut self, name: &str, ty: &Type, write: impl FnOnce(&mut Self) -> T) -> T {
        self.scoped(|this| {
            this.bind(name, ty);
            write(this)
        })
    }
}

/// Those that no later one shadows.
fn visible(scope: &[Bound]) -> impl Iterator<Item = &Bound> {
    let is_shadowed = |index: usize| scope[index + 1..].iter().any(|later| later.name == scope[index].name);
    (0..scope.len()).filter(move |&index| !is_shadowed(index)).map(|index| &scope[index])
}
