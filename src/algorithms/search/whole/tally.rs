//! The bags and classes on one machine.

use super::problem::{ALONE, Problem};

pub struct Tally<'p> {
    problem: &'p Problem<'p>,
    has_bag: Vec<bool>,
    in_class: Vec<u32>,
    slots_taken: usize,
}

impl<'p> Tally<'p> {
    pub fn new(problem: &'p Problem<'p>) -> Self {
        Self {
            problem,
            has_bag: vec![false; problem.bags.count],
            in_class: vec![0; problem.classes.count],
            slots_taken: 0,
        }
    }

    #[inline]
    pub fn has_bag_of(&self, job: usize) -> bool {
        self.has_bag.get(self.problem.bags.of(job)) == Some(&true)
    }

    #[inline]
    pub fn admits(&self, job: usize) -> bool {
        !self.has_bag_of(job)
            && (self.slots_taken < self.problem.slots
                || self.in_class.get(self.problem.classes.of(job)).is_some_and(|&jobs| jobs > 0))
    }

    #[inline]
    pub fn add(&mut self, job: usize) {
        if let Some(has_bag) = self.has_bag.get_mut(self.problem.bags.of(job)) {
            *has_bag = true;
        }
        match self.problem.classes.of(job) {
            ALONE => self.slots_taken += 1,
            class => {
                self.slots_taken += usize::from(self.in_class[class] == 0);
                self.in_class[class] += 1;
            }
        }
    }

    #[inline]
    pub fn remove(&mut self, job: usize) {
        if let Some(has_bag) = self.has_bag.get_mut(self.problem.bags.of(job)) {
            *has_bag = false;
        }
        match self.problem.classes.of(job) {
            ALONE => self.slots_taken -= 1,
            class => {
                self.in_class[class] -= 1;
                self.slots_taken -= usize::from(self.in_class[class] == 0);
            }
        }
    }

    pub fn add_all(&mut self, jobs: &[usize]) {
        for &job in jobs {
            self.add(job);
        }
    }

    pub fn remove_all(&mut self, jobs: &[usize]) {
        for &job in jobs {
            self.remove(job);
        }
    }

    /// Whether the jobs may join those here, all together.
    pub fn admits_all(&mut self, jobs: &[usize]) -> bool {
        let mut added = 0;
        while added < jobs.len() && self.admits(jobs[added]) {
            self.add(jobs[added]);
            added += 1;
        }
        self.remove_all(&jobs[..added]);
        added == jobs.len()
    }
}
