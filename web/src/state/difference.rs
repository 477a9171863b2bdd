//! What the latest edits gained and lost.

use std::collections::BTreeSet;

use semnet::{Status, Table};
use semnet_scene::{Outcome, Survey};

use super::{Shown, State};

/// What is gained, and what is lost.
type Changes = [Vec<String>; 2];

/// How one query's result has changed.
#[derive(Debug, Default, PartialEq)]
pub struct Difference {
    /// The status before and after, if it was another.
    pub status: Option<[Status; 2]>,
    /// How many answers there were and are, if there are too many to compare and that has changed.
    pub count: Option<[usize; 2]>,
    pub answers: Changes,
}

#[derive(Debug, Default, PartialEq)]
pub struct Differences {
    /// Of the query that is shown.
    pub own: Difference,
    /// Of the text's other queries, where there is any.
    pub others: Vec<(String, Difference)>,
    pub links: Changes,
}

fn changes([before, after]: [BTreeSet<String>; 2]) -> Changes {
    [after.difference(&before).cloned().collect(), before.difference(&after).cloned().collect()]
}

fn is_whole(table: &Table) -> bool {
    table.rows.len() == table.count
}

fn difference(status: [Status; 2], tables: [&Table; 2]) -> Difference {
    let (are_whole, count) = (tables.into_iter().all(is_whole), tables.map(|table| table.count));
    let rows =
        |table: &Table| table.rows.iter().filter(|it| are_whole && !it.is_empty()).map(|it| it.join(" ")).collect();
    Difference {
        status: (status[0] != status[1]).then_some(status),
        count: (!are_whole && count[0] != count[1]).then_some(count),
        answers: changes(tables.map(rows)),
    }
}

impl Shown {
    fn survey(&self) -> Option<&Survey> {
        Some(&self.outline.as_ref()?.1.survey)
    }

    fn finished(&self) -> Option<&Outcome> {
        self.scene.outcome.as_ref().filter(|outcome| outcome.cut_short.is_none())
    }
}

impl State {
    pub fn difference(&self) -> Option<Differences> {
        let (before, after) = (self.before.as_ref()?, self.shown.as_ref()?);
        let outcomes = before.finished().zip(after.finished()).filter(|(old, new)| old.query == new.query);
        let own = outcomes.map(|(old, new)| difference([old.status, new.status], [&old.table, &new.table]));

        let (old, new) = (before.survey()?, after.survey()?);
        let other = |(query, status, table): &(String, Status, Table)| {
            let is_own = outcomes.is_some_and(|(_, own)| own.query == *query);
            let (_, was, old) = old.results.iter().find(|it| it.0 == *query && !is_own)?;
            Some((query.clone(), difference([*was, *status], [old, table]))).filter(|it| it.1 != Difference::default())
        };
        // Where a text infers too much to list, what this query's run inferred will do.
        let is_comparable = outcomes.is_some_and(|(old, new)| is_whole(&old.table) && is_whole(&new.table));
        let of_run = is_comparable.then_some((&before.scene.inferred, &after.scene.inferred));
        let links = old.links.as_ref().zip(new.links.as_ref()).or(of_run);
        let differences = Differences {
            own: own.unwrap_or_default(),
            others: new.results.iter().filter_map(other).collect(),
            links: links
                .map(|(old, new)| changes([old, new].map(|it| it.iter().cloned().collect())))
                .unwrap_or_default(),
        };
        (differences != Differences::default()).then_some(differences)
    }
}
