//! Finding the row of titles, under whatever stands above it.

use super::{
    amount,
    titles::{EXACT, meaning},
};
use crate::{
    formats::{
        import::{
            Answer, Inquiry, Topic,
            grid::{Grid, Row},
        },
        limits::SPARE_ROWS,
    },
    model::{Error, words::brief},
};

const SEARCHED_ROWS: usize = SPARE_ROWS / 2;
/// Of a row that is judged, as a list may have millions.
const JUDGED_CELLS: usize = 200;

/// How well a separator makes a table of a text. The greater is better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fit {
    /// Most rows have a number.
    pub has_sizes: bool,
    pub known_names: usize,
    rows_with_sizes: usize,
    has_columns: bool,
}

pub fn fit(grid: &Grid) -> Fit {
    let header = evident(grid);
    let body = grid.rows().skip(header.map_or(0, |header| header.index + 1));
    // "Size" over 16,5 is one column.
    let is_list = body.len() == 1 && body.clone().any(|row| row.width > 2);
    let is_too_wide = |row: &Row| header.is_some_and(|header| header.width == 1 && row.width > 1 && !is_list);
    let has_size = |row: &Row| {
        !is_too_wide(row) && row.cells().take(JUDGED_CELLS).any(|cell| amount::is_numeric(cell.text))
    };
    let rows_with_sizes = body.clone().filter(has_size).count();
    Fit {
        has_sizes: 2 * rows_with_sizes > body.len(),
        known_names: header.map_or(0, known_names),
        rows_with_sizes,
        has_columns: body.clone().any(|row| row.width > 1) && !body.clone().any(|row| is_too_wide(&row)),
    }
}

fn known_names(row: Row) -> usize {
    row.cells().take(JUDGED_CELLS).map(|cell| meaning(cell.text).fit).sum()
}

fn has_size(row: Row) -> bool {
    row.cells().take(JUDGED_CELLS).any(|cell| amount::is_meant(cell.text))
}

fn evident(grid: &Grid) -> Option<Row<'_>> {
    let rows = grid.rows().take(SEARCHED_ROWS);
    let first_size = rows.clone().find(|&row| has_size(row));
    let is_above = |row: Row| first_size.is_none_or(|first| row.index < first.index);
    // A date or a count in the title does not begin the table, if a clear header follows.
    let is_clear = |row: Row| match first_size {
        Some(first) if first.index == row.index => known_names(row) >= 2 * EXACT,
        _ => known_names(row) > EXACT && !has_size(row),
    };
    let is_wide_enough = |row: Row| {
        row.width > 1 || first_size.is_none_or(|first| first.width == 1) || known_names(row) >= EXACT
    };
    let candidates = rows.filter(|&row| is_clear(row) || (is_above(row) && is_wide_enough(row)));
    // Of two alike the first is taken, since a mistake is then an error and not a lost job. A lone title yields.
    let rank = |row: &Row| {
        let filled = row.cells().len();
        (
            filled.min(2),
            known_names(*row),
            filled,
            if filled == 1 { row.index } else { SEARCHED_ROWS - row.index },
        )
    };
    candidates.max_by_key(rank)
}

pub fn find<'a>(grid: &'a Grid, inquiry: &mut Inquiry) -> Result<Option<Row<'a>>, Error> {
    let start =
        |row: Row| brief(&row.cells().take(5).map(|cell| brief(cell.text)).collect::<Vec<_>>().join(", "));
    let lines = grid
        .rows()
        .take(SEARCHED_ROWS)
        .map(|row| Answer::new(row.line.to_string(), format!("{}: {}", row.line, start(row))));
    let answers = [Answer::new("none", "none")].into_iter().chain(lines).collect();
    let taken = inquiry.decide(Topic::Header, answers, Ok(evident(grid).map_or(0, |row| row.index + 1)))?;
    let header = taken.checked_sub(1).map(|index| grid.row(index));
    if let Some(header) = header.filter(|header| header.index > 0) {
        inquiry.tell(format!("the header is on line {}, and nothing above it is read", header.line));
    }
    Ok(header)
}

/// Without a header, titles may still stand above the jobs, each alone in its row.
pub fn titles_above(grid: &Grid) -> usize {
    let titles =
        grid.rows().take(SEARCHED_ROWS).take_while(|&row| row.cells().len() == 1 && !has_size(row)).count();
    if grid.rows().nth(titles).is_some_and(|row| row.cells().len() > 1) { titles } else { 0 }
}
