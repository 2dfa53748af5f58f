//! `classified-as-exists`: `Clsfd` is `∃t.(t class × t)` (Harper 2009, §36.3).

use std::sync::Mutex;

use rustc_hash::FxHashMap;
use workbench_kernel::check::{Checker, Discipline, Judged, Wording};
use workbench_kernel::syntax::{Arm, Expr, Form, Item};
use workbench_kernel::types::Scope;
use workbench_kernel::{
    About, Calculus, Datum, Fault, Layer, Literal, Name, Notebook, Program, Scopes, Span, System, Type, descend,
};

use super::build::{At, fresh_name};
use super::{Embedding, Translation};
use crate::classified::{self, Classified};

pub(crate) fn system() -> impl System {
    let source = classified::system();
    let about =
        About::new("classified-as-exists", "Clsfd translated into Exists, Class and tuples", "Harper 2009, §36.3");
    Embedding {
        about: about.reading(&source.description().families),
        source,
        translation: Packages,
        target: classified::system(),
    }
}

struct Packages;

fn package() -> Type {
    Type::Exists(Scope::new("X".into(), Type::tuple([Type::Class(Type::Bound(0).into()), Type::Bound(0)])))
}

impl Translation for Packages {
    fn translate(&self, program: &Program) -> Result<Program, Fault> {
        let [variable, pair] = ["%T", "%p"].map(|stem| fresh_name(program, stem));
        let mut items = program.items().to_vec();
        for expr in items.iter_mut().flat_map(Item::expressions_mut) {
            rename_apart(expr, &variable, &mut Scopes::default());
        }
        let (renamed, recorder) = (Program::new(program.source().clone(), items), Recorder::default());
        Checker::check_program(&recorder, &renamed, &mut Notebook::default())?;
        let writer = Writer { types: recorder.0.into_inner().unwrap_or_default(), package: package(), variable, pair };
        let mut items = renamed.items().to_vec();
        for item in &mut items {
            item.annotations_mut().for_each(|annotation| annotation.ty = writer.ty(&annotation.ty));
            item.expressions_mut().for_each(|expr| writer.rewrite(expr));
        }
        let abbreviation = (fresh_name(program, "Classified"), writer.package);
        Ok(Program::new(program.source().clone(), items).abbreviating(vec![abbreviation]))
    }

    fn read_value<'a>(&self, value: Datum<'a>, ty: Option<&Type>) -> Datum<'a> {
        read_at(value, ty.cloned().unwrap_or(Type::Unit))
    }
}

/// A package is a classified value just where the source's type says `Clsfd`.
fn read_at(value: Datum, ty: Type) -> Datum {
    Datum::new(move || match (value.open(), &ty) {
        (_, Type::Clsfd) => Layer::Word("<classified>"),
        (Layer::Tuple(parts), Type::Tuple(types)) => {
            Layer::Tuple(parts.into_iter().zip(types.iter().cloned()).map(|(part, ty)| read_at(part, ty)).collect())
        }
        (Layer::Inject(label, content), Type::Sum(variants)) => {
            let summand = variants.get(&label).cloned().unwrap_or(Type::Unit);
            Layer::Inject(label, read_at(content, summand))
        }
        (Layer::Around(content), Type::Mu(scope)) => Layer::Around(read_at(content, scope.instantiate(&ty))),
        (layer, _) => layer,
    })
}

/// Renames each `open`'s variable that shadows another, so that every type in scope can be written.
fn rename_apart(expr: &mut Expr, stem: &Name, names: &mut Scopes<Name>) {
    let rename = |ty: &Type, names: &Scopes<Name>| ty.substitute(|name| names.get(name).cloned().map(Type::Var));
    let depth = names.depth();
    descend(|| match expr.form_mut() {
        Form::Open(package, variable, _, body) => {
            rename_apart(package, stem, names);
            let unique = if names.get(variable).is_some() { format!("{stem}{depth}").into() } else { variable.clone() };
            names.bind(std::mem::replace(variable, unique.clone()), unique);
            rename_apart(body, stem, names);
        }
        form => {
            if let Form::ClassCase(variable, ..) = form {
                names.bind(variable.clone(), variable.clone());
            }
            form.for_each_annotation_mut(|annotation| annotation.ty = rename(&annotation.ty, names));
            names.leave(depth);
            form.for_each_child_mut(|child| rename_apart(child, stem, names));
        }
    });
    names.leave(depth);
}

