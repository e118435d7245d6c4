//! Only the orders stay. Each job takes its true size and starts as early as the window lets it.

use super::{explain, place::Layout, seeds::Seed, setting::Setting};
use crate::model::{Assignment, Schedule};

pub const STAGE: &str = "retime";

pub fn retime(setting: &Setting, layout: &Layout, best_seed: &Seed) -> Schedule {
    let orders = layout.machines.iter().map(|machine| machine.starts().map(|(job, _)| job).collect());
    let schedule = Assignment(orders.collect()).schedule(setting.instance);
    explain::retiming(setting, layout, &schedule, best_seed);
    schedule
}
