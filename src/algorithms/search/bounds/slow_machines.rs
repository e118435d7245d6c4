//! With speeds and class slots: the fastest machines have slots for only some classes, and the others run
//! wholly on the slower ones.

use crate::{
    algorithms::search::whole::{
        problem::{ALONE, Problem},
        target::Target,
    },
    model::{Ticks, words::count},
};

/// By their number, the work of the lightest classes.
pub struct LightestClasses(Vec<Ticks>);

impl LightestClasses {
    pub fn new(problem: &Problem) -> Self {
        let mut loads = vec![0; problem.classes.count];
        for (job, &size) in problem.least.iter().enumerate().filter(|_| problem.has_slots()) {
            match problem.classes.of(job) {
                ALONE => loads.push(size),
                class => loads[class] += size,
            }
        }
        loads.push(0);
        loads.sort_unstable();
        for at in 1..loads.len() {
            loads[at] += loads[at - 1];
        }
        Self(loads)
    }

    pub fn refute(&self, problem: &Problem, target: &Target) -> Option<String> {
        let rooms = target.rooms_from_the_largest(problem);
        let mut slow_room: Ticks = 0;
        (1..rooms.len()).rev().find_map(|fast| {
            slow_room = slow_room.saturating_add(rooms[fast]);
            let shut_out = (self.0.len() - 1).checked_sub(fast.checked_mul(problem.slots)?)?;
            (self.0[shut_out] > slow_room).then(|| {
                format!(
                    "at least {} find no slot on the {}, and the others cannot do {} of work by {}",
                    count(shut_out, "class"),
                    if fast == 1 { "fastest machine".to_owned() } else { format!("{fast} fastest machines") },
                    problem.work(self.0[shut_out]).readable(),
                    target.time(problem).compact()
                )
            })
        })
    }
}
