//! The sub-classes: parts of a class that each take one slot.

use std::{borrow::Cow, ops::Range};

use super::{borders::Border, explain};
use crate::{
    algorithms::classes::members::Classes,
    model::{JobId, Rational},
    trace::Recorder,
};

pub struct SubClass {
    pub class: usize,
    /// How many alike ones it stands for. Only those as long as the guess come in numbers.
    pub copies: u64,
    pub load: Rational,
    /// The load as a whole number, which sorts faster.
    pub weight: u128,
}

/// Jobs, and the sub-classes through which they run in order.
pub struct Batch<'a> {
    pub jobs: Cow<'a, [JobId]>,
    pub sub_classes: Range<usize>,
}

#[derive(Default)]
pub struct Cut<'a> {
    pub sub_classes: Vec<SubClass>,
    pub batches: Vec<Batch<'a>>,
}

impl<'a> Cut<'a> {
    pub fn add(&mut self, jobs: Cow<'a, [JobId]>, sub_classes: impl IntoIterator<Item = SubClass>) {
        let first = self.sub_classes.len();
        self.sub_classes.extend(sub_classes);
        self.batches.push(Batch { jobs, sub_classes: first..self.sub_classes.len() });
    }
}

/// Each class becomes full sub-classes as long as the guess, and a remainder.
pub fn at_border<'a>(classes: &'a Classes, guess: Border, trace: &Recorder) -> Cut<'a> {
    let (mut cut, length) = (Cut::default(), guess.time(classes.instance));
    for class in 0..classes.len() {
        let (copies, rest) = guess.divide(classes.loads[class]);
        let full =
            (copies > 0).then(|| SubClass { class, copies, load: length.clone(), weight: guess.load.into() });
        let remainder = (rest > 0 || copies == 0).then(|| {
            let taken = full.as_ref().map(|_| &length * &Rational::from(copies));
            let load = taken.map_or_else(|| classes.load(class), |taken| classes.load(class) - taken);
            SubClass { class, copies: 1, load, weight: rest }
        });
        cut.add(classes.jobs(class).into(), full.into_iter().chain(remainder));
    }
    trace.step(|| explain::cut_at_border(classes, &cut, &length));
    cut
}
