//! Which processes have messages waiting. First come, first served, so an endless cycle starves nothing.

use std::collections::VecDeque;

use crate::ProcessId;

#[derive(Clone, Copy, Debug)]
pub(super) enum Work {
    /// The INFER at this position has new questions.
    Infer(usize),
    /// This stage of the CHAIN at this position has new combinations or new answers.
    Stage(usize, usize),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Task(usize);

struct Entry {
    work: Work,
    process: ProcessId,
    is_waiting: bool,
}

#[derive(Default)]
pub(super) struct Agenda {
    entries: Vec<Entry>,
    queue: VecDeque<Task>,
    /// Tasks of processes that are not being attended to.
    parked: Vec<Task>,
    /// Processes made since this was set are attended to as well.
    attended: Vec<bool>,
}

impl Agenda {
    pub(super) fn register(&mut self, process: ProcessId, work: Work) -> Task {
        self.entries.push(Entry { work, process, is_waiting: false });
        Task(self.entries.len() - 1)
    }

    #[inline(always)]
    pub(super) fn wake(&mut self, task: Task) {
        if !self.entries[task.0].is_waiting {
            self.enqueue(task);
        }
    }

    #[inline(never)]
    fn enqueue(&mut self, task: Task) {
        self.entries[task.0].is_waiting = true;
        self.queue.push_back(task);
    }

    pub(super) fn attends(&self, process: ProcessId) -> bool {
        self.attended.get(process.0).copied().unwrap_or(true)
    }

    pub(super) fn next(&mut self) -> Option<(ProcessId, Work)> {
        while let Some(task) = self.queue.pop_front() {
            if self.attends(self.entries[task.0].process) {
                let entry = &mut self.entries[task.0];
                entry.is_waiting = false;
                return Some((entry.process, entry.work));
            }
            self.parked.push(task);
        }
        None
    }

    pub(super) fn attends_all(&self) -> bool {
        self.attended.is_empty()
    }

    /// From now on only these processes run. Says whether any of them has a task.
    pub(super) fn attend(&mut self, processes: Vec<bool>) -> bool {
        self.attended = processes;
        self.queue.extend(self.parked.drain(..));
        self.queue.iter().any(|task| self.attends(self.entries[task.0].process))
    }
}
