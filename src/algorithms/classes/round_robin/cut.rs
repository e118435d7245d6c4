//! The sub-classes: parts of a class that each take one slot.

use std::{borrow::Cow, ops::Range};

use num_integer::Integer;

use super::{borders::Border, explain};
use crate::{
    algorithms::classes::members::Classes,
    model::{JobId, Rational},
    trace::Recorder,
};

/// A load in the unit in which the guess is a whole number.
pub type Weight = u128;

pub struct SubClass {
    pub class: usize,
    /// How many alike ones it stands for. Only those as long as the guess come in numbers.
    pub copies: u64,
    pub weight: Weight,
}

/// Jobs, and the sub-classes through which they run in order.
pub struct Batch<'a> {
    pub jobs: Cow<'a, [JobId]>,
    pub sub_classes: Range<usize>,
}

pub struct Cut<'a> {
    pub guess: Border,
    tick: Rational,
    pub sub_classes: Vec<SubClass>,
    pub batches: Vec<Batch<'a>>,
}

impl<'a> Cut<'a> {
    pub fn new(classes: &Classes, guess: Border) -> Self {
        let (sub_classes, batches) = (Vec::with_capacity(classes.len()), Vec::with_capacity(classes.len()));
        Self { guess, tick: classes.instance.time(1), sub_classes, batches }
    }

    pub fn add(&mut self, jobs: Cow<'a, [JobId]>, sub_classes: impl IntoIterator<Item = SubClass>) {
        let first = self.sub_classes.len();
        self.sub_classes.extend(sub_classes);
        self.batches.push(Batch { jobs, sub_classes: first..self.sub_classes.len() });
    }

    pub fn full_weight(&self) -> Weight {
        self.guess.load.into()
    }

    /// No machine holds more than all the work, or than twice the guess, so the ticks fit.
    pub fn time(&self, weight: Weight) -> Rational {
        let (whole, rest) = weight.div_rem(&self.guess.parts.into());
        let narrow = |wide| u64::try_from(wide).unwrap_or(u64::MAX);
        let mut ticks = Rational::from(narrow(whole));
        if rest > 0 {
            ticks = ticks + Rational::new(narrow(rest), self.guess.parts);
        }
        if self.tick == Rational::ONE { ticks } else { &ticks * &self.tick }
    }
}

/// Each class becomes full sub-classes as long as the guess, and a remainder.
pub fn at_border<'a>(classes: &'a Classes, guess: Border, trace: &Recorder) -> Cut<'a> {
    let mut cut = Cut::new(classes, guess);
    for class in 0..classes.len() {
        let (copies, rest) = guess.divide(classes.loads[class]);
        let full = (copies > 0).then_some(SubClass { class, copies, weight: cut.full_weight() });
        let remainder = (rest > 0 || copies == 0).then_some(SubClass { class, copies: 1, weight: rest });
        cut.add(classes.jobs(class).into(), full.into_iter().chain(remainder));
    }
    trace.step(|| explain::cut_at_border(classes, &cut));
    cut
}
