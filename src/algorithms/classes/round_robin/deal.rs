//! Lemma 3's round robin, and Algorithm 2's shift.

use std::cmp::Reverse;

use super::{DEAL, cut::Cut, explain};
use crate::{
    algorithms::classes::{members::Classes, pour::pour},
    model::{Piece, Rational, Schedule, Splitting},
    trace::{Item, Recorder, Span},
};

/// Where the sub-classes lie.
pub struct Dealt {
    /// Heaviest first.
    pub order: Vec<usize>,
    /// By sub-class.
    pub spans: Vec<Span>,
}

impl Dealt {
    /// With `shift`, the second round starts at that time.
    ///
    /// Sub-classes that come in numbers are the heaviest and never outnumber the machines, so each run
    /// of them lies within the first round.
    pub fn new(classes: &Classes, cut: &Cut, shift: Option<&Rational>) -> Self {
        let (machines, sub_classes) = (classes.instance.machine_count(), &cut.sub_classes);
        let mut order: Vec<usize> = (0..sub_classes.len()).collect();
        order.sort_by_cached_key(|&at| Reverse(sub_classes[at].weight));
        // Each jump between the two orders has a tight loop of its own, in which the cache misses overlap.
        let parts: Vec<_> =
            order.iter().map(|&at| (sub_classes[at].load.clone(), sub_classes[at].copies)).collect();
        let mut in_turn: Vec<Span> = Vec::with_capacity(order.len());
        // What lies a round before this turn: its rank, and the turn at which it began.
        let (mut turn, mut below, mut below_turn) = (0, 0, 0);
        for (load, copies) in parts {
            let start = match shift {
                _ if turn < machines => Rational::ZERO,
                Some(shift) if turn < 2 * machines => shift.clone(),
                _ => {
                    while below_turn + in_turn[below].machines <= turn - machines {
                        below_turn += in_turn[below].machines;
                        below += 1;
                    }
                    in_turn[below].end.clone()
                }
            };
            in_turn.push(Span { machine: turn % machines, machines: copies, end: &start + &load, start });
            turn += copies;
        }
        let mut ranks = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&at, rank)| ranks[at] = rank);
        let spans = ranks.into_iter().map(|rank: usize| in_turn[rank].clone()).collect();
        Self { order, spans }
    }

    pub fn makespan(&self) -> Rational {
        self.spans.iter().map(|span| &span.end).max().cloned().unwrap_or_default()
    }

    pub fn pieces(&self, classes: &Classes, cut: &Cut) -> Schedule {
        // Growing would double the memory. Where runs repeat, a job has at most three pieces.
        let (jobs, cuts) =
            (classes.instance.jobs.len(), self.spans.iter().map(|span| span.machines).sum::<u64>());
        let cuts = usize::try_from(cuts).unwrap_or(usize::MAX) - cut.batches.len();
        let mut pieces = Vec::with_capacity(jobs + cuts.min(2 * jobs));
        for batch in &cut.batches {
            pour(classes.instance, &batch.jobs, &self.spans[batch.sub_classes.clone()], &mut pieces);
        }
        pieces
    }
}

pub fn deal(classes: &Classes, cut: &Cut, guess: &Rational, trace: &Recorder) -> Schedule {
    let is_preemptive = classes.instance.splitting == Splitting::Preemptive;
    let shift =
        Some(guess).filter(|_| is_preemptive && cut.sub_classes.iter().any(|part| part.load == *guess));
    let dealt = Dealt::new(classes, cut, shift);
    let pieces = dealt.pieces(classes, cut);
    if trace.is_on() {
        let unshifted = Dealt::new(classes, cut, None);
        let before = tell_dealing(classes, cut, &unshifted, trace);
        trace.step(|| explain::dealt(classes, cut, &unshifted, &before));
        if is_preemptive {
            let items = Item::of_pieces(&pieces);
            let moved = (0..pieces.len()).filter(|&at| pieces[at] != before[at]);
            let moved: Vec<Item> =
                moved.inspect(|&at| trace.lay(items[at], (&pieces[at]).into())).map(|at| items[at]).collect();
            trace.step(|| explain::shifted(classes, &dealt, guess, shift.is_some(), moved));
        }
    }
    pieces
}

/// Lays the sub-classes one by one, and returns all their pieces.
fn tell_dealing(classes: &Classes, cut: &Cut, dealt: &Dealt, trace: &Recorder) -> Schedule {
    let (mut all, mut held) = (Vec::new(), vec![Vec::new(); cut.sub_classes.len()]);
    for batch in &cut.batches {
        let (first, range) = (all.len(), batch.sub_classes.clone());
        pour(classes.instance, &batch.jobs, &dealt.spans[range.clone()], &mut all);
        for (piece, at) in all[first..].iter().zip(first..) {
            let holder = range.clone().find(|&holder| holds(&dealt.spans[holder], piece));
            held[holder.unwrap_or(range.start)].push(at);
        }
    }
    let items = Item::of_pieces(&all);
    for &at in &dealt.order {
        held[at].iter().for_each(|&piece| trace.lay(items[piece], (&all[piece]).into()));
        trace.routine(DEAL, "turn", || {
            let step = explain::turn(classes, &cut.sub_classes[at], &dealt.spans[at]);
            step.focus(held[at].iter().map(|&piece| items[piece]))
        });
    }
    all
}

fn holds(span: &Span, piece: &Piece) -> bool {
    (span.machine..span.machine + span.machines).contains(&piece.machine)
        && span.start <= piece.start
        && piece.end <= span.end
}
