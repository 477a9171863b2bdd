//! The reader takes any text, and the printer writes what it reads back.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use semnet_syntax::{Diagnostic, Kind, MAX_NESTING, Names, Number, Parser, Sexp, Sources, Span, Variable, print, read};

fn forms(text: &str, names: &mut Names) -> (Vec<Sexp>, Vec<Diagnostic>) {
    let mut diagnostics = Vec::new();
    (read(&Sources::single("test", text), names, &mut diagnostics), diagnostics)
}

fn reprinted(text: &str) -> Option<String> {
    let mut names = Names::default();
    let form = forms(text, &mut names).0.pop()?;
    let sentence = Parser::new(&mut names).sentence(&form).ok()?;
    Some(print::sentence(&sentence, &names))
}

fn piece() -> impl Strategy<Value = &'static str> {
    #[rustfmt::skip]
    let pieces = vec![
        "(", "(", "(", ")", ")", ")", "{", "}", " ", "\n", "\r", ";", "#|", "|#", "|", "\"", "“", "\\", "?x", "?", "a", "鳥",
        "-1.5", "and ", "not ", "=> ", "forall ", "path ", "in-context ", "/", "*", "^", "^c", "&", "\u{feff}",
    ];
    proptest::sample::select(pieces)
}

fn sentence() -> impl Strategy<Value = String> {
    let term = proptest::sample::select(vec!["a", "?x", "|b c|", "|and|", "3", "\"s\\\"\"", "(f ?y)"]);
    let atom = (proptest::sample::select(vec!["p", "instance", "/=", "<", "?r", "|type|"]), term.clone(), term);
    atom.prop_map(|(relation, a, b)| format!("({relation} {a} {b})")).prop_recursive(4, 16, 2, |inner| {
        let word = proptest::sample::select(vec!["and", "or", "implies"]);
        let prefix = proptest::sample::select(vec!["not", "fail", "forall (?x)", "forsome ((?y T (r v)))"]);
        prop_oneof![
            (word, inner.clone(), inner.clone()).prop_map(|(word, a, b)| format!("({word} {a} {b})")),
            (prefix, inner).prop_map(|(prefix, a)| format!("({prefix} {a})")),
        ]
    })
}

proptest! {
    #![proptest_config(Config { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_text_reads_and_each_message_has_a_place(pieces in proptest::collection::vec(piece(), 0..40)) {
        let (text, mut names) = (pieces.concat(), Names::default());
        let (forms, mut diagnostics) = forms(&text, &mut names);
        diagnostics.extend(forms.iter().filter_map(|form| Parser::new(&mut names).sentence(form).err()));
        prop_assert!(diagnostics.iter().all(|diagnostic| text.get(diagnostic.span.range()).is_some_and(|it| !it.is_empty())));
    }

    #[test]
    fn a_printed_sentence_reads_back(text in sentence()) {
        let printed = reprinted(&text).unwrap();
        prop_assert_eq!(reprinted(&printed), Some(printed));
    }

    #[test]
    fn any_string_reads_back(content in any::<String>()) {
        let (forms, _) = forms(&format!("({})", print::string(&content)), &mut Names::default());
        prop_assert!(matches!(&forms[0].as_list().unwrap()[0].kind, Kind::String(read) if **read == *content));
    }

    #[test]
    fn numbers_compare_as_their_values_do(a in -2000..2000_i32, b in -2000..2000_i32) {
        let (tenths, hundredths) = (format!("{:.1}", f64::from(a) / 10.0), format!("{:+07.2}", f64::from(b) / 100.0));
        prop_assert_eq!(Number::parse(&tenths).unwrap().cmp(&Number::parse(&hundredths).unwrap()), (a * 10).cmp(&b));
    }
}

#[test]
fn nesting_is_refused_only_beyond_its_limit() {
    let nested = |depth| forms(&format!("{}{} (next)", "(f ".repeat(depth), ")".repeat(depth)), &mut Names::default());
    assert_eq!(nested(MAX_NESTING).0.len(), 2);
    for depth in [MAX_NESTING + 1, 100_000] {
        let (forms, diagnostics) = nested(depth);
        assert_eq!((forms.len(), diagnostics.len()), (1, 1));
        assert!(diagnostics[0].message.contains("256"));
    }
}

#[test]
fn faults_read_the_same_wherever_a_batch_of_tokens_ends() {
    let faulty = "(a b) ) stray\n  (c d) (e \"f)\n  (g h)\n(i j})\n(k l\n(m n)\n(o p))\n(q r) (s\n  (t u)\n(v w)";
    // A batch ends after 16,000 tokens, and a line of padding has four.
    let read_after = |lines: usize| {
        let padding = "(x y)\n".repeat(lines);
        let (forms, diagnostics) = forms(&format!("{padding}{faulty}"), &mut Names::default());
        let place = |span: Span| span.range().start - padding.len()..span.range().end - padding.len();
        let kept: Vec<_> = forms[lines..].iter().map(|form| &faulty[place(form.span)]).collect();
        (kept, diagnostics.into_iter().map(|it| (place(it.span), it.message)).collect::<Vec<_>>())
    };
    let alone = read_after(0);
    assert!(alone.0.contains(&"(v w)") && alone.1.len() >= 4, "{alone:?}");
    for lines in 3985..=4001 {
        assert_eq!(read_after(lines), alone, "after {lines} lines");
    }
}

#[test]
fn free_variables_are_found_inside_terms_and_not_under_their_quantifier() {
    let mut names = Names::default();
    let text = "(=> (and (?r (f ?a) ?a) (exists (?b) (p ?b ?c)) (fail (q ?d ?a))) (s ?b))";
    let form = forms(text, &mut names).0.remove(0);
    let rule = Parser::new(&mut names).sentence(&form).unwrap();
    assert_eq!(rule.free_variables(), ["?r", "?a", "?c", "?d", "?b"].map(Variable::new));
    assert_eq!(rule.universal_variables(), ["?r", "?a", "?c", "?b"].map(Variable::new));
}
