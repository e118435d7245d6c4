//! Instances to start from: the examples, and seeded random ones.

pub mod generator;
