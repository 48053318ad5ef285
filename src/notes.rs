//! The warnings that a result carries.

use std::fmt::Display;
use std::mem::discriminant;

/// One note of each kind that was raised. `N` is an enum, whose `Display` is its message.
#[derive(Clone, Debug, PartialEq)]
pub struct Notes<N>(Vec<N>);

impl<N> Default for Notes<N> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<N: Display> Notes<N> {
    /// Keeps `note` unless one of its kind is already kept.
    pub fn add(&mut self, note: N) {
        if self
            .iter()
            .all(|known| discriminant(known) != discriminant(&note))
        {
            self.0.push(note);
        }
    }

    /// Keeps `note` unless an equal one is already kept, for a kind that holds several.
    pub fn add_distinct(&mut self, note: N)
    where
        N: PartialEq,
    {
        if !self.0.contains(&note) {
            self.0.push(note);
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &N> {
        self.0.iter()
    }

    /// The text of each.
    pub fn messages(&self) -> Vec<String> {
        self.iter().map(N::to_string).collect()
    }
}

/// `value` to `digits` significant figures, for a message.
pub fn rounded(value: f64, digits: usize) -> f64 {
    let text = format!("{value:.*e}", digits - 1);
    text.parse().unwrap_or(value)
}
