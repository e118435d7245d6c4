//! What a scheduling problem is, what a schedule is, and what can be proved about them.

pub mod attempt;
pub mod bounds;
mod decimal;
pub mod draft;
mod end_times;
mod error;
mod instance;
mod names;
mod options;
mod rational;
mod roster;
mod schedule;
mod solution;
mod sorting;
mod thresholds;
mod validate;
pub mod verify;
mod window;
pub mod words;

pub use decimal::Decimal;
pub use draft::{Draft, DraftJob, DraftMachine, Machines, Rule, Sizes, Splitting, Window};
pub use end_times::EndTimes;
pub use error::Error;
pub use instance::{BagId, Class, ClassId, Instance, Job, JobId, Ticks};
pub use options::{Accuracy, Options};
pub use rational::Rational;
pub use roster::Roster;
pub use schedule::{Assignment, FEW_MACHINES, Piece, Schedule};
pub use solution::{Solution, Status, percent_above};
pub use sorting::{Gather, Sort};
pub use thresholds::{THRESHOLDS, Thresholds};
pub use validate::{MAX_JOBS, MAX_MACHINES, check_machine_count, parse_speed};
