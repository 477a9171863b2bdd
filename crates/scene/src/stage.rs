//! The stage: one loaded text, the run of its chosen query, and the scene at any step of it.

use std::ops::Range;

use self_cell::self_cell;
use semnet::{Budget, KnowledgeBase, Query, Run, Sources, Stop};
use semnet_network::Watch;
use semnet_syntax::print;

use crate::director::{Director, directed};
use crate::layout::Layouts;
use crate::milestones::Milestones;
use crate::moment::{Drawing, KEPT_STEPS, Moment, Narration};
use crate::net::Net;
use crate::outline::TEXT;
use crate::phrase::say;
use crate::why_not::Inquiry;
use crate::{Control, Cue, FullScene, Outcome, Outline, Phrase, Scene, View, outline, pins, predict, undecided};

/// How many rows of a result are listed.
pub(crate) const MOST_ROWS: usize = 200;
/// What a run may hold. A replay is held beside it, and a tab has little to spare.
pub(crate) const MOST_BYTES: usize = 384 << 20;

/// The run of one query, and its latest replay.
struct Performance<'k> {
    query: usize,
    stopped_at: Option<u64>,
    whole: Run<'k>,
    replay: Option<(u64, Run<'k>)>,
    milestones: Milestones,
    inquiry: Inquiry,
}

type Running<'k> = Option<Performance<'k>>;

self_cell!(
    struct Loaded {
        owner: KnowledgeBase,
        #[not_covariant]
        dependent: Running,
    }
);

pub struct Stage {
    loaded: Loaded,
    is_asked: bool,
    layouts: Layouts,
}

impl Stage {
    /// Loads a text, and the query in the Ask box if there is one.
    pub fn new(text: &str, ask: Option<&str>) -> Self {
        Self::of(KnowledgeBase::load(Sources::single("text", text), ask.as_slice()), ask.is_some())
    }

    /// As [`Stage::new`], for an edit of the text of `before`. The nodes of the next picture stay near where they were.
    pub fn succeed(before: Option<Self>, text: &str, ask: Option<&str>) -> Self {
        // The old text goes first, so that two large ones are never held at once.
        let mut layouts = before.map(|stage| stage.layouts).unwrap_or_default();
        layouts.is_edited = true;
        Self { layouts, ..Self::new(text, ask) }
    }

    /// `is_asked` says to show the last query asked apart from the texts, whatever the cue's query.
    pub fn of(kb: KnowledgeBase, is_asked: bool) -> Self {
        Self { loaded: Loaded::new(kb, |_| None), is_asked, layouts: Layouts::default() }
    }

    pub fn kb(&self) -> &KnowledgeBase {
        self.loaded.borrow_owner()
    }

    pub fn outline(&self) -> Outline {
        Outline::of(self.kb())
    }

    /// The position among all the queries of the one to show.
    fn chosen(&self, cue: &Cue) -> Option<usize> {
        let queries = &self.kb().queries;
        let last = queries.iter().rposition(|query| query.is_asked == self.is_asked)?;
        Some(if self.is_asked { last } else { cue.query.min(last) })
    }

