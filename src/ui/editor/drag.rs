//! What a drag in the lanes means. No DOM here: the component passes in points and targets.

use super::grouping::Grouping;
use crate::{
    model::{Decimal, Draft},
    ui::state::{Edit, Gesture},
};

/// A press that moves less than this many pixels is a click.
const SLOP: f64 = 5.0;
/// The width of a job of the ruler's reference size.
const REFERENCE_WIDTH: f64 = 96.0;

/// Converts between sizes and pixels. It changes only in big jumps, so blocks mostly keep their width.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ruler {
    reference: f64,
    reference_width: f64,
    /// Dragged sizes are multiples of 10 to this power.
    exponent: i32,
}

impl Ruler {
    pub fn of(draft: &Draft) -> Self {
        let sizes = || draft.jobs.iter().map(crate::model::DraftJob::least_size);
        let is_whole = sizes().all(|size| size.places() == 0);
        let largest =
            sizes().map(Decimal::to_f64).fold(if is_whole { 10.0 } else { 1e-18 }, f64::max).min(1e18);
        let exponent = (-18..=18).find(|&exponent| 10_f64.powi(exponent + 2) > largest).unwrap_or(18);
        let references = [10.0, 20.0, 30.0, 50.0, 70.0, 100.0].map(|times| times * 10_f64.powi(exponent));
        Self {
            reference: references.into_iter().find(|&reference| reference >= largest).unwrap_or(largest),
            reference_width: REFERENCE_WIDTH,
            exponent,
        }
    }

    /// Blocks have a least width for fingers, so sizes need more room to look different.
    pub fn for_fingers(self) -> Self {
        Self { reference_width: 1.75 * REFERENCE_WIDTH, ..self }
    }

    pub fn width(self, size: Decimal) -> f64 {
        (size.to_f64() / self.reference * self.reference_width).min(2000.0)
    }

    /// At least one step.
    fn size(self, width: f64) -> Decimal {
        let steps =
            (width / self.reference_width * self.reference / 10_f64.powi(self.exponent)).round().max(1.0);
        Decimal::new(crate::chart::svg::whole(steps) as u64, self.exponent)
    }

    /// So many steps longer.
    pub fn nudged(self, size: Decimal, steps: f64) -> Decimal {
        self.size(self.width(size) + steps * self.width(Decimal::new(1, self.exponent)))
    }

    /// For a job that is added without a drag.
    pub fn default_size(self) -> Decimal {
        self.size(self.reference_width / 2.0)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Grip {
    /// The empty end of a lane. The job to come will have this position.
    Empty {
        job: usize,
        group: Option<String>,
    },
    Edge {
        job: usize,
        size: Decimal,
    },
    Body {
        job: usize,
    },
}

/// What lies under a job that is being carried.
#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    Lane(Option<String>),
    Bin,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Drag {
    pub grip: Grip,
    grouping: Grouping,
    /// Frozen, so that the block stays under the pointer.
    pub ruler: Ruler,
    pub gesture: Gesture,
    pub origin: (f64, f64),
    pub at: (f64, f64),
    pub has_moved: bool,
    began_sideways: bool,
    pub target: Option<Target>,
}

impl Drag {
    pub fn new(grip: Grip, grouping: Grouping, ruler: Ruler, at: (f64, f64)) -> Self {
        Self {
            grip,
            grouping,
            ruler,
            gesture: Gesture::new(),
            origin: at,
            at,
            has_moved: false,
            began_sideways: false,
            target: None,
        }
    }

    /// The edit that the pointer's new position makes, if any.
    pub fn move_to(&mut self, at: (f64, f64), target: Option<Target>) -> Option<Edit> {
        let (across, down) = (at.0 - self.origin.0, at.1 - self.origin.1);
        // A finger that moves down an empty lane is scrolling, not drawing.
        let distance = if matches!(self.grip, Grip::Body { .. }) { across.hypot(down) } else { across.abs() };
        let had_moved = self.has_moved;
        (self.at, self.target, self.has_moved) = (at, target, had_moved || distance >= SLOP);
        self.began_sideways |= self.has_moved && !had_moved && across.abs() > down.abs();
        match &self.grip {
            _ if !self.has_moved => None,
            Grip::Empty { group, .. } if !had_moved => {
                Some(self.grouping.adding(self.ruler.size(across.abs()), group.clone()))
            }
            _ => self.resized().map(|(job, size)| Edit::Resize(job, size)),
        }
    }

    /// The job whose end is being dragged, with its size at the pointer.
    pub fn resized(&self) -> Option<(usize, Decimal)> {
        let across = self.at.0 - self.origin.0;
        match self.grip {
            Grip::Empty { job, .. } if self.has_moved => Some((job, self.ruler.size(across.abs()))),
            Grip::Edge { job, size } if self.has_moved => {
                Some((job, self.ruler.size(self.ruler.width(size) + across)))
            }
            _ => None,
        }
    }

    /// The edit that letting go makes, if any.
    pub fn release(&self) -> Option<Edit> {
        match (&self.grip, &self.target) {
            (Grip::Empty { group, .. }, _) if !self.has_moved => {
                Some(self.grouping.adding(self.ruler.default_size(), group.clone()))
            }
            (Grip::Body { job }, Some(Target::Bin)) if self.has_moved => Some(Edit::RemoveJob(*job)),
            (Grip::Body { job }, Some(Target::Lane(group))) if self.has_moved => {
                Some(self.grouping.moving(*job, group.clone()))
            }
            _ => None,
        }
    }

    /// A finger that starts up or down is scrolling, unless it has tapped the job first.
    pub fn is_meant(&self, selected: Option<usize>) -> bool {
        self.began_sideways || (selected.is_some() && self.carried() == selected)
    }

    /// The job that is in the air.
    pub fn carried(&self) -> Option<usize> {
        match self.grip {
            Grip::Body { job } if self.has_moved => Some(job),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::bagged;

    fn drag(sizes: &str, grip: Grip) -> Drag {
        Drag::new(grip, Grouping::Bags, Ruler::of(&bagged(2, sizes).to_draft()), (0.0, 0.0))
    }

    #[test]
    fn drawing_adds_a_job_once_and_then_resizes_it() {
        let mut drag = drag("18", Grip::Empty { job: 1, group: None });
        assert_eq!(drag.move_to((2.0, 40.0), None), None);
        assert_eq!(drag.move_to((24.0, 0.0), None), Some(Edit::AddJob(5.into(), None)));
        assert_eq!(drag.move_to((48.0, 0.0), None), Some(Edit::Resize(1, 10.into())));
        assert_eq!(drag.release(), None);
    }

    #[test]
    fn sizes_snap_to_the_instances_magnitude_and_never_reach_zero() {
        let resized = |sizes: &str, across| {
            let edit =
                drag(sizes, Grip::Edge { job: 0, size: sizes.parse().unwrap() }).move_to((across, 0.0), None);
            let Some(Edit::Resize(_, size)) = edit else { panic!() };
            size.to_string()
        };
        assert_eq!(resized("0.5", 48.0), "0.75");
        assert_eq!(resized("795496", 10.0), "900000");
        assert_eq!(resized("7", -500.0), "1");
    }
}
