//! Every size goes up to the next of G, G/(1+δ), G/(1+δ)², …

use super::setting::Setting;
use crate::{
    kernel::{Exhausted, rounding::Grid},
    model::{JobId, Ticks},
    trace::picture::Columns,
};

pub const STAGE: &str = "round";

/// Each job's rounded size p̄, with p ≤ p̄ < (1+δ)p.
pub struct Rounded(Vec<Ticks>);

impl Rounded {
    pub fn size(&self, job: JobId) -> Ticks {
        self.0[job.index()]
    }

    pub fn columns(&self, setting: &Setting) -> Columns {
        Columns::new(setting.instance, |job| setting.time(self.size(job)).to_f64())
    }
}

pub fn round(setting: &Setting) -> Result<Rounded, Exhausted> {
    let sizes = setting.instance.job_ids().map(|job| setting.instance.size(job));
    let least = sizes.clone().filter(|&size| size > 0).min().unwrap_or(setting.guess);
    let grid = Grid::new(setting.guess, setting.accuracy, least);
    let rounded = Rounded(sizes.map(|size| grid.round_up(size)).collect());
    setting.budget.check()?;
    setting.trace.step(|| {
        grid.explain(STAGE, setting.instance, setting.accuracy)
            .why("The grid starts at G and falls by a factor of 1 + δ at each line. Few sizes mean few ways to fill a machine.")
    });
    Ok(rounded)
}
