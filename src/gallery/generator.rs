//! Random instances with bags. A recipe always gives the same one, and it always has a schedule.

use crate::model::{Decimal, Draft, DraftJob, Machines};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Recipe {
    pub jobs: u64,
    pub machines: u64,
    pub bags: u64,
    pub largest: u64,
    pub seed: u64,
}

impl Default for Recipe {
    fn default() -> Self {
        Self { jobs: 16, machines: 4, bags: 5, largest: 20, seed: 1 }
    }
}

impl Recipe {
    /// Jobs that find every bag full go without one.
    pub fn draft(self) -> Draft {
        let mut rng = fastrand::Rng::with_seed(self.seed);
        let mut open: Vec<(u64, u64)> =
            (0..self.bags.min(self.jobs)).map(|bag| (bag, self.machines)).collect();
        let job = |_| {
            // The lesser of two draws favours short jobs, as real work does.
            let size = rng.u64(1..=self.largest.max(1)).min(rng.u64(1..=self.largest.max(1) * 3 / 2));
            let pick =
                u32::try_from(open.len()).ok().filter(|&open| open > 0).map(|open| rng.u32(0..open) as usize);
            let bag = pick.map(|pick| {
                open[pick].1 = open[pick].1.saturating_sub(1);
                let (bag, _) = if open[pick].1 == 0 { open.swap_remove(pick) } else { open[pick] };
                bag_name(bag)
            });
            DraftJob::new(Decimal::from(size), bag)
        };
        let jobs = (0..self.jobs).map(job).collect();
        Draft {
            name: Some(format!("Random, seed {}", self.seed)),
            ..Draft::new(Machines::Count(self.machines), jobs)
        }
    }
}

/// A to Z, then A2 to Z2, and so on.
pub fn bag_name(number: u64) -> String {
    let letter = char::from(b'A' + (number % 26) as u8);
    if number < 26 { letter.to_string() } else { format!("{letter}{}", number / 26 + 1) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Instance;

    #[test]
    fn a_seed_decides_the_instance_and_no_bag_outgrows_the_machines() {
        let recipe = Recipe { jobs: 40, machines: 3, bags: 6, ..Recipe::default() };
        assert_eq!(recipe.draft(), recipe.draft());
        assert_ne!(recipe.draft().jobs, Recipe { seed: 2, ..recipe }.draft().jobs);
        let bags = Instance::new(&recipe.draft()).unwrap().bag_members();
        assert_eq!(bags.iter().map(Vec::len).collect::<Vec<_>>(), [3; 6]);
    }
}
