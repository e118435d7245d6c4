//! The sentences and pictures of the scheme.

mod building;
mod preparing;
mod solving;

pub use self::{
    building::{closing, filling, finished, flow, layering, seating, turn},
    preparing::{grouping, rounding},
    solving::{infeasible, plan, refuted, structure, undecided},
};
