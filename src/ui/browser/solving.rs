//! Keeps the worker busy with the instance on screen.

use gloo::timers::callback::Timeout;
use yew::prelude::*;

use crate::{
    formats,
    model::Options,
    ui::state::{Action, Store},
    worker::{Client, Request, Wants},
};

/// A run shorter than this shows no progress, only its result.
const PATIENCE_MS: u32 = 250;

#[hook]
pub fn use_solver(state: &Store) {
    let client = use_state(Client::default);
    let state = state.clone();
    use_effect_with((state.request, state.is_solving()), move |&(number, is_solving)| {
        let timer = is_solving.then(|| {
            let request = Request {
                instance: formats::instance::write(&state.work.draft),
                options: formats::options::write(&Options { steps: true, ..state.work.options.clone() }),
                wants: Wants::Report,
            };
            let (on_reply, on_timer) = (state.dispatcher(), state.dispatcher());
            client.replace(request, move |reply| on_reply.dispatch(Action::Heard(number, reply)));
            Timeout::new(PATIENCE_MS, move || on_timer.dispatch(Action::TakesLong(number)))
        });
        if !is_solving {
            client.stop();
        }
        move || drop(timer)
    });
}
