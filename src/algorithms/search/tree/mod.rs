//! Complete search for whole jobs, by bin completion.
//!
//! The longest job that is left opens a machine, and the branches are the ways to fill that machine. One of
//! each kind of machine and each lot of jobs is tried, which breaks their symmetry. A filling dies if it
//! wastes too much, if another dominates it, or if what it leaves cannot be placed or has failed before.
//!
//! The search keeps its own stack, so it can pause at any point and go to any depth.

mod dominance;
mod explain;
mod filling;
mod measures;
mod orders;
mod prover;
mod stock;

use std::collections::HashSet;

pub use self::prover::Prover;
use self::{
    filling::{Filling, Fit},
    measures::{Amounts, Measure, Measures},
    orders::Orders,
    stock::Stock,
};
use super::{
    notebook::Notebook,
    turns::Turn,
    whole::{problem::Problem, target::Target},
};
use crate::{kernel::Exhausted, model::Ticks};

/// The memory for the failures of one search, in words of 8 bytes.
const MOST_REMEMBERED: usize = 4_000_000;

/// Why a branch dies. Jobs stand for their lots.
#[derive(Clone, Copy)]
pub enum Death {
    /// The other machines could not hold the rest.
    Waste(Measure),
    /// This job still fits.
    NotFull(usize),
    /// The last job could replace the first, or the first two.
    Replaceable(usize, Option<usize>, usize),
    /// This job's bag has more jobs left than there are machines.
    CrowdedBag(usize),
    TooFewSlots,
    /// This job fits no machine that is left.
    Homeless(usize),
    FailedBefore,
}

pub enum Outcome {
    Found(Vec<Vec<usize>>),
    Refuted,
    /// The turn is over.
    Paused,
    /// Every branch is dead, but some were too large to decide.
    Undecided,
}

/// The failed states: the jobs and machines that were left. They fail for every lower target too.
#[derive(Default)]
pub struct Failures(HashSet<Box<[u64]>>);

/// A machine that is being filled, or that was filled on the way here.
struct Level {
    kind: usize,
    /// What it must take, because the machines after it cannot.
    needs: Amounts,
    picks: Vec<Pick>,
}

#[derive(Clone, Copy)]
struct Pick {
    job: usize,
    /// On the filling's shelf.
    position: usize,
    /// Any lighter completion is dominated, through a job that was passed over.
    least_load: Ticks,
}

#[derive(Clone, Copy)]
enum Next {
    Start,
    /// The first kind from this one on that takes the longest job left.
    Open(usize),
    /// With a job from this position on. One just before it may have been taken back.
    Extend(usize, Option<Pick>),
    Retreat,
}

pub struct Tree<'p> {
    problem: &'p Problem<'p>,
    pub target: Target,
    measures: Measures,
    stock: Stock<'p>,
    levels: Vec<Level>,
    filling: Filling<'p>,
    orders: Orders,
    pub failures: Failures,
    pub notebook: Notebook,
    next: Next,
}

impl<'p> Tree<'p> {
    fn new(
        problem: &'p Problem<'p>,
        target: Target,
        measures: Measures,
        failures: Failures,
        notebook: Notebook,
    ) -> Self {
        let (stock, filling) = (Stock::new(problem, &measures), Filling::new(problem));
        Self {
            problem,
            target,
            measures,
            stock,
            levels: Vec::new(),
            filling,
            orders: Orders::new(),
            failures,
            notebook,
            next: Next::Start,
        }
    }

    fn advance(&mut self, turn: Turn) -> Result<Outcome, Exhausted> {
        self.orders.begin_turn(turn);
        while turn.goes_on() && !self.orders.is_waiting() {
            self.next = match self.next {
                Next::Start => match self.stock.obstacle(&self.measures, &self.target) {
                    Some(death) => {
                        self.note_start(death);
                        return Ok(Outcome::Refuted);
                    }
                    None => Next::Open(0),
                },
                Next::Open(_) if self.stock.is_empty() => return Ok(Outcome::Found(self.schedule(turn)?)),
                Next::Open(from) => match self.open(from, turn)? {
                    Some(next) => next,
                    None if self.orders.has_doubts => return Ok(Outcome::Undecided),
                    None => return Ok(Outcome::Refuted),
                },
                Next::Extend(from, passed) => self.extend(from, passed, turn)?,
                Next::Retreat => self.retreat(),
            };
        }
        Ok(Outcome::Paused)
    }

