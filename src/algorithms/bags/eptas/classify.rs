//! Lemma 1 and Definition 2: the choice of k, the bands of size, and the priority bags.

use std::{cmp::Reverse, collections::BTreeMap};

use super::{round::Rounded, setting::Setting};
use crate::{
    kernel::Exhausted,
    model::{
        JobId, Rational, Ticks,
        words::{count, list},
    },
    trace::{
        Check, Picture, Step,
        picture::{Block, Columns, Look, Mark, Shelf, Shelves},
    },
};

pub const STAGE: &str = "classify";
/// Lemma 1's k is used while it leaves at most this many large and medium jobs for each machine.
const SLOTS_PER_MACHINE: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Band {
    Large,
    Medium,
    Small,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// A single job, which conflicts with nothing.
    Lone,
    Ordinary,
    Priority(Reason),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// At least δm large and medium jobs.
    LargeBag,
    /// Among the first b′ bags by their number of jobs of this size.
    Leads(Ticks),
    /// Its medium jobs were too heavy to set aside.
    Promoted,
}

impl Standing {
    pub fn is_priority(self) -> bool {
        matches!(self, Self::Priority(_))
    }
}

/// The ordinary bags are all small bags, and their medium jobs weigh at most δ²mG together.
pub struct Classified {
    pub exponent: u32,
    /// By bag.
    pub standings: Vec<Standing>,
    /// By job: the j for which the rounded size lies in [δ^(j+1), δ^j)·G, with G itself in 0.
    depths: Vec<u32>,
}

impl Classified {
    pub fn band(&self, job: JobId) -> Band {
        match self.depths[job.index()].cmp(&self.exponent) {
            std::cmp::Ordering::Less => Band::Large,
            std::cmp::Ordering::Equal => Band::Medium,
            std::cmp::Ordering::Greater => Band::Small,
        }
    }

    fn medium_mass(&self, jobs: &[JobId], rounded: &Rounded) -> Ticks {
        jobs.iter().filter(|&&job| self.band(job) == Band::Medium).map(|&job| rounded.size(job)).sum()
    }

    fn ordinary_bags(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.standings.len()).filter(|&bag| self.standings[bag] == Standing::Ordinary)
    }
}

pub fn classify(setting: &Setting, rounded: &Rounded, priority_cap: usize) -> Result<Classified, Exhausted> {
    let depths: Vec<u32> = setting.instance.job_ids().map(|job| depth(setting, rounded.size(job))).collect();
    let mut masses: BTreeMap<u32, Ticks> = BTreeMap::new();
    for (job, &depth) in setting.instance.job_ids().zip(&depths) {
        *masses.entry(depth).or_default() += rounded.size(job);
    }
    let mass = |exponent| masses.get(&exponent).copied().unwrap_or(0);
    let lemma_exponent = (1..u32::MAX).find(|&exponent| is_light(setting, mass(exponent))).unwrap_or(1);
    let slots = depths.iter().filter(|&&depth| depth <= lemma_exponent).count();
    let exponent = if slots <= SLOTS_PER_MACHINE * setting.machines { lemma_exponent } else { 1 };
    setting.trace.step(|| explain_exponent(setting, lemma_exponent, exponent, &mass));

    let standing = |jobs: &Vec<JobId>| {
        let not_small = jobs.iter().filter(|job| depths[job.index()] <= exponent).count() as u64;
        match jobs.len() {
            1 => Standing::Lone,
            _ if not_small * setting.accuracy.inverse() >= setting.machines as u64 => {
                Standing::Priority(Reason::LargeBag)
            }
            _ => Standing::Ordinary,
        }
    };
    let mut classified =
        Classified { exponent, standings: setting.bags.iter().map(standing).collect(), depths };
    setting.trace.step(|| explain_bands(setting, rounded, &classified));
    setting.budget.check()?;

    choose_leaders(setting, rounded, &mut classified, priority_cap);
    let set_aside = promote(setting, rounded, &mut classified);
    setting.trace.step(|| explain_priority(setting, &classified, priority_cap, set_aside));
    setting.budget.check()?;
    Ok(classified)
}

