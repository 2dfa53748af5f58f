//! Sets a document in each format. Whatever a template prints is escaped for its format, unless it says `safe`.

use std::collections::BTreeMap;
use std::io::{self, Write};

use minijinja::syntax::SyntaxConfig;
use minijinja::value::Serde;
use minijinja::{AutoEscape, Environment, UndefinedBehavior, Value, context};
use workbench_kernel::Results;

use super::figures::PALETTE;
use super::{File, Study, matrix, sections};
use crate::escape::{LATEX_PREAMBLE, LATEX_UNICODE, markdown, terminal};
use crate::explain::typeset::{breakable, indented};
use crate::table::Table;
use crate::{csv, json};

macro_rules! templates {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("templates/", $name)))),*] };
}

const STYLE: &str = concat!(include_str!("templates/page.css"), include_str!("templates/matrix.css"));
const SCRIPT: &str = concat!(
    include_str!("templates/data.js"),
    include_str!("templates/grid.js"),
    include_str!("templates/details.js"),
    include_str!("templates/page.js"),
);

impl Study {
    /// Every file of the report. Their names are always the same.
    pub fn files(self) -> io::Result<Vec<File>> {
        let (document, data) = (sections::document(&self), matrix::data(&self));
        let (systems, programs) = (self.names(), self.specimens.into_iter().map(|specimen| specimen.row).collect());
        let results = Results { format: Results::FORMAT, systems, programs };
        let table = Table::of(&results);

        let (braces, angles) = (environment(false)?, environment(true)?);
        let palette = BTreeMap::from(PALETTE.map(|(ink, light, dark)| (ink, context! { light, dark })));
        let (palette, report) = (Value::from(palette), Value::from(Serde(&document)));
        let render = |environment: &Environment, template: &str, own: Value| {
            let context = context! { palette => palette.clone(), report => report.clone(), ..own };
            environment.get_template(template).and_then(|template| template.render(context)).map_err(io::Error::other)
        };
        let (markdown_matrix, latex_matrix) =
            (text(|out| table.write_markdown(out))?, text(|out| table.write_latex(out))?);
        let fonts = [LATEX_PREAMBLE, LATEX_UNICODE].concat();
        let mut files = vec![
            (
                "index.html".to_owned(),
                render(&braces, "index.html", context! { data, style => STYLE, script => SCRIPT })?,
            ),
            ("report.md".into(), render(&braces, "report.md", context! { matrix => markdown_matrix })?),
            ("report.tex".into(), render(&angles, "report.tex", context! { matrix => latex_matrix, fonts })?),
            ("results.json".into(), text(|out| json::write(out, &results))?),
            ("results.csv".into(), text(|out| csv::write(out, &results))?),
        ];
        for figure in &document.figures {
            let drawn = render(&braces, "figure.svg", context! { figure => Value::from(Serde(figure)) })?;
            files.push((format!("{}.svg", figure.name), drawn));
        }
        Ok(files.into_iter().map(|(name, content)| File { name, content: content.into_bytes() }).collect())
    }
}

fn text(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<String> {
    let mut bytes = Vec::new();
    write(&mut bytes)?;
    String::from_utf8(bytes).map_err(io::Error::other)
}

/// The templates for LaTeX, where braces are taken, use `<<`, `<%` and `<#`.
fn environment(is_latex: bool) -> io::Result<Environment<'static>> {
    let (mut environment, mut syntax) = (Environment::new(), SyntaxConfig::builder());
    syntax.trim_blocks(true).lstrip_blocks(true).keep_trailing_newline(true);
    let templates: &[_] = if is_latex {
        syntax.block_delimiters("<%", "%>").variable_delimiters("<<", ">>").comment_delimiters("<#", "#>");
        &templates!["report.tex"]
    } else {
        &templates!["index.html", "figure.svg", "report.md"]
    };
    environment.set_syntax(syntax.build().map_err(io::Error::other)?);
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    environment.set_auto_escape_callback(|name| match name {
        "report.tex" => AutoEscape::Custom("latex".into()),
        "report.md" => AutoEscape::Custom("markdown".into()),
        _ => AutoEscape::Html,
    });
    environment.set_formatter(|out, state, value| {
        let escaped = match (value.as_str().filter(|_| !value.is_safe()), state.auto_escape()) {
            (None, _) => value.to_string(),
            (Some(text), AutoEscape::Custom(format)) if format == "latex" => breakable(text),
            (Some(text), AutoEscape::Custom(_)) => markdown(text),
            (Some(text), _) => {
                // XML has no way to write these two.
                let text = terminal(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
                return minijinja::escape_formatter(out, state, &text.into());
            }
        };
        Ok(out.write_str(&escaped)?)
    });
    environment.add_filter("latex_line", |line: &str| Value::from_safe_string(indented(line)));
    environment.add_filter("markdown_code", |text: &str| Value::from_safe_string(markdown_code(text)));
    for (name, template) in templates {
        environment.add_template(name, template).map_err(io::Error::other)?;
    }
    Ok(environment)
}

/// A code span. Backticks serve only for text that needs no escaping, since they allow none.
fn markdown_code(text: &str) -> String {
    let is_plain = |character: char| character.is_alphanumeric() || " -_./,()".contains(character);
    if text.chars().all(is_plain) && !text.trim().is_empty() {
        format!("`{text}`")
    } else {
        format!("<code>{}</code>", markdown(text))
    }
}
