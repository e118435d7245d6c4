//! Machines that no rule tells apart, and the whole-number clock that they run on.

use crate::model::{Instance, Rational, Ticks, Window};

/// No machine's clock runs beyond this.
const LONGEST: Ticks = 2_000_000_000_000_000_000;

pub struct Kind {
    pub machines: Vec<usize>,
    /// The time of one step of the clock. Every machine ends at a whole number of steps.
    pub step: Rational,
    /// The same as a float, for heuristics.
    pub pace: f64,
    /// The steps for one unit of size. A window on a machine with a speed needs more than one.
    pub scale: Ticks,
    /// In steps, if it can make a job wait.
    pub window: Option<Window<Ticks>>,
    /// Whether the window's length is a whole number of steps. If not it is rounded down, and the clock
    /// gives only lower bounds.
    pub is_exact: bool,
    /// By this step a machine has run any jobs in any order.
    pub horizon: Ticks,
}

impl Kind {
    /// `work` is that of all jobs at their greatest sizes, in units of `unit` ticks.
    pub fn new(
        instance: &Instance,
        machines: Vec<usize>,
        speed: &Rational,
        unit: Ticks,
        work: Ticks,
    ) -> Self {
        let (mut scale, mut window, mut is_exact, mut horizon) = (1, None, true, work);
        if let Some(given) = instance.binding_window() {
            let (length, jobs) = (&Rational::from(given.length / unit) * speed, instance.jobs.len() as u64);
            let most_scale = LONGEST / work.saturating_add(length.ceil().saturating_mul(jobs)).max(1);
            scale = length.denominator().min(most_scale).max(1);
            let exact = length * scale.into();
            let length = exact.floor().min((LONGEST - work * scale) / jobs);
            (window, is_exact) = (Some(Window { length, ..given }), exact == length.into());
            horizon = work * scale + length * jobs;
        }
        let step = instance.time(unit) / (speed * &scale.into());
        Self { machines, pace: step.to_f64(), step, scale, window, is_exact, horizon }
    }

    /// The step at which jobs of these sizes end, in this order. `ends` is scratch space.
    #[inline]
    pub fn end(&self, sizes: impl Iterator<Item = Ticks>, ends: &mut Vec<Ticks>) -> Ticks {
        let Some(window) = &self.window else { return sizes.sum() };
        ends.clear();
        for size in sizes {
            // The horizon rules out overflow, and a check for it is slow in wasm.
            ends.push(window.next_start(ends) + size.wrapping_mul(self.scale));
        }
        ends.last().copied().unwrap_or(0)
    }
}
