//! The machines that matter for whole jobs, numbered without gaps.

use std::collections::BTreeSet;

use super::{Instance, JobId, Ticks};

/// Every machine that some job singles out, and as many of the others as jobs could use. Those
/// others are all alike if speeds are, so a schedule loses nothing by keeping to the roster.
///
/// Algorithms and traces name a machine by its position here. On identical machines that is its number.
pub struct Roster<'a> {
    instance: &'a Instance,
    numbers: Vec<u64>,
}

impl<'a> Roster<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let (mut named, mut free_jobs) = (BTreeSet::new(), 0);
        for job in instance.job_ids() {
            match instance.own_machines(job) {
                Some(machines) => named.extend(machines),
                None => free_jobs += 1,
            }
        }
        let others = (0..instance.machine_count()).filter(|machine| !named.contains(machine));
        let mut numbers: Vec<u64> = others.take(free_jobs).chain(named.iter().copied()).collect();
        numbers.sort_unstable();
        Self { instance, numbers }
    }

    pub fn numbers(&self) -> &[u64] {
        &self.numbers
    }

    pub fn len(&self) -> usize {
        self.numbers.len()
    }

    pub fn name(&self, machine: usize) -> String {
        self.instance.machine_name(self.numbers[machine])
    }

    /// Where the job may not run, which the verifier would refuse, its least size.
    pub fn size(&self, job: JobId, machine: usize) -> Ticks {
        self.instance.size_on(job, self.numbers[machine]).unwrap_or_else(|| self.instance.size(job))
    }

    /// The machines that the job may use, in order.
    pub fn choices(&self, job: JobId) -> Vec<usize> {
        match self.instance.own_machines(job) {
            Some(own) => own.iter().filter_map(|number| self.numbers.binary_search(number).ok()).collect(),
            None => (0..self.len()).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::instance;

    #[test]
    fn a_roster_has_the_machines_that_are_named_and_one_more_for_each_free_job() {
        let instance = instance(r#"{"machines": 1e12, "jobs": [1, {"size": 1, "allowed": [1, 9e11]}, 1]}"#);
        let roster = Roster::new(&instance);
        assert_eq!(roster.numbers(), [0, 1, 2, 900_000_000_000]);
        assert_eq!(roster.choices(JobId::new(1)), [1, 3]);
        assert_eq!(roster.choices(JobId::new(0)), [0, 1, 2, 3]);
    }
}
