//! From a grid to jobs: the header, the columns, the totals, the copies and the sizes, in this order.

mod amount;
mod columns;
mod copies;
mod header;
pub mod number;
mod sizes;
mod titles;
mod totals;

use self::{columns::Roles, sizes::Sizes, titles::Role};
pub use self::{
    header::{Fit, fit},
    titles::EXACT,
};
use super::{
    Inquiry, Listing, Topic,
    grid::{Grid, Row, narrow},
};
use crate::{
    formats::limits::MAX_COLUMNS,
    model::{
        DraftJob, Error,
        words::{brief, count, grouped},
    },
};

/// What the form itself says about the columns.
#[derive(Clone, Copy)]
pub enum Layout<'a> {
    Unknown,
    Named(&'a [String]),
    /// A name and a size.
    Pairs,
    /// Every cell is a size.
    Sizes,
}

/// What is known of where a grid came from.
pub struct Source<'a> {
    pub layout: Layout<'a>,
    /// Puts a cause at a line and a column, which counts from 0.
    pub locate: &'a dyn Fn(usize, usize, String) -> Error,
    /// A decimal comma without quotes would have split its cell.
    pub has_bare_commas: bool,
    /// It comes from a country that may write 1.234 for 1234.
    pub may_group_by_points: bool,
}

impl<'a> Source<'a> {
    pub fn new(layout: Layout<'a>, locate: &'a dyn Fn(usize, usize, String) -> Error) -> Self {
        Self { layout, locate, has_bare_commas: false, may_group_by_points: false }
    }

    fn fault(&self, line: usize, column: usize, title: &str, cause: String) -> Error {
        (self.locate)(line, column, cause).about(&brief(title))
    }
}

pub fn check_width(columns: usize) -> Result<(), String> {
    if columns <= MAX_COLUMNS {
        return Ok(());
    }
    Err(format!("there are more columns than the limit of {}", grouped(MAX_COLUMNS as u64)))
}

pub fn read(grid: &Grid, source: &Source, inquiry: &mut Inquiry) -> Result<Listing, Error> {
    let header = match source.layout {
        Layout::Sizes => return list(grid.rows(), source, inquiry),
        Layout::Unknown => header::find(grid, inquiry)?,
        Layout::Named(_) | Layout::Pairs => None,
    };
    let above = match (header, source.layout) {
        (Some(header), _) => header.index + 1,
        (None, Layout::Unknown) => header::titles_above(grid),
        _ => 0,
    };
    if header.is_none() && above > 0 {
        inquiry.tell(format!("the jobs begin on line {}, under a title", grid.row(above).line));
    }
    let body = grid.rows().skip(above);
    let Some(first) = body.clone().next() else {
        let why = if header.is_some() && grid.height() > 1 {
            ": no cell under the header holds a size"
        } else {
            ""
        };
        return Err(Error::new(format!("there are no jobs{why}")));
    };
    let is_headless =
        matches!(source.layout, Layout::Unknown) && header.is_none_or(|header| header.width == 1);
    let is_bare =
        is_headless && body.clone().flat_map(Row::cells).take(1000).all(|cell| amount::is_meant(cell.text));
    let numbers = first.cells().take(1000).filter(|cell| amount::is_numeric(cell.text)).count();
    let is_one_line = is_headless && body.len() == 1 && numbers > 1 && amount::is_numeric(first.cell(0).text);
    let is_ragged = is_bare && body.clone().any(|row| row.width != first.width);
    if (is_one_line || is_ragged) && inquiry.chosen(Topic::Size).is_none_or(|size| size == "all") {
        if is_ragged {
            inquiry.tell("the lines differ in length, so every number is read as a job".to_owned());
        }
        return list(body, source, inquiry);
    }

    let titles = titles(grid, header, source)?;
    let columns = columns::survey(&titles, body.clone());
    let roles = match source.layout {
        Layout::Pairs => Roles { size: 1, name: Some(0), ..Roles::default() },
        _ => match columns::assign(&columns, is_bare && first.width > 1, inquiry)? {
            Some(roles) => roles,
            None => return list(body, source, inquiry),
        },
    };
    let mut rows: Vec<Row> = body.filter(|&row| is_job(row, header, roles, source)).collect();
    if let Some(header) = header.filter(|_| source.has_bare_commas) {
        rows.iter().try_for_each(|&row| check_overflow(row, header, roles, source))?;
    }
    totals::settle(&mut rows, roles, source, inquiry)?;
    let copies = copies::count(&rows, roles, &titles, source, inquiry)?;
    let cells = rows.iter().map(|row| (row.line, row.cell(roles.size))).collect();
    let size = &columns[roles.size];
    let sizes = Sizes { cells, title: size.title, unit: size.meaning.unit, source }.read(inquiry)?;

    tell_of_twins(&rows, roles.bag, inquiry);
    let are_replicas = roles.count.is_some_and(|at| columns[at].meaning.role == Some(Role::Replicas));
    let mut listing = Listing::default();
    listing.jobs.reserve_exact(copies.iter().map(|&copies| copies as usize).sum());
    for ((&row, size), copies) in rows.iter().zip(sizes).zip(copies) {
        listing.jobs.extend(copies::jobs(row, roles, size, copies, are_replicas));
        listing.lines.resize(listing.jobs.len(), narrow(row.line));
    }
    Ok(listing)
}