fn depth(setting: &Setting, size: Ticks) -> u32 {
    if size == 0 {
        return u32::MAX;
    }
    let inverse = u128::from(setting.accuracy.inverse());
    let magnified = std::iter::successors(Some(u128::from(size) * inverse), |size| Some(size * inverse));
    magnified.take_while(|&size| size < u128::from(setting.guess)).fold(0, |depth, _| depth + 1)
}

/// Whether `mass` ≤ δ²mG.
fn is_light(setting: &Setting, mass: Ticks) -> bool {
    u128::from(mass) * u128::from(setting.accuracy.inverse()).pow(2)
        <= setting.machines as u128 * u128::from(setting.guess)
}

fn mass_limit(setting: &Setting) -> Rational {
    setting.scale(2) * Rational::from(setting.machines as u64)
}

/// For each large size, the first `cap` bags by their number of such jobs become priority bags.
fn choose_leaders(setting: &Setting, rounded: &Rounded, classified: &mut Classified, cap: usize) {
    let mut holders: BTreeMap<Ticks, BTreeMap<usize, usize>> = BTreeMap::new();
    for (bag, jobs) in setting.bags.iter().enumerate().filter(|(_, jobs)| jobs.len() > 1) {
        for &job in jobs.iter().filter(|&&job| classified.band(job) == Band::Large) {
            *holders.entry(rounded.size(job)).or_default().entry(bag).or_default() += 1;
        }
    }
    for (size, counts) in holders.into_iter().rev() {
        let mut ranked: Vec<_> = counts.into_iter().collect();
        // A tie goes to a bag that has priority already, which keeps the patterns few.
        ranked.sort_by_key(|&(bag, jobs)| (Reverse(jobs), !classified.standings[bag].is_priority()));
        for &(bag, _) in ranked.iter().take(cap) {
            if classified.standings[bag] == Standing::Ordinary {
                classified.standings[bag] = Standing::Priority(Reason::Leads(size));
            }
        }
    }
}

/// Promotes the bags with the heaviest medium jobs until the rest are light. Returns their mass.
fn promote(setting: &Setting, rounded: &Rounded, classified: &mut Classified) -> Ticks {
    let mut masses: Vec<(Ticks, usize)> = classified
        .ordinary_bags()
        .map(|bag| (classified.medium_mass(&setting.bags[bag], rounded), bag))
        .collect();
    masses.sort_unstable();
    let mut total = masses.iter().map(|(mass, _)| mass).sum();
    while !is_light(setting, total)
        && let Some((mass, bag)) = masses.pop()
    {
        classified.standings[bag] = Standing::Priority(Reason::Promoted);
        total -= mass;
    }
    total
}

fn explain_exponent(
    setting: &Setting,
    lemma_exponent: u32,
    exponent: u32,
    mass: &dyn Fn(u32) -> Ticks,
) -> Step {
    let range = |k: u32| format!("{} to {}", setting.scale(k + 1).readable(), setting.scale(k).readable());
    let text = if exponent == lemma_exponent {
        format!(
            "The sizes from {} weigh little enough to be the medium band, so k = {exponent}.",
            range(exponent)
        )
    } else {
        format!(
            "The first light band is k = {lemma_exponent}, but that would put too many jobs in patterns. We take \
             k = 1. Only the ordinary bags' medium jobs must be light, and bags are promoted if they are not."
        )
    };
    let band = |k: u32| {
        let bar = Block::new("", &setting.time(mass(k)), None);
        Shelf::new(format!("k = {k}"), format!("sizes {}", range(k)), [bar]).stressed(k == exponent)
    };
    let (found, limit) = (setting.time(mass(lemma_exponent)), mass_limit(setting));
    Step::new(STAGE, text)
        .why("A thinly filled band of sizes separates large jobs from small ones, and can be handled last at little cost.")
        .check(Check::at_most("Lemma 1", &format!("the weight of band {lemma_exponent}"), &found, "δ²mG", &limit))
        .picture(Shelves::picture((1..lemma_exponent + 2).map(band), Some(Mark::new("light up to", &limit))))
}

