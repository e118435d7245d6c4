//! The one error type for bad input.

use std::fmt;

/// Why an input was refused: the cause, and the place in the input where it is known.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct Error {
    cause: String,
    path: String,
    /// Such as "line 3, column 2".
    position: Option<String>,
}

impl Error {
    /// Where in the file, such as "line 3, column 2". The message has the JSON path or the column's title.
    #[must_use]
    pub fn position(&self) -> Option<&str> {
        self.position.as_deref()
    }

    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self::at("", cause)
    }

    /// An error about the value at a path such as `jobs[2].size`.
    pub(crate) fn at(path: impl Into<String>, cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), path: path.into(), position: None }
    }

    pub(crate) fn on_line(self, line: usize, column: usize) -> Self {
        self.in_place(format!("line {line}, column {column}"))
    }

    pub(crate) fn in_place(self, position: String) -> Self {
        Self { position: Some(position), ..self }
    }

    /// With a column's title in place of a path, unless it has one.
    pub(crate) fn about(self, title: &str) -> Self {
        if self.path.is_empty() { Self { path: title.to_owned(), ..self } } else { self }
    }

    pub(crate) fn is_about(&self, path: &str) -> bool {
        self.path == path && self.position.is_none()
    }

    /// For text that the user never saw, such as the inside of a link.
    pub(crate) fn without_position(self) -> Self {
        Self { position: None, ..self }
    }

    /// The message under a file's name, with the line and column where they are known.
    pub(crate) fn in_file(&self, file: &str) -> String {
        match &self.position {
            Some(position) => format!("{file}, {position}: {self}"),
            None => format!("{file}: {self}"),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.path.is_empty() {
            f.write_str(&self.cause)
        } else {
            write!(f, "{}: {}", self.path, self.cause)
        }
    }
}
