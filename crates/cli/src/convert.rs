//! `semnet convert`.

use std::io::{IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use semnet::{KnowledgeBase, Severity};
use semnet_formats::Answers;
use semnet_scene::{Cue, Stage, View};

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

impl Arguments {
    fn export(&self, kb: KnowledgeBase) -> Result<String, Failure> {
        let cue = Cue { view: self.view, step: self.step, ..Cue::default() };
        let mut stage = Stage::of(kb, self.query.is_some());
        let answers = |stage: &mut Stage, form: Answers| {
            let missing = "this format needs a query; put one in the file, or pass it with -q";
            stage.with_run(&cue, |kb, query, run| form.write(kb, query, run)).ok_or(Failure::Usage(missing.to_owned()))
        };
        let exported = match self.to {
            Target::Kb => unreachable!("KB text is written without loading it"),
            Target::Turtle => semnet_formats::to_turtle(&stage.kb().network.sources),
            Target::Ofn => semnet_formats::to_functional(&stage.kb().network.sources),
            Target::Dot => return Ok(stage.show(&cue, None).picture.to_dot()),
            Target::Svg => return Ok(stage.show(&cue, None).picture.to_svg()),
            Target::Csv => answers(&mut stage, Answers::Csv)?,
            Target::Proof => answers(&mut stage, Answers::Proofs)?,
            Target::Json => answers(&mut stage, Answers::Json)?,
        };
        for (severity, remark) in exported.remarks {
            terminal::complain(&format!("{}: {remark}", if severity == Severity::Note { "note" } else { "warning" }));
        }
        Ok(exported.text)
    }
}
