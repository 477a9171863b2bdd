//! The page's state, and every way in which it changes.

mod difference;
mod editing;
mod player;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use semnet::Span;
use semnet::link::{Content, Link};
use semnet_scene::lesson::Place;
use semnet_scene::{Action, Cue, FullScene, Outline, Scene};

pub use self::difference::{Difference, Differences};
pub use self::player::{Move, Player, SPEEDS};
use crate::document::{self, Document};
use crate::protocol::Script;

/// How many steps of a stopped run are shown. They have to be taken again, so they must be few enough to be quick.
const MOST_STEPS_AFTER_STOP: u64 = 200_000;

/// The option that sets the page out for a `projector`, or as an `embed` in another page.
pub const LAYOUT: &str = "layout";

/// What the worker is asked to show.
#[derive(Clone, Debug, PartialEq)]
pub struct Job {
    pub script: Script,
    pub cue: Cue,
}

impl Job {
    pub fn has_same_run_as(&self, other: &Job) -> bool {
        self.script == other.script && (self.cue.query, self.cue.stopped_at) == (other.cue.query, other.cue.stopped_at)
    }
}

#[derive(Debug)]
pub struct Shown {
    pub job: Job,
    pub scene: FullScene,
    /// The outline of its text.
    outline: Option<Rc<(Script, Outline)>>,
}

/// It never changes once made, and to compare its contents at each render would be slow for a large text.
impl PartialEq for Shown {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub text: String,
    /// Whether to offer the text as a file, because it is not safe where it is.
    pub offers_download: bool,
}

impl Notice {
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), offers_download: false }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct State {
    pub document: Document,
    /// Counts the documents opened, so that the editor knows when to start afresh.
    pub opened: u32,
    /// Whether the text differs from what was opened or last saved.
    pub needs_saving: bool,
    /// The latest outline, and the script that it is of.
    pub outline: Option<Rc<(Script, Outline)>>,
    pub shown: Option<Rc<Shown>>,
    /// The latest job that the worker has done.
    answered: Option<Job>,
    /// Whether the page is as narrow as on a phone.
    is_narrow: bool,
    /// Whether the last thing that the user did was to type.
    is_typing: bool,
    /// Whether `shown` is of an earlier text, kept while the user is in the middle of a statement.
    pub is_held: bool,
    /// Set while a slow job runs: how many steps it has taken, once it takes any.
    pub progress: Option<Option<u64>>,
    /// Whether nothing is to be run until the user changes something or asks for it.
    pub is_halted: bool,
    pub player: Player,
    pub notices: Vec<Notice>,
    /// The statement to scroll to, and a count that makes each request differ from the last.
    pub revealed: Option<(Span, u32)>,
    /// The latest change made outside the editor, for the editor to make too.
    pub outside_change: Option<Rc<editing::OutsideChange>>,
    /// What was shown before the latest edits.
    before: Option<Rc<Shown>>,
}

#[derive(Debug)]
pub enum Message {
    Open(Document),
    Edit(Rc<str>),
    Cursor(Option<u32>),
    /// Runs the text's query at this position.
    Run(usize),
    /// Goes to where a lesson's jump leads.
    Jump(Place),
    Act(Action),
    Go(Move),
    Player(Player),
    Narrow(bool),
    TogglePlay,
    /// Time for playing to move on.
    Tick,
    Stop,
    Resume,
    /// This text of the document that was opened at this count is now in the draft with this id.
    Saved {
        opened: u32,
        text: Rc<str>,
        id: String,
    },
    Notify(Notice),
    Dismiss(Notice),
    Loaded(Script, Outline),
    Progress(Option<u64>),
    Shown(Job, Box<FullScene>),
    Crashed,
}

impl State {
    pub fn script(&self) -> Script {
        Script {
            text: self.document.text.clone(),
            ask: Some(self.document.ask.clone()).filter(|ask| !ask.trim().is_empty()),
        }
    }

    pub fn job(&self) -> Option<Job> {
        let mut cue = self.document.cue.clone();
        // These two are of this page and not of the document, so no link holds them.
        let own = [(Cue::NARROW, self.is_narrow), (Cue::COARSE, self.player.is_coarse)];
        cue.options.extend(own.into_iter().filter(|it| it.1).map(|it| (it.0.to_owned(), "on".to_owned())));
        (!self.is_halted).then(|| Job { script: self.script(), cue })
    }

    /// Whether what is shown is about to be replaced.
    pub fn is_busy(&self) -> bool {
        !self.is_halted && self.job() != self.answered
    }

    /// Whether a scene is being held that the user, no longer typing, should now see replaced.
    pub fn wants_live(&self) -> bool {
        self.is_held && !self.is_typing
    }

    pub fn option(&self, name: &str) -> Option<&str> {
        self.document.cue.options.get(name).map(String::as_str)
    }

    pub fn scene(&self) -> Option<&Scene> {
        self.shown.as_ref().map(|shown| &*shown.scene)
    }

    pub fn title(&self) -> String {
        document::title(&self.document.text, self.document.file.as_deref())
    }

