//! `semnet link`.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use semnet::Severity;
use semnet::link::{Content, Link, MOST_BYTES, SAFE_LENGTH};

use crate::{Failure, input, terminal};

#[derive(clap::Args)]
pub struct Arguments {
    /// The knowledge base, or - for standard input
    file: PathBuf,
    /// The address of the playground
    #[arg(long, value_name = "URL", default_value = "http://127.0.0.1:8080/")]
    base: String,
    /// Open at this query of the file, counting from 0
    #[arg(short, long, value_name = "INDEX")]
    query: Option<usize>,
    /// Open at this step
    #[arg(long, value_name = "N")]
    step: Option<u64>,
    /// Open in this view
    #[arg(long, value_parser = ["hierarchy", "network", "processes", "definition", "proof"])]
    view: Option<String>,
}

pub fn link(arguments: &Arguments, out: &mut impl Write) -> Result<ExitCode, Failure> {
    let input = input::read(std::slice::from_ref(&arguments.file))?;
    input.messages.iter().for_each(terminal::print_message);
    if input.messages.iter().any(|message| message.severity == Severity::Error) {
        return Ok(ExitCode::FAILURE);
    }
    let text: String = input.sources.iter().map(|(_, source)| source.text.as_str()).collect();
    if text.len() > MOST_BYTES {
        terminal::complain("error: a link holds at most 8 MiB of text; send the file");
        return Ok(ExitCode::FAILURE);
    }
    let link = Link {
        query: arguments.query,
        step: arguments.step,
        view: arguments.view.clone(),
        ..Link::to(Content::Text(text))
    };
    let url = format!("{}#{}", arguments.base.split('#').next().unwrap_or_default(), link.fragment());
    if url.len() > SAFE_LENGTH {
        let length = url.len();
        terminal::complain(&format!(
            "warning: this link has {length} characters, and mail or chat may cut it; the file is safer"
        ));
    }
    writeln!(out, "{url}")?;
    Ok(ExitCode::SUCCESS)
}
