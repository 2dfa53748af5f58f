//! The forms of the language's extensions.

use workbench_kernel::types::Scope;
use workbench_kernel::{Shape, Type};

use super::{Bound, Dialect, Feature, Writer, visible};

impl Writer<'_> {
    /// The form that introduces a type of an extension.
    pub(super) fn family_value(&mut self, ty: &Type, size: usize) -> String {
        match ty {
            Type::Dyn => self.dyn_value(size),
            Type::Sum(variants) => {
                // The first summand is never the recursive one.
                let variants: Vec<_> = variants.iter().collect();
                let (label, summand) = if size == 0 && ty.size() > 5 { variants[0] } else { self.dice.pick(&variants) };
                format!("(inject {label} {} {ty})", self.expr(summand, size))
            }
            Type::Mu(scope) => format!("(fold {ty} {})", self.expr(&scope.instantiate(ty), size)),
            Type::Forall(scope) => self.scoped(|this| {
                let variable = this.type_variable();
                format!("(Lambda {variable} {})", this.value(&scope.instantiate(&variable), size))
            }),
            Type::Exists(scope) => {
                let witness = self.base_type();
                format!("(pack {witness} {} {ty})", self.expr(&scope.instantiate(&witness), size))
            }
            Type::Sym(parts) => self.scoped(|this| {
                let name = this.bind_symbol(&parts[0]);
                format!("(new [{name} : {}] {})", parts[0], this.expr(&parts[1], size))
            }),
            Type::Clsfd => {
                match self.symbol(|content| size > 0 || content.parts().is_empty() && *content != Type::Clsfd) {
                    Some(Bound { name, ty, .. }) => format!("(classify {name} {})", self.expr(&ty, size)),
                    None => "(gen (new [a : Int] (classify a 0)))".into(),
                }
            }
            Type::Class(content) => match self.symbol(|ty| *ty == **content) {
                Some(symbol) => format!("(class {})", symbol.name),
                None => format!("(gen (new [a : {}] (class a)))", **content),
            },
            _ if self.has(Feature::Error) => self.error(ty),
            _ => "0".into(),
        }
    }

    fn dyn_value(&mut self, size: usize) -> String {
        let ty = if size == 0 { Type::Int } else { self.some_type(1) };
        if self.has(Feature::Dynamic) {
            format!("(dynamic {} {ty})", self.expr(&ty, size))
        } else if self.has(Feature::Hybrid) {
            let shape = if size == 0 { Shape::Num } else { self.shape() };
            format!("(tag {shape} {})", self.expr(&shape.payload(&Type::Dyn), size))
        } else if self.has(Feature::Lisp) && self.dice.chance(80) {
            let parts = [Type::Dyn, Type::Dyn];
            match self.dice.below(6) {
                _ if size == 0 => "nil".into(),
                0 => format!("({} {})", self.dice.pick(&["car", "cdr"]), self.expr(&Type::Dyn, size)),
                1 => format!("({} {})", self.dice.pick(&["nil?", "cons?"]), self.expr(&Type::Dyn, size)),
                _ => format!("(cons{})", self.operands(&parts, size)),
            }
        } else {
            let content = self.expr(&ty, size);
            if self.dialect == Dialect::Bare || !self.has(Feature::Ann) {
                content
            } else {
                self.ann(&content, &Type::Dyn)
            }
        }
    }

    fn shape(&mut self) -> Shape {
        use Shape::*;
        self.dice.pick(&[Num, Num, Num, Bool, Fun(1), Fun(1), Fun(2), Tuple(2), Box, Vector, Nil, Cons])
    }

    fn type_variable(&mut self) -> Type {
        Type::Var(self.fresh("X").into())
    }

    /// Symbols have few names, so that one often shadows another.
    fn bind_symbol(&mut self, ty: &Type) -> &'static str {
        let name = self.dice.pick(&["a", "b", "c"]);
        self.symbols.push(Bound { name: name.into(), ty: ty.clone(), is_pending: false });
        name
    }

    pub(super) fn declare_symbol(&mut self, depth: usize) -> (&'static str, Type) {
        let ty = self.some_type(depth);
        (self.bind_symbol(&ty), ty)
    }

    fn symbol(&mut self, is_fit: impl Fn(&Type) -> bool) -> Option<Bound> {
        let fitting: Vec<&Bound> = visible(&self.symbols).filter(|symbol| is_fit(&symbol.ty)).collect();
        self.dice.pick_recent(&fitting).cloned()
    }

    /// A subject whose type `is_fit`: a variable if there is one, else something new.
    fn subject(&mut self, is_fit: fn(&Type) -> bool, size: usize) -> Option<(String, Type)> {
        let known: Vec<Type> = visible(&self.variables).map(|known| known.ty.clone()).filter(is_fit).collect();
        let ty = self.dice.pick_recent(&known).or_else(|| (0..40).map(|_| self.some_type(1)).find(is_fit))?;
        Some((self.expr(&ty, size), ty))
    }

    /// `[(label x) E]`
    fn arm(&mut self, label: &str, content: &Type, ty: &Type, size: usize) -> String {
        let name = self.variable_name();
        format!("[({label} {name}) {}]", self.under(&name, content, |this| this.expr(ty, size)))
    }

    pub(super) fn case(&mut self, ty: &Type, size: usize) -> Option<String> {
        let [first, second] = self.split(size);
        let (subject, Type::Sum(variants)) = self.subject(|ty| matches!(ty, Type::Sum(_)), first)? else { return None };
        let mut arms: Vec<String> =
            variants.iter().map(|(label, part)| self.arm(label, part, ty, second / 2)).collect();
        if self.dice.chance(25) {
            arms[1] = format!("[else {}]", self.expr(ty, second / 2));
        }
        Some(format!("(case {subject} {})", arms.join(" ")))
    }

    /// The guards are patterns for the subject's tag, more often than not.
    pub(super) fn typecase(&mut self, ty: &Type, size: usize) -> Option<String> {
        let ([first, second, third], tag) = (self.split(size), self.some_type(2));
        let subject = match self.dice.chance(60) {
            true => format!("(dynamic {} {tag})", self.expr(&tag, first)),
            false => self.expr(&Type::Dyn, first),
        };
        let count = 1 + self.dice.below(2);
        let guards: String = (0..count).map(|_| self.guard(&tag, ty, second / count)).collect();
        Some(format!("(typecase {subject} {guards}[else {}])", self.expr(ty, third)))
    }

    fn guard(&mut self, tag: &Type, ty: &Type, size: usize) -> String {
        let tag = if self.dice.chance(25) { self.mistaken(tag) } else { tag.clone() };
        let (name, mut variables) = (self.variable_name(), Vec::new());
        let pattern = self.pattern(&tag, &mut variables);
        let listed: Vec<String> = variables.iter().map(Type::to_string).collect();
        let body = self.under(&name, &pattern, |this| match ty {
            _ if !variables.is_empty() && this.lets_escape() => name.clone(),
            // A tag built at run time, from the pattern's variables.
            Type::Dyn if this.dice.chance(50) => format!("(dynamic {name} {pattern})"),
            _ => {
                this.type_variables.extend(variables.iter().filter(|variable| **variable == pattern).cloned());
                this.expr(ty, size)
            }
        });
        format!("[({}) ({name} : {pattern}) {body}] ", listed.join(" "))
    }

    /// The tag with some parts made pattern variables, which may repeat.
    fn pattern(&mut self, tag: &Type, variables: &mut Vec<Type>) -> Type {
        match tag {
            _ if self.dice.chance(30) => {
                if variables.is_empty() || self.dice.chance(60) {
                    variables.push(self.type_variable());
                }
                variables[variables.len() - 1].clone()
            }
            Type::Fun(_) | Type::Tuple(_) | Type::Ref(_) => tag.map_parts(|part| self.pattern(part, variables)),
            _ => tag.clone(),
        }
    }

    pub(super) fn open(&mut self, ty: &Type, size: usize) -> Option<String> {
        let [first, second] = self.split(size);
        let (package, Type::Exists(scope)) = self.subject(|ty| matches!(ty, Type::Exists(_)), first)? else {
            return None;
        };
        let (hidden, name) = (self.type_variable(), self.variable_name());
        let body = match self.lets_escape() {
            true => name.clone(),
            false => self.under(&name, &scope.instantiate(&hidden), |this| this.expr(ty, second)),
        };
        Some(format!("(open {package} ({hidden} {name}) {body})"))
    }

    /// The slip of returning a value whose type is in scope only here.
    fn lets_escape(&mut self) -> bool {
        self.slip_rate > 0 && self.dice.chance(25)
    }

    pub(super) fn fluid(&mut self, ty: &Type, size: usize) -> Option<String> {
        if self.dice.chance(30) {
            return Some(format!("(get {})", self.symbol(|content| content == ty)?.name));
        }
        let ([first, second], Bound { name, ty: content, .. }) = (self.split(size), self.symbol(|_| true)?);
        let value = self.expr(&content, first);
        let body = match self.dice.chance(50) {
            true => self.let_in(&format!("(get {name})"), &content, |this, _| this.expr(ty, second)),
            false => self.expr(ty, second),
        };
        Some(format!("(put {name} {value} {body})"))
    }

    pub(super) fn classification(&mut self, ty: &Type, size: usize) -> Option<String> {
        let ([first, second, third], Bound { name, ty: content, .. }) = (self.split(size), self.symbol(|_| true)?);
        if self.dice.chance(75) {
            let (subject, arm) = (self.expr(&Type::Clsfd, first), self.arm(&name, &content, ty, second));
            return Some(format!("(ccase {subject} {arm} [else {}])", self.expr(ty, third)));
        }
        // The motive is a function from the class's type, so each arm has a type of its own.
        let (variable, actual) = (self.type_variable(), self.symbol(|_| true)?.ty);
        let motive = Scope::new("X".into(), Type::function([Type::Bound(0)], ty.clone()));
        let subject = self.expr(&Type::Class(actual.clone().into()), first);
        let (arm, otherwise) =
            (self.expr(&motive.instantiate(&content), second), self.expr(&motive.instantiate(&actual), third));
        let (motive, operand) = (motive.instantiate(&variable), self.expr(&actual, 0));
        Some(format!("((class-case ({variable} {motive}) {subject} [{name} {arm}] [else {otherwise}]) {operand})"))
    }

    /// A look at a value's class: `untag`, `ifnil` or `cond-nil`.
    pub(super) fn class_test(&mut self, ty: &Type, size: usize) -> Option<String> {
        let [first, second, third] = self.split(size);
        if self.has(Feature::Hybrid) {
            let shape = self.shape();
            let payload = shape.payload(&Type::Dyn);
            let subject = match self.dice.chance(70) {
                true => format!("(tag {shape} {})", self.expr(&payload, first)),
                false => self.expr(&Type::Dyn, first),
            };
            return Some(
                self.let_in(&format!("(untag {shape} {subject})"), &payload, |this, _| this.expr(ty, second + third)),
            );
        }
        let (subject, empty) = (self.expr(&Type::Dyn, first), self.expr(ty, second));
        if self.dice.chance(30) {
            return Some(format!("(cond-nil {subject} {empty} {})", self.expr(ty, third)));
        }
        let (head, tail) = (self.variable_name(), self.fresh("x"));
        let pair = self.under(&head, &Type::Dyn, |this| this.under(&tail, &Type::Dyn, |this| this.expr(ty, third)));
        Some(format!("(ifnil {subject} {empty} ({head} {tail} {pair}))"))
    }
}
