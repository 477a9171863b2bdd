//! The `semnet` command.

mod check;
mod convert;
mod input;
mod link;
mod run;
mod terminal;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

#[derive(Parser)]
#[command(
    name = "semnet",
    version,
    about = "Semantic-network inference: run a knowledge base, grade it, convert it, or share it as a link"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Load files as one knowledge base and answer their queries
    Run(run::Arguments),
    /// Grade submissions, each alone, by the queries that have :expect
    Check(check::Arguments),
    /// Convert files to KB text or OWL, or write their answers, proofs or picture
    Convert(convert::Arguments),
    /// Print a link that opens a file in the playground
    Link(link::Arguments),
    /// Print the licences of the libraries inside this program
    #[command(alias = "licenses")]
    Licences,
}

/// Why a command could not do its work.
enum Failure {
    /// The call is wrong, as when a file does not exist.
    Usage(String),
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

fn licences(out: &mut impl Write) -> Result<ExitCode, Failure> {
    out.write_all(include_bytes!("../THIRD-PARTY.txt"))?;
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    let mut out = io::BufWriter::new(io::stdout().lock());
    let outcome = match Cli::parse().command {
        Command::Run(arguments) => run::run(&arguments, &mut out),
        Command::Check(arguments) => check::check(&arguments, &mut out),
        Command::Convert(arguments) => convert::convert(&arguments, &mut out),
        Command::Link(arguments) => link::link(&arguments, &mut out),
        Command::Licences => licences(&mut out),
    };
    let message = match outcome.and_then(|code| Ok(out.flush().map(|()| code)?)) {
        Ok(code) => return code,
        // The reader has seen enough, as with `| head`.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) => format!("cannot write the output: {error}"),
        Err(Failure::Usage(message)) => message,
    };
    terminal::complain(&format!("error: {message}"));
    ExitCode::from(2)
}
