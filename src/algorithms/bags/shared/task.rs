//! Jobs as the stages see them, with their bag and both their sizes.

use super::{round::Rounded, setting::Setting};
use crate::{
    model::{JobId, Ticks},
    trace::Item,
};

/// A position in a list of tasks. A job's is its own position.
pub type TaskId = usize;

/// A job or a filler.
pub struct Task {
    pub item: Item,
    /// For a filler, the job that it stands in for.
    pub job: JobId,
    pub bag: usize,
    pub size: Ticks,
    pub rounded: Ticks,
}

pub fn job_tasks(setting: &Setting, rounded: &Rounded) -> Vec<Task> {
    let task = |job: JobId| Task {
        item: job.into(),
        job,
        bag: 0,
        size: setting.instance.size(job),
        rounded: rounded.size(job),
    };
    let mut tasks: Vec<Task> = setting.instance.job_ids().map(task).collect();
    for (bag, jobs) in setting.bags.iter().enumerate() {
        for job in jobs {
            tasks[job.index()].bag = bag;
        }
    }
    tasks
}

/// G times the most that any job has grown by, to its size in `grown`. No machine grows by more.
pub fn grown_height(setting: &Setting, jobs: &[Task], grown: impl IntoIterator<Item = Ticks>) -> Ticks {
    let scaled = |(task, grown): (&Task, Ticks)| {
        Ticks::try_from((u128::from(setting.guess) * u128::from(grown)).checked_div(task.size.into())?).ok()
    };
    jobs.iter().zip(grown).filter_map(scaled).fold(setting.guess, Ticks::max)
}

/// The mean true size of `some`.
pub fn mean_size(tasks: &[Task], some: &[TaskId]) -> f64 {
    some.iter().map(|&task| tasks[task].size).sum::<Ticks>() as f64 / some.len() as f64
}
