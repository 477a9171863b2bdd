//! Where a picture stands in its viewport.

/// A width and a height, or a point.
pub type Pair = (f64, f64);

/// A small picture is enlarged only so far.
const LARGEST_FIT: f64 = 1.5;
const SCALES: std::ops::RangeInclusive<f64> = 0.05..=6.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// Where the picture's corner is, in the viewport's pixels.
    pub corner: Pair,
    pub scale: f64,
}

impl Camera {
    pub fn fit(picture: Pair, viewport: Pair) -> Self {
        let scale = (viewport.0 / picture.0).min(viewport.1 / picture.1).clamp(0.001, LARGEST_FIT);
        Self { corner: ((viewport.0 - picture.0 * scale) / 2.0, (viewport.1 - picture.1 * scale) / 2.0), scale }
    }

    pub fn pan(self, by: Pair) -> Self {
        Self { corner: (self.corner.0 + by.0, self.corner.1 + by.1), ..self }
    }

    /// What is under `point` stays under it.
    pub fn zoom(self, factor: f64, point: Pair) -> Self {
        let scale = (self.scale * factor).clamp(SCALES.start().min(self.scale), *SCALES.end());
        let towards = |corner: f64, point: f64| point + (corner - point) * scale / self.scale;
        Self { corner: (towards(self.corner.0, point.0), towards(self.corner.1, point.1)), scale }
    }

    /// Follows a finger that moves while another rests at `anchor`.
    pub fn pinch(self, anchor: Pair, from: Pair, to: Pair) -> Self {
        let distance = |point: Pair| (point.0 - anchor.0).hypot(point.1 - anchor.1).max(1.0);
        self.zoom(distance(to) / distance(from), anchor)
    }
}

#[cfg(test)]
mod tests {
    use super::Camera;

    #[test]
    fn a_fitted_picture_is_whole_and_centred() {
        assert_eq!(Camera::fit((800.0, 200.0), (400.0, 400.0)), Camera { corner: (0.0, 150.0), scale: 0.5 });
    }

    #[test]
    fn zooming_keeps_the_point_under_the_pointer() {
        let zoomed = Camera { corner: (10.0, 20.0), scale: 1.0 }.zoom(2.0, (110.0, 20.0));
        assert_eq!(zoomed, Camera { corner: (-90.0, 20.0), scale: 2.0 });
    }
}
