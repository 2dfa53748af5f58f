//! λ notation: terms as papers print them, read into the same tree.

mod lexer;

use super::{Annotation, Binding, Expr, Form, Item, Lambda, LetKind, Param, Program};
use crate::text::{abridge, nearest};
use crate::{Fault, Literal, Primitive, Scopes, Source, Span, Type, descend, limits};
use lexer::{Token, number, numeral_length, token_at};

impl Program {
    /// Reads a program in λ notation.
    pub fn parse_lambda(source: &Source) -> Result<Program, Fault> {
        if source.text().len() > limits::FILE_BYTES {
            return Err(Fault::error(format!("the program is larger than {} MiB", limits::FILE_BYTES >> 20)));
        }
        let (next, span) = token_at(source.text(), 0)?;
        let mut parser =
            Parser { source, next, span, last: Span::default(), bound: Scopes::default(), brackets: 0, forms: 0 };
        let term = (parser.next != Token::End).then(|| parser.term()).transpose()?;
        match parser.next {
            Token::End => {
                Ok(Program::new(source.clone(), term.map(|tree| Item::Expr(tree.expr)).into_iter().collect()))
            }
            Token::Mark(")") => Err(Fault::error("this `)` closes nothing").at(parser.span)),
            Token::Mark(":") => Err(Fault::error("an ascription has its own brackets: (e : T)").at(parser.span)),
            _ => Err(parser.expected("the end of the term")),
        }
    }
}

type Parsed<T = Tree> = Result<T, Fault>;

/// An expression and its height. A long application or sum is deep without any brackets.
struct Tree {
    expr: Expr,
    height: usize,
}

impl Tree {
    fn leaf(span: Span, form: Form) -> Self {
        Self { expr: Expr::new(span, form), height: 0 }
    }

    fn node<const N: usize>(span: Span, parts: [Tree; N], form: impl FnOnce([Expr; N]) -> Form) -> Parsed {
        let height = 1 + parts.iter().map(|part| part.height).max().unwrap_or(0);
        if height > limits::NESTING {
            return Err(too_deep(span));
        }
        Ok(Self { expr: Expr::new(span, form(parts.map(|part| part.expr))), height })
    }
}

fn too_deep(span: Span) -> Fault {
    Fault::error(format!("nesting is deeper than the limit of {}", limits::NESTING)).at(span)
}

const TYPES: [(&str, Type); 9] = [
    ("int", Type::Int),
    ("nat", Type::Int),
    ("bool", Type::Bool),
    ("float", Type::Float),
    ("unit", Type::Unit),
    ("any", Type::Dyn),
    ("dyn", Type::Dyn),
    ("dynamic", Type::Dyn),
    ("ω", Type::Dyn),
];

struct Parser<'a> {
    source: &'a Source,
    next: Token<'a>,
    /// Where `next` is.
    span: Span,
    /// Where the token before it is.
    last: Span,
    /// The variables in scope, which shadow primitives.
    bound: Scopes<()>,
    /// How many brackets are open.
    brackets: usize,
    /// How many `λ`s, `let`s, `if`s and arrows are unfinished.
    forms: usize,
}

