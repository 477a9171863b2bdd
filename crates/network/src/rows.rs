//! The list that holds a run's answers.

use std::rc::Rc;

use crate::{ProofId, Term, unrolled};

/// How many rows a full page has.
const PAGE: usize = 1 << 11;

/// Rows of equally many terms, each with a proof.
///
/// Memory is slow when first touched, and a `Vec` that doubles touches twice what it holds. So the rows lie in pages
/// that never move, that fit the gaps which loading left, and that two lists can share.
///
/// ```
/// use semnet_network::{ProofId, Rows, Term};
///
/// let mut rows = Rows::new(2);
/// rows.push_with(|column| [Term::TYPE, Term::ROLE][column], ProofId::NONE);
/// assert_eq!(rows.get(0), (&[Term::TYPE, Term::ROLE][..], ProofId::NONE));
/// ```
#[derive(Debug, Default)]
pub struct Rows {
    width: usize,
    len: usize,
    /// A row's last cell has the bits of its proof.
    full: Vec<Rc<[Term]>>,
    /// The page being written, of which `used` cells are. It grows to a page's size, and is then used again.
    open: Vec<Term>,
    used: usize,
}

impl Rows {
    pub fn new(width: usize) -> Self {
        Self { width, ..Self::default() }
    }

    #[inline(always)]
    pub fn width(&self) -> usize {
        self.width
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline(always)]
    pub fn get(&self, at: usize) -> (&[Term], ProofId) {
        debug_assert!(at < self.len);
        let page: &[Term] = self.full.get(at / PAGE).map_or(&self.open, |page| page);
        let cells = &page[at % PAGE * (self.width + 1)..];
        let proof = ProofId(cells[self.width].0);
        (&cells[..self.width], proof)
    }

    /// Adds the row that has `term(column)` in each column.
    #[inline(always)]
    pub fn push_with(&mut self, mut term: impl FnMut(usize) -> Term, proof: ProofId) {
        if self.used == self.open.len() {
            self.make_room();
        }
        let (width, cells) = (self.width, &mut self.open[self.used..]);
        cells[width] = Term(proof.0);
        unrolled!(column in width => cells[column] = term(column));
        self.used += width + 1;
        self.len += 1;
    }

    #[cold]
    #[inline(never)]
    fn make_room(&mut self) {
        self.turn_page_if_full();
        if self.used == self.open.len() {
            let rows = (4 * (self.len % PAGE)).clamp(2, PAGE);
            self.open.resize(rows * (self.width + 1), Term::TYPE);
        }
    }

    fn turn_page_if_full(&mut self) {
        if self.used == PAGE * (self.width + 1) {
            self.full.push(self.open[..].into());
            self.used = 0;
        }
    }

    /// Takes on the rows of `source` up to `len`. Those that it has must be the first of `source` too.
    pub fn catch_up(&mut self, source: &Self, len: usize) {
        while self.len < len {
            self.turn_page_if_full();
            if let Some(page) = source.full.get(self.len / PAGE).filter(|_| self.used == 0 && self.len + PAGE <= len) {
                self.full.push(page.clone());
                self.len += PAGE;
            } else {
                let (row, proof) = source.get(self.len);
                self.push_with(|column| row[column], proof);
            }
        }
    }

    /// Empties the list, for rows of this width.
    pub(crate) fn reset(&mut self, width: usize) {
        self.full.clear();
        if width != self.width {
            self.open.clear();
        }
        (self.width, self.len, self.used) = (width, 0, 0);
    }

    /// Hands over each row in turn, and frees each page once it is read. The list is left empty.
    #[inline(always)]
    pub(crate) fn drain<E>(&mut self, mut take: impl FnMut(&[Term], ProofId) -> Result<(), E>) -> Result<(), E> {
        let (mut full, used, width) = (std::mem::take(&mut self.full).into_iter(), self.used, self.width);
        self.reset(width);
        loop {
            let page = full.next();
            for cells in page.as_deref().unwrap_or(&self.open[..used]).chunks_exact(width + 1) {
                take(&cells[..width], ProofId(cells[width].0))?;
            }
            if page.is_none() {
                return Ok(());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{PAGE, ProofId, Rows, Term};

    type Listed = Vec<(Vec<Term>, ProofId)>;

    fn listed(rows: &Rows) -> Listed {
        (0..rows.len()).map(|at| rows.get(at)).map(|(row, proof)| (row.to_vec(), proof)).collect()
    }

    #[test]
    fn rows_read_as_written_across_pages_when_shared_drained_and_reset() {
        let mut rows = Rows::default();
        for (width, count) in [(2, 5 * PAGE + 3), (2, 3), (0, 2 * PAGE), (5, PAGE + 1)] {
            let row = |at: u32| ((0..width as u32).map(|column| Term(at * 7 + column)).collect(), ProofId(at));
            let oracle: Listed = (0..count as u32).map(row).collect();
            rows.reset(width);
            oracle.iter().for_each(|(row, proof)| rows.push_with(|column| row[column], *proof));
            assert_eq!(listed(&rows), oracle);

            for stops in [[1, PAGE, 4 * PAGE + 1], [0, 2 * PAGE, 2 * PAGE + 5]] {
                let mut copy = Rows::new(width);
                for len in stops.into_iter().chain([count]).map(|len| len.min(count)) {
                    copy.catch_up(&rows, len);
                    assert_eq!(listed(&copy), oracle[..len]);
                }
            }

            let mut drained = Vec::new();
            let take = |row: &[Term], proof| {
                drained.push((row.to_vec(), proof));
                Ok::<_, ()>(())
            };
            assert_eq!((rows.drain(take), rows.len()), (Ok(()), 0));
            assert_eq!(drained, oracle);
        }
    }
}
