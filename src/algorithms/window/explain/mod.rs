//! The words and pictures of each stage.

mod building;
mod drawing;
mod preparing;
mod solving;

pub use self::{
    building::{placing, retiming, tiny_jobs},
    preparing::{bands, refuted, rounding},
    solving::{containers, no_plan, plan},
};
