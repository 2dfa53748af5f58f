//! Where a check writes its derivation and its listings, when someone has asked for them.

use crate::{Derivation, Listing};

/// Deeper judgements are cut, so that no reader of a derivation needs a deep stack.
const DEEPEST: usize = 100;

/// Records a check as it goes. A closed notebook records nothing, and never formats anything.
#[derive(Default)]
pub struct Notebook(Option<Box<Pages>>);

#[derive(Default)]
struct Pages {
    /// How many more judgements may be kept.
    room: usize,
    /// The judgements begun and not yet concluded, outermost first.
    open: Vec<Derivation>,
    /// How many judgements have been begun within one that is not being kept.
    skipped: usize,
    /// Whether a failed premise has been recorded since skipping began.
    failure_kept: bool,
    derivations: Vec<Derivation>,
    listings: Vec<Listing>,
}

impl Notebook {
    /// A notebook that keeps up to `judgements` judgements.
    pub fn open(judgements: usize) -> Self {
        Self(Some(Box::new(Pages { room: judgements, ..Pages::default() })))
    }

    /// Whether anything is being recorded.
    pub(crate) fn is_open(&self) -> bool {
        self.0.is_some()
    }

    /// Begins a judgement. Those begun before it is concluded are its premises.
    #[inline]
    pub fn begin(&mut self) {
        if let Some(pages) = &mut self.0 {
            if pages.skipped > 0 || pages.room == 0 || pages.open.len() >= DEEPEST {
                pages.skipped += 1;
            } else {
                pages.room -= 1;
                pages.open.push(Derivation::leaf(None, "", true));
            }
        }
    }

    /// Concludes the judgement last begun, by `rule`.
    #[inline]
    pub fn conclude(&mut self, rule: Option<&str>, holds: bool, judgement: impl FnOnce() -> String) {
        let Some(pages) = &mut self.0 else { return };
        if pages.skipped > 0 {
            pages.skipped -= 1;
            pages.mark_cut();
            if !holds && !pages.failure_kept {
                pages.failure_kept = true;
                pages.siblings().push(Derivation::leaf(rule, judgement(), false));
            }
        } else if let Some(Derivation { premises, .. }) = pages.open.pop() {
            pages.siblings().push(Derivation { premises, ..Derivation::leaf(rule, judgement(), holds) });
        }
    }

    /// Records a side condition of the open judgement, such as `Dyn ~ Int`.
    #[inline]
    pub fn condition(&mut self, holds: bool, judgement: impl FnOnce() -> String) {
        self.begin();
        self.conclude(None, holds, judgement);
    }

    /// Records a listing.
    pub fn list(&mut self, title: &str, text: impl FnOnce() -> String) {
        if let Some(pages) = &mut self.0 {
            pages.listings.push(Listing::new(title, text()));
        }
    }

    /// Adds a line to the listing with this title, until it is long.
    pub fn add_line(&mut self, title: &str, line: impl FnOnce() -> String) {
        const LONGEST: usize = 20_000;
        let Some(pages) = &mut self.0 else { return };
        match pages.listings.iter_mut().find(|listing| listing.title == title) {
            None => pages.listings.push(Listing::new(title, line())),
            Some(Listing { text, .. }) if text.len() < LONGEST => *text += &format!("\n{}", line()),
            Some(Listing { text, .. }) if !text.ends_with("\n…") => *text += "\n…",
            Some(_) => {}
        }
    }

    /// All that was recorded.
    pub fn close(self) -> (Vec<Derivation>, Vec<Listing>) {
        self.0.map(|pages| (pages.derivations, pages.listings)).unwrap_or_default()
    }
}

impl Pages {
    fn siblings(&mut self) -> &mut Vec<Derivation> {
        self.open.last_mut().map_or(&mut self.derivations, |open| &mut open.premises)
    }

    fn mark_cut(&mut self) {
        const CUT: &str = "…";
        if !self.failure_kept && self.siblings().last().is_none_or(|last| last.judgement != CUT) {
            self.siblings().push(Derivation::leaf(None, CUT, true));
        }
    }
}