    /// `None` if the first machine has no way left.
    fn open(&mut self, from: usize, turn: Turn) -> Result<Option<Next>, Exhausted> {
        turn.budget.spend(20 + 3 * self.problem.lots.len() + self.problem.kinds.len())?;
        if let Some(kind) = self.stock.kind_for_longest(from, &self.target) {
            self.stock.take_machine(kind, &self.measures);
            self.filling.lay_out(kind, self.target.rooms[kind], &self.stock, &self.measures);
            self.levels.push(Level { kind, needs: self.stock.excess(), picks: Vec::new() });
            self.take(0, 0);
            return Ok(Some(Next::Extend(0, None)));
        }
        let key = self.stock.key();
        if self.failures.0.len() * (key.len() + 5) < MOST_REMEMBERED {
            self.failures.0.insert(key.into());
        }
        // Back to the machine before, whose shelf is laid out again as it was.
        let Some(level) = self.levels.last_mut() else { return Ok(None) };
        let (kind, picks) = (level.kind, std::mem::take(&mut level.picks));
        for pick in picks.iter().rev() {
            self.stock.put_back(self.problem.lot_of(pick.job), &self.measures);
        }
        self.filling.lay_out(kind, self.target.rooms[kind], &self.stock, &self.measures);
        for pick in picks {
            self.take(pick.position, pick.least_load);
        }
        self.notebook.close_branch(self.levels.len() - 1);
        Ok(Some(Next::Retreat))
    }

    fn take(&mut self, position: usize, least_load: Ticks) {
        let job = self.stock.take(self.filling.shelf[position].lot, &self.measures);
        self.filling.add(position, job, &self.measures);
        if let Some(level) = self.levels.last_mut() {
            level.picks.push(Pick { job, position, least_load });
        }
    }

    fn retreat(&mut self) -> Next {
        let Some(level) = self.levels.last_mut() else { return Next::Start };
        let Some(pick) = level.picks.pop() else { return Next::Start };
        self.filling.remove(pick.position, &self.measures);
        self.stock.put_back(self.filling.shelf[pick.position].lot, &self.measures);
        if !level.picks.is_empty() {
            return Next::Extend(pick.position + 1, Some(pick));
        }
        let kind = level.kind;
        self.levels.pop();
        self.stock.put_back_machine(kind, &self.measures);
        Next::Open(kind + 1)
    }

    /// Adds the next job that fits and can lead somewhere. If there is none, the filling stands as it is.
    fn extend(&mut self, from: usize, passed: Option<Pick>, turn: Turn) -> Result<Next, Exhausted> {
        let Some(level) = self.levels.last() else { return Ok(Next::Start) };
        let (mut needs, filling) = (level.needs, &self.filling);
        let inherited = level.picks.last().map_or(0, |pick| pick.least_load);
        // The job that was passed over must not fit in the end, not even in place of the next one.
        let passed_size =
            passed.filter(|_| self.problem.is_packing()).map(|pick| filling.shelf[pick.position].size);
        let least_load = |replaced: Ticks| {
            passed_size
                .map_or(inherited, |size| inherited.max((filling.room + 1 + replaced).saturating_sub(size)))
        };
        needs[Measure::Work as usize] = needs[Measure::Work as usize].max(least_load(0));

        let first = filling.first_that_might_fit(from);
        let mut position = first;
        while position < filling.shelf.len()
            && filling.can_reach(position, &needs, &self.stock, &self.measures)
        {
            if self.stock.has(filling.shelf[position].lot)
                && filling.admits(position, &self.stock)
                && filling.is_worth_adding(position, &needs, &self.measures)
            {
                match self.orders.fits(self.problem, &self.target, filling, position, None, turn.budget)? {
                    Fit::Yes => {
                        turn.budget.spend(15 + 3 * (position - first))?;
                        self.take(position, least_load(filling.shelf[position].size));
                        return Ok(Next::Extend(position, None));
                    }
                    Fit::No => {}
                    Fit::AskAgain => return Ok(Next::Extend(from, passed)),
                }
            }
            position += 1;
        }
        turn.budget.spend(15 + 3 * (position - first))?;
        self.close(passed.is_none(), turn)
    }

    /// A filling that the search has gone beyond is no branch of its own, unless it lives.
    fn close(&mut self, is_leaf: bool, turn: Turn) -> Result<Next, Exhausted> {
        let needs = self.levels.last().map(|level| level.needs).unwrap_or_default();
        let mut death = Measure::ALL
            .into_iter()
            .find(|&measure| self.filling.amounts[measure as usize] < needs[measure as usize])
            .map(Death::Waste);
        if death.is_none() {
            death = self.dominance(turn.budget)?;
        }
        if death.is_some() && !is_leaf {
            return Ok(Next::Retreat);
        }
        if death.is_none() {
            turn.budget.spend(20 + self.stock.key().len() + self.stock.cost_of_obstacle())?;
            let has_failed = || self.failures.0.contains(self.stock.key()).then_some(Death::FailedBefore);
            death = has_failed().or_else(|| self.stock.obstacle(&self.measures, &self.target));
        }
        self.note_filling(death);
        Ok(if death.is_some() { Next::Retreat } else { Next::Open(0) })
    }

    fn schedule(&self, turn: Turn) -> Result<Vec<Vec<usize>>, Exhausted> {
        let (mut machines, mut used) =
            (vec![Vec::new(); self.problem.machines()], vec![0; self.problem.kinds.len()]);
        for Level { kind, picks, .. } in &self.levels {
            let jobs = picks.iter().map(|pick| pick.job).collect();
            machines[self.problem.kinds[*kind].machines[used[*kind]]] =
                orders::arrange(self.problem, &self.target, *kind, jobs, turn.budget)?;
            used[*kind] += 1;
        }
        Ok(machines)
    }
}
