//! The jobs and machines that are left, and quick proofs that they do not go together.

use super::{
    Death,
    measures::{Amounts, Measure, Measures},
};
use crate::algorithms::search::whole::{
    problem::{ALONE, Problem},
    target::Target,
};

pub struct Stock<'p> {
    problem: &'p Problem<'p>,
    /// By lot. Its jobs leave from the front.
    pub left: Vec<usize>,
    /// By kind.
    pub machines: Vec<usize>,
    jobs_take: Amounts,
    machines_hold: [u128; 3],
    /// A bit for each job and each machine that is taken.
    key: Vec<u64>,
}

impl<'p> Stock<'p> {
    pub fn new(problem: &'p Problem<'p>, measures: &Measures) -> Self {
        let left: Vec<usize> = problem.lots.iter().map(ExactSizeIterator::len).collect();
        Self {
            problem,
            machines: problem.kinds.iter().map(|kind| kind.machines.len()).collect(),
            jobs_take: std::array::from_fn(|at| {
                left.iter().zip(&measures.of_lots).map(|(&jobs, each)| jobs as u64 * each[at]).sum()
            }),
            machines_hold: std::array::from_fn(|at| {
                Target::over_machines(problem, measures.of_kinds.iter().map(|each| each[at]))
            }),
            left,
            key: vec![0; (problem.jobs() + problem.machines()).div_ceil(64)],
        }
    }

    pub fn is_empty(&self) -> bool {
        self.jobs_take[Measure::Jobs as usize] == 0
    }

    #[inline]
    pub fn has(&self, lot: usize) -> bool {
        self.left[lot] > 0
    }

    /// The job that would leave the lot next.
    #[inline]
    pub fn next_of(&self, lot: usize) -> usize {
        self.problem.lots[lot].end - self.left[lot]
    }

    pub fn key(&self) -> &[u64] {
        &self.key
    }

    #[inline]
    fn flip(&mut self, bit: usize) {
        self.key[bit / 64] ^= 1 << (bit % 64);
    }

    #[inline]
    pub fn take(&mut self, lot: usize, measures: &Measures) -> usize {
        let job = self.next_of(lot);
        self.left[lot] -= 1;
        self.jobs_take = std::array::from_fn(|at| self.jobs_take[at] - measures.of_lots[lot][at]);
        self.flip(job);
        job
    }

    #[inline]
    pub fn put_back(&mut self, lot: usize, measures: &Measures) {
        self.left[lot] += 1;
        self.jobs_take = std::array::from_fn(|at| self.jobs_take[at] + measures.of_lots[lot][at]);
        self.flip(self.next_of(lot));
    }

    /// The machine of this kind that was taken last.
    pub fn last_taken(&self, kind: usize) -> usize {
        let all = &self.problem.kinds[kind].machines;
        all[all.len() - self.machines[kind] - 1]
    }

    pub fn take_machine(&mut self, kind: usize, measures: &Measures) {
        self.machines[kind] -= 1;
        self.machines_hold =
            std::array::from_fn(|at| self.machines_hold[at] - u128::from(measures.of_kinds[kind][at]));
        self.flip(self.problem.jobs() + self.last_taken(kind));
    }

    pub fn put_back_machine(&mut self, kind: usize, measures: &Measures) {
        self.flip(self.problem.jobs() + self.last_taken(kind));
        self.machines[kind] += 1;
        self.machines_hold =
            std::array::from_fn(|at| self.machines_hold[at] + u128::from(measures.of_kinds[kind][at]));
    }

    /// What the jobs take beyond what the machines hold.
    pub fn excess(&self) -> Amounts {
        std::array::from_fn(|at| {
            self.jobs_take[at].saturating_sub(u64::try_from(self.machines_hold[at]).unwrap_or(u64::MAX))
        })
    }

    fn kind_for(&self, job: usize, from: usize, target: &Target) -> Option<usize> {
        self.problem.kinds_for(job).find(|&kind| {
            kind >= from && self.machines[kind] > 0 && self.problem.size(job, kind) <= target.rooms[kind]
        })
    }

    pub fn kind_for_longest(&self, from: usize, target: &Target) -> Option<usize> {
        self.kind_for(self.jobs().next()?.0, from, target)
    }

    /// A job of each lot that has some left, and how many.
    fn jobs(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.left.len()).filter(|&lot| self.has(lot)).map(|lot| (self.next_of(lot), self.left[lot]))
    }

    pub fn cost_of_obstacle(&self) -> usize {
        self.left.len() * if self.problem.is_packing() { 1 } else { 6 } + self.machines.len()
    }

    pub fn obstacle(&self, measures: &Measures, target: &Target) -> Option<Death> {
        let (problem, excess) = (self.problem, self.excess());
        // Jobs that run alike everywhere fit wherever the longest of them does.
        let choosy = self
            .jobs()
            .take_while(|_| !problem.instance.has_plain_jobs())
            .filter(|&(job, _)| problem.is_choosy(job));
        let mut doubtful = self.jobs().find(|&(job, _)| !problem.is_choosy(job)).into_iter().chain(choosy);
        if let Some((job, _)) = doubtful.find(|&(job, _)| self.kind_for(job, 0, target).is_none()) {
            return Some(Death::Homeless(job));
        }
        let machines: usize = self.machines.iter().sum();
        let too_much = Measure::ALL.into_iter().find(|&measure| excess[measure as usize] > 0);
        too_much.map(Death::Waste).or_else(|| self.crowded_bag(machines)).or_else(|| {
            let lacks_slots =
                problem.has_slots() && self.slots_needed(measures) > problem.slots as u64 * machines as u64;
            lacks_slots.then_some(Death::TooFewSlots)
        })
    }

    fn crowded_bag(&self, machines: usize) -> Option<Death> {
        let mut in_bag = vec![0; self.problem.bags.count];
        self.jobs().take_while(|_| self.problem.bags.count > 0).find_map(|(job, jobs)| {
            let total = in_bag.get_mut(self.problem.bags.of(job))?;
            *total += jobs;
            (*total > machines).then_some(Death::CrowdedBag(job))
        })
    }

    /// A class needs a slot for each machine that its work would fill.
    fn slots_needed(&self, measures: &Measures) -> u64 {
        let rooms = measures.of_kinds.iter().zip(&self.machines).filter(|(_, left)| **left > 0);
        let room = rooms.map(|(each, _)| each[Measure::Work as usize]).max().unwrap_or(0).max(1);
        let (mut alone, mut work) = (0, vec![None; self.problem.classes.count]);
        for (job, jobs) in self.jobs() {
            match self.problem.classes.of(job) {
                ALONE => alone += jobs as u64,
                class => *work[class].get_or_insert(0) += self.problem.least[job] * jobs as u64,
            }
        }
        alone + work.into_iter().flatten().map(|work| work.div_ceil(room).max(1)).sum::<u64>()
    }
}
