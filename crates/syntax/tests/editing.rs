use semnet_syntax::edit::{Change, apply, plain_facts};

const TEXT: &str = "; Ann's family
(parent Ann bob) ; her son
(likes bob |ann|) (not (tall ANN))
(=> (parent ann ?x) (heir ?x))
(ask (heir ?x))
";

fn changed(text: &str, change: Change) -> String {
    apply(text, &change.edits(text))
}

#[test]
fn a_fact_goes_beside_its_kin() {
    assert_eq!(changed(TEXT, Change::Add("(PARENT bob cid)".into())), TEXT.replace("son\n", "son\n(PARENT bob cid)\n"));
    assert_eq!(changed(TEXT, Change::Add("(likes a b)".into())), TEXT.replace("|) ", "|) (likes a b) "));
    assert_eq!(changed("; only a comment", Change::Add("(a b)".into())), "; only a comment\n(a b)\n");
}

#[test]
fn renaming_follows_the_readers_idea_of_one_name() {
    let rename = |text, from: &str, to: &str| changed(text, Change::Rename { from: from.into(), to: to.into() });
    assert_eq!(rename("(p Ann \"ann\") ; ann\n(q ANN ?ann)", "ann", "eve"), "(p eve \"ann\") ; ann\n(q eve ?ann)");
    assert_eq!(rename("(p |ann| ann Ann)", "ann", "a) (b"), "(p |a) (b| |a) (b| Ann)");
    assert_eq!(
        rename("(type role Thing) (role a b c) (Thing x)", "role", "part"),
        "(type part Thing) (role a b c) (Thing x)"
    );
    assert_eq!(rename("(Thing x)", "thing", "not"), "(|not| x)");
}

#[test]
fn removing_a_node_takes_its_facts_and_keeps_every_comment() {
    assert_eq!(
        changed(TEXT, Change::RemoveNode("bob".into())),
        TEXT.replace("(parent Ann bob) ", "").replace("(likes bob |ann|) ", "")
    );
    assert_eq!(changed("(a b)\n  (c ; why\n d)\n(e f)", Change::RemoveNode("d".into())), "(a b)\n; why\n(e f)");
}

#[test]
fn a_fact_switched_off_is_still_listed_and_comes_back_as_it_was() {
    for at in 0..3 {
        let off = changed(TEXT, Change::Switch(plain_facts(TEXT)[at].range.clone()));
        let facts = plain_facts(&off);
        assert_eq!(facts.iter().map(|fact| fact.is_on).collect::<Vec<_>>(), [0, 1, 2].map(|other| other != at));
        assert!(facts[at].parts.iter().all(|(range, part)| off[range.clone()] == *part));
        assert_eq!(changed(&off, Change::Switch(facts[at].range.clone())), TEXT);
    }
}

#[test]
fn a_change_that_does_not_fit_changes_nothing() {
    assert_eq!(changed("(鳥 a)", Change::Remove(2..99)), "(鳥 a)");
    assert_eq!(changed("(p \"|#\")", Change::Switch(0..8)), "(p \"|#\")");
}
