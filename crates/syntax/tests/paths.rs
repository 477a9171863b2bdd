//! Reading and printing paths.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use semnet_syntax::path::{Printed, infix};
use semnet_syntax::{Expr, Names, Parser, Sources, print, read};

/// Reads the paths as one text, so that they share their names.
fn paths(texts: &[&str]) -> (Vec<Result<Expr, String>>, Names) {
    let (mut names, mut faults) = (Names::default(), Vec::new());
    let text: String = texts.iter().map(|text| format!("(p {text})\n")).collect();
    let forms = read(&Sources::single("paths", text), &mut names, &mut faults);
    assert_eq!(faults, []);
    let mut parser = Parser::new(&mut names);
    let paths = forms.iter().map(|form| parser.path(&form.as_list().unwrap()[1]).map_err(|fault| fault.message));
    (paths.collect(), names)
}

#[test]
fn operators_bind_as_the_manual_says() {
    for (braces, term) in [
        ("{a/b* & c or d \\ e}", "(exception (or (and (compose a (kstar b)) c) d) e)"),
        ("{a \\ b \\ c}", "(exception (exception a b) c)"),
        ("{a∨b or c}", "(or a b c)"),
        ("{~a+^r}", "(not (irreflexive-restrict (kplus a)))"),
        ("{(q z)~a/b-}", "(compose (domain-restrict q z (not a)) (converse b))"),
        ("{a^c (q/r 3)}", "(range-restrict (converse a) (compose q r) 3)"),
        ("{a(q z)b}", "(compose (range-restrict a q z) b)"),
        ("{(a(q z)b)*}", "(kstar (compose (range-restrict a q z) b))"),
        ("{((q z)a)(r ?w)}", "(range-restrict (domain-restrict q z a) r ?w)"),
        ("{&has/|b-|/instance}", "(compose &has b- type)"),
        ("(relative-complement a {b/c})", "(and a (not (compose b c)))"),
    ] {
        let (read, names) = paths(&[braces]);
        assert_eq!(print::expr(read[0].as_ref().unwrap(), &names), term, "{braces}");
    }
}

#[test]
fn a_faulty_path_says_what_is_wrong() {
    let deep = format!("{{a{}}}", "*".repeat(100_000));
    for (text, message) in [
        ("{}", "a path is missing"),
        ("{a/}", "a path is missing"),
        ("{a & ~}", "missing after `~`"),
        ("{a b}", "expected an operator"),
        ("{*a}", "expected an arc"),
        ("{a^x}", "`^c`"),
        ("{a \\ b/~c}", "bare complement"),
        ("(kstar a b)", "(kstar PATH)"),
        ("(domain-restrict q a)", "(PATH NODE) PATH"),
        ("(star a)", "expected a path operator"),
        ("3", "expected a path"),
        (&deep, "at most 64 deep"),
    ] {
        let fault = paths(&[text]).0.remove(0).unwrap_err();
        assert!(fault.contains(message), "{fault}");
    }
}

#[test]
fn each_part_knows_its_place() {
    let (read, names) = paths(&["(exception (compose (kstar isa) prop) sub-)"]);
    let Printed { text, parts } = Printed::new(read[0].as_ref().unwrap(), &names);
    let parts: Vec<_> = parts.into_iter().map(|range| &text[range]).collect();
    assert_eq!(parts, ["(isa*/prop) \\ sub-", "isa*/prop", "isa*", "isa", "prop", "sub-", "sub"]);
}

fn s_expression() -> impl Strategy<Value = String> {
    let arc = prop::sample::select(&["a", "b-", "?r", "&c", "d/e", "d/e-", "|f g|", "|h-|", "|or|", "type"][..]);
    arc.prop_map(str::to_owned).prop_recursive(5, 40, 3, |path| {
        let node = prop::sample::select(&["z", "?w", "-3", "\"s\"", "(f z)", "x+y", "z-"][..]);
        (0..12_usize, path.clone(), path.clone(), path, node).prop_map(|(operator, p, q, r, z)| match operator {
            0..5 => format!("({} {p})", ["converse", "kstar", "kplus", "not", "irreflexive-restrict"][operator]),
            5..9 => format!("({} {p} {q})", ["compose", "or", "and", "exception"][operator - 5]),
            9 => format!("(compose {p} {q} {r})"),
            10 => format!("(domain-restrict ({q} {z}) {p})"),
            _ => format!("(range-restrict {p} ({q} {z}))"),
        })
    })
}

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(1978), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_printed_path_reads_back(text in s_expression()) {
        let (read, names) = paths(&[&text]);
        if let Ok(path) = &read[0] {
            let printed = format!("{{{}}}", infix(path, &names));
            let (both, _) = paths(&[&text, &printed]);
            prop_assert_eq!(&both[0], &both[1], "{}", printed);
        }
    }
}
