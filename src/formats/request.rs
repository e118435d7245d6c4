//! From the JSON of an instance and its options to a report, for the library and the worker.

use web_time::Instant;

use super::{
    instance::{self, Reading},
    options,
};
use crate::{
    algorithms::{self, Report},
    kernel::Observer,
    model::{Error, Instance, Options},
};

pub fn answer(
    instance: &str,
    options: &str,
    observer: Observer,
) -> Result<(Instance, Options, Report), Error> {
    let started = Instant::now();
    let options = options::read(options)?;
    let instance = Instance::new(&instance::read(instance, &Reading::default())?)?;
    let report = algorithms::solve(&instance, &options, started.elapsed(), observer)?;
    Ok((instance, options, report))
}
