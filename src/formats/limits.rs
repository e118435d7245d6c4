//! How much an input may hold, and a count that finds an excess before anything is built from it.

use crate::model::{Error, MAX_JOBS, words::grouped};

pub const MAX_DEPTH: usize = 64;
pub const MAX_COLUMNS: usize = 16_384;
/// Rows that hold no job: titles, a header, totals.
pub const SPARE_ROWS: usize = 100;

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Of a file, of a workbook once it is unpacked, and of the names of all copies of jobs.
    pub bytes: usize,
    /// Jobs, listed machines, and the entries of any other list.
    pub entries: usize,
    /// The filled cells of a table.
    pub cells: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self::COMMAND
    }
}

impl Limits {
    pub const COMMAND: Self = Self { bytes: 256 << 20, entries: MAX_JOBS, cells: 12_000_000 };
    /// Every edit copies and stores the instance on the main thread, which stays quick up to here.
    pub const PAGE: Self = Self { bytes: 32 << 20, entries: 50_000, cells: 2_000_000 };

    /// `what` begins the sentence.
    pub fn too_large(self, what: &str) -> Error {
        Error::new(format!("{what} more than the limit of {} MB", self.bytes >> 20))
    }

    pub fn too_many_jobs(self) -> String {
        format!("there are more jobs than the limit here, which is {}", grouped(self.entries as u64))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Quoting {
    Outside,
    Inside,
    AfterBackslash,
}

/// Counts a text that comes in parts, and keeps none of it: the lists of JSON, or else the lines.
pub struct Census {
    limits: Limits,
    is_json: bool,
    line: usize,
    column: usize,
    quoting: Quoting,
    /// For each open list or object, its commas so far.
    commas: Vec<usize>,
    /// Those with a digit.
    filled_lines: usize,
    is_filled: bool,
}

impl Census {
    pub fn new(is_json: bool, limits: Limits) -> Self {
        Self {
            limits,
            is_json,
            line: 1,
            column: 0,
            quoting: Quoting::Outside,
            commas: Vec::new(),
            filled_lines: 0,
            is_filled: false,
        }
    }

    pub fn count(&mut self, part: &[u8]) -> Result<(), Error> {
        let excess = if self.is_json { self.count_json(part) } else { self.count_lines(part) };
        let seen = &part[..excess.as_ref().map_or(part.len(), |(at, _)| at + 1)];
        let breaks: usize = seen.iter().map(|&byte| usize::from(byte == b'\n')).sum();
        let last_line =
            if breaks == 0 { seen } else { seen.rsplit(|&byte| byte == b'\n').next().unwrap_or(seen) };
        let letters: usize = last_line.iter().map(|&byte| usize::from(byte & 0xc0 != 0x80)).sum();
        (self.line, self.column) = (self.line + breaks, if breaks == 0 { self.column } else { 0 } + letters);
        match excess {
            Some((_, cause)) if self.is_json => Err(Error::new(cause).on_line(self.line, self.column)),
            Some((_, cause)) => Err(Error::new(cause)),
            None => Ok(()),
        }
    }

    fn count_json(&mut self, part: &[u8]) -> Option<(usize, String)> {
        for (at, &byte) in part.iter().enumerate() {
            if self.quoting != Quoting::Outside {
                self.quoting = match (self.quoting, byte) {
                    (Quoting::Inside, b'"') => Quoting::Outside,
                    (Quoting::Inside, b'\\') => Quoting::AfterBackslash,
                    _ => Quoting::Inside,
                };
                continue;
            }
            match (byte, self.commas.len(), self.commas.last_mut()) {
                (b'"', ..) => self.quoting = Quoting::Inside,
                (b'[' | b'{', MAX_DEPTH, _) => {
                    return Some((at, format!("this is nested deeper than the limit of {MAX_DEPTH} levels")));
                }
                (b'[' | b'{', ..) => self.commas.push(0),
                (b']' | b'}', ..) => _ = self.commas.pop(),
                (b',', _, Some(commas)) if *commas + 1 >= self.limits.entries => {
                    let most = grouped(self.limits.entries as u64);
                    return Some((
                        at,
                        format!("there are more jobs or other entries than the limit here, which is {most}"),
                    ));
                }
                (b',', _, Some(commas)) => *commas += 1,
                _ => {}
            }
        }
        None
    }

    fn count_lines(&mut self, part: &[u8]) -> Option<(usize, String)> {
        for (at, &byte) in part.iter().enumerate() {
            if byte == b'"' {
                self.quoting =
                    if self.quoting == Quoting::Outside { Quoting::Inside } else { Quoting::Outside };
            }
            self.is_filled |= byte.is_ascii_digit();
            if matches!(byte, b'\n' | b'\r')
                && self.quoting == Quoting::Outside
                && std::mem::take(&mut self.is_filled)
            {
                self.filled_lines += 1;
                if self.filled_lines > self.limits.entries + SPARE_ROWS {
                    return Some((at, self.limits.too_many_jobs()));
                }
            }
        }
        None
    }
}

pub fn check_json(text: &str, limits: Limits) -> Result<(), Error> {
    Census::new(true, limits).count(text.as_bytes())
}
