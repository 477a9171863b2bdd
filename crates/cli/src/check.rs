//! `semnet check`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use semnet::{Expectation, KnowledgeBase, Message, Query, REPORT_VERSION, Severity, Sources, Table, Verdict};
use semnet_syntax::print;
use serde::Serialize;
use walkdir::WalkDir;

use crate::input::{self, Input};
use crate::run::Limits;
use crate::{Failure, terminal};

#[derive(clap::Args)]
#[command(mut_arg("seconds", |seconds| seconds.default_value("10")))]
pub struct Arguments {
    /// A submission, or a folder whose .kb files are submissions; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Grade by this file's queries, not the submission's own; its statements are added to each submission
    #[arg(long, value_name = "TESTS")]
    against: Option<PathBuf>,
    /// Print the grades as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

/// How many of a submission's errors the terminal shows.
const MOST_ERRORS: usize = 3;

#[derive(Serialize)]
struct Grades {
    version: u32,
    submissions: Vec<Grade>,
}

#[derive(Serialize)]
struct Grade {
    file: String,
    passed: bool,
    met: usize,
    total: usize,
    diagnostics: Vec<Message>,
    checks: Vec<Check>,
    #[serde(skip)]
    was_opened: bool,
}

#[derive(Serialize)]
struct Check {
    query: String,
    line: usize,
    #[serde(flatten)]
    verdict: Verdict,
}

fn is_error(message: &Message) -> bool {
    message.severity == Severity::Error
}

fn expecting(kb: &KnowledgeBase) -> impl Iterator<Item = (&Query, &Expectation)> {
    kb.queries.iter().filter_map(|query| Some((query, query.expectation.as_ref()?)))
}

/// Puts the checks of `tests` to `kb`, whose texts start with the same ones. Without a `kb`, none is met.
fn checks(tests: &KnowledgeBase, kb: Option<&KnowledgeBase>, limits: &Limits) -> Vec<Check> {
    let check = |(test, expectation): (&Query, &Expectation)| {
        let verdict = kb.and_then(|kb| {
            let at = kb.queries.binary_search_by_key(&test.span, |query| query.span).ok()?;
            kb.verdict(&kb.queries[at], limits.budget())
        });
        Check {
            query: expectation.question.clone(),
            line: tests.network.sources.line(test.span),
            verdict: verdict.unwrap_or_else(|| expectation.verdict(Some("it could not be run".to_owned()))),
        }
    };
    expecting(tests).map(check).collect()
}

/// Loads the teacher's file alone. A fault in it would count against every student, so it ends the call.
fn read_tests(path: &Path, limits: &Limits) -> Result<KnowledgeBase, Failure> {
    let Input { sources, mut messages } = input::read(&[path.to_owned()])?;
    let (tests, name) = (KnowledgeBase::load(sources, &[]), path.display());
    messages.extend(tests.messages());
    if messages.iter().any(is_error) {
        messages.iter().filter(|it| is_error(it)).for_each(terminal::print_message);
        return Err(Failure::Usage(format!("{name} has errors, so nothing was graded")));
    } else if expecting(&tests).next().is_none() {
        return Err(Failure::Usage(format!("{name} has no query with `:expect`")));
    } else if checks(&tests, Some(&tests), limits).iter().all(|check| check.verdict.met) {
        terminal::complain(&format!(
            "warning: {name} meets its own checks, so an empty submission passes; does it hold the solution?"
        ));
    }
    Ok(tests)
}

/// The `.kb` files under a folder, by name, and whatever in it cannot be looked into.
fn files_in(folder: &Path) -> Vec<PathBuf> {
    let is_shown = |it: &walkdir::DirEntry| it.depth() == 0 || !it.file_name().to_string_lossy().starts_with('.');
    let (mut files, mut others) = (Vec::new(), 0);
    for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_shown) {
        let path = match entry {
            Ok(entry) => entry.into_path(),
            Err(error) => {
                files.extend(error.path().map(Path::to_owned));
                continue;
            }
        };
        // A pipe would be waited on for ever. A broken link is kept, to be reported.
        if path.extension().is_some_and(|it| it.eq_ignore_ascii_case("kb")) && (path.is_file() || !path.exists()) {
            files.push(path);
        } else if !path.is_dir() {
            others += 1;
        }
    }
    if others > 0 {
        let others = print::counted(others, "file");
        terminal::complain(&format!("note: left out {others} in {}, as only .kb files are taken", folder.display()));
    }
    files
}

