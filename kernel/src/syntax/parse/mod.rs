//! S-expressions to the tree: the top level, scopes, and the pieces that many forms share.

mod core;
mod extensions;
mod types;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::keyword::{is_reserved, usage};
use super::reader::{Datum, Sexp, read};
use super::{Annotation, Binding, Expr, Form, Item, Lambda, Param, Program, Symbol};
use crate::{Fault, Name, Source, Span, Type};

type Parsed<T> = Result<T, Fault>;
type Sexps<'a> = &'a [Sexp<'a>];

struct Parser<'a> {
    nodes: Sexps<'a>,
    /// The forms and primitives that variables in scope have shadowed.
    shadowed: Vec<&'a str>,
    abbreviations: IndexMap<&'a str, Type, FxBuildHasher>,
    /// The type variables that enclosing expressions bind. They shadow abbreviations.
    type_variables: Vec<&'a str>,
}

pub(super) fn program(source: &Source) -> Parsed<Program> {
    let forest = read(source)?;
    let mut parser = Parser {
        nodes: &forest.nodes,
        shadowed: Vec::new(),
        abbreviations: IndexMap::default(),
        type_variables: Vec::new(),
    };
    let items = parser.items(&forest.roots)?;
    let abbreviations = parser.abbreviations.into_iter().map(|(name, ty)| (name.into(), ty));
    Ok(Program::new(source.clone(), items).abbreviating(abbreviations.collect()))
}

/// `(define (name params ...) rest ...)`
struct Function<'a> {
    whole: &'a Sexp<'a>,
    name: &'a Sexp<'a>,
    params: Sexps<'a>,
    rest: Sexps<'a>,
}

impl<'a> Parser<'a> {
    fn items(&mut self, roots: Sexps<'a>) -> Parsed<Vec<Item>> {
        let (mut items, mut run) = (Vec::new(), Vec::new());
        for root in roots {
            if let Some(function) = self.function(root) {
                self.bind(function.name);
                run.push(function);
            } else if let Some(("define-type", [name, ty])) = self.keyword_and_rest(root) {
                self.abbreviate(name, ty)?;
            } else {
                items.extend(self.functions(&std::mem::take(&mut run))?);
                items.push(self.item(root)?);
            }
        }
        items.extend(self.functions(&run)?);
        Ok(items)
    }

    fn item(&mut self, root: &'a Sexp<'a>) -> Parsed<Item> {
        Ok(match self.keyword_and_rest(root) {
            Some(("define", parts)) => {
                let binding = self.binding(parts, || malformed("define", root))?;
                self.bind(&parts[0]);
                Item::Define(binding)
            }
            Some(("define-symbol", [name, ty])) => Item::DefineSymbol(self.symbol(name)?, self.annotation(ty)?),
            _ => Item::Expr(self.expr(root)?),
        })
    }

