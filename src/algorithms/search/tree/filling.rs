//! The machine that is being filled, and the lots that it chooses among.

use super::{
    measures::{Amounts, Measure, Measures},
    stock::Stock,
};
use crate::{
    algorithms::search::whole::{problem::Problem, tally::Tally},
    model::Ticks,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fit {
    Yes,
    No,
    /// In a later turn, with more work to spend.
    AskAgain,
}

#[derive(Clone, Copy)]
pub struct Shelved {
    pub lot: usize,
    /// On this machine.
    pub size: Ticks,
    /// The least work and the count of the jobs further along the shelf.
    later: [u64; 2],
}

pub struct Filling<'p> {
    problem: &'p Problem<'p>,
    pub kind: usize,
    pub room: Ticks,
    /// The lots that had jobs left when the machine was opened and that fit it, longest first.
    pub shelf: Vec<Shelved>,
    pub jobs: Vec<usize>,
    pub load: Ticks,
    pub amounts: Amounts,
    pub tally: Tally<'p>,
}

impl<'p> Filling<'p> {
    pub fn new(problem: &'p Problem<'p>) -> Self {
        Self {
            problem,
            kind: 0,
            room: 0,
            shelf: Vec::new(),
            jobs: Vec::new(),
            load: 0,
            amounts: [0; 3],
            tally: Tally::new(problem),
        }
    }

    /// Starts over with an empty machine.
    pub fn lay_out(&mut self, kind: usize, room: Ticks, stock: &Stock, measures: &Measures) {
        self.tally.remove_all(&self.jobs);
        self.jobs.clear();
        self.shelf.clear();
        (self.kind, self.room, self.load, self.amounts) = (kind, room, 0, [0; 3]);
        let mut later = [0; 2];
        for (lot, &left) in stock.left.iter().enumerate().rev().filter(|(_, left)| **left > 0) {
            let size = self.problem.size(self.problem.lots[lot].start, kind);
            if size <= room {
                self.shelf.push(Shelved { lot, size, later });
                later = [later[0] + measures.work_of(lot, left as u64), later[1] + left as u64];
            }
        }
        self.shelf.reverse();
    }

    #[inline]
    pub fn add(&mut self, position: usize, job: usize, measures: &Measures) {
        let Shelved { lot, size, .. } = self.shelf[position];
        self.load += size;
        self.amounts = std::array::from_fn(|at| self.amounts[at] + measures.of_lots[lot][at]);
        self.tally.add(job);
        self.jobs.push(job);
    }

    /// Takes back the last job, which came from `position`.
    #[inline]
    pub fn remove(&mut self, position: usize, measures: &Measures) {
        let Shelved { lot, size, .. } = self.shelf[position];
        self.load -= size;
        self.amounts = std::array::from_fn(|at| self.amounts[at] - measures.of_lots[lot][at]);
        if let Some(job) = self.jobs.pop() {
            self.tally.remove(job);
        }
    }

    #[inline]
    pub fn spare(&self) -> Ticks {
        self.room - self.load
    }

    /// The first position whose size is at most `size`, where the shelf is sorted by size here.
    pub fn first_up_to(&self, size: Ticks) -> usize {
        if self.problem.instance.has_plain_jobs() {
            self.shelf.partition_point(|shelved| shelved.size > size)
        } else {
            0
        }
    }

    pub fn first_that_might_fit(&self, from: usize) -> usize {
        if self.shelf.get(from).is_none_or(|shelved| shelved.size <= self.spare()) {
            from
        } else {
            from.max(self.first_up_to(self.spare()))
        }
    }

    /// By size, bag and class. Its lot must have a job left.
    #[inline]
    pub fn admits(&self, position: usize, stock: &Stock) -> bool {
        let Shelved { lot, size, .. } = self.shelf[position];
        size <= self.spare() && self.tally.admits(stock.next_of(lot))
    }

    /// Whether the jobs from `position` on might bring the machine up to its needs.
    #[inline]
    pub fn can_reach(&self, position: usize, needs: &Amounts, stock: &Stock, measures: &Measures) -> bool {
        let Shelved { lot, later, .. } = self.shelf[position];
        let (left, [work, jobs, price]) = (stock.left[lot] as u64, self.amounts);
        work + self.spare().min(later[0] + measures.work_of(lot, left)) >= needs[0]
            && jobs + later[1] + left >= needs[1]
            && (price >= needs[2] || price + measures.dearest(self.kind, lot, self.spare()) >= needs[2])
    }

    /// Whether the price that it needs stays within reach with this job, which must fit.
    #[inline]
    pub fn is_worth_adding(&self, position: usize, needs: &Amounts, measures: &Measures) -> bool {
        let (Shelved { lot, size, .. }, at) = (self.shelf[position], Measure::Price as usize);
        let price = self.amounts[at] + measures.of_lots[lot][at];
        price >= needs[at] || price + measures.dearest(self.kind, lot, self.spare() - size) >= needs[at]
    }
}
