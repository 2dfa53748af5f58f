//! The JSON of a program: one arm for each row of the tables in `docs/protocol.md`.

use workbench_kernel::syntax::{Annotation, Arm, Binding, Expr, Form, Guard, Item, Lambda, Param, Symbol};
use workbench_kernel::{Literal, Program, Shape, Type};

use super::json::{Json, Writer, fields, object};

impl Json for Program {
    fn write(&self, writer: &mut Writer) {
        writer.object(|writer| {
            writer.objects("types", self.abbreviations(), |writer, (name, ty)| {
                fields!(writer, "name": name, "type": ty);
                if !ty.parts().is_empty() {
                    writer.abbreviations.entry(ty.parts().as_ptr()).or_insert_with(|| name.clone());
                }
            });
            writer.objects("items", self.items(), item);
        });
    }
}

fn item(out: &mut Writer, item: &Item) {
    match item {
        Item::Expr(expr) => fields!(out, "item": "expression", "value": expr),
        Item::Define(binding) => fields!(out, "item": "define", "binding": binding),
        Item::Functions(bindings) => fields!(out, "item": "functions", "bindings": bindings),
        Item::DefineSymbol(symbol, ty) => fields!(out, "item": "define-symbol", "symbol": symbol, "type": ty),
        _ => unimplemented!("the protocol lacks this item"),
    }
}

impl Json for Expr {
    fn write(&self, writer: &mut Writer) {
        writer.object(|writer| {
            writer.field("form", self.form().keyword());
            writer.place(self.span);
            form(writer, self.form());
        });
    }
}

fn form(out: &mut Writer, form: &Form) {
    use Form::*;
    match form {
        Literal(literal) => fields!(out, "type": literal.ty(), "value": literal, "text": *literal.to_string()),
        Var(name) => fields!(out, "name": name),
        Primitive(primitive) => fields!(out, "name": primitive.name(), "type": primitive.ty()),
        Lambda(self::Lambda { params, result, body }) => fields!(out, "params": params, "result": result, "body": body),
        Apply(operator, operands) => fields!(out, "operator": operator, "operands": operands),
        Let(_, bindings, body) => fields!(out, "bindings": bindings, "body": body),
        Fix(param, body) => fields!(out, "param": param, "body": body),
        Ann(subject, ty, label) => fields!(out, "subject": subject, "type": ty, "label": label.as_deref()),
        If(test, then, otherwise) | CondNil(test, then, otherwise) => {
            fields!(out, "test": test, "then": then, "else": otherwise)
        }
        Cond(clauses, otherwise) => {
            out.objects("clauses", clauses, |out, (test, body)| fields!(out, "test": test, "body": body));
            fields!(out, "else": otherwise)
        }
        And(operands) | Or(operands) | Begin(operands) | Tuple(operands) | Store(.., operands) | Lisp(_, operands) => {
            fields!(out, "operands": operands)
        }
        Ifz(test, zero, name, successor) => fields!(out, "test": test, "then": zero, "name": name, "else": successor),
        Switch(subject, clauses, otherwise) => {
            fields!(out, "subject": subject, "else": otherwise);
            out.objects("clauses", clauses, |out, (keys, body)| fields!(out, "keys": keys, "body": body))
        }
        Repeat(index, from, to, accumulator, body) => {
            let accumulator = &**accumulator;
            fields!(out, "name": index, "from": from, "to": to, "binding": accumulator, "body": body)
        }
        Project(tuple, index) => fields!(out, "subject": tuple, "index": index),
        Error(message, ty) => fields!(out, "message": **message, "type": ty),

        Inject(label, subject, ty) => fields!(out, "label": label, "subject": subject, "type": ty),
        Case(subject, arms, otherwise) => {
            fields!(out, "subject": subject, "else": otherwise);
            out.objects(
                "clauses",
                arms,
                |out, Arm { label, name, body }| fields!(out, "label": label, "name": name, "body": body),
            )
        }
        Fold(ty, subject) | Dynamic(subject, ty) | Inst(subject, ty) => fields!(out, "subject": subject, "type": ty),
        Unfold(subject) | Gen(subject) | Close(subject) | Quote(subject) => fields!(out, "subject": subject),

        Typecase(subject, guards, otherwise) => {
            fields!(out, "subject": subject, "else": otherwise);
            out.objects("clauses", guards, |out, Guard { variables, name, pattern, body }| {
                fields!(out, "variables": variables, "name": name, "type": pattern, "body": body)
            })
        }
        TypeLambda(variable, body) => fields!(out, "variable": variable, "body": body),
        Pack(witness, subject, ty) => fields!(out, "witness": witness, "subject": subject, "type": ty),
        Open(subject, variable, name, body) => {
            fields!(out, "subject": subject, "variable": variable, "name": name, "body": body)
        }

        New(symbol, ty, body) => fields!(out, "symbol": symbol, "type": ty, "body": body),
        Put(symbol, value, body) => fields!(out, "symbol": symbol, "value": value, "body": body),
        Get(symbol) | Class(symbol) => fields!(out, "symbol": symbol),
        Classify(symbol, subject) => fields!(out, "symbol": symbol, "subject": subject),
        Ccase(subject, arms, otherwise) => {
            fields!(out, "subject": subject, "else": otherwise);
            out.objects(
                "clauses",
                arms,
                |out, Arm { label, name, body }| fields!(out, "symbol": label, "name": name, "body": body),
            )
        }
        ClassCase(variable, ty, subject, clauses, otherwise) => {
            let ty = &**ty;
            fields!(out, "variable": variable, "type": ty, "subject": subject, "else": otherwise);
            out.objects("clauses", clauses, |out, (symbol, body)| fields!(out, "symbol": symbol, "body": body))
        }

        IfNil(test, nil, car, cdr, pair) => {
            fields!(out, "test": test, "then": nil, "car": car, "cdr": cdr, "else": pair)
        }
        Tag(class, subject) | Untag(class, subject) => fields!(out, "class": class, "subject": subject),

        Abs(name, body) => fields!(out, "name": name, "body": body),
        At(name, label) => fields!(out, "name": name, "label": label),
        Bind(subject, label, value) => fields!(out, "subject": subject, "label": label, "value": value),
        Err => {}
        LambdaNamed(names, body) => fields!(out, "names": names, "body": body),
        Record(fields) | Extension(fields) => {
            out.objects("fields", fields, |out, (label, value)| fields!(out, "label": label, "value": value))
        }
        Field(subject, label) => fields!(out, "subject": subject, "label": label),
        Extend(subject, extension) => fields!(out, "subject": subject, "extension": extension),
        Variant(label, operands) => fields!(out, "label": label, "operands": operands),
        Escape(name, depth) => fields!(out, "name": name, "depth": depth),
        _ => unimplemented!("the protocol lacks the form `{}`", form.keyword()),
    }
}