    /// Calls `read` with the whole run of the cue's query, if there is a query.
    pub fn with_run<T>(&mut self, cue: &Cue, read: impl FnOnce(&KnowledgeBase, &Query, &Run<'_>) -> T) -> Option<T> {
        let query = self.chosen(cue)?;
        self.loaded.with_dependent_mut(|kb, running| {
            Some(read(kb, &kb.queries[query], &Performance::ensure(running, kb, query, cue, None).whole))
        })
    }

    /// The scene of [`Stage::show_in_full`].
    pub fn show(&mut self, cue: &Cue, watch: Option<Watch>) -> Scene {
        self.show_in_full(cue, watch).scene
    }

    /// `watch` is told of a long run's progress, and can end it.
    pub fn show_in_full(&mut self, cue: &Cue, watch: Option<Watch>) -> FullScene {
        let (chosen, layouts) = (self.chosen(cue), &mut self.layouts);
        self.loaded.with_dependent_mut(|kb, running| {
            let (FullScene { mut scene, undecided }, mut drawing) = match chosen {
                Some(query) => Performance::ensure(running, kb, query, cue, watch.clone()).show(kb, cue, watch),
                None => without_query(kb, cue),
            };
            crate::connect::offer(cue, &mut drawing);
            let Drawing { diagram, panels, mut controls, mut related } = drawing;
            scene.in_use.retain(|span| span.file == TEXT);
            related.retain(|span| span.file == TEXT);
            let mut picture = layouts.place(diagram, cue.is_narrow());
            controls.extend(pins::apply(&mut picture, scene.view, cue));
            let facts = cue.option(Cue::EDIT).map(|_| outline::facts_in_view(kb, cue));
            FullScene { scene: Scene { picture, facts, panels, controls, related, ..scene }, undecided }
        })
    }
}

fn blank(view: View, views: Vec<View>, sentence: Phrase) -> Scene {
    let (milestones, in_use, related, picture, panels, controls) = Default::default();
    Scene {
        query: None,
        outcome: None,
        step: 0,
        steps: 0,
        milestones,
        milestone: "the next answer".to_owned(),
        sentence,
        in_use,
        related,
        view,
        views,
        picture,
        inferred: Vec::new(),
        facts: None,
        panels,
        controls,
    }
}

fn without_query(kb: &KnowledgeBase, cue: &Cue) -> (FullScene, Drawing) {
    let (views, net) = (vec![View::Hierarchy, View::Network], Net::stated(kb, cue));
    let view = cue.view.filter(|view| views.contains(view)).unwrap_or(if net.has_hierarchy() {
        View::Hierarchy
    } else {
        View::Network
    });
    let sentence = say!(
        "To step through an answer, ask a question such as {} in the Ask box or in the text.",
        "(ask (?r ?x ?y))".to_owned()
    );
    (FullScene { scene: blank(view, views, sentence), undecided: None }, net.draw(view))
}

impl<'k> Performance<'k> {
    fn ensure<'r>(
        running: &'r mut Running<'k>,
        kb: &'k KnowledgeBase,
        query: usize,
        cue: &Cue,
        watch: Option<Watch>,
    ) -> &'r mut Self {
        running.take_if(|it| (it.query, it.stopped_at) != (query, cue.stopped_at));
        running.get_or_insert_with(|| {
            let steps = cue.stopped_at.unwrap_or(Budget::default().steps);
            let whole = kb.run(&kb.queries[query], Budget { steps, bytes: MOST_BYTES, watch, keep: 1..KEPT_STEPS + 1 });
            Self {
                query,
                stopped_at: cue.stopped_at,
                whole,
                replay: None,
                milestones: Milestones::default(),
                inquiry: Inquiry::default(),
            }
        })
    }

    fn show(&mut self, kb: &'k KnowledgeBase, cue: &Cue, watch: Option<Watch>) -> (FullScene, Drawing) {
        // The last step shown is the run's ending, which the reasoner does not count.
        let (query, steps) = (&kb.queries[self.query], self.whole.steps() + 1);
        let step = cue.step.unwrap_or(steps).max(1).min(steps);
        self.replay.take_if(|(replayed, _)| *replayed != step);
        let whole = &self.whole;
        let again = |keep: Range<u64>| {
            let steps = whole.steps().min(keep.end - 1);
            let mut run = kb.run(query, Budget { steps, bytes: MOST_BYTES, watch: watch.clone(), keep });
            if let (Run::Ask(part), Run::Ask(whole)) = (&mut run, whole) {
                part.deduction.witnesses = whole.deduction.witnesses.clone();
            }
            run
        };
        let milestones = match cue.option(Cue::COARSE) {
            Some(_) => self.milestones.around(step, whole, &again),
            None => directed!(whole, it => it.milestones()),
        };
        if step < steps && self.replay.is_none() {
            self.replay = Some((step, again(step.saturating_sub(KEPT_STEPS) + 1..step + 1)));
        }
        let now = self.replay.as_ref().map_or(&self.whole, |(_, run)| run);

        let result = self.whole.entry(query, MOST_ROWS);
        let cut_short = match (self.stopped_at, result.stop) {
            (Some(_), Stop::StepLimit) => {
                Some(format!("Stopped by you. These are its first {}.", print::counted(steps - 1, "step")))
            }
            _ => result.warning(),
        };
        let told = match &cut_short {
            _ if step < steps => directed!(now, it => it.narrate(kb, step)).unwrap_or_default(),
            Some(why) if result.stop != Stop::Complete => Phrase::words(why).into(),
            _ => directed!(&self.whole, it => it.ending()).into(),
        };
        let (views, best) = directed!(&self.whole, it => it.views(kb));
        let view = cue.view.filter(|view| views.contains(view)).unwrap_or(best);
        let place = Place { kb, query, step, is_end: step == steps, cue, told: &told, view };
        let (mut drawing, controls) = match (&self.whole, now) {
            (Run::Ask(whole), Run::Ask(now)) => place.draw(&**whole, &**now),
            (Run::Connect(whole), Run::Connect(now)) => place.draw(&**whole, &**now),
            (Run::Classify(whole), Run::Classify(now)) => place.draw(&**whole, &**now),
            _ => Default::default(),
        };
        if cue.option(Cue::PREDICT).is_some() {
            let needed = predict::steps_needed(step);
            let ahead = (needed.end > KEPT_STEPS && step < whole.steps()).then(|| again(needed));
            predict::offer(kb, ahead.as_ref().unwrap_or(whole), cue, (step, view), &mut drawing);
        }
        let inquiry = (view == View::Proof && step == steps).then(|| self.inquiry.show(kb, query, cue)).flatten();
        let (told, drawing) = match inquiry.or_else(|| undecided::show(kb, whole, cue, view)) {
            Some((sentence, drawing)) => (if step == steps { sentence.into() } else { told }, drawing),
            None => (told, drawing),
        };
        let found = now.result(query, 0).table().count;
        let outcome = Outcome {
            query: query.text.clone(),
            status: result.status,
            table: result.table(),
            found,
            cut_short,
            expects: query.expects(),
            controls,
        };
        let scene = Scene {
            query: (!query.is_asked).then_some(self.query),
            outcome: Some(outcome),
            step,
            steps,
            milestones,
            milestone: directed!(&self.whole, it => it.milestone()).to_owned(),
            inferred: directed!(&self.whole, it => it.inferred(kb)),
            in_use: told.spans,
            ..blank(view, views, told.sentence)
        };
        (FullScene { scene, undecided: result.undecided_table() }, drawing)
    }
}

/// A [`Moment`] that does not yet know its kind of run.
struct Place<'a> {
    kb: &'a KnowledgeBase,
    query: &'a Query,
    step: u64,
    is_end: bool,
    cue: &'a Cue,
    told: &'a Narration,
    view: View,
}

impl Place<'_> {
    fn draw<R: Director>(&self, whole: &R, now: &R) -> (Drawing, Vec<Control>) {
        let Self { kb, query, step, is_end, cue, told, view } = *self;
        let moment = Moment { kb, query, whole, now, step, is_end, cue, told };
        (R::draw(&moment, view), R::query_controls(&moment))
    }
}
