//! An explanation for a terminal. Colour only repeats what the signs say.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use textwrap::{Options, WordSeparator, WordSplitter};
use unicode_width::UnicodeWidthStr;
use workbench_kernel::{About, Derivation, Explanation, Listing, Outcome, Trace};

use super::Explained;
use super::outline::{Moment, absence, ending, facts, head, is_culprit, is_cut, listings, moments};
use crate::cell::{style, verdict_with_kind};
use crate::diagnostic::Diagnostic;
use crate::escape::{fit, terminal};

const PROGRAM_LINES: usize = 60;
const LISTING_LINES: usize = 120;
const RULE_COLUMNS: usize = 24;
/// However narrow the terminal, this much is left for text.
const LEAST_ROOM: usize = 20;

const PLAIN: Style = Style::new();
const BOLD: Style = Style::new().bold();
const DIM: Style = Style::new().dimmed();
const RULE: Style = AnsiColor::Cyan.on_default();
const FAULT: Style = AnsiColor::Red.on_default().bold();
const REDEX: Style = AnsiColor::Yellow.on_default().bold();

impl Explained<'_> {
    /// Writes the program and then each system's account, in `width` columns and with ANSI styles.
    pub fn write_text(&self, out: &mut dyn Write, width: usize) -> io::Result<()> {
        let mut page = Page { out, width };
        let label = self.path.unwrap_or(self.name);
        page.paragraph("", "", label, BOLD)?;
        let (lines, rest) = head(self.source.text(), PROGRAM_LINES);
        for (line, number) in lines.iter().zip(1..) {
            writeln!(page.out, "{}", format!("{DIM}{number:>4} │{DIM:#} {line}").trim_end())?;
        }
        rest.iter().try_for_each(|rest| page.paragraph("  ", "  ", rest, DIM))?;
        for (about, explanation) in &self.accounts {
            page.account(about, explanation)?;
            if explanation.outcome.location.is_some() {
                let mut fault = explanation.outcome.clone();
                (fault.blame, fault.notes) = (None, Vec::new());
                write!(page.out, "\n{}", Diagnostic::of_outcome(&fault, self.source).render(label, self.source))?;
            }
        }
        Ok(())
    }
}

struct Page<'a> {
    out: &'a mut dyn Write,
    width: usize,
}

