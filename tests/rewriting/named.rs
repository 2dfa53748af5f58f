//! β-reduction on named variables, as a textbook has it. It shares no code with `equiv`.

use workbench_kernel::syntax::{Expr, Form};

#[derive(Clone, Debug)]
pub enum Named {
    Var(String),
    Lambda(String, Box<Named>),
    Apply(Box<Named>, Box<Named>),
}

use Named::*;

impl Named {
    pub fn read(text: &str) -> Self {
        Self::of(crate::lambda(text).items()[0].expressions().next().unwrap())
    }

    fn of(expr: &Expr) -> Self {
        match expr.form() {
            Form::Var(name) => Var(name.to_string()),
            Form::Lambda(lambda) => Lambda(lambda.params[0].name.to_string(), Self::of(&lambda.body).into()),
            Form::Apply(operator, operands) => Apply(Self::of(operator).into(), Self::of(&operands[0]).into()),
            other => panic!("not a λ-term: {other:?}"),
        }
    }

    fn mentions(&self, name: &str) -> bool {
        match self {
            Var(own) => own == name,
            Lambda(own, body) => own != name && body.mentions(name),
            Apply(operator, operand) => operator.mentions(name) || operand.mentions(name),
        }
    }

    fn substitute(&self, name: &str, value: &Named) -> Named {
        match self {
            _ if !self.mentions(name) => self.clone(),
            Var(_) => value.clone(),
            Apply(left, right) => Apply(left.substitute(name, value).into(), right.substitute(name, value).into()),
            Lambda(own, body) => {
                let mut fresh = own.clone();
                while value.mentions(&fresh) || self.mentions(&fresh) {
                    fresh.push('_');
                }
                let renamed = if fresh == *own { (**body).clone() } else { body.substitute(own, &Var(fresh.clone())) };
                Lambda(fresh, renamed.substitute(name, value).into())
            }
        }
    }

    /// Every term that is one β step on, the leftmost outermost first.
    pub fn reducts(&self) -> Vec<Named> {
        match self {
            Var(_) => Vec::new(),
            Lambda(name, body) => body.reducts().into_iter().map(|body| Lambda(name.clone(), body.into())).collect(),
            Apply(left, right) => {
                let here = if let Lambda(name, body) = &**left { Some(body.substitute(name, right)) } else { None };
                let lefts = left.reducts().into_iter().map(|left| Apply(left.into(), right.clone()));
                let rights = right.reducts().into_iter().map(|right| Apply(left.clone(), right.into()));
                here.into_iter().chain(lefts).chain(rights).collect()
            }
        }
    }

    /// The term in λ notation, with each bound variable named by its depth.
    pub fn canonical(&self) -> String {
        self.write(&mut Vec::new())
    }

    fn write<'a>(&'a self, bound: &mut Vec<&'a str>) -> String {
        match self {
            Var(name) => bound.iter().rposition(|own| own == name).map_or(name.clone(), |depth| format!("v{depth}")),
            Apply(operator, operand) => format!("({} {})", operator.write(bound), operand.write(bound)),
            Lambda(name, body) => {
                bound.push(name);
                let body = body.write(bound);
                bound.pop();
                format!("(λv{}. {body})", bound.len())
            }
        }
    }
}
