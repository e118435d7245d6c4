//! Every size goes up to a power of 1 + δ, counted down from the longest job.

use super::{
    explain,
    levels::{Level, levels},
    setting::Setting,
};
use crate::kernel::{Exhausted, rounding::Grid};

pub const STAGE: &str = "round";

pub fn round(setting: &Setting) -> Result<Vec<Level>, Exhausted> {
    let instance = setting.instance;
    let sizes = instance.job_ids().map(|job| instance.size(job)).filter(|&size| size > 0);
    let grid = Grid::new(sizes.clone().max().unwrap_or(1), setting.accuracy, sizes.min().unwrap_or(1));
    let rounded = levels(instance, |size| grid.round_up(size));
    setting.budget.check()?;
    explain::rounding(setting, &grid);
    Ok(rounded)
}
