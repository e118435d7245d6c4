//! The class slots while a greedy rule fills the machines.
//!
//! A class may take one more slot only while enough stay free for those that still need one.

use std::{
    cmp::Reverse,
    collections::{BinaryHeap, HashMap, HashSet},
};

use super::tiers::Entry;
use crate::model::{Class, ClassId, Instance, JobId, Ticks};

#[derive(Clone)]
pub struct Slots<'a> {
    instance: &'a Instance,
    /// By machine.
    free: Vec<u64>,
    /// The free slots that no class has a claim to.
    spare: u64,
    /// By named class, how many more slots it cannot do without: its jobs of one bag need one each.
    claims: Vec<u64>,
    taken: HashSet<(ClassId, usize)>,
    /// By named class, its machines behind loads that may be out of date.
    homes: Vec<BinaryHeap<Reverse<Entry>>>,
}

impl<'a> Slots<'a> {
    pub fn new(instance: &'a Instance, machines: usize) -> Option<Self> {
        let each = instance.class_slots?.min(instance.jobs.len() as u64);
        let (mut claims, mut in_bag) = (vec![1; instance.classes.len()], HashMap::new());
        for (class, bag) in instance.jobs.iter().filter_map(|job| job.class.zip(job.bag)) {
            let jobs = *in_bag.entry((class, bag)).and_modify(|jobs| *jobs += 1).or_insert(1);
            claims[class.index()] = claims[class.index()].max(jobs);
        }
        let claimed = (instance.class_count() - claims.len()) as u64 + claims.iter().sum::<u64>();
        Some(Self {
            instance,
            free: vec![each; machines],
            spare: (each * machines as u64).saturating_sub(claimed),
            homes: vec![BinaryHeap::new(); claims.len()],
            claims,
            taken: HashSet::new(),
        })
    }

    fn named(&self, job: JobId) -> Option<ClassId> {
        if let Class::Named(class) = self.instance.class(job) { Some(class) } else { None }
    }

    pub fn is_full(&self, machine: usize) -> bool {
        self.free[machine] == 0
    }

    pub fn holds(&self, job: JobId, machine: usize) -> bool {
        self.named(job).is_some_and(|class| self.taken.contains(&(class, machine)))
    }

    pub fn may_spread(&self, job: JobId) -> bool {
        self.spare > 0 || self.named(job).is_none_or(|class| self.claims[class.index()] > 0)
    }

    pub fn admits(&self, job: JobId, machine: usize) -> bool {
        self.holds(job, machine) || (!self.is_full(machine) && self.may_spread(job))
    }

    /// The machines that hold the job's class.
    pub fn homes(&self, job: JobId) -> Vec<usize> {
        let homes = self.named(job).into_iter().flat_map(|class| &self.homes[class.index()]);
        homes.map(|&Reverse((_, machine))| machine).collect()
    }

    pub fn lightest_home(&mut self, job: JobId, loads: &[Ticks]) -> Option<usize> {
        let class = self.named(job)?;
        loop {
            let mut top = self.homes[class.index()].peek_mut()?;
            let Reverse((load, machine)) = *top;
            if load == loads[machine] {
                return Some(machine);
            }
            *top = Reverse((loads[machine], machine));
        }
    }

    pub fn put(&mut self, job: JobId, machine: usize) {
        if let Some(class) = self.named(job) {
            if !self.taken.insert((class, machine)) {
                return;
            }
            self.homes[class.index()].push(Reverse((0, machine)));
            match &mut self.claims[class.index()] {
                0 => self.spare -= 1,
                claims => *claims -= 1,
            }
        }
        self.free[machine] -= 1;
    }
}