/// Every cell is a job.
fn list<'a>(
    rows: impl Iterator<Item = Row<'a>> + Clone,
    source: &Source,
    inquiry: &mut Inquiry,
) -> Result<Listing, Error> {
    if rows.clone().map(|row| row.cells().len()).sum::<usize>() > inquiry.limits.entries {
        return Err(Error::new(inquiry.limits.too_many_jobs()));
    }
    let filled = |row: Row<'a>| {
        let mut columns = row.cells().map(|cell| cell.column);
        let first = columns.next().unwrap_or(0);
        // With commas, a gap is a size that is missing.
        let gap = (first + 1..)
            .zip(columns)
            .find(|(expected, column)| expected != column && source.has_bare_commas);
        row.cells().chain(gap.map(|(column, _)| row.cell(column))).map(move |cell| (row.line, cell))
    };
    let sizes = Sizes { cells: rows.flat_map(filled).collect(), title: "", unit: None, source };
    Ok(Listing {
        jobs: sizes.read(inquiry)?.into_iter().map(|size| DraftJob::new(size, None)).collect(),
        lines: sizes.cells.iter().map(|&(line, _)| narrow(line)).collect(),
        machines: None,
    })
}

/// One for each column, and empty where there is none.
fn titles<'a>(grid: &Grid, header: Option<Row<'a>>, source: &Source<'a>) -> Result<Vec<&'a str>, Error> {
    let end = |row: &Row| row.cells().next_back().map_or(0, |cell| cell.column + 1);
    let widest = grid.rows().max_by_key(end).map_or((0, 0), |row| (row.line, end(&row)));
    check_width(widest.1).map_err(|cause| source.fault(widest.0, MAX_COLUMNS, "", cause))?;
    Ok(match source.layout {
        Layout::Named(names) => names.iter().map(String::as_str).collect(),
        Layout::Pairs => vec![""; 2],
        _ => (0..widest.1).map(|column| header.map_or("", |header| header.cell(column).text)).collect(),
    })
}

/// Not a comment, the header again, a ruler, or a remark beside the table.
fn is_job(row: Row, header: Option<Row>, roles: Roles, source: &Source) -> bool {
    let size = row.cell(roles.size).text;
    if !matches!(source.layout, Layout::Unknown) || size.starts_with(|c: char| c.is_ascii_digit()) {
        return true;
    }
    let texts = row.cells().map(|cell| cell.text);
    let is_used =
        [Some(roles.size), roles.name, roles.bag, roles.class].iter().any(|&at| row.text(at).is_some());
    let is_ruler = texts.clone().all(|text| text.len() > 2 && text.chars().all(|c| "-=:+".contains(c)));
    let is_comment = texts.clone().next().is_some_and(|first| first.starts_with("# "));
    let is_header = header.is_some_and(|header| header.cells().map(|cell| cell.text).eq(texts));
    is_used && !is_ruler && !is_comment && !is_header
}

fn check_overflow(row: Row, header: Row, roles: Roles, source: &Source) -> Result<(), Error> {
    let [size, next] = [roles.size, roles.size + 1].map(|column| row.cell(column).text);
    let is_split = [size, next].iter().all(|part| {
        part.parse::<u64>().is_ok()
            || part.split_once('.').is_some_and(|(whole, _)| whole.len() == 3 && amount::is_numeric(part))
    });
    let is_beyond = row.cells().next_back().is_some_and(|last| last.column >= header.width);
    if row.width <= header.width || !(is_split || is_beyond) {
        return Ok(());
    }
    let example =
        if is_split { format!("{},{}", brief(size), brief(next)) } else { "a cell with a comma".to_owned() };
    let cause = format!(
        "this line has {}, but the header has {}; put {example} in quotes",
        count(row.width, "cell"),
        header.width
    );
    Err(source.fault(row.line, header.width, "", cause))
}

/// "DB" among "db" is rather a slip than a bag of its own.
fn tell_of_twins(rows: &[Row], bags: Option<usize>, inquiry: &mut Inquiry) {
    let (mut spellings, mut previous) = (std::collections::HashMap::new(), "");
    for bag in rows
        .iter()
        .filter_map(|row| row.text(bags))
        .filter(|&bag| std::mem::replace(&mut previous, bag) != bag)
    {
        let first = *spellings.entry(bag.to_lowercase()).or_insert(bag);
        if first != bag {
            return inquiry.tell(format!(
                "\"{}\" and \"{}\" are two bags, since capitals count",
                brief(first),
                brief(bag)
            ));
        }
    }
}
