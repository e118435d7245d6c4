//! Jobs that may be cut, under class slots.
//!
//! In some optimal schedule, the graph of classes and the machines that hold them is a forest. A tree on q
//! machines with c slots each has at most (c − 1)q + 1 classes, and any such group of classes can be spread
//! evenly over q machines. So the splittable optimum is that of a partition into groups, and the preemptive
//! one is the greater of that and the longest job.

mod annealing;
mod bound;
pub mod fill;
mod groups;
#[cfg(test)]
mod tests;
mod timetable;
mod tree;

use fastrand::Rng;

use self::{
    groups::{Group, Ratio, Shape},
    tree::Answer,
};
use super::{
    BOUND, Help, IMPROVE, Race, SEARCH,
    method::{self, Method},
    notebook::{Notebook, exhausted},
    turns::{self, Savings, Turn},
};
use crate::{
    algorithms::classes::members::Classes,
    kernel::Exhausted,
    model::{Rational, Splitting, bounds::Bound},
};

pub fn run(race: &mut Race, help: Help) -> Result<(), Exhausted> {
    let (instance, budget, tick) = (race.instance, race.budget, race.instance.time(1));
    let classes = Classes::new(instance);
    let is_preemptive = instance.splitting == Splitting::Preemptive;
    let mut grouper = Grouper::new(
        &classes,
        if is_preemptive { instance.useful_machines() as u64 } else { instance.machine_count() },
    );
    let longest =
        instance.job_ids().filter(|_| is_preemptive).map(|job| instance.size(job)).max().unwrap_or(0);
    let mut offered = None;
    let mut publish = |grouper: &Grouper,
                       race: &mut Race,
                       [finder, prover]: [&Method; 2],
                       stages: [&str; 2]| {
        let height = grouper.ratio().max(Ratio { load: longest, machines: 1 });
        if offered.replace(grouper.version) != Some(grouper.version)
            && race.makespan().is_none_or(|best| &height.value() * &tick < *best)
        {
            let pieces =
                fill::pieces(&classes, &fill::shares(&classes, &grouper.groups, height, budget)?, height);
            race.offer(
                finder,
                stages[0],
                if is_preemptive { timetable::retime(pieces, &(&height.value() * &tick)) } else { pieces },
            );
        }
        if let Some(bound) = grouper.bound(&classes) {
            race.raise(prover, stages[1], bound);
        }
        Ok(())
    };
    let (mut rng, mut told) = (Rng::with_seed(race.context.options.seed.unwrap_or(0)), 0);
    for length in turns::lengths(instance.jobs.len()) {
        grouper.settle_for(race.bound() / &tick);
        if let Help::Heuristics(_) = help {
            let outcome = grouper.improve(&mut rng, Turn::new(budget, 2 * length));
            publish(&grouper, race, [&method::GROUPING, &method::SLOTS], [IMPROVE, BOUND])?;
            outcome?;
        } else {
            publish(&grouper, race, [&method::GROUPING, &method::SLOTS], [IMPROVE, BOUND])?;
        }
        let turn = Turn::new(budget, length);
        while !race.is_over() && turn.goes_on() {
            let mut notebook = Notebook::open(&race.context.trace, told, || {
                tree::opening(&classes, &grouper.shape, &grouper.target())
            });
            if !grouper.search(&classes, &mut notebook, turn)? {
                break;
            }
            told += notebook.tell(&race.context.trace);
            publish(&grouper, race, [&method::SEARCH; 2], [SEARCH; 2])?;
        }
        if race.is_over() {
            break;
        }
        budget.check()?;
        if matches!(help, Help::None) && !tree::can_search(&grouper.shape) {
            return Err(Exhausted::Depth);
        }
    }
    Ok(())
}

/// The best partition into groups so far, and what is proved about it. Times are in ticks.
pub struct Grouper {
    shape: Shape,
    pub groups: Vec<Group>,
    /// How many partitions there have been.
    pub version: u64,
    /// No partition is better than this, or none needs to be.
    floor: Rational,
    /// Where this search has proved the floor.
    proof: Option<Proof>,
    annealing: annealing::Annealing,
    savings: Savings,
    /// The searches so far. They aim at the middle of the gap and at its top in turn.
    searches: u64,
}

enum Proof {
    Counting(bound::Crowd),
    Apportioning,
    Search(u64, Rational),
}

impl Grouper {
    pub fn new(classes: &Classes, machines: u64) -> Self {
        let shape = Shape::new(classes, machines);
        let groups = shape.first_partition();
        let (floor, proof) = match bound::crowd(&shape.loads, shape.slots, machines, shape.groups) {
            _ if shape.slots == 1 => (groups::latest(&groups).value(), Some(Proof::Apportioning)),
            Some(crowd) => (crowd.ratio.value(), Some(Proof::Counting(crowd))),
            None => (Rational::ZERO, None),
        };
        let mut grouper = Self {
            shape,
            groups,
            version: 0,
            floor,
            proof,
            annealing: annealing::Annealing::default(),
            savings: Savings::new(),
            searches: 0,
        };
        grouper.settle_for(Rational::new(classes.total(), machines));
        grouper
    }

    pub fn ratio(&self) -> Ratio {
        groups::latest(&self.groups)
    }

    /// A partition that ends by `time` is good enough.
    pub fn settle_for(&mut self, time: Rational) {
        if time >= self.floor {
            (self.floor, self.proof) = (time, None);
        }
    }

    fn is_settled(&self) -> bool {
        self.ratio().value() <= self.floor
    }

    pub fn bound(&self, classes: &Classes) -> Option<Bound> {
        let tick = classes.instance.time(1);
        let value = &self.floor * &tick;
        let reason = match self.proof.as_ref()? {
            Proof::Counting(crowd) => crowd.reason(classes, &self.shape),
            Proof::Apportioning => format!(
                "each machine holds one class, and the best way to share out the machines ends at {}",
                value.compact()
            ),
            Proof::Search(branches, time) => exhausted(*branches, &(time * &tick)),
        };
        Some(Bound { value, reason })
    }

    fn adopt(&mut self, groups: Vec<Group>) {
        (self.groups, self.version) = (groups, self.version + 1);
    }

    pub fn improve(&mut self, rng: &mut Rng, turn: Turn) -> Result<(), Exhausted> {
        while turn.goes_on() && !self.is_settled() {
            if let Some(groups) = self.annealing.find_better(&self.shape, &self.groups, rng, turn)? {
                self.adopt(groups);
            }
        }
        Ok(())
    }

    /// The time before which the next search wants every group to end.
    fn target(&self) -> Rational {
        let best = self.ratio().value();
        if self.searches % 2 == 1 {
            best
        } else {
            self.shape.next_time(&((&self.floor + &best) / 2.into())).min(best)
        }
    }

    /// Says whether it found a better partition or raised the floor.
    pub fn search(
        &mut self,
        classes: &Classes,
        notebook: &mut Notebook,
        turn: Turn,
    ) -> Result<bool, Exhausted> {
        if self.is_settled() || !tree::can_search(&self.shape) || !self.savings.deposit(turn) {
            return Ok(false);
        }
        let target = self.target();
        self.searches += 1;
        match tree::search(
            classes,
            &self.shape,
            &target,
            notebook,
            Turn::new(turn.budget, self.savings.allowance()),
        )? {
            Answer::Found(groups) => self.adopt(groups),
            Answer::Refuted => {
                self.proof = Some(Proof::Search(notebook.seen(), self.shape.last_time_before(&target)));
                self.floor = target;
            }
            Answer::Undecided => {
                self.savings.fall_short();
                return Ok(false);
            }
        }
        Ok(true)
    }
}
