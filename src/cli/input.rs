//! Reading what the user names: a file, standard input or a link.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
    time::{Duration, Instant},
};

use super::{Failure, arguments::InstanceFlags, output};
use crate::{
    formats::{self, document::Document},
    model::{Error, Instance, Options},
};

const MAX_BYTES: u64 = 256 << 20;

pub struct Input {
    pub instance: Instance,
    /// A link's options.
    pub options: Options,
    /// The time until the last byte had arrived.
    pub waited: Duration,
}

/// Also tells the user of anything that was rounded.
pub fn load(source: &str, flags: &InstanceFlags) -> Result<Input, Failure> {
    let reading = flags.reading()?;
    let started = Instant::now();
    let is_link_itself = is_link(source) && !Path::new(source).exists();
    let (name, text) =
        if is_link_itself { ("link".to_owned(), source.to_owned()) } else { read_text(source)? };
    let waited = started.elapsed();

    let in_file = |error: Error| Failure(error.in_file(&name));
    let read = if is_link(&text) { formats::link::read } else { formats::document::read_file };
    let Document { draft, options, .. } = read(&text, &reading).map_err(in_file)?;
    drop(text);
    let instance = Instance::new(&draft).map_err(in_file)?;
    for notice in &instance.notices {
        output::tell("notice", &format!("{name}: {notice}"));
    }
    Ok(Input { instance, options, waited })
}

fn is_link(text: &str) -> bool {
    let text = text.trim_start();
    let before_fragment =
        text.split_once('#').filter(|(_, fragment)| fragment.contains('=')).map(|(page, _)| page);
    text.starts_with("http://")
        || text.starts_with("https://")
        || before_fragment.is_some_and(|page| !page.contains(['{', '[', '"', '\n']))
}

/// The name to use in messages, and the text.
pub fn read_text(source: &str) -> Result<(String, String), Failure> {
    let name = if source == "-" { "standard input" } else { source };
    let failure = |cause: String| Failure(format!("{name}: {cause}"));
    let mut bytes = Vec::new();
    let mut read_all = |reader: &mut dyn Read| reader.take(MAX_BYTES + 1).read_to_end(&mut bytes);
    match source {
        "-" => read_all(&mut io::stdin()),
        path => File::open(path).and_then(|mut file| read_all(&mut file)),
    }
    .map_err(|error| failure(format!("cannot read it: {error}")))?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(failure("it is larger than the limit of 256 MB".to_owned()));
    }
    match String::from_utf8(bytes) {
        Ok(text) => Ok((name.to_owned(), text)),
        Err(error) => {
            let line =
                error.as_bytes()[..error.utf8_error().valid_up_to()].split(|&byte| byte == b'\n').count();
            Err(failure(format!("line {line} is not UTF-8 text; save the file as UTF-8")))
        }
    }
}
