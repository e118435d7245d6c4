//! Lemmas 12 and 15: short jobs are glued together, until every class is small or has only long jobs.

use super::{explain, setting::Setting};
use crate::{
    kernel::Exhausted,
    model::{FEW_MACHINES, JobId, Rational, Splitting, Ticks},
};

pub const STAGE: &str = "group";
/// What the stages keep for each class and for each bundle.
const BYTES_PER_BUNDLE: usize = 500;

/// Jobs of one class that count as one.
pub struct Bundle {
    pub jobs: Vec<JobId>,
    pub size: Rational,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// One bundle of at most δG.
    Small,
    Large,
    /// Large, but its last bundle is below δG and had no bundle short enough to join.
    LargeWithLoose,
}

pub struct GroupedClass {
    pub kind: Kind,
    pub bundles: Vec<Bundle>,
    /// Machines that it fills alone up to G. Its one bundle's size leaves that work out.
    pub private: u64,
}

pub struct Grouped {
    pub classes: Vec<GroupedClass>,
    /// How many machines the program plans.
    pub machines: usize,
}

impl Grouped {
    pub fn has_private_machines(&self) -> bool {
        self.classes.iter().any(|class| class.private > 0)
    }
}

pub fn group(setting: &Setting) -> Result<Grouped, Exhausted> {
    let most_bundles =
        setting.units_above(&setting.instance.time(setting.classes.total())) / setting.accuracy.inverse();
    let bundles = most_bundles.min(setting.instance.jobs.len() as u64) + setting.classes.len() as u64;
    setting.budget.afford(bundles, BYTES_PER_BUNDLE)?;
    let grouped = if setting.splitting() == Splitting::Splittable {
        by_class(setting)?
    } else {
        let classes =
            (0..setting.classes.len()).map(|class| by_size(setting, class)).collect::<Result<_, _>>()?;
        Grouped { classes, machines: setting.instance.useful_machines() }
    };
    explain::grouping(setting, &grouped);
    Ok(grouped)
}

/// A splittable class is one job. Of very many machines, most are set aside for one class each.
fn by_class(setting: &Setting) -> Result<Grouped, Exhausted> {
    let (classes, machines) = (setting.classes, setting.instance.machine_count());
    let alone = |class: usize| (classes.load(class) / setting.guess.clone()).ceil().max(1);
    // A class shares machines with the others along a forest, so with each of them at most once.
    let (kept, enough) = match (0..classes.len()).map(alone).sum::<u64>() {
        _ if machines <= FEW_MACHINES => (u64::MAX, machines),
        apart if apart <= machines => (1, classes.len() as u64),
        _ => (classes.len() as u64, machines),
    };
    let grouped = |class| {
        let private = alone(class).saturating_sub(kept);
        let size = classes.load(class) - &setting.guess * &Rational::from(private);
        let kind = if private == 0 && size <= setting.threshold { Kind::Small } else { Kind::Large };
        GroupedClass { kind, bundles: vec![Bundle { jobs: classes.jobs(class).to_vec(), size }], private }
    };
    let classes: Vec<GroupedClass> = (0..classes.len()).map(grouped).collect();
    let shared = enough.min(machines - classes.iter().map(|class| class.private).sum::<u64>());
    setting.budget.afford(shared, BYTES_PER_BUNDLE)?;
    Ok(Grouped { classes, machines: usize::try_from(shared).unwrap_or(usize::MAX) })
}

fn by_size(setting: &Setting, class: usize) -> Result<GroupedClass, Exhausted> {
    let (instance, mut jobs) = (setting.instance, setting.classes.jobs(class).to_vec());
    setting.budget.spend(32 * jobs.len())?;
    let bundle = |jobs: Vec<JobId>| Bundle {
        size: instance.time(jobs.iter().map(|&job| instance.size(job)).sum()),
        jobs,
    };
    if setting.classes.load(class) <= setting.threshold {
        return Ok(GroupedClass { kind: Kind::Small, bundles: vec![bundle(jobs)], private: 0 });
    }
    instance.order_longest_first(&mut jobs);
    let least = instance.ticks(&setting.threshold);
    let (long, mut short) = jobs.split_at(jobs.partition_point(|&job| instance.size(job) >= least));
    let mut bundles: Vec<Bundle> = long.iter().map(|&job| bundle(vec![job])).collect();
    while let Some(glued) = glue(setting, &mut short, least) {
        bundles.push(bundle(glued));
    }

    // Lemma 12 fails if the leftover may join any job.
    let (leftover, mut kind) = (bundle(short.to_vec()), Kind::Large);
    let may_join =
        |host: &&mut Bundle| leftover.size.is_zero() || host.size <= &setting.threshold + &setting.threshold;
    if let Some(host) = bundles.iter_mut().min_by_key(|bundle| bundle.size.clone()).filter(may_join) {
        host.jobs.extend(leftover.jobs);
        host.size = &host.size + &leftover.size;
    } else {
        kind = Kind::LargeWithLoose;
        bundles.push(leftover);
    }
    Ok(GroupedClass { kind, bundles, private: 0 })
}

/// Takes the longest of the short jobs until they reach `least`, and then the shortest ones that
/// fit into what rounding would add anyway.
fn glue(setting: &Setting, short: &mut &[JobId], least: Ticks) -> Option<Vec<JobId>> {
    let (instance, mut sum) = (setting.instance, 0);
    let enough = short.iter().position(|&job| {
        sum += instance.size(job);
        sum >= least
    })?;
    let mut glued = short.split_off(..=enough)?.to_vec();
    let rounded = instance.whole_ticks(&setting.time(setting.units_above(&instance.time(sum))));
    while let Some((&job, others)) =
        short.split_last().filter(|(job, _)| sum + instance.size(**job) <= rounded)
    {
        sum += instance.size(job);
        glued.push(job);
        *short = others;
    }
    Some(glued)
}
