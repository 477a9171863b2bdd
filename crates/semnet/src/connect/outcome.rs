//! A search's result, for programs and for people.

use semnet_connect::{Link, Narrator, NodeId, Path};
use semnet_network::{Reason, Stop};
use semnet_syntax::print;
use serde::Serialize;

use super::Run;
use crate::{Details, Explanation, KnowledgeBase, Line, Status, Table};

/// How many paths the notes under a table speak of, and how many characters each note may have.
const MOST_NOTED: usize = 3;
const LONGEST_NOTE: usize = 1000;

/// What the report says of a `connect`, after `query`, `status` and `stop`.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Outcome {
    /// How many paths tie. If that is not known, how many were found.
    pub count: u64,
    /// What each of them costs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cost: Option<u32>,
    /// Nodes and labels in turn.
    pub paths: Vec<Vec<String>>,
    /// For each path: the same with one class for each taxonomic stretch.
    pub compact: Vec<Vec<String>>,
    /// For each path: an English sentence.
    pub readings: Vec<String>,
    /// If there is no path: the shortest ones that fail a check.
    pub fallback: Vec<Vec<String>>,
    /// For each fallback: why it fails.
    pub faults: Vec<Vec<String>>,
}

impl Run<'_> {
    pub fn result(&self, most: usize) -> (Status, Stop, Details) {
        let printer = &if most == usize::MAX { self.printer().unabridged() } else { self.printer() };
        let (ontology, found) = (self.ontology(), &self.connection);
        let (paths, fallback) = (|| found.paths.iter().take(most), || found.fallback.iter().take(most));
        let narrator = Narrator { ontology, printer };
        let outcome = Outcome {
            count: found.count.unwrap_or(found.paths.len() as u64),
            cost: found.paths.first().map(|path| path.length().cost),
            paths: paths().map(|path| path.items(ontology, printer)).collect(),
            compact: paths().map(|path| path.compact().items(ontology, printer)).collect(),
            readings: paths().map(|path| path.reading(ontology, printer)).collect(),
            fallback: fallback().map(|it| it.path.items(ontology, printer)).collect(),
            faults: fallback()
                .map(|it| it.faults.iter().map(|&fault| narrator.fault(fault).to_string()).collect())
                .collect(),
        };
        let status = if found.paths.is_empty() { Status::Unknown } else { Status::Yes };
        (status, self.stop, Details::Connect(outcome))
    }

    /// The path read aloud, and under it each arc with its statement or its proof.
    pub fn explain(&self, kb: &KnowledgeBase, answer: usize) -> Option<Explanation> {
        let path: &Path = self.connection.paths.get(answer)?;
        let (mut lines, printer) = (Vec::new(), self.printer());
        let narrator = Narrator { ontology: self.ontology(), printer: &printer };
        let mut premises = Vec::new();
        for (from, link) in path.arcs() {
            let line = self.arc_line(kb, &narrator, from, link, &mut lines);
            premises.push(lines.len());
            lines.push(line);
        }
        lines.push(Line {
            conclusion: path.reading(narrator.ontology, &printer),
            reason: "shortest path".into(),
            says: Some(format!("It has {}, and no path that passes the checks is shorter.", path.length().in_words())),
            source: None,
            premises,
        });
        Some(Explanation { roots: vec![lines.len() - 1], lines })
    }

    /// The line for one arc. The proof of a derived one goes into `lines` first.
    fn arc_line(
        &self,
        kb: &KnowledgeBase,
        narrator: &Narrator<'_>,
        from: NodeId,
        link: Link,
        lines: &mut Vec<Line>,
    ) -> Line {
        let conclusion = narrator.arc(from, link);
        if let Some(statement) = link.statement {
            return Line::new(conclusion, Reason::Stated(statement), &kb.network);
        }
        let proof = self.derived.as_ref().and_then(|derived| Some(derived.deduction.proof(derived.proof(from, link)?)));
        let (proof, offset) = (Explanation::of(&proof.unwrap_or_default(), &kb.network, narrator.printer), lines.len());
        let shifted = |places: &[usize]| places.iter().map(|place| place + offset).collect();
        lines.extend(proof.lines.into_iter().map(|line| Line { premises: shifted(&line.premises), ..line }));
        Line { conclusion, reason: "inference".into(), says: None, source: None, premises: shifted(&proof.roots) }
    }
}

impl Outcome {
    /// The outcome as a table for people: its headings, its rows, and how many rows there are in all.
    pub fn table(&self) -> Table {
        let readings = self.readings.iter().take(MOST_NOTED).map(|reading| format!("In words: {reading}."));
        let shortened = self.compact.iter().zip(&self.paths).take(MOST_NOTED).filter(|(compact, path)| compact != path);
        let compact = shortened.map(|(compact, _)| format!("In short: {}", compact.join(" ")));
        let fallback = self.fallback.iter().zip(&self.faults).take(MOST_NOTED).map(|(path, faults)| {
            format!("A fallback, which fails a check: {}. It fails because {}.", path.join(" "), faults.join(", and "))
        });
        let cost = self.cost.map(|cost| format!("The least cost is {cost}."));
        Table {
            headings: vec!["path".into()],
            rows: self.paths.iter().map(|path| vec![path.join(" ")]).collect(),
            count: usize::try_from(self.count).unwrap_or(usize::MAX),
            noun: "path".into(),
            notes: (cost.into_iter().chain(readings))
                .chain(compact)
                .chain(fallback)
                .map(|it| print::shortened(&it, LONGEST_NOTE).into())
                .collect(),
        }
    }
}
