//! The bytes of a file or of standard input. A large one is counted before it is held in memory.

use std::{
    fs::File,
    io::{self, Read, Seek, Write},
};

use crate::{
    formats::{import, limits::Limits},
    model::Error,
};

/// Up to here, an input is simply loaded.
const SMALL: u64 = 32 << 20;
const PART: usize = 1 << 20;

/// What to call it in messages.
pub fn name(source: &str) -> &str {
    if source == "-" { "standard input" } else { source }
}

pub fn bytes(source: &str, limits: Limits) -> Result<Vec<u8>, Error> {
    if source == "-" {
        return from_stream(&mut io::stdin(), limits);
    }
    let mut file = File::open(source).map_err(|error| unreadable(&error))?;
    match file.metadata().ok().filter(std::fs::Metadata::is_file).map(|facts| facts.len()) {
        Some(length) if length > limits.bytes as u64 => Err(limits.too_large("it holds")),
        Some(length) if length > SMALL => {
            count(&mut file, &mut io::sink(), limits)?;
            whole(file)
        }
        _ => from_stream(&mut file, limits),
    }
}

fn unreadable(error: &io::Error) -> Error {
    Error::new(format!("cannot read it: {error}"))
}

/// A stream cannot be read twice, so a long one goes through a temporary file, where there can be one.
fn from_stream(stream: &mut dyn Read, limits: Limits) -> Result<Vec<u8>, Error> {
    let mut start = Vec::new();
    stream.take(SMALL).read_to_end(&mut start).map_err(|error| unreadable(&error))?;
    if (start.len() as u64) < SMALL {
        return Ok(start);
    }
    let (mut all, mut held) = (io::Cursor::new(start).chain(stream), Vec::new());
    match tempfile::tempfile() {
        Ok(mut copy) => count(&mut all, &mut copy, limits).and_then(|()| whole(copy)),
        Err(_) => count(&mut all, &mut held, limits).map(|()| held),
    }
}

fn count(stream: &mut dyn Read, copy: &mut dyn Write, limits: Limits) -> Result<(), Error> {
    let (mut part, mut census, mut total) = (Vec::with_capacity(PART), None, 0);
    loop {
        part.clear();
        match stream.take(PART as u64).read_to_end(&mut part).map_err(|error| unreadable(&error))? {
            0 => return Ok(()),
            length => total += length,
        }
        if total > limits.bytes {
            return Err(limits.too_large("it holds"));
        }
        if let Some(census) = census.get_or_insert_with(|| import::census(&part, limits)) {
            census.count(&part)?;
        }
        copy.write_all(&part).map_err(|error| unreadable(&error))?;
    }
}

fn whole(mut file: File) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    file.rewind().and_then(|()| file.read_to_end(&mut bytes)).map_err(|error| unreadable(&error))?;
    Ok(bytes)
}
