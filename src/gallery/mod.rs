//! Instances to start from: the examples, and seeded random ones.

mod examples;
pub mod generator;

pub use examples::EXAMPLES;

use crate::{
    formats::document::{Document, View},
    model::{Decimal, Draft, DraftJob, Machines, Options},
};

#[derive(Debug, PartialEq)]
pub struct Example {
    pub title: &'static str,
    /// One line for the menu.
    pub teaser: &'static str,
    /// What to look for. Tests check the numbers in it.
    pub story: &'static str,
    machines: u64,
    /// Each bag's name and sizes. Jobs under an empty name have no bag.
    bags: &'static [(&'static str, &'static [u64])],
    algorithm: &'static str,
    goal: Goal,
}

#[derive(Debug, PartialEq)]
enum Goal {
    Default,
    Epsilon(&'static str),
    Accuracy(&'static str),
}

impl Example {
    pub fn document(&self) -> Document {
        let jobs = self.bags.iter().flat_map(|&(bag, sizes)| {
            sizes.iter().map(move |&size| {
                DraftJob::new(Decimal::from(size), (!bag.is_empty()).then(|| bag.to_owned()))
            })
        });
        let draft = Draft {
            name: Some(self.title.to_owned()),
            ..Draft::new(Machines::Count(self.machines), jobs.collect())
        };
        let mut options = Options { algorithm: Some(self.algorithm.to_owned()), ..Options::default() };
        match self.goal {
            Goal::Default => {}
            Goal::Epsilon(epsilon) => options.epsilon = epsilon.parse().ok(),
            Goal::Accuracy(accuracy) => options.accuracy = accuracy.parse().ok(),
        }
        Document { draft, options, view: View::default() }
    }
}

/// The example that a draft is, unless it has been edited.
pub fn example_of(draft: &Draft) -> Option<&'static Example> {
    EXAMPLES
        .iter()
        .find(|example| draft.name.as_deref() == Some(example.title) && example.document().draft == *draft)
}

#[cfg(test)]
mod tests;
