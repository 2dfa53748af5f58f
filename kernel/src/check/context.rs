//! The context of a judgement: variables, symbols and type variables, and what annotations mean in it.

use super::{Checker, Judged};
use crate::syntax::{Annotation, Expr, Param, Symbol};
use crate::term::{Node, Term, Variable, symbol_variable};
use crate::text::abridge;
use crate::types::Abbreviated;
use crate::{Name, Span, Type, descend};

/// What a type variable stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeVariable {
    /// A type.
    Type,
    /// A function from types to types.
    Operator,
    /// The hidden type of an opened package.
    Opened,
}

impl Checker<'_> {
    /// Checks `premises`, then drops whatever they bound.
    pub fn scoped<T>(&mut self, premises: impl FnOnce(&mut Self) -> T) -> T {
        let depths = (self.variables.depth(), self.type_variables.depth());
        let judged = premises(self);
        self.variables.leave(depths.0);
        self.type_variables.leave(depths.1);
        judged
    }

    /// Γ, x : τ
    pub fn bind(&mut self, name: &Name, ty: &Type) -> Variable {
        self.variables.bind(name.clone(), ty.clone());
        Variable::typed(name, ty)
    }

    pub(super) fn variable(&mut self, name: &Name, span: Span) -> Judged<Type> {
        match self.variables.get(name) {
            Some(ty) => Ok(ty.clone()),
            None => Err(self.refuse(span, || format!("{name} ∈ Γ"), self.variables.unbound("variable", name))),
        }
    }

    /// Σ, a : τ
    pub fn bind_symbol(&mut self, symbol: &Symbol, ty: &Type) -> Variable {
        self.bind(&symbol_variable(&symbol.name), ty)
    }

    /// Σ ⊢ a : τ, with the term that gives the symbol.
    pub fn symbol(&mut self, Symbol { name, span }: &Symbol) -> Judged<(Term, Type)> {
        let variable = symbol_variable(name);
        let Some(ty) = self.variables.get(&variable).cloned() else {
            return Err(self.refuse(*span, || format!("{name} ∈ Σ"), format!("the symbol `{name}` is not declared")));
        };
        self.notebook.condition(true, || format!("Σ ⊢ {name} : {}", ty.brief()));
        Ok((Term::new(*span, Node::Var(variable)), ty))
    }

    /// Brings a type variable into scope, and gives the name that types have for it. One that
    /// shadows another is renamed, to a name that no program can write.
    pub fn bind_type(&mut self, name: &Name, sort: TypeVariable) -> Name {
        let unique = match self.type_variables.get(name) {
            Some(_) => format!("{name}{{{}}}", self.type_variables.depth()).into(),
            None => name.clone(),
        };
        self.type_variables.bind(name.clone(), (unique.clone(), sort));
        unique
    }

    /// What the type variable written `name` stands for.
    pub fn sort_of(&self, name: &Name) -> Option<TypeVariable> {
        self.type_variables.get(name).map(|(_, sort)| *sort)
    }

    /// What a written type means here.
    pub fn annotation(&mut self, Annotation { ty, span }: &Annotation) -> Judged<Type> {
        let meaning = match self.ill_formed(ty, false) {
            Some(message) => Err(message),
            None => {
                let renamed = ty.substitute(|name| Some(Type::Var(self.type_variables.get(name)?.0.clone())));
                self.discipline
                    .meaning(renamed)
                    .map_err(|reason| format!("the type {} is refused: {reason}", ty.brief()))
            }
        };
        meaning.map_err(|message| self.refuse(*span, || format!("{} is a type", ty.brief()), message))
    }

    /// The type of `what`, which is `Dyn` if none is written.
    pub(super) fn annotation_or_missing(
        &mut self,
        written: Option<&Annotation>,
        span: Span,
        what: &str,
    ) -> Judged<Type> {
        match written {
            Some(annotation) => self.annotation(annotation),
            None => self.discipline.meaning(Type::Dyn).map_err(|reason| {
                self.refuse(
                    span,
                    || "Dyn is a type".into(),
                    format!("{what} has no annotation, which means Dyn: {reason}"),
                )
            }),
        }
    }

    pub(super) fn param_type(&mut self, param: &Param) -> Judged<Type> {
        self.annotation_or_missing(param.annotation.as_ref(), param.span, "this variable")
    }

    /// Why a free variable of `ty` is unbound or of the wrong sort, if one is.
    fn ill_formed(&self, ty: &Type, is_applied: bool) -> Option<String> {
        let Type::Var(name) = ty else {
            let parts = ty.parts().iter().enumerate().filter(|(_, part)| part.has_free_variables());
            let is_application = matches!(ty, Type::Apply(_));
            return descend(|| {
                parts.into_iter().find_map(|(index, part)| self.ill_formed(part, is_application && index == 0))
            });
        };
        match (self.sort_of(name), is_applied) {
            (Some(TypeVariable::Operator), false) => {
                Some(format!("`{name}` is a function on types, and needs an argument"))
            }
            (Some(TypeVariable::Operator), true) | (Some(_), false) => None,
            (Some(_), true) => Some(format!("`{name}` is a type, and takes no argument")),
            (None, _) => {
                let built_in = ["Int", "Bool", "Unit", "String", "Char", "Float", "Dyn", "Tuple", "Ref", "Vect"];
                Some(match crate::text::nearest(name, built_in) {
                    Some(likely) => format!("the type `{name}` is not bound; did you mean `{likely}`?"),
                    None => self.type_variables.unbound("type", name),
                })
            }
        }
    }

    /// Concludes the open judgement on `expr`. Its context shows the variables that it names.
    pub(super) fn conclude(&mut self, expr: &Expr, ty: Option<&Type>) {
        if !self.notebook.is_open() {
            return;
        }
        let (rule, variables, abbreviations) = (self.rule_name(), &self.variables, self.program.abbreviations());
        let show = |ty: &Type| abridge(Abbreviated(ty, abbreviations), 200);
        self.notebook.conclude(Some(rule), ty.is_some(), || {
            let subject = variables.judgement(&expr.brief(abbreviations), |name, ty| format!("{name} : {}", show(ty)));
            format!("{subject} : {}", ty.map_or_else(|| "⋯".into(), show))
        });
    }
}
