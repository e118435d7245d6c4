//! One budget of time and memory for a whole run.

use std::{cell::Cell, time::Duration};

use web_time::Instant;

/// What any one structure may take. The instance, the schedule and the trace need the rest of 512 MB.
const MEMORY: u64 = 256 << 20;
/// Units of work, each a few nanoseconds, between two looks at the clock.
const WORK_PER_LOOK: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Exhausted {
    #[error("the time limit was reached")]
    Time,
    #[error("the linear program is too large to be sure of ending within the time limit")]
    Size,
    #[error("the memory limit was reached")]
    Memory,
}

pub struct Budget {
    deadline: Instant,
    work: Cell<usize>,
}

impl Budget {
    pub fn new(time: Duration) -> Self {
        Self { deadline: Instant::now() + time, work: Cell::new(0) }
    }

    pub fn time_left(&self) -> Duration {
        self.deadline.saturating_duration_since(Instant::now())
    }

    pub fn check(&self) -> Result<(), Exhausted> {
        if self.time_left().is_zero() { Err(Exhausted::Time) } else { Ok(()) }
    }

    /// For inner loops: counts `work`, and looks at the clock only now and then.
    pub fn spend(&self, work: usize) -> Result<(), Exhausted> {
        let work = self.work.get().saturating_add(work);
        self.work.set(work % WORK_PER_LOOK);
        if work >= WORK_PER_LOOK { self.check() } else { Ok(()) }
    }

    /// How many things of `bytes` each fit in memory.
    pub fn room_for(&self, bytes: usize) -> Result<u64, Exhausted> {
        self.check()?;
        Ok(MEMORY / bytes.max(1) as u64)
    }

    /// To be asked before building `things` of `bytes` each.
    pub fn afford(&self, things: u64, bytes: usize) -> Result<(), Exhausted> {
        if things <= self.room_for(bytes)? { Ok(()) } else { Err(Exhausted::Memory) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spent_budget_stops_a_loop_within_one_batch_of_work() {
        let budget = Budget::new(Duration::ZERO);
        assert_eq!((0..WORK_PER_LOOK).try_for_each(|_| budget.spend(1)), Err(Exhausted::Time));
    }

    #[test]
    fn a_structure_too_large_is_refused_before_it_is_built() {
        let budget = Budget::new(Duration::from_secs(3600));
        assert_eq!(budget.afford(1000, 8), Ok(()));
        assert_eq!(budget.afford(u64::MAX, 8), Err(Exhausted::Memory));
    }
}
