//! Algorithms for jobs in bags.

pub mod eptas;
pub mod ptas;
pub mod randomized;
pub mod reduction;
mod relaxation;
pub mod restricted;
mod shared;

/// The authors and the title.
const DAS_WIESE: (&str, &str) =
    ("Das, Wiese", "On Minimizing the Makespan When Some Jobs Cannot Be Assigned on the Same Machine");
