//! The results of `subsumes` and `classify`, for the report and for people.

use semnet_classify::{RelationName, Taxonomy};
use semnet_network::Stop;
use semnet_syntax::{Name, print};
use serde::Serialize;

use super::{Found, Run};
use crate::{Details, Status, Table};

/// One subsumption of a taxonomy. If the general relation is `(or)`, the specific one is unsatisfiable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Finding {
    pub general: RelationName,
    pub specific: RelationName,
    pub is_equivalence: bool,
    pub is_stated: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Placement {
    pub parents: Vec<String>,
    pub equivalent: Vec<String>,
}

/// What the report says of these queries, after `query`, `status` and `stop`.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Outcome {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unsatisfiable: Option<Vec<String>>,
    /// The relations that used up their budget. They may have more subsumers than `taxonomy` gives.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unfinished: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none", serialize_with = "as_object")]
    pub taxonomy: Option<Vec<(String, Placement)>>,
    /// For a `subsumes` without a proof: the edge that found no partner.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unmatched: Option<String>,
    #[serde(skip)]
    table: Table,
}

fn as_object<S: serde::Serializer>(entries: &Option<Vec<(String, Placement)>>, to: S) -> Result<S::Ok, S::Error> {
    to.collect_map(entries.iter().flatten().map(|(name, placement)| (name, placement)))
}

impl Outcome {
    /// The outcome as a table for people: its headings, its rows, and how many rows there are in all.
    pub fn table(&self) -> Table {
        self.table.clone()
    }
}

impl Run<'_> {
    /// A relation as the report names it: `Cat`, or `child/2`.
    pub fn name(&self, relation: RelationName) -> String {
        match (relation.name, self.kb.network.names.text(relation.name), relation.arity) {
            (Name::OR, ..) => "(or)".to_owned(),
            (_, text, 1) => text.to_owned(),
            (_, text, arity) => format!("{text}/{arity}"),
        }
    }

    /// The rows of a taxonomy: what is unsatisfiable, what is inferred, and then, in a whole one, what is stated.
    pub fn findings(&self) -> Vec<Finding> {
        let Found::Taxonomy(taxonomy) = &self.found else { return Vec::new() };
        let unsatisfiable = taxonomy.unsatisfiable.iter().map(|&it| (RelationName::nothing(it.arity), it));
        let mut findings: Vec<Finding> = unsatisfiable
            .map(|(general, specific)| Finding { general, specific, is_equivalence: false, is_stated: false })
            .collect();
        for (&specific, position) in &taxonomy.positions {
            let stated = self.kb.terminology.stated_parents(specific);
            let equivalents = position.equivalents.iter().map(|it| (it, true));
            for (&general, is_equivalence) in equivalents.chain(position.parents.iter().map(|it| (it, false))) {
                findings.push(Finding { general, specific, is_equivalence, is_stated: stated.contains(&general) });
            }
        }
        findings.retain(|it| !it.is_stated || taxonomy.stop == Stop::Complete);
        findings.sort_by_key(|it| it.is_stated);
        findings
    }

    pub fn result(&self, most: usize) -> (Status, Stop, Details) {
        let mut outcome =
            Outcome { table: Table { noun: "proof".to_owned(), ..Table::default() }, ..Outcome::default() };
        let is_yes = match &self.found {
            Found::Taxonomy(taxonomy) => {
                outcome = self.taxonomy(taxonomy, most);
                true
            }
            Found::Verdict { specific, verdict, .. } => {
                outcome.table.count = verdict.proof.iter().len();
                outcome.table.rows = vec![Vec::new(); outcome.table.count.min(most)];
                outcome.unmatched = verdict.unmatched.clone();
                let empty = verdict
                    .is_unsatisfiable
                    .then(|| format!("{} is unsatisfiable: nothing can be one.", self.name(*specific)));
                let failed = verdict.unmatched.as_ref().map(|edge| {
                    format!("No proof was found: the edge {} has no partner.", print::shortened(edge, 200))
                });
                outcome.table.notes.extend(empty.or(failed));
                verdict.proof.is_some()
            }
            Found::Mismatch(why) => {
                outcome.table.notes.push(format!("{why}."));
                false
            }
        };
        (if is_yes { Status::Yes } else { Status::Unknown }, self.stop(), Details::Classify(outcome))
    }

    fn taxonomy(&self, taxonomy: &Taxonomy, most: usize) -> Outcome {
        let names = |relations: &[RelationName]| relations.iter().map(|&it| self.name(it)).collect::<Vec<_>>();
        let row = |it: &Finding| {
            let place = match it.general.name {
                Name::OR => "unsatisfiable".to_owned(),
                _ => format!("{} {}", if it.is_equivalence { "same as" } else { "under" }, self.name(it.general)),
            };
            vec![self.name(it.specific), place, if it.is_stated { "stated" } else { "inferred" }.to_owned()]
        };
        let (findings, unfinished) = (self.findings(), names(&taxonomy.unfinished));
        let note = (!unfinished.is_empty()).then(|| {
            format!("Out of budget, so perhaps not fully placed: {}.", print::shortened(&unfinished.join(", "), 400))
        });
        let table = Table {
            headings: ["relation", "place", "how"].map(str::to_owned).into(),
            rows: findings.iter().take(most).map(row).collect(),
            count: findings.len(),
            noun: "link".to_owned(),
            notes: note.into_iter().collect(),
        };
        let placed = taxonomy.positions.iter().take(most);
        let placed = placed.map(|(&relation, it)| {
            (self.name(relation), Placement { parents: names(&it.parents), equivalent: names(&it.equivalents) })
        });
        Outcome {
            unsatisfiable: Some(names(&taxonomy.unsatisfiable)),
            unfinished,
            taxonomy: Some(placed.collect()),
            unmatched: None,
            table,
        }
    }
}
