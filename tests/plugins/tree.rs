//! The JSON of the tree, against the tables of the reference.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};
use workbench::{Program, Source};

use crate::support::{REFERENCE, request, request_line};

const EVERY_FORM: &str = include_str!("every-form.txt");

/// What a table says: for each name in a row's first column, the row's fields. A clause's are `clauses.body`.
fn documented(heading: &str) -> BTreeMap<String, BTreeSet<String>> {
    let section = REFERENCE.split_once(heading).unwrap().1.split("\n#").next().unwrap();
    let mut table = BTreeMap::new();
    for row in section.lines().filter(|line| line.starts_with("| `")).skip(1) {
        let columns: Vec<&str> = row.split('|').collect();
        let (mut fields, mut outer, mut last) = (BTreeSet::new(), String::new(), "");
        for (index, piece) in columns[3].split('`').enumerate() {
            if index % 2 == 0 && piece.contains('{') {
                outer = format!("{last}.");
            } else if index % 2 == 0 && piece.contains('}') {
                outer.clear();
            } else if index % 2 == 1 && !["null", "()", "_", "lambda"].contains(&piece) {
                fields.insert(format!("{outer}{piece}"));
                last = piece;
            }
        }
        table.extend(columns[1].split('`').skip(1).step_by(2).map(|name| (name.to_owned(), fields.clone())));
    }
    table
}

/// Every object with the field `key`, each before its parts.
fn objects_with<'a>(key: &str, tree: &'a Value) -> Vec<&'a Value> {
    let parts: Vec<&Value> = match tree {
        Value::Object(fields) => fields.values().collect(),
        Value::Array(items) => items.iter().collect(),
        _ => Vec::new(),
    };
    tree.get(key).map(|_| tree).into_iter().chain(parts.into_iter().flat_map(|part| objects_with(key, part))).collect()
}

#[test]
fn the_reference_has_every_item_form_and_type_with_its_fields() {
    let tree = &request(EVERY_FORM)["ast"];
    for (key, heading) in [("item", "### Items"), ("form", "### Expressions"), ("kind", "### Types")] {
        let mut sent = BTreeMap::<String, BTreeSet<String>>::new();
        for object in objects_with(key, tree) {
            let fields = sent.entry(object[key].as_str().unwrap().into()).or_default();
            for (name, value) in object.as_object().unwrap() {
                if ["clauses", "fields", "variants", "class"].contains(&name.as_str()) {
                    let inner = value.get(0).unwrap_or(value).as_object().unwrap();
                    fields.extend(inner.keys().map(|inner| format!("{name}.{inner}")));
                }
                fields.extend(Some(name.clone()).filter(|name| ![key, "line", "column"].contains(&name.as_str())));
            }
        }
        assert_eq!(sent, documented(heading));
    }
}

#[test]
fn every_expression_is_sent_with_its_place() {
    let program = Program::parse(&Source::new(EVERY_FORM)).unwrap();
    let mut wanted = Vec::new();
    program.walk(|expr| wanted.push(format!("{} {}", program.source().locate(expr.span), expr.form().keyword())));
    let tree = request(EVERY_FORM);
    let place = |expr: &Value| format!("{}:{} {}", expr["line"], expr["column"], expr["form"].as_str().unwrap());
    let mut sent: Vec<String> = objects_with("form", &tree).into_iter().map(place).collect();
    sent.sort();
    wanted.sort();
    assert_eq!(sent, wanted);
}

fn expression(text: &str) -> Value {
    request(text)["ast"]["items"][0]["value"].take()
}

#[test]
fn fields_of_one_sort_are_not_mixed_up() {
    for (text, fields) in [
        ("(if 0 1 2)", &["/test/value", "/then/value", "/else/value"][..]),
        ("(ifz 0 1 (x 2))", &["/test/value", "/then/value", "/else/value"]),
        ("(ifnil 0 1 (x y 2))", &["/test/value", "/then/value", "/else/value"]),
        ("(cond [0 1] [else 2])", &["/clauses/0/test/value", "/clauses/0/body/value", "/else/value"]),
        ("(repeat (i 0 1) (a 2) 3)", &["/from/value", "/to/value", "/binding/value/value", "/body/value"]),
        ("(put a 0 1)", &["/value/value", "/body/value"]),
        ("(open 0 (X x) 1)", &["/subject/value", "/body/value"]),
        ("(bind 0 l 1)", &["/subject/value", "/value/value"]),
        ("(extend 0 1)", &["/subject/value", "/extension/value"]),
    ] {
        let sent = expression(text);
        for (number, field) in fields.iter().enumerate() {
            assert_eq!(sent.pointer(field), Some(&json!(number)), "{field} of {text}");
        }
    }
}

#[test]
fn literals_keep_their_values() {
    let sent = expression(r#"(tuple -9223372036854775808 #f () "a\"\n{" #\λ 1.5 +inf.0)"#);
    let field =
        |key: &str| sent["operands"].as_array().unwrap().iter().map(|part| part[key].clone()).collect::<Value>();
    assert_eq!(field("value"), json!([i64::MIN, false, null, "a\"\n{", "λ", 1.5, null]));
    assert_eq!(field("text"), json!(["-9223372036854775808", "#f", "()", r#""a\"\n{""#, r"#\λ", "1.5", "+inf.0"]));
}

#[test]
fn type_variables_say_where_they_are_bound() {
    let sent = expression("(ann 1 (Forall X (Mu Y (Tuple X Y Z))))");
    let variable = |name: &str, index: Option<u32>| json!({"kind": "variable", "name": name, "index": index});
    let wanted = json!([variable("X", Some(1)), variable("Y", Some(0)), variable("Z", None)]);
    assert_eq!(sent["type"]["body"]["body"]["parts"], wanted);
}

#[test]
fn abbreviations_are_not_written_out() {
    let doublings: String = (1..19).map(|n| format!("(define-type T{n} (Tuple T{0} T{0}))", n - 1)).collect();
    let line = request_line(&format!("(define-type T0 Int) {doublings} (tag num (ann 1 T18))"));
    assert!(line.len() < 5000);
    let tree = &serde_json::from_str::<Value>(&line).unwrap()["ast"];
    assert_eq!(tree["items"][0]["value"]["subject"]["type"], json!({"kind": "named", "name": "T18"}));
    assert_eq!(tree["types"][2]["type"]["parts"][1], json!({"kind": "named", "name": "T1"}));
    assert_eq!(tree["types"][1]["type"]["parts"][1], json!({"kind": "Int"}));
}

#[test]
fn the_deepest_expression_and_type_are_sent_whole() {
    let nested = |opening: &str, core: &str, depth| format!("{}{core}{}", opening.repeat(depth), ")".repeat(depth));
    let line = request_line(&format!("{} (ann 1 {})", nested("(box ", "1", 10_000), nested("(Ref ", "Int", 9_999)));
    assert_eq!((line.matches(r#""form":"box""#).count(), line.matches(r#""kind":"Ref""#).count()), (10_000, 9_999));
    serde_json::from_str::<&serde_json::value::RawValue>(&line).unwrap();
}
