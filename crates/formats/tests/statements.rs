//! Datalog and tables, which are converted statement by statement.

use semnet_formats::{File, Imported, Refusal, import};

fn convert(name: &str, text: &str) -> Result<Imported, Refusal> {
    import(vec![File::open(name, text.as_bytes())?], None).remove(0)
}

/// The lines that are not comments.
fn statements(name: &str, text: &str) -> Vec<String> {
    let text = convert(name, text).unwrap().text;
    text.lines().filter(|line| !line.is_empty() && !line.starts_with(';')).map(String::from).collect()
}

fn remarks(name: &str, text: &str) -> Vec<String> {
    convert(name, text).unwrap().remarks.iter().map(|remark| remark.message.to_string()).collect()
}

#[test]
fn a_program_keeps_its_comments_and_its_order() {
    let program = "% Routes\nedge(a, b). % the first\n\npath(X, Y) :- edge(X, Y) ; edge(Y, X).\n?- path(_, Z).\nrain.";
    let expected = "; Imported from a.pl (Datalog).\n\n; Routes\n(edge a b) ; the first\n\n\
        (=> (or (edge ?X ?Y) (edge ?Y ?X)) (path ?X ?Y))\n(ask (exists (?_) (path ?_ ?Z)))\n(rain)\n";
    assert_eq!(convert("a.pl", program).unwrap().text, expected);
}

#[test]
fn prolog_tells_apart_what_kb_text_does_not() {
    let program = "type('Bob', bob, 'it''s', -1.5, s(z)). p(Xs, XS) :- q(Xs, XS, _, _), Xs \\= XS.";
    let expected = [
        "(unique-names) ; in Prolog, different names are different things",
        "(|type| |Bob| |bob| it's -1.5 (s z))",
        "(=> (and (q ?Xs ?XS-1 ?_ ?_-3) (fail (= ?Xs ?XS-1))) (p ?Xs ?XS-1))",
    ];
    assert_eq!(statements("a.pl", program), expected);
}

#[test]
fn unification_binds_a_variable_and_a_test_does_not() {
    let program = "a(X, Z) :- p(X), Y = X, Z = Y, Z \\= c. b(X, Y) :- p(X), X == Y.";
    assert_eq!(statements("a.pl", program)[1..], ["(=> (and (p ?X) (= ?Y ?X) (= ?Z ?Y) (/= ?Z c)) (a ?X ?Z))"]);
}

#[test]
fn no_clause_is_kept_that_would_give_an_answer_that_prolog_does_not() {
    let program = "
        size(X, small) :- tiny(X).
        size(X, big) :- huge(X), !.
        size(X, medium) :- thing(X).
        sized(X) :- size(X, _).
        unsized(X) :- thing(X), \\+ sized(X).
        light(X) :- thing(X), not(huge(X)).
        twice(X, Y) :- n(X), Y is X * 2.
        likes(X, pizza).
        show(X) :- thing(X), write(X).
        len([], 0).";
    let kept = [
        "(=> (tiny ?X) (size ?X small))",
        "(=> (size ?X ?_) (sized ?X))",
        "(=> (and (thing ?X) (fail (huge ?X))) (light ?X))",
    ];
    assert_eq!(statements("a.pl", program), kept);
    let counts = [
        "3 × clauses with cuts",
        "1 × clauses that follow a cut",
        "1 × clauses that negate",
        "1 × clauses with a variable",
        "1 × clauses that call",
    ];
    let remarks = remarks("a.pl", program);
    assert!(
        remarks.len() == 5 && remarks.iter().zip(counts).all(|(remark, count)| remark.contains(count)),
        "{remarks:?}"
    );
}

#[test]
fn a_slip_in_a_program_is_located() {
    for (program, place) in [("p(a).\nq(b", "2:4"), ("p(a.\n", "1:4"), ("p('a).", "1:3"), ("p(a).\nP(a).", "2:1")] {
        let message = convert("a.pl", program).unwrap_err().message.to_string();
        assert!(message.starts_with(place), "{program}: {message}");
    }
}

#[test]
fn a_table_reads_alike_however_it_was_saved() {
    let tables = [
        "cat,isa,pet\ncat,weighs,4.5",
        "Subject\tPredicate\tObject\ncat\tisa\tpet\ncat\tweighs\t4.5\n",
        "sep=;\r\nsubject;predicate;object\r\ncat;isa;pet\r\ncat;weighs;4,5\r\n",
        "My pets,,\n,,\n\nfrom,relation,to\n,,\n cat , is a , pet\n\ncat,weighs,\"4,5\"\n,,\n",
        "Pets, toys, and more\n\nsubject,predicate,object\ncat,isa,pet\ncat,weighs,4.5",
        ";;;\n;cat;isa;pet\n;cat;weighs;4.5\n",
        "Source,Target,Label\ncat,pet,isa\ncat,4.5,weighs",
    ];
    for table in tables {
        assert_eq!(statements("a.csv", table), ["(isa cat pet)", "(weighs cat 4.5)"], "{table}");
        assert_eq!(remarks("a.csv", table), [""; 0], "{table}");
    }
}

#[test]
fn what_is_doubtful_in_a_table_is_named_with_its_line() {
    let cases = [
        ("a,b,c\n\nd,e\na,b,d", "3:1: this row is not a triple: a cell is empty"),
        ("a,b,c\na,b,d\na,b,Paris, France", "3:1: this row is not a triple: too many cells"),
        ("a,b,c\na,b,\"1,234\"", "2:1: `1,234` was read as a name"),
        ("a;b;c\na;b;1.234", "2:1: `1.234` was read as a decimal"),
        ("wer,was,wen\na,b,c\nd,b,e", "1:1: this row was read as a triple"),
    ];
    for (table, remark) in cases {
        assert!(remarks("a.csv", table)[0].starts_with(remark), "{:?}", remarks("a.csv", table));
    }
    for (table, cause) in
        [("a,b,c\na,\"b,c\nd,e,f", "2:1: a quote"), ("a,b\nc,d", "1:1: no row"), ("a,b,c,d", "1:1: this table")]
    {
        assert!(convert("a.csv", table).unwrap_err().message.to_string().starts_with(cause), "{table}");
    }
}

#[test]
fn a_table_may_say_type_and_subtype_in_words() {
    let table = "tom,is an instance of,Cat\nCat,is a kind of,Pet\nPet,Is a subclass of,Animal";
    assert_eq!(statements("a.csv", table), ["(instance tom Cat)", "(subtype Cat Pet)", "(subtype Pet Animal)"]);
}

#[test]
fn a_cell_is_never_a_variable_or_a_form() {
    assert_eq!(statements("a.csv", "?x,not,(b) ;c|"), [r"(|not| |?x| |(b) ;c\||)"]);
}
