//! What a running program can touch: its input, its output and the timer.

use std::io::{self, BufRead, Write};
use std::sync::Arc;

use crate::{Budget, Fault, Kind, Literal};

/// No number is longer than this, so endless input without a space cannot fill the memory.
const LONGEST_WORD: usize = 4096;

/// The surroundings of one run: its budget, its input and its output.
pub struct World<'a> {
    budget: Budget,
    input: Box<dyn BufRead + 'a>,
    /// A character that was read to find the end of a word.
    lookahead: Option<char>,
    live: Option<&'a mut dyn Write>,
    output: String,
    printed: usize,
    timer: Timer,
}

#[derive(Clone, Copy, PartialEq)]
enum Timer {
    Unused,
    Started,
    Stopped,
}

impl<'a> World<'a> {
    /// A world with no input, which keeps the output for the result.
    pub fn new(budget: Budget) -> Self {
        Self {
            budget,
            input: Box::new(io::empty()),
            lookahead: None,
            live: None,
            output: String::new(),
            printed: 0,
            timer: Timer::Unused,
        }
    }

    /// Gives the program this input.
    pub fn with_input(mut self, input: impl BufRead + 'a) -> Self {
        self.input = Box::new(input);
        self
    }

    /// Writes the output as it is printed, instead of keeping it for the result.
    #[doc(hidden)]
    pub fn with_live_output(mut self, output: &'a mut dyn Write) -> Self {
        self.live = Some(output);
        self
    }

    /// What the run may spend.
    pub fn budget(&self) -> Budget {
        self.budget
    }

    /// All the input that is left, for a system that runs the program elsewhere.
    pub fn remaining_input(&mut self) -> Result<String, Fault> {
        let mut rest = String::new();
        while let Some(character) = self.read_character()? {
            rest.push(character);
            if rest.len() > self.budget.memory {
                return Err(self.budget.exceeded(Kind::Memory));
            }
        }
        Ok(rest)
    }

    /// Prints `text` within the output budget, and gives `()`.
    pub fn print(&mut self, text: &str) -> Result<Literal, Fault> {
        let allowed = &text[..text.floor_char_boundary(self.budget.output - self.printed)];
        self.printed += allowed.len();
        match &mut self.live {
            Some(live) => live
                .write_all(allowed.as_bytes())
                .map_err(|error| Fault::timeout(Kind::Output, format!("the output cannot be written: {error}")))?,
            None => self.output.push_str(allowed),
        }
        if allowed.len() < text.len() { Err(self.budget.exceeded(Kind::Output)) } else { Ok(Literal::Unit) }
    }

    /// Takes the output kept so far.
    pub fn take_output(&mut self) -> String {
        std::mem::take(&mut self.output)
    }

    pub(super) fn append(&self, left: &str, right: &str) -> Result<Arc<str>, Fault> {
        // The two operands are alive while the result is made.
        if 2 * (left.len() + right.len()) > self.budget.memory {
            return Err(self.budget.exceeded(Kind::Memory));
        }
        Ok([left, right].concat().into())
    }

    pub(super) fn read_character(&mut self) -> Result<Option<char>, Fault> {
        if let Some(character) = self.lookahead.take() {
            return Ok(Some(character));
        }
        if let Some(live) = &mut self.live {
            // A prompt should show before the program waits. A failure shows at the next print.
            live.flush().ok();
        }
        let mut bytes = [0; 4];
        for length in 1..=bytes.len() {
            match self.input.read_exact(&mut bytes[length - 1..length]) {
                Ok(()) => {}
                Err(error) if error.kind() == io::ErrorKind::UnexpectedEof && length == 1 => return Ok(None),
                Err(error) => return Err(Fault::failed(Kind::Input, format!("the input cannot be read: {error}"))),
            }
            if let Ok(text) = str::from_utf8(&bytes[..length]) {
                return Ok(text.chars().next());
            }
        }
        Err(Fault::failed(Kind::Input, "the input is not UTF-8"))
    }

    /// Skips white space and reads up to the next, which stays in the input.
    pub(super) fn read_word(&mut self) -> Result<String, Fault> {
        let mut word = String::new();
        while let Some(character) = self.read_character()? {
            if word.len() > LONGEST_WORD || character.is_whitespace() && !word.is_empty() {
                self.lookahead = Some(character);
                break;
            } else if !character.is_whitespace() {
                word.push(character);
            }
        }
        Ok(word)
    }

    pub(super) fn start_timer(&mut self) -> Literal {
        self.timer = Timer::Started;
        Literal::Unit
    }

    pub(super) fn stop_timer(&mut self) -> Literal {
        if self.timer == Timer::Started {
            self.timer = Timer::Stopped;
        }
        Literal::Unit
    }

    pub(super) fn report_timer(&self) -> Result<Literal, Fault> {
        match self.timer {
            Timer::Stopped => Ok(Literal::Unit),
            _ => Err(Fault::failed(Kind::Raised, "`timer-report` needs a `timer-start` and a `timer-stop` first")),
        }
    }
}
