//! Places along the rows for items whose order is settled: each near its neighbours, and none on another.

use super::rows::{Item, Rows};

const ROUNDS: usize = 40;
/// How hard a link between two bends pulls, beside one at a node, so that long edges are straight.
const STRAIGHT: f32 = 4.0;
/// How hard each item is drawn to the middle in the early rounds, so that separate parts stay together.
const GRAVITY: f32 = 0.02;
/// In the later rounds a link pulls less for each length like this that it slants, so that most end up upright.
const SLANT: f32 = 12.0;

/// Neighbours in a row that touch, and so move as one.
struct Block {
    count: usize,
    weight: f32,
    /// Each item's weight, times where it would have the row start.
    moment: f32,
    zone: [f32; 2],
}

impl Block {
    fn start(&self) -> f32 {
        (self.moment / self.weight).max(self.zone[0]).min(self.zone[1])
    }

    fn join(&mut self, other: &Self) {
        self.count += other.count;
        self.weight += other.weight;
        self.moment += other.moment;
        self.zone = [self.zone[0].max(other.zone[0]), self.zone[1].min(other.zone[1])];
    }
}

pub(super) fn apart(Rows { items, order }: &mut Rows) {
    let middle = items.iter().map(|item| item.at.x).sum::<f32>() / items.len() as f32;
    for round in 0..ROUNDS {
        for at in 0..order.len() {
            let row = &order[if round % 2 == 0 { at } else { order.len() - 1 - at }];
            settle(items, row, middle, round >= ROUNDS / 2);
        }
    }
}

/// Moves one row to where its links pull least, by pooling the neighbours that would overlap.
fn settle(items: &mut [Item], row: &[usize], middle: f32, is_late: bool) {
    let (mut blocks, mut taken) = (Vec::<Block>::new(), 0.0);
    for item in row.iter().map(|&it| &items[it]) {
        let is_framed = item.zone[0] > f32::MIN && item.zone[1] < f32::MAX;
        let middle = if is_framed { item.zone[0].midpoint(item.zone[1]) } else { middle };
        let (mut weight, mut moment) = (GRAVITY, GRAVITY * if is_late { item.at.x } else { middle });
        for (side, other) in [0, 1].into_iter().flat_map(|side| item.links[side].iter().map(move |&it| (side, it))) {
            let other = &items[other];
            let slant = if is_late { (other.at.x - item.at.x).abs() / SLANT } else { 0.0 };
            // A bend leans to the end that has fewer edges, so that a fan opens early and misses the nodes beside it.
            let strength =
                if item.is_bend && other.is_bend { STRAIGHT } else { 1.0 / other.links[1 - side].len() as f32 };
            let pull = strength / (1.0 + slant);
            (weight, moment) = (weight + pull, moment + pull * other.at.x);
        }
        let width = item.reach[0] + item.reach[1];
        let zone = [item.zone[0] - taken, item.zone[1] - taken - width];
        let mut block = Block { count: 1, weight, moment: moment - weight * (taken + item.reach[0]), zone };
        while let Some(before) = blocks.pop_if(|before| before.start() > block.start()) {
            block.join(&before);
        }
        blocks.push(block);
        taken += width;
    }
    let (starts, mut taken) = (blocks.iter().flat_map(|block| (0..block.count).map(|_| block.start())), 0.0);
    for (&it, start) in row.iter().zip(starts) {
        let item = &mut items[it];
        item.at.x = start + taken + item.reach[0];
        taken += item.reach[0] + item.reach[1];
    }
}
