//! The JSON form of a run's options.

use serde::Serialize;

use super::json::{self, Node, Number};
use crate::model::{Error, Options};

pub fn read(text: &str) -> Result<Options, Error> {
    read_node(&Node::parse(text)?)
}

pub(super) fn read_node(node: &Node) -> Result<Options, Error> {
    let fields = node.object(&["algorithm", "epsilon", "accuracy", "time_limit", "seed", "steps"])?;
    Ok(Options {
        algorithm: fields.optional("algorithm", Node::string)?,
        epsilon: fields.optional("epsilon", |node| node.number_with(Options::parse_epsilon))?,
        accuracy: fields.optional("accuracy", |node| node.string_with(str::parse))?,
        time_limit: fields.optional("time_limit", |node| node.number_with(Options::parse_time_limit))?,
        seed: fields.optional("seed", |node| node.number_with(Options::parse_seed))?,
        steps: fields.optional("steps", Node::boolean)?.unwrap_or(false),
    })
}

pub fn write(options: &Options) -> String {
    json::write(&OptionsForm::of(options))
}

#[derive(Serialize)]
pub(super) struct OptionsForm<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    algorithm: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    epsilon: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    accuracy: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    time_limit: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    seed: Option<u64>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    steps: bool,
}

impl<'a> OptionsForm<'a> {
    pub(super) fn of(options: &'a Options) -> Self {
        Self {
            algorithm: options.algorithm.as_deref(),
            epsilon: options.epsilon.map(Number),
            accuracy: options.accuracy.map(|accuracy| accuracy.to_string()),
            time_limit: options.time_limit.map(Number),
            seed: options.seed,
            steps: options.steps,
        }
    }
}
