//! The machines while a greedy rule fills them.

use std::collections::{BTreeSet, HashMap};

use crate::{
    kernel::{Budget, Exhausted},
    model::{BagId, Instance, JobId, Roster, Ticks},
};

pub struct Machines<'a> {
    pub instance: &'a Instance,
    pub roster: Roster<'a>,
    pub loads: Vec<Ticks>,
    by_load: BTreeSet<(Ticks, usize)>,
    holders: HashMap<(BagId, usize), JobId>,
    /// By bag. Loads only grow, so the machines before its last find in `by_load` all still hold it.
    last_find: Vec<(Ticks, usize)>,
}

impl<'a> Machines<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let roster = Roster::new(instance);
        Self {
            instance,
            loads: vec![0; roster.len()],
            by_load: (0..roster.len()).map(|machine| (0, machine)).collect(),
            holders: HashMap::new(),
            last_find: vec![(0, 0); instance.bags.len()],
            roster,
        }
    }

    pub fn rival(&self, job: JobId, machine: usize) -> Option<JobId> {
        self.holders.get(&(self.instance.job(job).bag?, machine)).copied()
    }

    pub fn end(&self, job: JobId, machine: usize) -> Ticks {
        self.loads[machine] + self.roster.size(job, machine)
    }

    /// Where it would end first, among the machines that are free of its bag.
    pub fn best_for(&mut self, job: JobId, budget: &Budget) -> Result<Option<usize>, Exhausted> {
        let is_free = |&machine: &usize| self.rival(job, machine).is_none();
        if !self.instance.job(job).runs_alike_everywhere() {
            let choices = self.roster.choices(job);
            budget.spend(8 + 8 * choices.len())?;
            return Ok(choices.into_iter().filter(is_free).min_by_key(|&machine| self.end(job, machine)));
        }
        let bag = self.instance.job(job).bag;
        let mut candidates =
            self.by_load.range(bag.map_or((0, 0), |bag| self.last_find[bag.index()])..).zip(0..);
        let Some((&found, passed)) = candidates.find(|((_, machine), _)| is_free(machine)) else {
            return Ok(None);
        };
        budget.spend(8 + 4 * passed)?;
        if let Some(bag) = bag {
            self.last_find[bag.index()] = found;
        }
        Ok(Some(found.1))
    }

    pub fn put(&mut self, job: JobId, machine: usize) {
        self.by_load.remove(&(self.loads[machine], machine));
        self.loads[machine] = self.end(job, machine);
        self.by_load.insert((self.loads[machine], machine));
        self.holders.extend(self.instance.job(job).bag.map(|bag| ((bag, machine), job)));
    }

    /// The `most` machines where it would end first, whatever bags they hold.
    pub fn favourites(&self, job: JobId, most: usize) -> Vec<usize> {
        if self.instance.job(job).runs_alike_everywhere() {
            return self.by_load.iter().take(most).map(|&(_, machine)| machine).collect();
        }
        let mut choices = self.roster.choices(job);
        choices.sort_by_cached_key(|&machine| self.end(job, machine));
        choices.truncate(most);
        choices
    }
}
