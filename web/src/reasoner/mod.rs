//! The page's end of the worker: one job at a time, only the latest waiting, and a new worker when one must be ended.
//!
//! gloo's bridge can only ask a worker to stop, which one that is reasoning cannot hear. So this holds the `Worker`.

mod ahead;

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use gloo_worker::{Bincode, Codec};
use semnet_scene::FullScene;
use wasm_bindgen::JsCast;
use web_sys::{MessageEvent, Worker};
use yew::Callback;

use self::ahead::Ahead;
use crate::browser::start_worker;
use crate::protocol::{Reply, Request, Script};
use crate::state::{Job, Message};

/// After this long a job is shown as running, and is no longer worth waiting for if its text has changed.
const PATIENCE_MS: u32 = 250;

struct Thread {
    worker: Worker,
    is_ready: bool,
    /// The script that the worker holds.
    script: Option<Script>,
    _listeners: [EventListener; 2],
}

impl Drop for Thread {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}

struct Inner {
    send: Callback<Message>,
    thread: Option<Thread>,
    running: Option<Job>,
    /// Whether the running job is a step that nobody has asked for yet.
    is_guess: bool,
    ahead: Ahead,
    is_slow: bool,
    patience: Option<Timeout>,
    waiting: Option<Job>,
}

#[derive(Clone)]
pub struct Reasoner(Rc<RefCell<Inner>>);

impl Reasoner {
    pub fn new(send: Callback<Message>) -> Self {
        Self(Rc::new(RefCell::new(Inner {
            send,
            thread: None,
            running: None,
            is_guess: false,
            ahead: Ahead::default(),
            is_slow: false,
            patience: None,
            waiting: None,
        })))
    }

    /// Sets what is wanted next. `None` ends whatever is running.
    pub fn want(&self, job: Option<Job>) {
        self.update(|inner| {
            if job.is_none() && inner.running.take().is_some() {
                inner.thread = None;
            }
            let scene = job.as_ref().and_then(|job| inner.ahead.take(job));
            (inner.waiting, inner.ahead) = (job, Ahead::default());
            let (scene, job) = (scene?, inner.waiting.take()?);
            Some(inner.show(job, scene))
        });
    }

    /// Makes a change, and starts the waiting job if it can. The message goes last, since it may come back as a job.
    fn update(&self, change: impl FnOnce(&mut Inner) -> Option<Message>) {
        let (message, send) = {
            let inner = &mut *self.0.borrow_mut();
            (change(inner).or(inner.proceed(&Rc::downgrade(&self.0))), inner.send.clone())
        };
        message.into_iter().for_each(|message| send.emit(message));
    }
}

fn update(inner: &Weak<RefCell<Inner>>, change: impl FnOnce(&mut Inner) -> Option<Message>) {
    if let Some(inner) = inner.upgrade() {
        Reasoner(inner).update(change);
    }
}

impl Inner {
    fn proceed(&mut self, this: &Weak<RefCell<Self>>) -> Option<Message> {
        let is_outdated =
            self.running.as_ref().zip(self.waiting.as_ref()).is_some_and(|(old, new)| !old.has_same_run_as(new));
        if is_outdated && self.is_slow {
            (self.thread, self.running) = (None, None);
        }
        if self.running.is_some() {
            return None;
        }
        self.is_guess = self.waiting.is_none();
        if self.is_guess {
            self.waiting = Some(self.ahead.next_guess()?);
        }
        if self.thread.is_none() {
            self.thread = spawn(this);
        }
        let Some(thread) = &mut self.thread else { return self.waiting.take().map(|_| Message::Crashed) };
        let job = self.waiting.take_if(|_| thread.is_ready)?;
        let script =
            (thread.script.as_ref() != Some(&job.script)).then(|| thread.script.insert(job.script.clone()).clone());
        thread.worker.post_message(&Bincode::encode(Request { script, cue: job.cue.clone() })).ok();

        let this = this.clone();
        let on_slow = |inner: &mut Self| {
            inner.is_slow = inner.running.is_some();
            (inner.is_slow && !inner.is_guess).then_some(Message::Progress(None))
        };
        self.patience = Some(Timeout::new(PATIENCE_MS, move || update(&this, on_slow)));
        (self.running, self.is_slow) = (Some(job), false);
        None
    }

    fn hear(&mut self, reply: Reply) -> Option<Message> {
        match reply {
            Reply::Ready => {
                self.thread.as_mut()?.is_ready = true;
                None
            }
            Reply::Loaded(outline) => Some(Message::Loaded(self.running.as_ref()?.script.clone(), outline)),
            Reply::Progress(steps) => (self.is_slow && !self.is_guess).then_some(Message::Progress(Some(steps))),
            Reply::Shown(scene) => {
                let job = self.running.take()?;
                if !self.is_guess {
                    return Some(self.show(job, scene));
                } else if self.waiting.is_none() {
                    self.ahead.keep(job, scene);
                }
                None
            }
        }
    }

    fn show(&mut self, job: Job, scene: Box<FullScene>) -> Message {
        // A scene is good only while the worker holds its text, so nothing is prepared if another job is to come.
        if self.waiting.is_none() && !self.is_slow {
            self.ahead = Ahead::around(&job, &scene);
        }
        Message::Shown(job, scene)
    }

    /// A job that waited behind the one that crashed still runs, in a new worker. One that never started does not.
    fn lose_thread(&mut self) -> Option<Message> {
        (self.thread, self.ahead) = (None, Ahead::default());
        if self.running.take().is_some() && self.waiting.is_some() {
            return None;
        }
        self.waiting = None;
        Some(Message::Crashed)
    }
}

fn spawn(this: &Weak<RefCell<Inner>>) -> Option<Thread> {
    let worker = start_worker("app", "reasoner").ok()?;
    let (for_message, for_error) = (this.clone(), this.clone());
    let on_message = EventListener::new(&worker, "message", move |event| {
        update(&for_message, |inner| inner.hear(Bincode::decode(event.unchecked_ref::<MessageEvent>().data())));
    });
    let on_error = EventListener::new(&worker, "error", move |_| update(&for_error, Inner::lose_thread));
    Some(Thread { worker, is_ready: false, script: None, _listeners: [on_message, on_error] })
}