    fn function(&self, whole: &'a Sexp<'a>) -> Option<Function<'a>> {
        let ("define", [head, rest @ ..]) = self.keyword_and_rest(whole)? else { return None };
        let (name, params) = self.list(head)?.split_first()?;
        Some(Function { whole, name, params, rest })
    }

    /// A run of functions, whose names are all in scope by now.
    fn functions(&mut self, run: &[Function<'a>]) -> Parsed<Option<Item>> {
        let bindings = self.each(run, |parser, function| {
            let lambda = parser.lambda(function.params, function.rest, || malformed("define", function.whole))?;
            let param = Param { name: parser.name(function.name)?, annotation: None, span: function.name.span };
            Ok(Binding { param, value: Expr::new(function.whole.span, Form::Lambda(lambda)) })
        })?;
        distinct(bindings.iter().map(|binding| (&binding.param.name, binding.param.span)))?;
        Ok((!bindings.is_empty()).then_some(Item::Functions(bindings)))
    }

    /// Parses each of `inputs`, stopping at the first error.
    fn each<'i, I, T>(
        &mut self,
        inputs: &'i [I],
        mut parse: impl FnMut(&mut Self, &'i I) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut parsed = Vec::with_capacity(inputs.len());
        for input in inputs {
            parsed.push(parse(self, input)?);
        }
        Ok(parsed)
    }

    fn list(&self, sexp: &Sexp<'a>) -> Option<Sexps<'a>> {
        if let Datum::List(elements) = &sexp.datum { Some(&self.nodes[elements.clone()]) } else { None }
    }

    /// Splits a list that starts with the name of a form which no variable shadows.
    fn keyword_and_rest(&self, sexp: &Sexp<'a>) -> Option<(&'a str, Sexps<'a>)> {
        let (head, rest) = self.list(sexp)?.split_first()?;
        let keyword = word(head).filter(|keyword| usage(keyword).is_some() && !self.shadowed.contains(keyword))?;
        Some((keyword, rest))
    }

    /// Brings the variable of `x` or `[x ...]` into scope.
    fn bind(&mut self, binder: &Sexp<'a>) {
        let name = word(self.list(binder).and_then(<[_]>::first).unwrap_or(binder));
        self.shadowed.extend(name.filter(|name| is_reserved(name) && !self.shadowed.contains(name)));
    }

    /// Parses with the variables of `binders` in scope.
    fn under<T>(&mut self, binders: &[Sexp<'a>], parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = self.shadowed.len();
        binders.iter().for_each(|binder| self.bind(binder));
        let parsed = parse(self);
        self.shadowed.truncate(outer);
        parsed
    }

    fn name(&self, sexp: &Sexp<'a>) -> Parsed<Name> {
        word(sexp).map(Name::new).ok_or_else(|| Fault::error("expected a name here").at(sexp.span))
    }

    fn symbol(&self, sexp: &Sexp<'a>) -> Parsed<Symbol> {
        Ok(Symbol { name: self.name(sexp)?, span: sexp.span })
    }

    /// Takes `: T` from the front, if it is there.
    fn optional_annotation(&mut self, parts: Sexps<'a>) -> Parsed<(Option<Annotation>, Sexps<'a>)> {
        match parts {
            [colon, ty, rest @ ..] if word(colon) == Some(":") => Ok((Some(self.annotation(ty)?), rest)),
            _ => Ok((None, parts)),
        }
    }

    /// `x` or `[x : T]`
    fn param(&mut self, sexp: &'a Sexp<'a>) -> Parsed<Param> {
        let (name, annotation) = match self.list(sexp) {
            None => (sexp, None),
            Some([name, colon, ty]) if word(colon) == Some(":") => (name, Some(self.annotation(ty)?)),
            Some(_) => return Err(Fault::error("a parameter is written x or [x : T]").at(sexp.span)),
        };
        Ok(Param { name: self.name(name)?, annotation, span: name.span })
    }

    /// The inside of `[x [: T] E]`.
    fn binding(&mut self, parts: Sexps<'a>, malformed: impl Fn() -> Fault) -> Parsed<Binding> {
        let (name, rest) = parts.split_first().ok_or_else(&malformed)?;
        let (annotation, [value]) = self.optional_annotation(rest)? else { return Err(malformed()) };
        Ok(Binding { param: Param { name: self.name(name)?, annotation, span: name.span }, value: self.expr(value)? })
    }

    fn lambda(&mut self, formals: Sexps<'a>, rest: Sexps<'a>, malformed: impl Fn() -> Fault) -> Parsed<Lambda> {
        if let [_, colon, _, ..] = formals
            && word(colon) == Some(":")
        {
            return Err(Fault::error("a parameter with a type has its own brackets: ([x : T])").at(colon.span));
        }
        let params = self.each(formals, Self::param)?;
        distinct(params.iter().map(|param| (&param.name, param.span)))?;
        let (result, body) = self.optional_annotation(rest)?;
        let body = self.under(formals, |parser| parser.body(body, malformed))?;
        Ok(Lambda { params, result, body })
    }

    /// `E ...`, of which there must be one.
    fn body(&mut self, exprs: Sexps<'a>, malformed: impl Fn() -> Fault) -> Parsed<Expr> {
        match exprs {
            [] => Err(malformed()),
            [only] => self.expr(only),
            [first, .., last] => Ok(Expr::new(first.span.to(last.span), Form::Begin(self.exprs(exprs)?))),
        }
    }

    fn exprs(&mut self, exprs: Sexps<'a>) -> Parsed<Vec<Expr>> {
        self.each(exprs, Self::expr)
    }

    /// `[head E ...] ... [else E ...]`. `clause` gets each head and what follows it.
    fn clauses<T>(
        &mut self,
        keyword: &str,
        clauses: Sexps<'a>,
        mut clause: impl FnMut(&mut Self, &'a Sexp<'a>, Sexps<'a>) -> Parsed<T>,
    ) -> Parsed<(Vec<T>, Option<Expr>)> {
        let (mut parsed, mut otherwise) = (Vec::new(), None);
        for sexp in clauses {
            let bad_clause = || malformed(keyword, sexp);
            match self.list(sexp).and_then(<[_]>::split_first).ok_or_else(bad_clause)? {
                _ if otherwise.is_some() => return Err(Fault::error("no clause may follow `else`").at(sexp.span)),
                (head, body) if word(head) == Some("else") => otherwise = Some(self.body(body, bad_clause)?),
                (head, rest) => parsed.push(clause(self, head, rest)?),
            }
        }
        Ok((parsed, otherwise))
    }

    /// As [`clauses`](Self::clauses), where the `else` is required.
    fn total_clauses<T>(
        &mut self,
        (keyword, whole): (&str, &Sexp),
        clauses: Sexps<'a>,
        clause: impl FnMut(&mut Self, &'a Sexp<'a>, Sexps<'a>) -> Parsed<T>,
    ) -> Parsed<(Vec<T>, Expr)> {
        match self.clauses(keyword, clauses, clause)? {
            (parsed, Some(otherwise)) => Ok((parsed, otherwise)),
            (_, None) => Err(Fault::error(format!("`{keyword}` must end with an [else E] clause")).at(whole.span)),
        }
    }
}

fn word<'a>(sexp: &Sexp<'a>) -> Option<&'a str> {
    if let Datum::Word(word) = sexp.datum { Some(word) } else { None }
}

fn malformed(keyword: &str, at: &Sexp) -> Fault {
    Fault::error(format!("malformed `{keyword}`: it is written {}", usage(keyword).unwrap_or_default())).at(at.span)
}

/// Refuses a name that is given twice. `_` may repeat.
fn distinct<'n>(names: impl ExactSizeIterator<Item = (&'n Name, Span)>) -> Parsed<()> {
    if names.len() < 2 {
        return Ok(());
    }
    let mut seen = FxHashSet::default();
    match names.into_iter().find(|(name, _)| *name != "_" && !seen.insert(*name)) {
        Some((name, span)) => Err(Fault::error(format!("`{name}` is given twice here")).at(span)),
        None => Ok(()),
    }
}
