//! From room kept for some jobs to their pieces.

use crate::{
    model::{FEW_MACHINES, Instance, JobId, Piece, Rational},
    trace::Span,
};

/// Runs the jobs one after another through the spans, which must have room for them.
///
/// A cut job ends one span and begins the next. One that fills many machines gets one piece for them all.
pub fn pour(
    instance: &Instance,
    jobs: &[JobId],
    spans: impl IntoIterator<Item = Span>,
    pieces: &mut Vec<Piece>,
) {
    let mut spans = spans.into_iter();
    let Some(mut span) = spans.next() else { return };
    let (mut machine, mut clock) = (span.machine, span.start.clone());
    // In one tight loop the cache misses overlap.
    let sizes: Vec<_> = jobs.iter().map(|&job| instance.size(job)).collect();
    for (&job, size) in jobs.iter().zip(sizes) {
        let mut left = instance.time(size);
        loop {
            let end = &clock + &left;
            if end <= span.end {
                let start = std::mem::replace(&mut clock, end.clone());
                pieces.push(Piece { job, machine, start, end, repeat: None });
                break;
            }
            let (room, past_last) = (&span.end - &clock, span.machine + span.machines);
            if !room.is_zero() {
                let may_repeat = clock == span.start && instance.machine_count() > FEW_MACHINES;
                let copies = if may_repeat { (&left / &room).floor().min(past_last - machine) } else { 1 };
                let start = std::mem::replace(&mut clock, span.end.clone());
                pieces.push(Piece {
                    job,
                    machine,
                    start,
                    end: span.end.clone(),
                    repeat: (copies > 1).then_some(copies),
                });
                left = left - room * Rational::from(copies);
                machine += copies - 1;
                if left.is_zero() {
                    break;
                }
            }
            machine += 1;
            if machine == past_last {
                let Some(next) = spans.next() else { return };
                (machine, span) = (next.machine, next);
            }
            clock = span.start.clone();
        }
    }
}