impl Arguments {
    fn submissions(&self) -> Vec<PathBuf> {
        let tests = self.against.as_ref().and_then(|path| path.canonicalize().ok());
        let is_submission = |path: &PathBuf| tests.is_none() || path.canonicalize().ok() != tests;
        let found = |path: &PathBuf| match path.is_dir() {
            true => files_in(path).into_iter().filter(is_submission).collect(),
            false => vec![path.clone()],
        };
        self.files.iter().flat_map(found).collect()
    }

    fn grade(&self, path: &Path, tests: Option<&KnowledgeBase>) -> Result<Grade, Failure> {
        let file = path.display().to_string();
        let (Input { sources, messages: mut diagnostics }, was_opened) = match input::read(&[path.to_owned()]) {
            Ok(input) => (input, true),
            Err(Failure::Usage(message)) => {
                let message = Message { severity: Severity::Error, file: file.clone(), line: 1, column: 1, message };
                (Input { messages: vec![message], ..Input::default() }, false)
            }
            Err(failure) => return Err(failure),
        };
        let kb = sources.iter().next().map(|_| {
            let mut all = tests.map_or_else(Sources::default, |tests| tests.network.sources.clone());
            for (_, source) in sources.iter() {
                all.add(source.name.clone(), source.text.clone());
            }
            KnowledgeBase::load(all, &[])
        });
        diagnostics.extend(kb.iter().flat_map(KnowledgeBase::messages));
        let checks = tests.or(kb.as_ref()).map_or_else(Vec::new, |tests| checks(tests, kb.as_ref(), &self.limits));
        let (met, total) = (checks.iter().filter(|check| check.verdict.met).count(), checks.len());
        let passed = total > 0 && met == total && !diagnostics.iter().any(is_error);
        Ok(Grade { file, passed, met, total, diagnostics, checks, was_opened })
    }
}

impl Grade {
    fn row(&self) -> Vec<String> {
        let result = match self.diagnostics.iter().filter(|it| is_error(it)).count() {
            _ if self.passed => "pass".to_owned(),
            0 if self.total == 0 => "fail: no query has :expect".to_owned(),
            0 => "fail".to_owned(),
            errors => format!("fail: {}", print::counted(errors as u64, "error")),
        };
        vec![self.file.clone(), format!("{} of {}", self.met, self.total), result]
    }

    fn write_faults(&self, out: &mut impl Write) -> io::Result<()> {
        let errors = self.diagnostics.iter().filter(|it| is_error(it)).take(MOST_ERRORS);
        let errors = errors.map(|it| format!("{}:{}:{}: error: {}", it.file, it.line, it.column, it.message));
        let unmet = self.checks.iter().filter(|check| !check.verdict.met);
        let unmet = unmet.map(|check| format!("{}\n    {}", check.query, terminal::judged(&check.verdict)));
        let faults: Vec<String> = errors.chain(unmet).collect();
        if !faults.is_empty() {
            writeln!(out, "{}\n", terminal::harmless(&format!("{}\n  {}", self.file, faults.join("\n  "))))?;
        }
        out.flush()
    }
}

pub fn check(arguments: &Arguments, out: &mut impl Write) -> Result<ExitCode, Failure> {
    let tests = arguments.against.as_ref().map(|path| read_tests(path, &arguments.limits)).transpose()?;
    let mut grades = Vec::new();
    for path in arguments.submissions() {
        let grade = arguments.grade(&path, tests.as_ref())?;
        if !arguments.json {
            grade.write_faults(out)?;
        }
        grades.push(grade);
    }
    if grades.is_empty() {
        return Err(Failure::Usage("there is no .kb file to grade".to_owned()));
    }
    let passed = grades.iter().filter(|grade| grade.passed).count();
    let code = if grades.iter().all(|grade| grade.was_opened) { u8::from(passed < grades.len()) } else { 2 };
    if arguments.json {
        let grades = Grades { version: REPORT_VERSION, submissions: grades };
        serde_json::to_writer(&mut *out, &grades).map_err(io::Error::from)?;
        writeln!(out)?;
    } else {
        let (headings, rows) = (["file", "checks met", "result"].map(str::to_owned), grades.iter().map(Grade::row));
        terminal::write_table(&Table { headings: headings.into(), rows: rows.collect(), ..Table::default() }, out)?;
        writeln!(out, "  {passed} of {} passed", grades.len())?;
    }
    Ok(ExitCode::from(code))
}
