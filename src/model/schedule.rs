//! Schedules, as pieces of jobs in exact time.

use serde::{Deserialize, Serialize};

use super::{Instance, JobId, Rational};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Piece {
    pub job: JobId,
    pub machine: u64,
    pub start: Rational,
    pub end: Rational,
    /// The same piece runs on this many consecutive machines.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub repeat: Option<u64>,
}

impl Piece {
    pub fn copies(&self) -> u64 {
        self.repeat.unwrap_or(1)
    }
}

pub type Schedule = Vec<Piece>;

/// Whole jobs on identical machines: for each machine, its jobs in running order.
#[derive(Clone, Debug, PartialEq)]
pub struct Assignment(pub Vec<Vec<JobId>>);

impl Assignment {
    pub fn makespan(&self, instance: &Instance) -> super::Ticks {
        self.0.iter().map(|jobs| jobs.iter().map(|&job| instance.size(job)).sum()).max().unwrap_or(0)
    }

    /// Each machine runs its jobs back to back from time zero.
    pub fn schedule(&self, instance: &Instance) -> Schedule {
        let mut pieces = Vec::with_capacity(instance.jobs.len());
        for (machine, jobs) in (0..).zip(&self.0) {
            let mut load = 0;
            for &job in jobs {
                let start = instance.time(load);
                load += instance.size(job);
                pieces.push(Piece { job, machine, start, end: instance.time(load), repeat: None });
            }
        }
        pieces
    }
}