impl Json for Literal {
    fn write(&self, writer: &mut Writer) {
        match self {
            Self::Int(number) => number.write(writer),
            Self::Bool(truth) => truth.write(writer),
            Self::String(text) => text.write(writer),
            Self::Char(character) => character.write(writer),
            Self::Float(number) => number.write(writer),
            _ => ().write(writer),
        }
    }
}

fn param(out: &mut Writer, Param { name, annotation, span }: &Param) {
    fields!(out, "name": name, "type": annotation);
    out.place(*span);
}

impl Json for Param {
    fn write(&self, writer: &mut Writer) {
        writer.object(|writer| param(writer, self));
    }
}

impl Json for Binding {
    fn write(&self, writer: &mut Writer) {
        writer.object(|writer| {
            param(writer, &self.param);
            writer.field("value", &self.value);
        });
    }
}

impl Json for Symbol {
    fn write(&self, writer: &mut Writer) {
        self.name.write(writer);
    }
}

impl Json for Shape {
    fn write(&self, writer: &mut Writer) {
        match self {
            Self::Tuple(width) => object!(writer, "name": "tuple", "arity": width),
            Self::Fun(arity) => object!(writer, "name": "fun", "arity": arity),
            _ => object!(writer, "name": *self.to_string(), "arity": ()),
        }
    }
}

impl Json for Annotation {
    fn write(&self, writer: &mut Writer) {
        self.ty.write(writer);
    }
}

impl Json for Type {
    fn write(&self, writer: &mut Writer) {
        match writer.abbreviations.get(&self.parts().as_ptr()).cloned() {
            Some(name) => object!(writer, "kind": "named", "name": name),
            None => writer.object(|writer| constructor(writer, self)),
        }
    }
}

fn constructor(out: &mut Writer, ty: &Type) {
    use Type::*;
    let kind = ty.constructor_name();
    match ty {
        Fun(signature) => fields!(out, "kind": kind, "params": signature.params(), "result": signature.result()),
        Tuple(parts) | Sym(parts) => fields!(out, "kind": kind, "parts": **parts),
        Ref(part) | Vect(part) | MRef(part) | MVect(part) | Class(part) => {
            fields!(out, "kind": kind, "content": **part)
        }
        Sum(variants) => {
            fields!(out, "kind": kind);
            out.objects("variants", variants.iter(), |out, (label, ty)| fields!(out, "label": label, "type": ty))
        }
        Mu(scope) | Rec(scope) | Forall(scope) | Exists(scope) | Operator(scope) => {
            out.binders.push(scope.name().into());
            fields!(out, "kind": kind, "variable": scope.name(), "body": scope.body());
            out.binders.pop();
        }
        Apply(parts) => fields!(out, "kind": "application", "operator": parts[0], "operand": parts[1]),
        Var(name) => fields!(out, "kind": "variable", "name": name, "index": ()),
        Bound(index) => {
            let name = out.binders.iter().rev().nth(*index as usize).cloned();
            fields!(out, "kind": "variable", "name": name, "index": index)
        }
        _ => fields!(out, "kind": kind),
    }
}
