//! Local search for whole jobs. Every schedule that it passes through keeps the bags, the slots and the
//! allowed machines.

pub mod annealing;
pub mod cheapest;
pub mod ejection;
mod neighbour;
pub mod repacking;