/// `classified`, noting the types that the translation has to write: of each `ccase` and of each
/// symbol that classifies or is tested, by where they are written.
#[derive(Default)]
struct Recorder(Mutex<FxHashMap<Span, Type>>);

impl Discipline for Recorder {
    fn wording(&self) -> &Wording {
        Classified.wording()
    }

    fn own_rule(&self, checker: &mut Checker, expr: &Expr) -> Option<Judged> {
        let judged = Classified.own_rule(checker, expr)?;
        let (symbols, whole) = match (expr.form(), &judged) {
            (Form::Classify(symbol, _), _) => (vec![symbol], None),
            (Form::Ccase(_, arms, _), Ok(typed)) => {
                (arms.iter().map(|arm| &arm.label).collect(), Some((expr.span, typed.ty.clone())))
            }
            _ => return Some(judged),
        };
        let symbols = symbols.into_iter().filter_map(|symbol| Some((symbol.span, checker.symbol(symbol).ok()?.1)));
        self.0.lock().ok()?.extend(symbols.chain(whole));
        Some(judged)
    }
}

struct Writer {
    types: FxHashMap<Span, Type>,
    package: Type,
    /// Names that the program does not use, for a type and for a package's content.
    variable: Name,
    pair: Name,
}

impl Writer {
    fn ty(&self, ty: &Type) -> Type {
        ty.rewrite(0, &mut |part, _| (*part == Type::Clsfd).then(|| self.package.clone()))
    }

    fn type_at(&self, span: Span) -> Type {
        self.types.get(&span).map_or(Type::Unit, |ty| self.ty(ty))
    }

    fn rewrite(&self, expr: &mut Expr) {
        let (at, form) = (At(expr.span), expr.form_mut());
        form.for_each_annotation_mut(|annotation| annotation.ty = self.ty(&annotation.ty));
        descend(|| form.for_each_child_mut(|child| self.rewrite(child)));
        *form = match std::mem::replace(form, Form::Literal(Literal::Unit)) {
            // in[a](e) = pack τ with ⟨cls[a], e⟩
            Form::Classify(symbol, value) => {
                let witness = at.ty(&self.type_at(symbol.span));
                Form::Pack(
                    witness,
                    at.expr(Form::Tuple(vec![at.expr(Form::Class(symbol)), value])),
                    at.ty(&self.package),
                )
            }
            Form::Ccase(subject, arms, otherwise) => self.ccase(at, subject, arms, otherwise),
            other => other,
        };
    }

    /// Opens the package, and analyses its class with the motive `u.u → ρ`, to get a function for its value.
    fn ccase(&self, at: At, subject: Expr, arms: Vec<Arm>, otherwise: Expr) -> Form {
        let hidden = Type::Var(self.variable.clone());
        let motive = at.ty(&Type::function([hidden.clone()], self.type_at(at.0)));
        let arms = arms.into_iter().map(|Arm { label, name, body }| {
            let function = at.lambda(&name, &self.type_at(label.span), body);
            (label, function)
        });
        let otherwise = at.lambda(&self.pair, &hidden, otherwise);
        let analysis =
            Form::ClassCase(self.variable.clone(), motive.into(), at.part(&self.pair, 0), arms.collect(), otherwise);
        let body = at.expr(Form::Apply(at.expr(analysis), vec![at.part(&self.pair, 1)]));
        Form::Open(subject, self.variable.clone(), self.pair.clone(), body)
    }
}
