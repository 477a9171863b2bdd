//! `semnet convert`.

use std::io::{IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use semnet::{Budget, KnowledgeBase, Query, QueryResult, Severity, Sources, Status};
use semnet_formats::Exported;
use semnet_scene::{Cue, Picture, Stage, View};

use crate::{Failure, input, terminal};

#[derive(clap::Args)]
pub struct Arguments {
    /// The files, in any format that can be imported; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// What to write
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    to: Target,
    /// The query whose answers, proofs or picture are written, in place of the files' first
    #[arg(short, long, value_name = "QUERY")]
    query: Option<String>,
    /// The view to draw, in place of the one that suits the query
    #[arg(long, value_parser = view)]
    view: Option<View>,
    /// Draw this step, and not the end of the run
    #[arg(long, value_name = "N")]
    step: Option<u64>,
    /// Stop the query after this many steps
    #[arg(long, value_name = "N", default_value_t = Budget::default().steps)]
    steps: u64,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Target {
    /// KB text
    Kb,
    /// OWL, as Turtle
    #[value(alias = "ttl")]
    Turtle,
    /// OWL, in functional syntax
    #[value(aliases = ["functional", "owl"])]
    Ofn,
    /// A view, for Graphviz to lay out
    Dot,
    /// A view, as the playground draws it
    Svg,
    /// The answers to a query
    Csv,
    /// The proof of each answer, as an indented tree
    #[value(aliases = ["text", "txt"])]
    Proof,
    /// The answers to a query and their proofs
    #[value(alias = "proof-json")]
    Json,
}

fn view(name: &str) -> Result<View, String> {
    View::named(name).ok_or_else(|| format!("expected one of {}", View::ALL.map(View::name).join(", ")))
}

pub fn convert(arguments: &Arguments, out: &mut impl Write) -> Result<ExitCode, Failure> {
    let input::Input { sources, messages } = input::read(&arguments.files)?;
    messages.iter().for_each(terminal::print_message);
    let mut has_errors = messages.iter().any(|message| message.severity == Severity::Error);
    if sources.iter().next().is_none() {
        return Ok(ExitCode::FAILURE);
    }
    let text = if arguments.to == Target::Kb {
        sources.iter().map(|(_, source)| source.text.as_str()).collect::<Vec<_>>().join("\n")
    } else {
        let kb = KnowledgeBase::load(sources, arguments.query.as_deref().as_slice());
        kb.diagnostics.iter().for_each(|diagnostic| terminal::print_diagnostic(diagnostic, &kb.network.sources));
        has_errors |= kb.has_errors();
        arguments.export(kb)?
    };
    match &arguments.output {
        Some(path) => std::fs::write(path, text)?,
        None if std::io::stdout().is_terminal() => write!(out, "{}", terminal::harmless(&text.replace('\r', "")))?,
        None => write!(out, "{text}")?,
    }
    Ok(if has_errors { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

fn owl(sources: &Sources, export: fn(&Sources) -> Exported) -> String {
    let exported = export(sources);
    for (severity, line) in exported.left_out.lines() {
        terminal::complain(&format!("{}: {line}", if severity == Severity::Note { "note" } else { "warning" }));
    }
    exported.text
}

impl Arguments {
    fn export(&self, kb: KnowledgeBase) -> Result<String, Failure> {
        Ok(match self.to {
            Target::Turtle => owl(&kb.network.sources, semnet_formats::to_turtle),
            Target::Ofn => owl(&kb.network.sources, semnet_formats::to_functional),
            Target::Dot => self.picture(kb).to_dot(),
            Target::Svg => self.picture(kb).to_svg(),
            Target::Csv => {
                let result = self.answer(&kb)?;
                semnet_formats::to_csv(result.table().headings, result.table().rows, result.status.as_str())
            }
            Target::Proof => {
                let proofs = self.answer(&kb)?.proofs.into_iter().flatten();
                proofs.map(|proof| proof.to_string()).collect::<Vec<_>>().join("\n")
            }
            Target::Json | Target::Kb => {
                serde_json::to_string_pretty(&self.answer(&kb)?).map_err(std::io::Error::from)? + "\n"
            }
        })
    }

    fn picture(&self, kb: KnowledgeBase) -> Picture {
        let cue = Cue { view: self.view, step: self.step, stopped_at: Some(self.steps), ..Cue::default() };
        Stage::of(kb, self.query.is_some()).show(&cue, None).picture
    }

    fn query<'k>(&self, kb: &'k KnowledgeBase) -> Result<&'k Query, Failure> {
        let missing =
            || Failure::Usage("this format needs a query; put one in the file, or pass it with -q".to_owned());
        kb.queries_to_run().next().ok_or_else(missing)
    }

    fn answer(&self, kb: &KnowledgeBase) -> Result<QueryResult, Failure> {
        let query = self.query(kb)?;
        let run = kb.run(query, Budget { steps: self.steps, ..Budget::default() });
        let mut result = run.result(query, usize::MAX);
        if self.to != Target::Csv {
            let count = result.table().count;
            let rows = count + usize::from(count == 0 || result.status == Status::Conflict);
            result.proofs = Some((0..rows).filter_map(|row| run.explain(kb, row)).collect());
        }
        result.cut_short().inspect(|why| terminal::complain(&format!("warning: {why}")));
        Ok(result)
    }
}
