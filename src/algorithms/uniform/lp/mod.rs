//! The configuration LP: how many bins of each block get each configuration, fractions allowed.
//!
//! Few configurations are listed. Otherwise they are generated, from the prices of the dual. Either
//! way, only prices that [`pricing`] has checked in whole numbers prove that there is no solution.

mod dual;
mod explain;
mod pricing;
mod primal;

use std::collections::BTreeMap;

use self::{dual::Generated, pricing::Certificate};
pub use self::{explain::explain, primal::basic_for};
use super::{
    Stop,
    packing::{Configuration, Packing},
    round::Rounded,
    setting::Setting,
};
use crate::kernel::{Budget, Exhausted, lp::split};

pub const STAGE: &str = "lp";
const MOST_LISTED: usize = 200;

/// A configuration with its x.
#[derive(Clone)]
pub struct Use {
    pub configuration: Configuration,
    pub whole: usize,
    pub fraction: f64,
}

impl Use {
    pub fn new(configuration: Configuration, bins: f64) -> Self {
        let (whole, fraction) = split(bins);
        Self { configuration, whole, fraction }
    }

    pub fn bins(&self) -> f64 {
        self.whole as f64 + self.fraction
    }

    pub fn rounded_up(&self) -> usize {
        self.whole + usize::from(self.fraction > 0.0)
    }
}

/// A basic solution.
pub struct Solution {
    pub uses: Vec<Use>,
    /// By kind: how many jobs, rounded up, lie in bins for which they are small.
    pub as_volume: Vec<usize>,
    /// The configurations to choose from.
    pub columns: usize,
    /// The rounds of pricing that generated them, unless they are all that there are.
    pub rounds: Option<usize>,
}

pub enum Answer {
    Solved(Solution),
    Infeasible(Certificate),
    Undecided,
}

pub fn solve(packing: &Packing, effort: usize, budget: &Budget) -> Result<Answer, Exhausted> {
    solve_listing(packing, MOST_LISTED, effort, budget)
}

pub fn solve_listing(
    packing: &Packing,
    most_listed: usize,
    effort: usize,
    budget: &Budget,
) -> Result<Answer, Exhausted> {
    let listed = packing.configurations(most_listed, true);
    if let Some(columns) = &listed
        && let Some(solution) = primal::solve(packing, columns, budget)?
    {
        return Ok(Answer::Solved(solution));
    }
    let seeds = match listed {
        Some(columns) => columns,
        None => first_fit_decreasing(packing, budget)?,
    };
    Ok(match dual::generate(packing, seeds, effort, budget)? {
        Generated::Proof(certificate) => Answer::Infeasible(certificate),
        Generated::Columns(columns, rounds) => match primal::solve(packing, &columns, budget)? {
            Some(solution) => Answer::Solved(Solution { rounds: Some(rounds), ..solution }),
            None => Answer::Undecided,
        },
    })
}

/// The LP of all rounded jobs and all bins, which every schedule within the guess solves.
pub fn solve_for_all(setting: &Setting, rounded: &Rounded) -> Result<Solution, Stop> {
    let answer = solve(&rounded.packing, setting.effort, setting.budget)?;
    setting.trace.step(|| explain(setting, rounded, &rounded.packing, &answer, "G is too small"));
    match answer {
        Answer::Solved(solution) => Ok(solution),
        Answer::Infeasible(_) => {
            Err(Stop::Rejected("not even fractions of configurations cover the rounded jobs".to_owned()))
        }
        Answer::Undecided => Err(Stop::Undecided),
    }
}

/// The paper's z: configurations that agree in their large jobs count as one.
pub fn large_parts(rounded: &Rounded, uses: &[Use]) -> Vec<Use> {
    let mut sums = BTreeMap::new();
    for used in uses {
        *sums.entry(used.configuration.split_at(rounded.large).0).or_insert(0.0) += used.bins();
    }
    sums.into_iter()
        .filter(|(part, _)| !part.filling.is_empty())
        .map(|(part, bins)| Use::new(part, bins))
        .collect()
}

/// The different bins that it fills, and an empty one of each block that takes volume.
fn first_fit_decreasing(packing: &Packing, budget: &Budget) -> Result<Vec<Configuration>, Exhausted> {
    let (mut left, mut columns) = (packing.clone(), Vec::new());
    for (block, bins) in packing.blocks.iter().enumerate() {
        let mut free = bins.count;
        while free > 0 {
            budget.spend(packing.kinds())?;
            let filling = left.filler(block).first();
            let Some(copies) = filling.iter().map(|&(kind, each)| left.counts[kind] / each).min() else {
                break;
            };
            left.remove(&filling, copies.min(free));
            free = free.saturating_sub(copies);
            columns.push(Configuration { block, filling });
        }
        if packing.takes_volume(block) {
            columns.push(Configuration { block, filling: Vec::new() });
        }
    }
    Ok(columns)
}

/// The last block in which jobs of the kind count as volume. They do in all blocks before it.
fn last_block_for_volume(packing: &Packing, kind: usize) -> Option<usize> {
    packing.blocks.partition_point(|bins| bins.slots.end <= kind).checked_sub(1)
}

/// `ticks` as a share of a bin of the block.
fn share(packing: &Packing, block: usize, ticks: u64) -> f64 {
    ticks as f64 / packing.blocks[block].capacity.max(1) as f64
}

/// The share of its bin that a configuration leaves for volume.
fn free_share(packing: &Packing, Configuration { block, filling }: &Configuration) -> f64 {
    share(packing, *block, packing.blocks[*block].capacity - packing.load(filling))
}
