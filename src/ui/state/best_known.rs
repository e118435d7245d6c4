//! The best that any run has found and proved for the instance on screen.

use crate::model::{Rational, Solution};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct BestKnown {
    pub makespan: Option<Rational>,
    pub bound: Rational,
    /// Whether `auto` has had its turn.
    pub is_searched: bool,
}

impl BestKnown {
    pub fn learn(&mut self, solution: &Solution) {
        self.makespan = self.makespan.take().into_iter().chain(solution.makespan.clone()).min();
        self.bound = self.bound.clone().max(solution.lower_bound.clone());
    }

    pub fn is_optimal(&self) -> bool {
        self.makespan.as_ref() == Some(&self.bound)
    }

    /// Whether it is worth showing, and needs no more search.
    pub fn is_settled(&self) -> bool {
        self.is_searched || self.is_optimal()
    }
}
