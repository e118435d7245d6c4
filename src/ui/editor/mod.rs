//! The left column: the instance and the ways to change it.

mod drag;
mod lanes;
mod random;
mod table;

use std::rc::Rc;

use yew::prelude::*;

use self::{lanes::Lanes, random::Random, table::Table};
use super::{
    state::{Dispatch, Edit},
    widgets::{Field, editing, icon, icon_button, icons, non_empty, send_edit, set},
};
use crate::{
    formats::instance::parse_count,
    model::{Draft, MAX_MACHINES, Rule},
};

#[derive(Properties, PartialEq)]
pub struct Props {
    pub draft: Rc<Draft>,
    pub dispatch: Dispatch,
}

#[derive(Clone, Copy, PartialEq)]
enum Tab {
    Draw,
    Table,
    Random,
}

#[component]
pub fn Editor(Props { draft, dispatch }: &Props) -> Html {
    let chosen = use_state(|| Tab::Draw);
    let tab = |tab, name| html!(<button class="tab" aria-pressed={(*chosen == tab).to_string()} onclick={set(&chosen, tab)}>{ name }</button>);
    let rename = editing(dispatch, |name| Ok(Edit::NameInstance(non_empty(name))));
    let (draft, dispatch) = (draft.clone(), dispatch.clone());
    html! {
        <section class="editor" aria-label="Instance">
            <Field class="title" label="Instance name" placeholder="Untitled" value={draft.name.clone().unwrap_or_default()} commit={rename} />
            { rules(&draft, &dispatch) }
            { machines(&draft, &dispatch) }
            <div class="row">
                <h2>{ "Jobs" }</h2>
                <div class="tabs">{ tab(Tab::Draw, "Draw") }{ tab(Tab::Table, "Table") }{ tab(Tab::Random, "Random") }</div>
            </div>
            if *chosen == Tab::Random {
                <Random draft={draft.clone()} dispatch={dispatch.clone()} />
            }
            if *chosen == Tab::Table {
                <Table {draft} {dispatch} />
            } else {
                <Lanes {draft} {dispatch} />
            }
        </section>
    }
}

/// Rules that came with a link can be taken off, so that any instance can be made to fit an algorithm.
fn rules(draft: &Draft, dispatch: &Dispatch) -> Html {
    let chip = |rule: Rule| {
        let (label, onclick) = (format!("Remove {}", rule.name()), send_edit(dispatch, Edit::DropRule(rule)));
        html!(<button class="chip" title={label.clone()} aria-label={label} {onclick}>{ rule.name() }{ icon(icons::CROSS) }</button>)
    };
    html! {
        <div class="rules">
            <p class="hint">{ "Two jobs from one bag never share a machine, like the replicas of a service." }</p>
            { for draft.rules().into_iter().filter(|&rule| rule != Rule::Bags).map(chip) }
        </div>
    }
}

fn machines(draft: &Draft, dispatch: &Dispatch) -> Html {
    let count = draft.machines.count();
    let commit = editing(dispatch, |text| match parse_count(text)? {
        count @ 1..=MAX_MACHINES => Ok(Edit::SetMachines(count)),
        _ => Err("there must be from 1 to 10^15 machines".to_owned()),
    });
    let change = |to| send_edit(dispatch, Edit::SetMachines(to));
    html! {
        <div class="row">
            <strong>{ "Machines" }</strong>
            <div class="stepper">
                { icon_button("Remove a machine", icons::MINUS, count > 1, change(count.saturating_sub(1))) }
                <Field label="Machines" numeric=true value={count.to_string()} {commit} />
                { icon_button("Add a machine", icons::PLUS, count < MAX_MACHINES, change(count.saturating_add(1))) }
            </div>
        </div>
    }
}
