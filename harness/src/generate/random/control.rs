//! Bindings, conditionals, sequences and loops.

use workbench_kernel::Type;

use super::{Bound, Feature, Writer, visible};

impl Writer<'_> {
    /// A top-level definition, which stays in scope.
    pub(super) fn definition(&mut self, size: usize) -> Option<String> {
        let (name, mut ty) = (self.fresh("x"), self.some_type(2));
        let text = if self.has(Feature::DefineFunction) && self.dice.chance(50) {
            ty = self.function_giving(ty, 1);
            let (result, params) = ty.parts().split_last()?;
            let (params, rest) = self.function(params, result, false, size);
            format!("(define ({name} {params}){rest})")
        } else if self.has(Feature::Define) {
            format!("(define {name}{} {})", self.annotation(&ty, true), self.expr(&ty, size))
        } else {
            return None;
        };
        self.bind(&name, &ty);
        Some(text)
    }

    /// Something new, or a part of a variable, to give a name to.
    fn something(&mut self, size: usize) -> (String, Type) {
        let compound = visible(&self.variables).filter(|known| !known.is_pending && !known.ty.parts().is_empty());
        match self.dice.pick_recent(&compound.cloned().collect::<Vec<Bound>>()) {
            Some(Bound { name, ty, .. }) if self.dice.chance(60) => self.take_apart(name, &ty, 85, size / 2),
            _ => {
                let ty = self.some_type(2);
                (self.expr(&ty, size), ty)
            }
        }
    }

    pub(super) fn binding(&mut self, ty: &Type, size: usize) -> Option<String> {
        let [first, second] = self.split(size);
        let (value, bound) = self.something(first);
        Some(self.let_in(&value, &bound, |this, _| this.expr(ty, second)))
    }

    /// Names `value` by a `let`, or by a function applied to it.
    pub(super) fn let_in(&mut self, value: &str, ty: &Type, body: impl FnOnce(&mut Self, &str) -> String) -> String {
        let name = self.variable_name();
        let body = self.under(&name, ty, |this| body(this, &name));
        if self.has(Feature::Let) && self.dice.chance(75) {
            format!("(let ([{name}{} {value}]) {body})", self.annotation(ty, true))
        } else {
            format!("((lambda ({}) {body}) {value})", self.parameter(&name, ty))
        }
    }

    /// A `let`, `let*` or `letrec` of two variables.
    pub(super) fn long_let(&mut self, ty: &Type, size: usize) -> Option<String> {
        let keyword = self.dice.pick(&["let", "let*", if self.has(Feature::Letrec) { "letrec" } else { "let" }]);
        let ([first, second, third], infers) = (self.split(size), keyword != "letrec");
        let names = [if infers { self.variable_name() } else { self.fresh("x") }, self.fresh("x")];
        let types = [self.some_type(1), self.some_type(1)];
        let [left, right] = [0, 1].map(|index| format!("{}{}", names[index], self.annotation(&types[index], infers)));
        Some(self.scoped(|this| {
            if !infers && this.dice.chance(50) {
                this.bind(&names[1], &types[1]);
            }
            let early = this.expr(&types[0], first);
            let parallel = (keyword == "let").then(|| this.expr(&types[1], second));
            this.bind(&names[0], &types[0]);
            let late = parallel.unwrap_or_else(|| this.expr(&types[1], second));
            this.bind(&names[1], &types[1]);
            format!("({keyword} ([{left} {early}] [{right} {late}]) {})", this.expr(ty, third))
        }))
    }

    pub(super) fn conditional(&mut self, ty: &Type, size: usize) -> Option<String> {
        let [test, then, otherwise] = self.split(size);
        Some(format!("(if {} {} {})", self.expr(&Type::Bool, test), self.expr(ty, then), self.expr(ty, otherwise)))
    }

    pub(super) fn other_conditional(&mut self, ty: &Type, size: usize) -> Option<String> {
        let [test, first, second] = self.split(size);
        let form = self.dice.pick(&[Feature::Ifz, Feature::Cond, Feature::Switch, Feature::Connectives]);
        Some(match form {
            _ if !self.has(form) => return None,
            Feature::Ifz => {
                let (test, zero, name) = (self.expr(&Type::Int, test), self.expr(ty, first), self.variable_name());
                format!("(ifz {test} {zero} ({name} {}))", self.under(&name, &Type::Int, |this| this.expr(ty, second)))
            }
            Feature::Cond => {
                let clauses =
                    (0..2).map(|_| format!("[{} {}] ", self.expr(&Type::Bool, test / 2), self.expr(ty, first / 2)));
                format!("(cond {}[else {}])", clauses.collect::<String>(), self.expr(ty, second))
            }
            Feature::Switch => {
                let (test, first) = (self.expr(&Type::Int, test), self.expr(ty, first));
                format!("(switch {test} [(0 2) {first}] [else {}])", self.expr(ty, second))
            }
            _ if *ty == Type::Bool => {
                let operands = vec![Type::Bool; self.dice.below(4)];
                format!("({}{})", self.dice.pick(&["and", "or"]), self.operands(&operands, size - 1))
            }
            _ => return None,
        })
    }

    pub(super) fn sequence(&mut self, ty: &Type, size: usize) -> Option<String> {
        let [first, second] = self.split(size);
        let effect = match self.has(Feature::Unit) && self.dice.chance(60) {
            true => self.use_of_variable(&Type::Unit, first + 1).unwrap_or_else(|| self.expr(&Type::Unit, first + 1)),
            false => self.something(first).0,
        };
        Some(format!("(begin {effect} {})", self.expr(ty, second)))
    }

    pub(super) fn recursion(&mut self, ty: &Type, size: usize) -> Option<String> {
        let [first, second] = self.split(size);
        let base = self.expr(ty, first);
        self.countdown(ty, &base, |this, call| this.let_in(call, ty, |this, _| this.expr(ty, second)))
    }

    /// A function that recurs a few times before it gives `base`. `step` writes what is around the recursive call.
    pub(super) fn countdown(
        &mut self,
        ty: &Type,
        base: &str,
        step: impl FnOnce(&mut Self, &str) -> String,
    ) -> Option<String> {
        let form = self.dice.pick(&[Feature::Letrec, Feature::Fix]);
        if !self.has(form) || !self.has(Feature::Ifz) {
            return None;
        }
        let ([own, number, less], turns) = ([(); 3].map(|()| self.fresh("x")), 1 + self.dice.below(4));
        let step = self.under(&less, &Type::Int, |this| step(this, &format!("({own} {less})")));
        let function =
            format!("(lambda ({}) (ifz {number} {base} ({less} {step})))", self.parameter(&number, &Type::Int));
        let ty = Type::function([Type::Int], ty.clone());
        Some(match form {
            Feature::Fix => format!("((fix {} {function}) {turns})", self.parameter(&own, &ty)),
            _ => format!("(letrec ([{own}{} {function}]) ({own} {turns}))", self.annotation(&ty, false)),
        })
    }

    pub(super) fn repeat(&mut self, ty: &Type, size: usize) -> Option<String> {
        let [first, second] = self.split(size);
        let start = self.expr(ty, first);
        Some(self.repeat_from(ty, &start, |this, _| this.expr(ty, second)))
    }

    pub(super) fn repeat_from(
        &mut self,
        ty: &Type,
        start: &str,
        body: impl FnOnce(&mut Self, &str) -> String,
    ) -> String {
        let (index, carried, turns) = (self.fresh("x"), self.variable_name(), self.dice.below(5));
        let body = self.under(&index, &Type::Int, |this| this.under(&carried, ty, |this| body(this, &carried)));
        format!("(repeat ({index} 0 {turns}) ({carried}{} {start}) {body})", self.annotation(ty, true))
    }
}
