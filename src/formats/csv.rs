//! A schedule as a table for spreadsheets.

use crate::model::{Instance, Piece, Rational, Sort, words::printable};

pub fn write(instance: &Instance, pieces: &[Piece]) -> Result<Vec<u8>, csv::Error> {
    let mut table = csv::Writer::from_writer(Vec::new());
    table.write_record([
        "machine",
        "machine_name",
        "job",
        "job_name",
        "bag",
        "class",
        "start",
        "end",
        "repeat",
    ])?;
    let mut pieces: Vec<&Piece> = pieces.iter().collect();
    pieces.order_by_key(|&piece| (piece.machine, piece.times()));
    for piece in pieces {
        let job = instance.job(piece.job);
        let machine =
            usize::try_from(piece.machine).ok().and_then(|machine| instance.machines.listed().get(machine));
        let machine_name = machine
            .and_then(|machine| machine.name.clone())
            .unwrap_or_else(|| instance.machine_name(piece.machine));
        table.write_record([
            piece.machine.to_string(),
            text_cell(Some(&machine_name)),
            piece.job.index().to_string(),
            text_cell(job.name.as_ref()),
            text_cell(job.bag.map(|bag| &instance.bags[bag.index()])),
            text_cell(job.class.map(|class| &instance.classes[class.index()])),
            time_cell(&piece.start),
            time_cell(&piece.end),
            piece.copies().to_string(),
        ])?;
    }
    table.into_inner().map_err(|error| error.into_error().into())
}

/// An apostrophe keeps a spreadsheet from running the text as a formula.
fn text_cell(text: Option<&String>) -> String {
    let text = printable(text.map_or("", String::as_str));
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}

/// A spreadsheet would read 14/3 as a date.
fn time_cell(time: &Rational) -> String {
    Some(time.to_string()).filter(|exact| !exact.contains('/')).unwrap_or_else(|| time.to_f64().to_string())
}
