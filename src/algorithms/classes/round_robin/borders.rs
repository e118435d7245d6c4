//! Lemma 2: the least guess at which the classes, cut into parts of that length, fit the slots.
//!
//! The count changes only at a border `P_u/k`. Each try takes the median of the classes' middle borders,
//! so half of the classes still in question lose half of theirs: O(C log m) in all.

use std::{cmp::Ordering, ops::Range};

use super::{all_slots, explain};
use crate::{
    algorithms::classes::members::Classes,
    kernel::{Budget, Exhausted},
    model::{Instance, Rational, Splitting, Ticks},
    trace::Recorder,
};

/// A load divided into equal parts.
#[derive(Clone, Copy)]
pub struct Border {
    pub load: Ticks,
    pub parts: u64,
}

impl Border {
    pub fn whole(load: Ticks) -> Self {
        Self { load, parts: 1 }
    }

    pub fn time(self, instance: &Instance) -> Rational {
        instance.time(self.load) / Rational::from(self.parts)
    }

    pub fn compare(self, other: Self) -> Ordering {
        other.scaled(self.load).cmp(&self.scaled(other.load))
    }

    /// In the unit in which this border is `self.load` long.
    pub fn scaled(self, load: Ticks) -> u128 {
        u128::from(load) * u128::from(self.parts)
    }

    /// How many times it fits into `load`, and what is left, scaled.
    pub fn divide(self, load: Ticks) -> (u64, u128) {
        let (scaled, length) = (self.scaled(load), u128::from(self.load));
        if scaled < length || length == 0 {
            return (0, scaled);
        }
        (u64::try_from(scaled / length).unwrap_or(u64::MAX), scaled % length)
    }

    /// The slots that a class needs, which is one even without any load.
    pub fn parts_of(self, load: Ticks) -> u64 {
        let (full, rest) = self.divide(load);
        (full + u64::from(rest > 0)).max(1)
    }
}

pub fn search(classes: &Classes, budget: &Budget, trace: &Recorder) -> Result<Border, Exhausted> {
    let (instance, slots) = (classes.instance, all_slots(classes));
    let mut low = Border { load: classes.total(), parts: instance.machine_count() };
    if instance.splitting == Splitting::Preemptive {
        let longest = Border::whole(instance.longest_size());
        low = std::cmp::max_by(low, longest, |a, b| a.compare(*b));
    }
    let needed = |among: &[usize], border: Border| -> u128 {
        among.iter().map(|&class| u128::from(border.parts_of(classes.loads[class]))).sum()
    };
    let mut open: Vec<usize> = (0..classes.len()).collect();
    let at_start = needed(&open, low);
    trace.step(|| explain::first_border(classes, low, at_start));
    if at_start <= slots {
        return Ok(low);
    }

    let mut high = Border::whole(classes.loads.iter().copied().max().unwrap_or(0));
    // What the classes need that have no border left between the two.
    let mut settled = 0;
    loop {
        budget.spend(8 * open.len())?;
        let mut middles = Vec::new();
        for class in open.drain(..) {
            let (load, between) = (classes.loads[class], divisors_between(classes.loads[class], low, high));
            if between.is_empty() {
                settled += u128::from(low.parts_of(load));
            } else {
                middles.push((class, Border { load, parts: between.start.midpoint(between.end - 1) }));
            }
        }
        if middles.is_empty() {
            trace.step(|| explain::last_border(classes, high));
            return Ok(high);
        }
        open.extend(middles.iter().map(|&(class, _)| class));
        let (_, &mut (class, border), _) =
            middles.select_nth_unstable_by(open.len() / 2, |a, b| a.1.compare(b.1).then(a.0.cmp(&b.0)));
        let count = settled + needed(&open, border);
        trace.routine(super::SEARCH, "test", || explain::border(classes, class, border, count));
        *if count <= slots { &mut high } else { &mut low } = border;
    }
}

/// Each k for which `load`/k lies strictly between the two.
fn divisors_between(load: Ticks, low: Border, high: Border) -> Range<u64> {
    high.divide(load).0 + 1..low.parts_of(load)
}
