//! Tables and messages for a terminal.

use std::io::{self, IsTerminal, Write};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use semnet::{Diagnostic, Entry, Message, Severity, Sources, Status, Table, Told, Verdict};
use semnet_syntax::print;
use unicode_width::UnicodeWidthStr;

/// The text without control characters, so that a name cannot give orders to the terminal.
pub fn harmless(text: &str) -> String {
    text.chars().map(|c| if c.is_control() && c != '\n' { char::REPLACEMENT_CHARACTER } else { c }).collect()
}

/// Writes a line to standard error. If that fails, there is nobody left to tell.
pub fn complain(text: &str) {
    writeln!(io::stderr(), "{}", harmless(text)).ok();
}

fn level(severity: Severity) -> (Level<'static>, &'static str) {
    match severity {
        Severity::Error => (Level::ERROR, "error"),
        Severity::Warning => (Level::WARNING, "warning"),
        Severity::Note => (Level::NOTE, "note"),
    }
}

pub fn print_message(Message { severity, file, line, column, message }: &Message) {
    complain(&format!("{}: {message}\n --> {file}:{line}:{column}\n", level(*severity).1));
}

/// Lines longer than this are not quoted: a generated file may be one line.
const LONGEST_QUOTED_LINE: usize = 2000;

pub fn print_diagnostic(diagnostic: &Diagnostic, sources: &Sources) {
    let (source, span) = (sources.get(diagnostic.span.file), diagnostic.span.range());
    let (line, start) = source.line_of(span.start);
    let text = source.text[start..].split(['\n', '\r']).next().unwrap_or_default();
    if text.len() > LONGEST_QUOTED_LINE || text.contains(|c: char| c.is_control() && c != '\t') {
        return print_message(&Message::new(diagnostic, sources));
    }
    let marked = AnnotationKind::Primary.span(span.start - start..(span.end - start).min(text.len()));
    let (name, title) = (harmless(&source.name), harmless(&diagnostic.message));
    let snippet = Snippet::source(text).line_start(line + 1).path(&name).annotation(marked);
    let report = [level(diagnostic.severity).0.primary_title(&title).element(snippet)];
    let is_coloured = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let renderer = if is_coloured { Renderer::styled() } else { Renderer::plain() };
    writeln!(io::stderr(), "{}\n", renderer.render(&report)).ok();
}

pub fn write_table(table: &Table, out: &mut impl Write) -> io::Result<()> {
    let clean = |row: &Vec<String>| row.iter().map(|cell| harmless(cell).replace('\n', " ")).collect::<Vec<_>>();
    let (headings, rows) = (clean(&table.headings), table.rows.iter().map(clean).collect::<Vec<_>>());
    let width = |column: usize| rows.iter().chain([&headings]).filter_map(|row| Some(row.get(column)?.width())).max();
    let widths: Vec<usize> = (0..headings.len()).map(|column| width(column).unwrap_or(0).min(60)).collect();
    let rule = widths.iter().map(|&width| "─".repeat(width)).collect();
    for row in [&headings, &rule].into_iter().chain(&rows) {
        let padded = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| format!("  {cell}{}", " ".repeat(width.saturating_sub(cell.width()))));
        writeln!(out, "{}", padded.collect::<String>().trim_end())?;
    }
    Ok(())
}

fn write_trace(Told { steps, sentences }: &Told, out: &mut impl Write) -> io::Result<()> {
    let width = sentences.len().to_string().len();
    for (step, sentence) in (1..).zip(sentences) {
        writeln!(out, "  {step:>width$}  {}", harmless(sentence))?;
    }
    if let untold @ 1.. = steps - sentences.len() as u64 {
        writeln!(out, "  … and {}", print::counted(untold, "more step"))?;
    }
    writeln!(out)
}

pub fn judged(Verdict { wanted, why, .. }: &Verdict) -> String {
    harmless(&match why {
        None => "✓ as expected".to_owned(),
        Some(why) => format!("✗ expected {}; {why}", print::shortened(wanted, 200)),
    })
}

pub fn write_result(result: &Entry, out: &mut impl Write) -> io::Result<()> {
    result.trace.iter().try_for_each(|told| write_trace(told, out))?;
    let (table, undecided) = (result.table(), result.undecided_table());
    let is_listed = !table.headings.is_empty() && table.count > 0;
    if is_listed && !table.rows.is_empty() {
        write_table(&table, out)?;
    }
    let summary = match result.status {
        Status::Yes if is_listed => table.summary(),
        Status::Yes => "yes".to_owned(),
        Status::No => "no".to_owned(),
        Status::Conflict => "conflict: it is both proved and refuted".to_owned(),
        Status::Unknown if undecided.is_some() && table.headings.is_empty() => {
            "unknown: it is undecided, neither true nor false".to_owned()
        }
        Status::Unknown => "unknown: nothing that was found proves it, which does not make it false".to_owned(),
    };
    writeln!(out, "  {summary}")?;
    if let Some(undecided) = undecided.filter(|it| !it.headings.is_empty()) {
        writeln!(out)?;
        write_table(&undecided, out)?;
        writeln!(out, "  {}, neither true nor false", undecided.summary())?;
    }
    for line in result.warning().iter().chain(&table.notes) {
        writeln!(out, "  {}", harmless(line))?;
    }
    if let Some(verdict) = &result.expect {
        writeln!(out, "  {}", judged(verdict))?;
    }
    for proof in result.proofs.iter().flatten() {
        writeln!(out)?;
        write_indented(proof, out)?;
    }
    for cycle in result.loops.iter().flatten() {
        writeln!(out)?;
        write_indented(cycle, out)?;
    }
    result.why_not.iter().try_for_each(|why_not| write_indented(why_not, out))
}

fn write_indented(text: &impl ToString, out: &mut impl Write) -> io::Result<()> {
    harmless(&text.to_string()).lines().try_for_each(|line| writeln!(out, "{}", format!("  {line}").trim_end()))
}