fn explain_bands(setting: &Setting, rounded: &Rounded, classified: &Classified) -> Step {
    let number = |band| setting.instance.job_ids().filter(|&job| classified.band(job) == band).count();
    let (large, medium) = (setting.scale(classified.exponent), setting.scale(classified.exponent + 1));
    let text = format!(
        "That makes {} (from {} up), {} medium (from {} up) and {} small.",
        count(number(Band::Large), "large job"),
        large.readable(),
        number(Band::Medium),
        medium.readable(),
        number(Band::Small)
    );
    let small = Mark { at: 0.0, label: "small".to_owned() };
    let bands = vec![Mark::new("large, from", &large), Mark::new("medium, from", &medium), small];
    Step::new(STAGE, text)
        .why("Only a few large and medium jobs fit on a machine, so a MILP can plan them. Small jobs can be poured in afterwards.")
        .picture(Picture::Columns(Columns { bands, ..rounded.columns(setting) }))
}

/// The paper's b′ = (dq + 1)q, for d large sizes and q slots in a pattern.
fn papers_cap(setting: &Setting, exponent: u32) -> Rational {
    let inverse = setting.accuracy.inverse();
    let large_sizes = f64::from(exponent) * (inverse as f64).ln() / (1.0 / inverse as f64).ln_1p();
    #[expect(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "a small positive count")]
    let large_sizes = Rational::from(large_sizes as u64 + 1);
    let slots =
        Rational::from((inverse + 1).pow(2)) * Rational::from(inverse).pow(exponent.cast_signed() - 1);
    (&large_sizes * &slots + Rational::ONE) * slots
}

fn explain_priority(setting: &Setting, classified: &Classified, cap: usize, set_aside: Ticks) -> Step {
    let mut bags: Vec<usize> = (0..setting.bags.len()).filter(|&bag| setting.bags[bag].len() > 1).collect();
    bags.sort_by_key(|&bag| !classified.standings[bag].is_priority());
    let priority = &bags[..bags.partition_point(|&bag| classified.standings[bag].is_priority())];
    let names = list(priority.iter().map(|&bag| setting.bag_name(bag)));
    let text = match (priority.len(), bags.len()) {
        (_, 0) => return Step::new(STAGE, "No two jobs share a bag, so no bag needs priority."),
        (0, _) => "No bag needs priority, so the MILP will not tell the bags' large jobs apart.".to_owned(),
        (1, _) => format!("Bag {names} gets priority: the MILP will keep its jobs apart by name."),
        _ => format!("Bags {names} get priority: the MILP will keep their jobs apart by name."),
    };
    let shelf = |&bag: &usize| {
        let note = match classified.standings[bag] {
            Standing::Priority(Reason::LargeBag) => "priority: a large bag".to_owned(),
            Standing::Priority(Reason::Leads(size)) => {
                format!("priority: most of size {}", setting.show(size))
            }
            Standing::Priority(Reason::Promoted) => "priority: promoted".to_owned(),
            Standing::Ordinary | Standing::Lone => "ordinary".to_owned(),
        };
        let look = |job| if classified.band(job) == Band::Small { Look::Faded } else { Look::Solid };
        let blocks = setting.bags[bag].iter().map(|&job| Block::job(setting.instance, job).look(look(job)));
        Shelf::new(setting.bag_name(bag), note, blocks).stressed(classified.standings[bag].is_priority())
    };
    let weight = "the weight of the ordinary bags' medium jobs";
    Step::new(STAGE, text)
        .why(format!(
            "Priority goes to large bags, which have at least δm jobs that are not small, and for each large size to \
             the b′ bags with most such jobs. Here b′ = {cap}; the paper's is {}.",
            papers_cap(setting, classified.exponent)
        ))
        .check(Check::at_most("Lemma 3's premise", weight, &setting.time(set_aside), "δ²mG", &mass_limit(setting)))
        .picture(Shelves::picture(bags.iter().map(shelf), None))
}
