//! What the HTML shows when a cell is clicked.
//!
//! A program's cells are packed together, since most of their text is the same: equal parts are stored once, and the
//! whole is deflated. The page unpacks a program only when it is asked for. `templates/data.js` has the types.

use base64::Engine;
use indexmap::IndexSet;
use serde::Serialize;
use serde_json::{Value, json};
use workbench_kernel::text::abridge;
use workbench_kernel::{Derivation, Explanation, Listing, Outcome, Row, Source, Span};

use crate::cell::verdict_with_kind;
use crate::escape::{terminal, terminal_lines};
use crate::explain::outline::{absence, ending, facts, head, is_culprit, is_cut, listings, moments};

/// A longer program is shown only around its fault.
const SOURCE_BYTES: usize = 16 << 10;
const EXCERPT_BYTES: usize = 2 << 10;
const LISTING_LINES: usize = 40;
const JUDGEMENT_BYTES: usize = 400;
const COMPRESSION_LEVEL: u8 = 6;

/// The distinct parts of one program's cells, as JSON.
#[derive(Default)]
struct Parts(IndexSet<String>);

impl Parts {
    fn share(&mut self, part: impl Serialize) -> usize {
        self.0.insert_full(serde_json::to_string(&part).expect("a part's keys are strings")).0
    }
}

#[derive(Serialize)]
struct Judgement {
    rule: Option<String>,
    text: String,
    holds: bool,
    culprit: bool,
    premises: Vec<Judgement>,
}

impl Judgement {
    fn of(derivation: &Derivation) -> Self {
        Self {
            rule: derivation.rule.clone(),
            text: terminal(&abridge(&derivation.judgement, JUDGEMENT_BYTES)).into(),
            holds: derivation.holds,
            culprit: is_culprit(derivation),
            premises: derivation.premises.iter().map(Self::of).collect(),
        }
    }
}

/// The program's dossier: JSON, deflated, in Base64.
pub fn pack(row: &Row, source: &Source, explanations: &[Explanation]) -> String {
    let mut parts = Parts::default();
    let cells = row.results.values().enumerate().map(|(system, outcome)| {
        let (excerpt, mark) = excerpt(source, outcome);
        let facts: Vec<_> = facts(outcome).iter().map(|(label, fact)| (*label, terminal(fact).into_owned())).collect();
        json!({
            "verdict": verdict_with_kind(outcome),
            "facts": facts,
            "source": parts.share(excerpt),
            "mark": mark,
            "account": explanations.get(system).map(|explanation| account(explanation, outcome, &mut parts)),
        })
    });
    let cells = Value::from_iter(cells);
    let text = format!(r#"{{"cells":{cells},"parts":[{}]}}"#, Vec::from_iter(parts.0).join(","));
    base64::prelude::BASE64_STANDARD.encode(miniz_oxide::deflate::compress_to_vec(text.as_bytes(), COMPRESSION_LEVEL))
}

fn account(explanation: &Explanation, outcome: &Outcome, parts: &mut Parts) -> Value {
    let mut share = |listing: &Listing| {
        let (mut lines, rest) = head(&listing.text, LISTING_LINES);
        lines.extend(rest);
        parts.share(json!({"title": listing.title, "text": lines.join("\n")}))
    };
    let (translations, products) = listings(explanation);
    let [translations, products] = [translations, products].map(|all| Vec::from_iter(all.into_iter().map(&mut share)));
    let trace = explanation.trace.as_ref();
    json!({
        "absence": absence(explanation),
        "translations": translations,
        "derivations": parts.share(Vec::from_iter(explanation.derivations.iter().map(Judgement::of))),
        "cut": is_cut(&explanation.derivations),
        "listings": products,
        "steps": trace.map(|trace| parts.share(moments(trace))),
        "ending": trace.map(|trace| terminal(&ending(trace, outcome)).into_owned()),
    })
}

/// The source to show, and where the fault lies in it, in the UTF-16 units by which JavaScript counts.
fn excerpt(source: &Source, outcome: &Outcome) -> (Value, Option<[usize; 2]>) {
    let (text, span) = (source.text(), outcome.span.or_else(|| source.span_at(outcome.location?)));
    let floor = |offset: usize| text.floor_char_boundary(offset);
    let fault = span.map_or(0..0, Span::range);
    let (start, end) = match text.len() {
        ..=SOURCE_BYTES => (0, text.len()),
        _ => (floor(fault.start.saturating_sub(EXCERPT_BYTES)), floor(fault.start + EXCERPT_BYTES)),
    };
    let units = |offset: usize| {
        usize::from(start > 0) + terminal_lines(&text[start..floor(offset).clamp(start, end)]).encode_utf16().count()
    };
    let dots = |is_cut: bool| if is_cut { "…" } else { "" };
    let shown = format!("{}{}{}", dots(start > 0), terminal_lines(&text[start..end]), dots(end < text.len()));
    let line = source.locate(Span::new(start, start)).line;
    (json!({"line": line, "text": shown}), span.map(|_| [units(fault.start), units(fault.end)]))
}
