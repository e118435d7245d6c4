//! What every stage of one attempt knows.

use crate::{
    algorithms::classes::members::Classes,
    kernel::{Budget, Context, guess::Trial},
    model::{Accuracy, Instance, Rational, Splitting},
    trace::Recorder,
};

pub struct Setting<'a> {
    pub instance: &'a Instance,
    pub classes: &'a Classes<'a>,
    pub budget: &'a Budget,
    pub trace: &'a Recorder,
    pub guess: Rational,
    pub accuracy: Accuracy,
    pub effort: u64,
    pub lower_bound: Rational,
    /// δG, which divides small from large.
    pub threshold: Rational,
    /// δ²G.
    pub unit: Rational,
}

/// The paper's T̄ in whole units: room for all that the lemmas may add to a schedule within G.
pub fn ceiling(splitting: Splitting, accuracy: Accuracy) -> u64 {
    let inverse = accuracy.inverse();
    match splitting {
        Splitting::Splittable => inverse * (inverse + 4),
        Splitting::None => (inverse + 3) * (inverse + 2),
        Splitting::Preemptive => inverse * (inverse + 3) + 1,
    }
}

impl<'a> Setting<'a> {
    pub fn new(context: &'a Context, classes: &'a Classes<'a>, trial: &Trial) -> Self {
        let threshold = &trial.guess * &trial.accuracy.value();
        Self {
            instance: context.instance,
            classes,
            budget: context.budget,
            trace: &context.trace,
            guess: trial.guess.clone(),
            accuracy: trial.accuracy,
            effort: trial.effort,
            lower_bound: context.solution().lower_bound.clone(),
            unit: &threshold * &trial.accuracy.value(),
            threshold,
        }
    }

    pub fn splitting(&self) -> Splitting {
        self.instance.splitting
    }

    /// G in units.
    pub fn height(&self) -> u64 {
        self.accuracy.inverse().pow(2)
    }

    pub fn ceiling(&self) -> u64 {
        ceiling(self.splitting(), self.accuracy)
    }

    pub fn time(&self, units: u64) -> Rational {
        &self.unit * &Rational::from(units)
    }

    pub fn units_above(&self, time: &Rational) -> u64 {
        (time / &self.unit).ceil()
    }

    pub fn units_below(&self, time: &Rational) -> u64 {
        (time / &self.unit).floor()
    }

    /// What the program counts in.
    pub fn unit_noun(&self) -> &'static str {
        if self.splitting() == Splitting::Preemptive { "layer" } else { "unit" }
    }
}