impl Page<'_> {
    fn account(&mut self, about: &About, explanation: &Explanation) -> io::Result<()> {
        let name = fit(&about.name, self.width / 2);
        let bar = "━".repeat(self.width.saturating_sub(name.width() + 4));
        writeln!(self.out, "\n{BOLD}━━ {name} {bar}{BOLD:#}")?;
        for line in [&about.summary, &about.source].into_iter().filter(|line| !line.is_empty()) {
            self.paragraph("", "", line, DIM)?;
        }
        if let Some(why) = absence(explanation) {
            writeln!(self.out)?;
            self.paragraph("", "", why, PLAIN)?;
        }
        let (translations, products) = listings(explanation);
        translations.into_iter().try_for_each(|listing| self.listing(listing))?;
        if !explanation.derivations.is_empty() {
            self.derivations(&explanation.derivations)?;
        }
        products.into_iter().try_for_each(|listing| self.listing(listing))?;
        if let Some(trace) = &explanation.trace {
            self.steps(trace, &explanation.outcome)?;
        }
        self.result(&explanation.outcome)
    }

    fn listing(&mut self, listing: &Listing) -> io::Result<()> {
        self.heading(&listing.title, "")?;
        let (lines, rest) = head(&listing.text, LISTING_LINES);
        lines.iter().try_for_each(|line| writeln!(self.out, "  {line}"))?;
        rest.iter().try_for_each(|rest| self.paragraph("  ", "  ", &format!("{rest}, in `--format json`"), DIM))
    }

    fn derivations(&mut self, derivations: &[Derivation]) -> io::Result<()> {
        self.heading("Derivation", "each judgement follows, by its [rule], from those under it")?;
        let mut deferred = Vec::new();
        for derivation in derivations {
            self.judgement(derivation, "  ", "  ", &mut deferred)?;
        }
        let mut written = 0;
        while let Some(&derivation) = deferred.get(written) {
            written += 1;
            writeln!(self.out, "\n  {BOLD}D{written}{BOLD:#} is")?;
            self.judgement(derivation, "  ", "  ", &mut deferred)?;
        }
        if is_cut(derivations) {
            self.paragraph("  ", "  ", "A lone … stands for judgements left out; `--judgements N` keeps more.", DIM)?;
        }
        Ok(())
    }

    /// Writes a tree. A subtree that would start too far right is named, and `deferred`.
    fn judgement<'d>(
        &mut self,
        derivation: &'d Derivation,
        branch: &str,
        trunk: &str,
        deferred: &mut Vec<&'d Derivation>,
    ) -> io::Result<()> {
        let sign = if derivation.holds { "" } else { "✗ " };
        if trunk.width() > self.width * 2 / 5 && !derivation.premises.is_empty() {
            deferred.push(derivation);
            return self.paragraph(branch, trunk, &format!("{sign}D{}, below", deferred.len()), BOLD);
        }
        let rule = derivation.rule.as_ref().map(|rule| format!("[{}] ", fit(rule, RULE_COLUMNS))).unwrap_or_default();
        let first = format!("{branch}{}{}", styled(sign, FAULT), styled(&rule, RULE));
        let rest = format!("{trunk}{}    ", if derivation.premises.is_empty() { ' ' } else { '│' });
        if is_culprit(derivation) {
            self.paragraph(&first, &rest, &format!("{}   ← this premise fails", derivation.judgement), FAULT)?;
        } else {
            self.paragraph(&first, &rest, &derivation.judgement, PLAIN)?;
        }
        for (place, premise) in derivation.premises.iter().enumerate() {
            let (fork, stem) =
                if place + 1 == derivation.premises.len() { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            self.judgement(premise, &format!("{trunk}{fork}"), &format!("{trunk}{stem}"), deferred)?;
        }
        Ok(())
    }

    fn steps(&mut self, trace: &Trace, outcome: &Outcome) -> io::Result<()> {
        self.heading("Steps", if trace.steps.is_empty() { "" } else { "each rule reduces the ⟦redex⟧ beside it" })?;
        let digits = trace.total.to_string().len();
        let rules = trace.steps.iter().map(|step| fit(&step.rule, RULE_COLUMNS).width()).max().unwrap_or(0);
        let margin = " ".repeat(digits + rules + 6);
        let hanging = format!("{margin}  ");
        for moment in moments(trace) {
            match moment {
                Moment::Gap { gap } => {
                    self.paragraph("  ", "  ", &format!("⋮  {gap}; `--steps N` or `--steps all` shows more"), DIM)?;
                }
                Moment::Step(step) => {
                    let rule = fit(step.rule, RULE_COLUMNS);
                    let padding = " ".repeat(rules - rule.width());
                    let first = format!("  {:>digits$}  {}{padding}  ", step.number, styled(&rule, RULE));
                    let redex = format!("⟦{}⟧", step.redex);
                    self.runs(&first, &hanging, &[(step.before, PLAIN), (&redex, REDEX), (step.after, PLAIN)])?;
                    for state in &step.state {
                        self.paragraph(&margin, &hanging, &format!("with {state}"), DIM)?;
                    }
                }
            }
        }
        self.paragraph("  ", "    ", &ending(trace, outcome), PLAIN)
    }

    fn result(&mut self, outcome: &Outcome) -> io::Result<()> {
        let verdict = styled(&verdict_with_kind(outcome), style(outcome.verdict));
        writeln!(self.out, "\n{BOLD}Result:{BOLD:#} {verdict}")?;
        // The quotation that follows gives a fault's reason and place.
        let is_quoted = |label| outcome.location.is_some() && matches!(label, "reason" | "place");
        for (label, fact) in facts(outcome).into_iter().filter(|(label, _)| !is_quoted(label)) {
            self.paragraph(&format!("  {DIM}{label:<9}{DIM:#}"), &" ".repeat(11), &fact, PLAIN)?;
        }
        Ok(())
    }

    fn heading(&mut self, title: &str, hint: &str) -> io::Result<()> {
        writeln!(self.out)?;
        let hint = if hint.is_empty() { String::new() } else { format!(" ({hint})") };
        self.runs("", "  ", &[(title, BOLD), (&hint, DIM)])
    }

    fn paragraph(&mut self, first: &str, rest: &str, text: &str, style: Style) -> io::Result<()> {
        self.runs(first, rest, &[(text, style)])
    }

    /// Wraps runs of unescaped text, after the margin `first` and then the margin `rest`.
    fn runs(&mut self, first: &str, rest: &str, runs: &[(&str, Style)]) -> io::Result<()> {
        let runs: Vec<_> = runs.iter().map(|&(text, style)| (terminal(text), style)).collect();
        let whole: String = runs.iter().map(|(text, _)| text.as_ref()).collect();
        let margin = textwrap::core::display_width(first).max(rest.width());
        let options = Options::new(self.width.saturating_sub(margin).max(LEAST_ROOM))
            .word_separator(WordSeparator::AsciiSpace)
            .word_splitter(WordSplitter::NoHyphenation);
        let mut end = 0;
        for (place, line) in textwrap::wrap(&whole, options).iter().enumerate() {
            let start = end + whole[end..].find(line.as_ref()).unwrap_or(0);
            end = start + line.len();
            write!(self.out, "{}", if place == 0 { first } else { rest })?;
            let mut run_start = 0;
            for (text, style) in &runs {
                let run_end = run_start + text.len();
                let part = whole.get(start.max(run_start)..end.min(run_end)).unwrap_or_default();
                write!(self.out, "{}", styled(part, *style))?;
                run_start = run_end;
            }
            writeln!(self.out)?;
        }
        Ok(())
    }
}

fn styled(text: &str, style: Style) -> String {
    if text.is_empty() { String::new() } else { format!("{style}{text}{style:#}") }
}
