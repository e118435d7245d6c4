//! The two ways to put jobs into rows: by bag and by class.

use crate::{
    model::{Decimal, Draft, DraftJob, Splitting},
    ui::state::Edit,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    Bags,
    Classes,
}

impl Grouping {
    /// Those that the instance uses, and bags if it uses neither.
    pub fn in_use(draft: &Draft) -> &'static [Self] {
        let has = |grouping: Self| draft.jobs.iter().any(|job| grouping.group_of(job).is_some());
        let has_classes =
            draft.class_slots.is_some() || draft.splitting != Splitting::None || has(Self::Classes);
        match (has(Self::Bags), has_classes) {
            (true, true) => &[Self::Bags, Self::Classes],
            (false, true) => &[Self::Classes],
            (_, false) => &[Self::Bags],
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Bags => "bag",
            Self::Classes => "class",
        }
    }

    pub fn heading(self) -> &'static str {
        match self {
            Self::Bags => "Bag",
            Self::Classes => "Class",
        }
    }

    pub fn names(self, draft: &Draft) -> Vec<&str> {
        match self {
            Self::Bags => draft.bag_names(),
            Self::Classes => draft.class_names(),
        }
    }

    pub fn group_of(self, job: &DraftJob) -> Option<&str> {
        match self {
            Self::Bags => job.bag.as_deref(),
            Self::Classes => job.class.as_deref(),
        }
    }

    pub fn adding(self, size: Decimal, group: Option<String>) -> Edit {
        match self {
            Self::Bags => Edit::AddJob(size, group),
            Self::Classes => Edit::AddToClass(size, group),
        }
    }

    pub fn moving(self, job: usize, group: Option<String>) -> Edit {
        match self {
            Self::Bags => Edit::MoveToBag(job, group),
            Self::Classes => Edit::MoveToClass(job, group),
        }
    }

    pub fn renaming(self, old: String, new: Option<String>) -> Edit {
        match self {
            Self::Bags => Edit::RenameBag(old, new),
            Self::Classes => Edit::RenameClass(old, new),
        }
    }
}
