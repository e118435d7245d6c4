//! Whether some order of a few jobs ends in time on one machine.

use crate::model::{Ticks, Window};

/// `None` if the search needs more than the `nodes` that are left. The sizes come shortest first.
pub fn some_order_fits(
    window: Window<Ticks>,
    sizes: &[Ticks],
    limit: Ticks,
    nodes: &mut usize,
) -> Option<bool> {
    Search { window, limit, nodes, waiting: sizes.to_vec(), ends: Vec::new() }.extends()
}

struct Search<'a> {
    window: Window<Ticks>,
    limit: Ticks,
    nodes: &'a mut usize,
    /// Shortest first.
    waiting: Vec<Ticks>,
    ends: Vec<Ticks>,
}

impl Search<'_> {
    fn extends(&mut self) -> Option<bool> {
        *self.nodes = self.nodes.checked_sub(1)?;
        if self.waiting.is_empty() {
            return Some(true);
        }
        let start = self.window.next_start(&self.ends);
        if self.is_hopeless(start) {
            return Some(false);
        }
        for at in 0..self.waiting.len() {
            if at > 0 && self.waiting[at] == self.waiting[at - 1] {
                continue;
            }
            let size = self.waiting.remove(at);
            self.ends.push(start + size);
            if self.extends()? {
                return Some(true);
            }
            self.ends.pop();
            self.waiting.insert(at, size);
        }
        Some(false)
    }

    /// From each of the next B places, a chain of waits takes every B-th job. Together the chains take all.
    fn is_hopeless(&self, start: Ticks) -> bool {
        let (left, work) = (self.waiting.len(), self.waiting.iter().sum::<Ticks>());
        let (places, length) = (self.window.places(), self.window.length);
        let chains = left.min(places);
        let mut total = u128::from(work + (left - chains) as u64 * length);
        for chain in 0..chains {
            let released = (self.ends.len() + chain).checked_sub(places).map_or(0, |k| self.ends[k] + length);
            let first_start = released.max(start + self.waiting[..chain].iter().sum::<Ticks>());
            let waits = (left - chain - 1) / places;
            let unhidden: Ticks = self.waiting[..left - chain - waits * (places - 1)].iter().sum();
            if first_start + waits as u64 * length + unhidden > self.limit {
                return true;
            }
            total += u128::from(first_start);
        }
        start + work > self.limit || total > chains as u128 * u128::from(self.limit)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{optimum, window_instances};

    #[test]
    fn an_order_is_found_exactly_from_the_optimum_up() {
        for instance in window_instances(3, 900).filter(|instance| instance.machine_count() == 1) {
            let mut sizes: Vec<Ticks> = instance.job_ids().map(|job| instance.size(job)).collect();
            sizes.sort_unstable();
            let best = instance.ticks(&optimum(&instance));
            let fits =
                |limit, mut nodes| some_order_fits(instance.window.unwrap(), &sizes, limit, &mut nodes);
            assert_eq!((fits(best, 100_000), fits(best, 1)), (Some(true), None));
            assert!(best == 0 || fits(best - 1, 100_000) == Some(false), "{instance:?}");
        }
    }
}
