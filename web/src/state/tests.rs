use semnet_scene::{Stage, View};

use super::*;

const TEXT: &str = "(parent ann bob) (parent bob cid)
(=> (parent ?x ?y) (older ?x ?y))
(ask (older ?x ?y))
(ask (parent ann ?y))";

/// Applies a message, and then does the worker's part.
fn send(state: &mut State, message: Message) {
    state.apply(message);
    if let Some(job) = state.job() {
        let mut stage = Stage::new(&job.script.text, job.script.ask.as_deref());
        state.apply(Message::Loaded(job.script.clone(), stage.outline()));
        let scene = stage.show_in_full(&job.cue, None);
        state.apply(Message::Shown(job, Box::new(scene)));
    }
}

fn opened(document: Document) -> State {
    let mut state = State::default();
    send(&mut state, Message::Open(document));
    state
}

fn count(state: &State) -> usize {
    state.scene().unwrap().outcome.as_ref().unwrap().table.count
}

#[test]
fn a_text_opens_answered() {
    let state = opened(Document::new(TEXT));
    let scene = state.scene().unwrap();
    assert_eq!((count(&state), scene.step), (2, scene.steps));
    assert!(!state.needs_saving);
}

#[test]
fn the_coarse_setting_moves_from_answer_to_answer() {
    let mut state = opened(Document::new(TEXT));
    send(&mut state, Message::Player(Player { is_coarse: true, ..Player::default() }));
    send(&mut state, Message::Go(Move::First));
    for expected in ["An answer: ?x = ann and ?y = bob.", "An answer: ?x = bob and ?y = cid.", "Nothing new can follow"]
    {
        send(&mut state, Message::Go(Move::Forward));
        assert!(state.scene().unwrap().sentence.to_string().starts_with(expected));
    }
    send(&mut state, Message::Go(Move::Back));
    assert!(state.scene().unwrap().sentence.to_string().contains("?x = bob"));
}

#[test]
fn presses_count_before_their_scenes_arrive() {
    let mut state = opened(Document::new(TEXT));
    [Move::First, Move::Forward, Move::Forward, Move::Forward, Move::Back]
        .into_iter()
        .for_each(|to| state.apply(Message::Go(to)));
    assert_eq!(state.position().0, 3);
}

#[test]
fn playing_starts_over_from_the_end_and_stops_there() {
    let mut state = opened(Document::new(TEXT));
    send(&mut state, Message::TogglePlay);
    let (first, last) = state.position();
    (first..last).for_each(|_| send(&mut state, Message::Tick));
    assert_eq!((first, state.position().0, state.player.is_playing), (1, last, false));
}

#[test]
fn the_last_good_scene_stays_while_a_statement_is_half_typed() {
    let mut state = opened(Document::new(TEXT));
    send(&mut state, Message::Edit(format!("(parent cid dee)\n{}", TEXT.replacen(')', "", 1)).into()));
    assert_eq!((state.is_held, count(&state)), (true, 2));
    send(&mut state, Message::Run(0));
    assert_eq!((state.is_held, count(&state)), (false, 1));
}

#[test]
fn a_link_opens_at_the_same_query_step_and_view() {
    let mut state = opened(Document::new(TEXT));
    [Message::Run(1), Message::Go(Move::To(3)), Message::Act(Action::View(View::Proof))]
        .into_iter()
        .for_each(|it| send(&mut state, it));
    let other = opened(Document::of_link(&state.link().fragment()).unwrap().unwrap());
    assert_eq!(other.scene(), state.scene());
    assert_eq!(other.document.draft, None);
}

#[test]
fn a_link_carries_the_ask_box() {
    let mut state = opened(Document::new(TEXT));
    send(&mut state, Message::Act(Action::Ask("(older ?a cid) ; & = #".into())));
    assert_eq!(opened(Document::of_link(&state.link().fragment()).unwrap().unwrap()).scene(), state.scene());
    assert_eq!(count(&state), 1);
}

#[test]
fn stop_shows_the_start_of_the_run_and_an_edit_runs_again() {
    let mut state = opened(Document::new(TEXT));
    state.apply(Message::Progress(Some(5)));
    send(&mut state, Message::Stop);
    assert!(state.scene().unwrap().sentence.to_string().starts_with("Stopped by you"));
    send(&mut state, Message::Edit(format!("{TEXT}\n").into()));
    assert_eq!(count(&state), 2);
}

#[test]
fn stop_before_any_step_runs_nothing_until_asked() {
    let mut state = opened(Document::new(TEXT));
    [Message::Progress(None), Message::Stop].into_iter().for_each(|message| state.apply(message));
    assert_eq!(state.job(), None);
    state.apply(Message::Resume);
    assert!(state.job().is_some());
}

#[test]
fn a_save_of_an_earlier_document_does_not_claim_this_one() {
    let mut state = opened(Document::new(TEXT));
    let earlier = state.opened;
    send(&mut state, Message::Open(Document::new("(a b)")));
    state.apply(Message::Saved { opened: earlier, text: TEXT.into(), id: "old".into() });
    assert_eq!(state.document.draft, None);
}

#[test]
fn an_edit_is_told_in_every_query_and_every_inferred_link() {
    let text = "(parent ann bob) (=> (parent ?x ?y) (older ?x ?y)) (subtype Cat Pet) (subtype Pet Thing)
                (ask (older ann ?y)) (ask (Pet tom)) (connect ann bob)";
    let mut state = opened(Document::new(text));
    send(&mut state, Message::Act(Action::append("(type tom Cat)")));
    let Differences { own, others, links } = state.difference().unwrap();
    assert_eq!(own, Difference::default());
    let proved = Difference { status: Some([semnet::Status::Unknown, semnet::Status::Yes]), ..Difference::default() };
    assert_eq!(others, [("(ask (Pet tom))".to_owned(), proved)]);
    assert_eq!(links, [vec!["(type tom Pet)", "(type tom Thing)"], vec![]]);
}