    /// The link to what is on the page. It holds the text even of an example, which a later release may reword.
    pub fn link(&self) -> Link {
        let (Script { text, ask }, cue) = (self.script(), &self.document.cue);
        let scene = self.shown.as_ref().filter(|shown| shown.job.script.text == text).map(|shown| &shown.scene);
        let mut options = cue.options.clone();
        options.remove(LAYOUT);
        Link {
            query: scene.map_or(Some(cue.query), |scene| scene.query).filter(|_| ask.is_none()),
            ask,
            step: cue.step.or(scene.map(|scene| scene.step)).filter(|&step| step > 0),
            view: cue.view.or(scene.map(|scene| scene.view)).map(semnet_scene::View::name),
            options,
            ..Link::to(Content::Text(text.to_string()))
        }
    }

    pub fn apply(&mut self, message: Message) {
        if matches!(message, Message::Run(_) | Message::Act(_) | Message::Go(_) | Message::TogglePlay) {
            self.is_typing = false;
        }
        match message {
            Message::Open(mut document) => {
                document.cue.options.extend(self.document.cue.options.remove_entry(LAYOUT));
                let player = Player { is_playing: false, ..self.player };
                let needs_saving = document.file.is_some() && document.draft.is_none();
                *self = Self {
                    document,
                    opened: self.opened + 1,
                    needs_saving,
                    player,
                    is_narrow: self.is_narrow,
                    outline: self.outline.take(),
                    ..Self::default()
                };
            }
            Message::Edit(text) => self.edit(text, true),
            Message::Cursor(cursor) => self.document.cue.cursor = cursor,
            Message::Run(query) => {
                self.document.cue.query = query;
                self.ask(String::new());
            }
            Message::Jump(Place { query, step, view, options }) => {
                self.apply(Message::Run(query));
                self.act(Action::All(options));
                (self.document.cue.step, self.document.cue.view) = (step, Some(view));
            }
            Message::Act(action) => self.act(action),
            Message::Go(to) => {
                self.player.is_playing = false;
                self.go(to);
            }
            Message::Player(player) => self.player = player,
            Message::Narrow(is_narrow) => self.is_narrow = is_narrow,
            Message::TogglePlay => self.toggle_play(),
            Message::Tick => self.tick(),
            Message::Stop => self.stop(),
            Message::Resume => self.restart(),
            Message::Saved { opened, text, id } if opened == self.opened => {
                (self.document.draft, self.needs_saving) = (Some(id), text != self.document.text);
            }
            Message::Saved { .. } => {}
            Message::Notify(notice) if !self.notices.contains(&notice) => self.notices.push(notice),
            Message::Notify(_) => {}
            Message::Dismiss(notice) => self.notices.retain(|other| *other != notice),
            Message::Loaded(script, outline) => self.outline = Some(Rc::new((script, outline))),
            Message::Progress(steps) => self.progress = Some(steps.or(self.progress.flatten())),
            Message::Shown(job, scene) => self.show(job, *scene),
            Message::Crashed => {
                (self.is_halted, self.progress, self.player.is_playing) = (true, None, false);
                let text = "The reasoner stopped unexpectedly, most likely for lack of memory. Your text is intact: change it, or press Run again.";
                self.apply(Message::Notify(Notice::new(text)));
            }
        }
    }

    /// The run is another one, so the place in the old one means nothing.
    fn restart(&mut self) {
        (self.document.cue.step, self.document.cue.stopped_at) = (None, None);
        (self.is_halted, self.player.is_playing) = (false, false);
    }

    fn ask(&mut self, query: String) {
        (self.document.ask, self.before) = (query, None);
        self.act(Action::select_answer(None));
        self.restart();
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::Set(option, value) => {
                self.needs_saving |= option.starts_with(Cue::PIN);
                match value {
                    Some(value) => self.document.cue.options.insert(option, value),
                    None => self.document.cue.options.remove(&option),
                };
            }
            Action::Ask(query) => self.ask(query),
            Action::Step(step) => self.apply(Message::Go(Move::To(step))),
            Action::View(view) => self.document.cue.view = Some(view),
            Action::Reveal(span) => self.revealed = Some((span, self.revealed.map_or(0, |(_, count)| count + 1))),
            Action::Edit(change) => self.change(&change),
            Action::All(actions) => actions.into_iter().for_each(|action| self.act(action)),
        }
    }

    fn stop(&mut self) {
        match self.progress.take().flatten().filter(|&steps| steps > 0 && self.document.cue.stopped_at.is_none()) {
            Some(steps) => self.document.cue.stopped_at = Some(steps.min(MOST_STEPS_AFTER_STOP)),
            None => self.is_halted = true,
        }
        self.player.is_playing = false;
    }

    fn show(&mut self, job: Job, scene: FullScene) {
        self.progress = None;
        let errors = |outline: &Option<Rc<(Script, Outline)>>| outline.as_ref().map_or(0, |it| it.1.errors());
        let is_worse = self.shown.as_ref().is_some_and(|good| errors(&self.outline) > errors(&good.outline));
        (self.is_held, self.answered) = (self.is_typing && is_worse, Some(job.clone()));
        if !self.is_held && (self.shown.is_some() || job.script == self.script()) {
            self.shown = Some(Rc::new(Shown { job, scene, outline: self.outline.clone() }));
        }
    }
}

impl yew::Reducible for State {
    type Action = Message;

    fn reduce(mut self: Rc<Self>, message: Message) -> Rc<Self> {
        Rc::make_mut(&mut self).apply(message);
        self
    }
}
