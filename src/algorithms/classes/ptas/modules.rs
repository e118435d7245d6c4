//! Modules: what one machine may hold of one large class.

use super::round::{Brick, Rounded};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Module {
    pub size: u64,
    /// For whole jobs, each one's position among its brick's sizes.
    pub jobs: Vec<usize>,
    pub takes_loose: bool,
}

impl Module {
    pub fn of_size(size: u64) -> Self {
        Self { size, jobs: Vec::new(), takes_loose: false }
    }
}

/// For each brick of whole jobs, every module up to `capacity`, unless there are more than `most` in all.
pub fn list(rounded: &Rounded, capacity: u64, most: usize) -> Option<Vec<Vec<Module>>> {
    let mut room = most;
    let of_brick = |brick: &Brick| {
        let modules = match brick {
            Brick::Small(_) | Brick::Load(_) => Vec::new(),
            Brick::Jobs { sizes, loose } => {
                let mut modules = of_jobs(sizes, capacity, room)?;
                let joined = |module: &Module| {
                    let size = module.size + loose.as_ref()?.units;
                    (size <= capacity).then(|| Module { size, jobs: module.jobs.clone(), takes_loose: true })
                };
                modules.extend(modules.iter().filter_map(joined).collect::<Vec<_>>());
                modules
            }
        };
        room = room.checked_sub(modules.len())?;
        Some(modules)
    };
    rounded.bricks.iter().map(of_brick).collect()
}

fn of_jobs(sizes: &[(u64, usize)], capacity: u64, most: usize) -> Option<Vec<Module>> {
    let mut modules = vec![Module::of_size(0)];
    for (kind, &(size, count)) in sizes.iter().enumerate() {
        for without in 0..modules.len() {
            let mut module = modules[without].clone();
            for _ in 0..(count as u64).min((capacity - module.size) / size) {
                module.size += size;
                module.jobs.push(kind);
                modules.push(module.clone());
                if modules.len() > most + 1 {
                    return None;
                }
            }
        }
    }
    modules.remove(0);
    Some(modules)
}
