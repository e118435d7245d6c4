//! Fillings that need no branch, because another one does at least as well.
//!
//! Each rule turns a schedule with this filling into one with a fuller filling, or an equally full one of
//! fewer jobs. Taking a job from a machine, or shortening one, never makes it end later, even with a window.

use super::{Death, Tree, filling::Fit};
use crate::{
    algorithms::search::whole::problem::ALONE,
    kernel::{Budget, Exhausted},
};

/// Pairs are tried among this many of a filling's last jobs.
const PAIRED: usize = 8;

impl Tree<'_> {
    pub(super) fn dominance(&mut self, budget: &Budget) -> Result<Option<Death>, Exhausted> {
        if let Some(job) = self.addable(budget)? {
            return Ok(Some(Death::NotFull(job)));
        }
        if !self.problem.instance.has_plain_jobs() {
            return Ok(None);
        }
        // The first job is the longest that was left.
        for at in 1..self.filling.jobs.len() {
            let job = self.filling.jobs[at];
            self.filling.tally.remove(job);
            let longer = self.replacement(job, budget);
            self.filling.tally.add(job);
            if let Some(longer) = longer? {
                return Ok(Some(Death::Replaceable(job, None, longer)));
            }
        }
        budget.spend(4 * self.filling.jobs.len().min(PAIRED).pow(2))?;
        Ok(self.problem.is_packing().then(|| self.replaceable_pair()).flatten())
    }

    fn addable(&mut self, budget: &Budget) -> Result<Option<usize>, Exhausted> {
        let filling = &self.filling;
        for position in (filling.first_up_to(filling.spare())..filling.shelf.len()).rev() {
            budget.spend(2)?;
            let lot = filling.shelf[position].lot;
            if self.stock.has(lot)
                && filling.admits(position, &self.stock)
                && self.orders.fits(self.problem, &self.target, filling, position, None, budget)? == Fit::Yes
            {
                return Ok(Some(self.stock.next_of(lot)));
            }
        }
        Ok(None)
    }

    /// A longer job that fits in place of `job`, and whose place `job` could take on any other machine.
    fn replacement(&mut self, job: usize, budget: &Budget) -> Result<Option<usize>, Exhausted> {
        let (problem, filling, size) = (self.problem, &self.filling, self.problem.least[job]);
        budget.spend(10)?;
        for position in (filling.first_up_to(size + filling.spare())..filling.first_up_to(size)).rev() {
            budget.spend(2)?;
            let lot = filling.shelf[position].lot;
            let longer = problem.lots[lot].start;
            if self.stock.has(lot)
                && [ALONE, problem.bags.of(longer)].contains(&problem.bags.of(job))
                && problem.classes.of(job) == problem.classes.of(longer)
                && filling.tally.admits(longer)
            {
                // If this one waits too long, a still longer one would too.
                let fit = self.orders.fits(problem, &self.target, filling, position, Some(job), budget)?;
                return Ok((fit == Fit::Yes).then(|| self.stock.next_of(lot)));
            }
        }
        Ok(None)
    }

    /// Two jobs, and one that is at least as long as both and fits in their place.
    fn replaceable_pair(&self) -> Option<Death> {
        let (filling, least) = (&self.filling, &self.problem.least);
        let jobs = &filling.jobs[filling.jobs.len().saturating_sub(PAIRED).max(1)..];
        let pairs = jobs
            .iter()
            .enumerate()
            .flat_map(|(at, &first)| jobs[at + 1..].iter().map(move |&second| (first, second)));
        pairs.filter(|&(_, second)| least[second] > 0).find_map(|(first, second)| {
            let both = least[first] + least[second];
            let mut fitting = filling.shelf[filling.first_up_to(both + filling.spare())..]
                .iter()
                .take_while(|shelved| shelved.size >= both);
            let longer = fitting.find(|shelved| self.stock.has(shelved.lot))?;
            Some(Death::Replaceable(first, Some(second), self.stock.next_of(longer.lot)))
        })
    }
}
