//! Algorithms for jobs in bags.

pub mod eptas;
mod shared;