impl Parser<'_> {
    fn term(&mut self) -> Parsed {
        let sums = [("+", Primitive::Add), ("-", Primitive::Subtract)];
        self.infix(&sums, |parser| parser.infix(&[("*", Primitive::Multiply)], Self::application))
    }

    /// Operators of one precedence, which group to the left.
    fn infix(&mut self, operators: &[(&'static str, Primitive)], operand: fn(&mut Self) -> Parsed) -> Parsed {
        let start = self.span;
        let mut left = operand(self)?;
        while let Some(&(_, primitive)) = operators.iter().find(|(mark, _)| self.next == Token::Mark(mark)) {
            let operator = Expr::new(self.advance()?, Form::Primitive(primitive));
            let right = operand(self)?;
            left = Tree::node(start.to(self.last), [left, right], |operands| Form::Apply(operator, operands.into()))?;
        }
        Ok(left)
    }

    fn application(&mut self) -> Parsed {
        let start = self.span;
        let mut operator = self.atom()?;
        while matches!(self.next, Token::Name(_) | Token::Literal(_) | Token::Mark("(" | "λ" | "let" | "if")) {
            let parts = [operator, self.atom()?];
            operator =
                Tree::node(start.to(self.last), parts, |[function, operand]| Form::Apply(function, vec![operand]))?;
        }
        Ok(operator)
    }

    /// A `λ`, `let` or `if` reaches as far to the right as it can.
    fn atom(&mut self) -> Parsed {
        let after = &self.source.text()[self.span.end as usize..];
        let form = match &self.next {
            Token::Name(name) => match Primitive::named(name) {
                Some(primitive) if self.bound.get(name).is_none() => Form::Primitive(primitive),
                _ => Form::Var((*name).into()),
            },
            Token::Literal(literal) => Form::Literal(literal.clone()),
            Token::Mark("-") if after.starts_with(|first: char| first.is_ascii_digit()) => {
                self.span.end += numeral_length(after) as u32;
                Form::Literal(number(self.source.text(), self.span)?)
            }
            Token::Mark("(") => return self.bracketed(Self::group),
            Token::Mark("λ") => return self.form(Self::lambda),
            Token::Mark("let") => return self.form(Self::let_form),
            Token::Mark("if") => return self.form(Self::conditional),
            _ => return Err(self.expected("a term")),
        };
        Ok(Tree::leaf(self.advance()?, form))
    }

    /// The inside of `()`, `(e)` or `(e : T)`.
    fn group(&mut self) -> Parsed {
        let opener = self.last;
        if self.next == Token::Mark(")") {
            return Ok(Tree::leaf(opener.to(self.span), Form::Literal(Literal::Unit)));
        }
        let subject = self.term()?;
        match self.annotation()? {
            Some(ty) => Tree::node(opener.to(self.span), [subject], |[subject]| Form::Ann(subject, ty, None)),
            None => Ok(subject),
        }
    }

    /// What follows a `λ`: a parameter, and then `. e` or more parameters, which are curried.
    fn lambda(&mut self, start: Span) -> Parsed {
        let (param, body) = match self.next {
            // `λ(x:T). e`, or Harper's `λ(x:T. e)`.
            Token::Mark("(") => self.bracketed(|parser| {
                let param = parser.param()?;
                let body = parser.take(".")?.then(|| parser.under(&param, Self::term)).transpose()?;
                Ok((param, body))
            })?,
            _ => (self.param()?, None),
        };
        let body = match body {
            Some(body) => body,
            None if matches!(self.next, Token::Name(_) | Token::Mark("(")) => {
                self.under(&param, |parser| parser.deeper(|parser| parser.lambda(parser.span)))?
            }
            None => {
                self.require(".", "`.` after the parameter")?;
                self.under(&param, Self::term)?
            }
        };
        Tree::node(start.to(self.last), [body], |[body]| {
            Form::Lambda(Lambda { params: vec![param], result: None, body })
        })
    }

    fn let_form(&mut self, start: Span) -> Parsed {
        let param = self.param()?;
        self.require("=", "`=`, as in `let x = e in e`")?;
        let value = self.term()?;
        self.continue_form("in", "let", start)?;
        let body = self.under(&param, Self::term)?;
        Tree::node(start.to(self.last), [value, body], |[value, body]| {
            Form::Let(LetKind::Parallel, vec![Binding { param, value }], body)
        })
    }

    fn conditional(&mut self, start: Span) -> Parsed {
        let test = self.term()?;
        self.continue_form("then", "if", start)?;
        let then = self.term()?;
        self.continue_form("else", "if", start)?;
        let parts = [test, then, self.term()?];
        Tree::node(start.to(self.last), parts, |[test, then, otherwise]| Form::If(test, then, otherwise))
    }

    /// `x` or `x : T`
    fn param(&mut self) -> Parsed<Param> {
        let Token::Name(name) = self.next else { return Err(self.expected("a variable")) };
        Ok(Param { name: name.into(), span: self.advance()?, annotation: self.annotation()? })
    }

    /// `: T`, if it is there.
    fn annotation(&mut self) -> Parsed<Option<Annotation>> {
        if !self.take(":")? {
            return Ok(None);
        }
        let (start, ty) = (self.span, self.ty()?);
        Ok(Some(Annotation { ty, span: start.to(self.last) }))
    }

    /// Arrows group to the right.
    fn ty(&mut self) -> Parsed<Type> {
        let domain = match self.next {
            Token::Mark("(") => self.bracketed(Self::ty)?,
            Token::Mark("?" | "*") => self.advance().map(|_| Type::Dyn)?,
            Token::Name(name) => {
                let lowered = name.to_lowercase();
                let named = TYPES.into_iter().find(|(known, _)| *known == lowered);
                let (_, ty) = named.ok_or_else(|| unknown_type(name).at(self.span))?;
                self.advance().map(|_| ty)?
            }
            _ => return Err(self.expected("a type")),
        };
        if self.next != Token::Mark("->") {
            return Ok(domain);
        }
        self.form(|parser, arrow| {
            let function = Type::function([domain], parser.ty()?);
            function.within_limit().map_err(|fault| Fault::error(fault.message()).at(arrow))
        })
    }

    fn under(&mut self, param: &Param, parse: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        let depth = self.bound.depth();
        self.bound.bind(param.name.clone(), ());
        let parsed = parse(self);
        self.bound.leave(depth);
        parsed
    }

    /// Passes the mark that starts a form, and gives its place to `rest`.
    fn form<T>(&mut self, rest: impl FnOnce(&mut Self, Span) -> Parsed<T>) -> Parsed<T> {
        self.deeper(|parser| parser.advance().and_then(|start| rest(parser, start)))
    }

    fn deeper<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.forms == limits::NESTING {
            return Err(too_deep(self.span));
        }
        self.forms += 1;
        let parsed = descend(|| parse(self));
        self.forms -= 1;
        parsed
    }

    fn bracketed<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.brackets == limits::NESTING {
            return Err(too_deep(self.span));
        }
        let opener = self.advance()?;
        self.brackets += 1;
        let parsed = descend(|| inside(self))?;
        self.brackets -= 1;
        match self.next {
            Token::End => Err(Fault::error("this `(` is never closed").at(opener)),
            _ => self.continue_form(")", "(", opener).map(|()| parsed),
        }
    }

    /// Requires the `mark` that goes with the `opener` at `start`.
    fn continue_form(&mut self, mark: &'static str, opener: &str, start: Span) -> Parsed<()> {
        if self.take(mark)? {
            return Ok(());
        }
        Err(self.expected(&format!("`{mark}` for the `{opener}` at {}", self.source.locate(start))))
    }

    fn require(&mut self, mark: &'static str, what: &str) -> Parsed<()> {
        if self.take(mark)? { Ok(()) } else { Err(self.expected(what)) }
    }

    /// Passes `mark`, if it is next.
    fn take(&mut self, mark: &'static str) -> Parsed<bool> {
        if self.next == Token::Mark(mark) { self.advance().map(|_| true) } else { Ok(false) }
    }

    /// Passes a token, and gives its place.
    fn advance(&mut self) -> Parsed<Span> {
        self.last = self.span;
        (self.next, self.span) = token_at(self.source.text(), self.span.end as usize)?;
        Ok(self.last)
    }

    fn expected(&self, what: &str) -> Fault {
        let text = |span: Span| abridge(&self.source.text()[span.range()], 40);
        match self.next {
            Token::End => {
                Fault::error(format!("expected {what}, but the text ends after `{}`", text(self.last))).at(self.last)
            }
            _ => Fault::error(format!("expected {what}, found `{}`", text(self.span))).at(self.span),
        }
    }
}

fn unknown_type(name: &str) -> Fault {
    let hint = match nearest(name, TYPES.map(|(known, _)| known).into_iter().filter(|known| known.is_ascii())) {
        Some(likely) => format!("did you mean `{likely}`?"),
        None => "the types are int, nat, bool, float, unit, ? and T -> T".into(),
    };
    Fault::error(format!("`{}` is not a type; {hint}", abridge(name, 40)))
}
