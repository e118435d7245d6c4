//! The proof that a guess is too small, which generated containers cannot give.
//!
//! With sizes rounded down, it lists every set of jobs that one machine might finish by G. If m of
//! them cannot cover the jobs, there is no such schedule. For about ten jobs nothing has to be rounded.

use std::{cmp::Reverse, collections::BTreeSet};

use super::{
    explain,
    levels::{self, Direction, Level, Terms, add_slots, cover},
    multisets,
    orders::some_order_fits,
    setting::Setting,
};
use crate::{
    kernel::{
        Exhausted,
        lp::{Answer, Program, Relation, Search},
    },
    model::{Ticks, bounds::waits::on_one_machine},
};

/// For each unit of effort: the jobs in all sets together, and the nodes of the two searches.
const LISTED_JOBS: usize = 40_000;
const ORDER_NODES: usize = 1_000_000;
const COVER_NODES: usize = 300;
/// Of a larger set, only the lower bound is asked.
const ORDERED_JOBS: usize = 12;
/// With more sizes than this, the sets are always too many.
const MOST_SIZES: usize = 400;

/// What one machine might hold, as sorted lists of levels.
pub struct Sets {
    pub levels: Vec<Level>,
    /// Any other that fits is part of one of these, or has shorter jobs.
    pub fullest: Vec<Vec<usize>>,
    pub is_rounded: bool,
}

/// The reason, if the guess is proved too small.
pub fn refute(setting: &Setting) -> Result<Option<String>, Exhausted> {
    let Some(sets) = list(setting)? else { return Ok(None) };
    let (mut program, machines) = (Program::new(), setting.instance.useful_machines());
    let (mut uses, mut slots) = (Terms::new(), vec![Terms::new(); sets.levels.len()]);
    for set in &sets.fullest {
        let copies = program.integer(0.0, machines);
        add_slots(&mut slots, set.iter().copied(), copies);
        uses.push((copies, 1.0));
    }
    cover(&mut program, slots.into_iter().zip(sets.levels.iter().map(|level| level.jobs.len())), 0.0);
    program.row(uses, Relation::AtMost, machines as f64);
    let search = Search {
        polish_nodes: 10,
        decide_nodes: setting.scaled(COVER_NODES, 64) as u64,
        ..Search::default()
    };
    let is_refuted = matches!(program.solve(search, setting.budget)?, Answer::Infeasible);
    Ok(is_refuted.then(|| explain::refuted(setting, &sets)))
}

/// With as many different sizes as the limit on work allows.
fn list(setting: &Setting) -> Result<Option<Sets>, Exhausted> {
    let (instance, most) = (setting.instance, setting.scaled(LISTED_JOBS, 16));
    let held = instance.jobs.len() / instance.useful_machines();
    if held.saturating_mul(held) > most {
        return Ok(None);
    }
    let mut levels = levels::levels(instance, |size| size);
    let distinct = levels.len();
    if distinct > MOST_SIZES {
        let step = levels[distinct - 1].size.div_ceil(MOST_SIZES as u64);
        levels = levels::levels(instance, |size| size - size % step);
    }
    loop {
        setting.budget.check()?;
        let stock: Vec<usize> = levels.iter().map(|level| level.jobs.len()).collect();
        let bound =
            |set: &[usize]| on_one_machine(setting.window, set.iter().map(|&level| levels[level].size));
        if let Some(sets) = multisets::all(&stock, most, |set| bound(set) <= setting.guess) {
            let fullest = fullest(setting, &levels, sets)?;
            let is_rounded =
                levels.iter().any(|level| level.jobs.iter().any(|&job| instance.size(job) > level.size));
            return Ok(Some(Sets { levels, fullest, is_rounded }));
        }
        if levels.len() == 1 {
            return Ok(None);
        }
        let fewer = levels.len().min(30) * 3 / 4;
        levels::merge(&mut levels, fewer, Direction::Down, setting.budget)?;
    }
}

/// Goes from the fullest sets down, so that orders are searched only where no fuller set fits.
fn fullest(
    setting: &Setting,
    levels: &[Level],
    mut sets: Vec<Vec<usize>>,
) -> Result<Vec<Vec<usize>>, Exhausted> {
    sets.sort_by_cached_key(|set| Reverse((set.len(), set.iter().sum::<usize>())));
    let (mut fullest, mut dominated) = (Vec::new(), BTreeSet::new());
    let mut nodes = setting.scaled(ORDER_NODES, 16);
    for set in sets {
        setting.budget.spend(64 * set.len())?;
        if !dominated.remove(&set) {
            let sizes: Vec<Ticks> = set.iter().map(|&level| levels[level].size).collect();
            let (before, can_wait) = (nodes, set.len() > setting.window.places());
            let is_too_long = can_wait
                && set.len() <= ORDERED_JOBS
                && some_order_fits(setting.window, &sizes, setting.guess, &mut nodes) == Some(false);
            setting.budget.spend(8 * (before - nodes))?;
            if is_too_long {
                continue;
            }
            fullest.push(set.clone());
        }
        dominated.extend(just_below(&set, levels));
    }
    Ok(fullest)
}

/// The set without its shortest job, and with one job a level shorter where there is one to spare.
fn just_below(set: &[usize], levels: &[Level]) -> Vec<Vec<usize>> {
    let is_spare =
        |level: usize| set.iter().filter(|&&other| other == level).count() < levels[level].jobs.len();
    let firsts = (0..set.len()).filter(|&at| set[at] > 0 && (at == 0 || set[at - 1] < set[at]));
    let lowered = firsts.filter(|&at| is_spare(set[at] - 1)).map(|at| {
        let mut lower = set.to_vec();
        lower[at] -= 1;
        lower
    });
    lowered.chain(set.split_first().map(|(_, rest)| rest.to_vec())).collect()
}
