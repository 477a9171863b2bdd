//! `semnet run`.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::rc::Rc;
use std::time::Instant;

use semnet::{Budget, Entry, FullReport, KnowledgeBase, Query, Severity, Status, Told};

use crate::{Failure, input, terminal};

#[derive(clap::Args)]
pub struct Arguments {
    /// The files of the knowledge base; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Answer this query, or ask this sentence, in place of the files' queries; may be repeated
    #[arg(short, long = "query", value_name = "QUERY")]
    queries: Vec<String>,
    /// Print the report as JSON, with every answer
    #[arg(long)]
    json: bool,
    /// Show the proof of each answer
    #[arg(long)]
    why: bool,
    /// Where there is no answer, show the closest attempts and the facts that would complete them
    #[arg(long)]
    why_not: bool,
    /// Tell each step of the run in a sentence
    #[arg(long)]
    trace: bool,
    /// List at most this many rows of each table
    #[arg(long, value_name = "N", default_value_t = 1000)]
    rows: usize,
    #[command(flatten)]
    limits: Limits,
}

#[derive(clap::Args)]
pub struct Limits {
    /// Stop each query after this many steps
    #[arg(long, value_name = "N", default_value_t = Budget::default().steps, value_parser = clap::value_parser!(u64).range(1..))]
    steps: u64,
    /// Stop each query after this many seconds
    #[arg(long, value_name = "N", default_value_t = 30)]
    seconds: u64,
    /// Stop each query when it holds about this many MiB
    #[arg(long, value_name = "MIB", default_value_t = Budget::default().bytes >> 20, value_parser = memory)]
    memory: usize,
}

/// How many steps `--trace` tells.
const MOST_TOLD: u64 = 20_000;

/// Proofs are addressed with 31 bits of four-byte words.
fn memory(text: &str) -> Result<usize, String> {
    text.parse().ok().filter(|size| (1..=8192).contains(size)).ok_or_else(|| "expected 1 to 8192".to_owned())
}

impl Limits {
    /// A budget whose time starts now.
    pub fn budget(&self) -> Budget {
        let (start, seconds) = (Instant::now(), self.seconds);
        let watch = Rc::new(move |_| start.elapsed().as_secs() < seconds);
        Budget { steps: self.steps, bytes: self.memory << 20, watch: Some(watch), ..Budget::default() }
    }
}

impl Arguments {
    fn budget(&self) -> Budget {
        Budget { keep: 1..if self.trace { MOST_TOLD + 1 } else { 1 }, ..self.limits.budget() }
    }

    fn answer(&self, kb: &KnowledgeBase, query: &Query) -> Entry {
        let run = kb.run(query, self.budget());
        let mut result = run.entry(query, if self.json { usize::MAX } else { self.rows });
        if self.trace {
            let told = (1..=run.steps().min(MOST_TOLD)).map(|step| semnet_scene::narrate(kb, &run, step));
            let sentences = told.map(|sentence| sentence.unwrap_or_default().to_string()).collect();
            result.trace = Some(Told { steps: run.steps(), sentences });
        }
        if self.why {
            let table = result.table();
            let verdict = (table.rows.is_empty() && table.count == 0) || result.status == Status::Conflict;
            let explained = (0..table.rows.len()).chain(verdict.then_some(table.count));
            result.proofs = Some(explained.filter_map(|answer| run.explain(kb, answer)).collect());
            let undecided = 0..result.undecided.as_ref().map_or(0, Vec::len);
            result.loops =
                (!undecided.is_empty()).then(|| undecided.filter_map(|row| run.explain_undecided(kb, row)).collect());
        }
        if self.why_not && matches!(result.status, Status::No | Status::Unknown) {
            result.why_not = Some(kb.why_not(query, &self.budget()));
        }
        result
    }
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<ExitCode, Failure> {
    let input::Input { sources, mut messages } = input::read(&arguments.files)?;
    let kb = KnowledgeBase::load(sources, &arguments.queries.iter().map(String::as_str).collect::<Vec<_>>());
    let has_errors = kb.has_errors() || messages.iter().any(|message| message.severity == Severity::Error);

    if arguments.json {
        messages.extend(kb.messages());
        let results = kb.queries_to_run().map(|query| arguments.answer(&kb, query)).collect();
        let report = FullReport::new(messages, results);
        serde_json::to_writer(&mut *out, &report).map_err(std::io::Error::from)?;
        writeln!(out)?;
    } else {
        messages.iter().for_each(terminal::print_message);
        kb.diagnostics.iter().for_each(|diagnostic| terminal::print_diagnostic(diagnostic, &kb.network.sources));
        if kb.queries_to_run().next().is_none() && !has_errors {
            terminal::complain(
                "note: there is no query to answer; pass one with -q, or add one such as `(ask (parent ?x ?y))` to a .kb file",
            );
        }
        for (at, query) in kb.queries_to_run().enumerate() {
            writeln!(out, "{}{}", if at > 0 { "\n" } else { "" }, terminal::harmless(&query.text))?;
            out.flush()?;
            terminal::write_result(&arguments.answer(&kb, query), out)?;
        }
    }
    Ok(if has_errors { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}
