//! Lexical scopes, with look-up in constant time however many names are bound.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::Name;

/// Names bound to `T`s. A later binding shadows an earlier one until it is left.
pub struct Scopes<T> {
    /// Each binding, with the position of the one that it shadows.
    bindings: Vec<(Name, T, Option<usize>)>,
    innermost: FxHashMap<Name, usize>,
}

impl<T> Default for Scopes<T> {
    fn default() -> Self {
        Self { bindings: Vec::new(), innermost: FxHashMap::default() }
    }
}

impl<T> Scopes<T> {
    /// Binds `name`.
    pub fn bind(&mut self, name: Name, meaning: T) {
        let shadowed = self.innermost.insert(name.clone(), self.bindings.len());
        self.bindings.push((name, meaning, shadowed));
    }

    /// What `name` means here.
    pub fn get(&self, name: &str) -> Option<&T> {
        self.innermost.get(name).map(|&position| &self.bindings[position].1)
    }

    /// How many bindings there are: a mark to [`leave`](Self::leave) to.
    pub fn depth(&self) -> usize {
        self.bindings.len()
    }

    /// Drops the bindings made since `depth`.
    pub fn leave(&mut self, depth: usize) {
        for (name, _, shadowed) in self.bindings.drain(depth..).rev() {
            match shadowed {
                Some(position) => self.innermost.insert(name, position),
                None => self.innermost.remove(&name),
            };
        }
    }

    /// `Γ ⊢ subject`, where Γ shows the first few variables that `subject` names, each by `hypothesis`.
    pub fn judgement(&self, subject: &str, hypothesis: impl Fn(&str, &T) -> String) -> String {
        const MOST_SHOWN: usize = 4;
        let words: IndexSet<&str> = subject.split([' ', '(', ')', '[', ']']).collect();
        let named = words.into_iter().filter_map(|word| Some(hypothesis(word, self.get(word)?)));
        let mut context: Vec<String> = named.take(MOST_SHOWN + 1).collect();
        if context.len() > MOST_SHOWN {
            context[MOST_SHOWN] = "…".into();
        }
        format!("{}{}⊢ {subject}", context.join(", "), if context.is_empty() { "" } else { " " })
    }

    /// The message for a `what` named `name` that is not in scope, with a likely misspelling.
    pub fn unbound(&self, what: &str, name: &str) -> String {
        let recent = self.bindings.iter().rev().take(200).map(|binding| binding.0.as_str());
        let primitives = crate::Primitive::ALL.iter().filter(|_| what == "variable").map(|primitive| primitive.name());
        let likely = Some(name)
            .filter(|name| name.len() > 2)
            .and_then(|name| crate::text::nearest(name, recent.chain(primitives)));
        let hint = match likely {
            _ if what == "variable" && crate::syntax::is_reserved(name) => {
                "; the form of that name is not a value".into()
            }
            Some(likely) => format!("; did you mean `{likely}`?"),
            None => String::new(),
        };
        format!("the {what} `{}` is not bound{hint}", crate::text::abridge(name, 100))
    }
}
