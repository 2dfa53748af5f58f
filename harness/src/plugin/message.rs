//! The three lines of the protocol. A complaint about one continues "the plugin's reply …".

use std::collections::HashMap;

use serde::de::DeserializeOwned;
use serde_json::value::RawValue;
use workbench_kernel::limits::PRINTED_BYTES;
use workbench_kernel::syntax::Family;
use workbench_kernel::text::abridge;
use workbench_kernel::{About, Kind, Location, Outcome, Program, Verdict};

use super::json::{Writer, object};

const PROTOCOL: u64 = 1;
/// The largest integer that a reader with only doubles holds exactly.
const MOST_FUEL: u64 = (1 << 53) - 1;
/// How much of a bad line or field a complaint quotes.
const QUOTED_BYTES: usize = 120;
/// A plugin's summary and source are cut after this many bytes.
const PROSE_BYTES: usize = 1000;

const FAMILIES: [Family; 12] = {
    use Family::*;
    [Sums, Dynamic, Polymorphism, Existentials, Symbols, Fluid, Classification, Lisp, Hybrid, Grift, LambdaN, Hop]
};

/// What the plugin's first line says of it.
pub(super) fn greeting(line: &[u8]) -> Result<About, String> {
    let fields = Fields::of(line)?;
    let protocol: u64 = fields.required("protocol", "a whole number")?;
    if protocol != PROTOCOL {
        return Err(format!("asks for protocol {protocol}, and this workbench speaks protocol {PROTOCOL}"));
    }
    let name: String = fields.required("name", "a string")?;
    let prose = |key| fields.text(key, PROSE_BYTES).map(Option::unwrap_or_default);
    let mut about = About::new(&name, &prose("summary")?, &prose("source")?);
    for name in fields.optional::<Vec<String>>("extensions", "a list of strings")?.unwrap_or_default() {
        about.families.push(choose("extension", &name, &FAMILIES)?);
    }
    about.ignores_annotations = fields.optional("ignores_annotations", "a boolean")?.unwrap_or_default();
    Ok(about)
}

/// The line that asks for one cell.
pub(super) fn request(id: u64, program: &Program, input: &str, fuel: u64) -> Vec<u8> {
    let (mut writer, source) = (Writer::new(program.source()), program.source().text());
    object!(writer, "id": id, "source": source, "ast": program, "input": input, "fuel": fuel.min(MOST_FUEL));
    writer.into_line()
}

/// The cell in the reply to request `id`. What does not apply to its verdict is dropped.
pub(super) fn reply(line: &[u8], id: u64) -> Result<Outcome, String> {
    let fields = Fields::of(line)?;
    // Neither number is quoted, since they depend on how the work was shared out.
    if fields.required::<f64>("id", "a number")? != id as f64 {
        return Err("has the wrong `id`".into());
    }
    let verdict = choose("verdict", &fields.required::<String>("verdict", "a string")?, Verdict::ALL)?;
    let mut outcome = Outcome::new(verdict);
    if let Some(name) = fields.optional::<String>("kind", "a string")? {
        let kind = choose("kind", &name, Kind::ALL)?;
        let is_budget = matches!(kind, Kind::Fuel | Kind::Memory | Kind::Output);
        if verdict == if is_budget { Verdict::Failed } else { Verdict::Timeout } {
            return Err(format!("has the kind `{kind}`, which does not go with the verdict `{verdict}`"));
        }
        outcome.kind = Some(kind).filter(|_| matches!(verdict, Verdict::Failed | Verdict::Timeout));
    }
    if verdict == Verdict::Accepted {
        outcome.value = Some(fields.text("value", PRINTED_BYTES)?.ok_or("says `accepted` and has no `value`")?);
    }
    outcome.ty = fields.text("type", PRINTED_BYTES)?;
    outcome.message = fields.text("message", PRINTED_BYTES)?;
    outcome.blame = fields.text("blame", PRINTED_BYTES)?.filter(|_| verdict == Verdict::Failed);
    outcome.location = fields.optional::<Location>("location", "an object with a `line` and a `column`")?;
    outcome.output = fields.optional("output", "a string")?.unwrap_or_default();
    outcome.notes = fields.optional("notes", "a list of strings")?.unwrap_or_default();
    outcome.steps = fields.optional("steps", "a whole number")?;
    outcome.checks = fields.optional("checks", "a whole number")?;
    if verdict == Verdict::Error {
        outcome.message.get_or_insert_with(|| "the plugin says `error`, and gives no `message`".into());
    }
    Ok(outcome)
}

fn choose<T: Copy + ToString>(noun: &str, name: &str, choices: &[T]) -> Result<T, String> {
    choices.iter().copied().find(|choice| choice.to_string() == name).ok_or_else(|| {
        let names: Vec<String> = choices.iter().map(T::to_string).collect();
        format!("has the {noun} `{}`, which is not one of {}", abridge(name, QUOTED_BYTES), names.join(", "))
    })
}

/// An object whose fields are decoded only when asked for, so that unknown ones cost nothing.
struct Fields<'a>(HashMap<String, &'a RawValue>);

impl<'a> Fields<'a> {
    fn of(line: &'a [u8]) -> Result<Self, String> {
        let quoted = || abridge(String::from_utf8_lossy(line.trim_ascii()), QUOTED_BYTES);
        let text = str::from_utf8(line).map_err(|_| format!("is not UTF-8: {}", quoted()))?;
        serde_json::from_str(text).map(Self).map_err(|_| format!("is not a JSON object on one line: {}", quoted()))
    }

    /// `null` is as good as leaving the field out.
    fn optional<T: DeserializeOwned>(&self, key: &str, wanted: &str) -> Result<Option<T>, String> {
        let Some(raw) = self.0.get(key) else { return Ok(None) };
        serde_json::from_str(raw.get())
            .map_err(|_| format!("has {} for `{key}`, which must be {wanted}", abridge(raw, QUOTED_BYTES)))
    }

    fn required<T: DeserializeOwned>(&self, key: &str, wanted: &str) -> Result<T, String> {
        self.optional(key, wanted)?.ok_or_else(|| format!("has no `{key}`"))
    }

    fn text(&self, key: &str, most_bytes: usize) -> Result<Option<String>, String> {
        Ok(self.optional::<String>(key, "a string")?.map(|text| abridge(text, most_bytes)))
    }
}
