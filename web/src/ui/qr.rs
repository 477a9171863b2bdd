//! A link as a QR code, for a room to scan.

use qrcode::{Color, EcLevel, QrCode};
use yew::prelude::*;

/// A longer link makes a code too fine for a phone to read off a screen.
const LONGEST: usize = 1500;
/// The blank border that a scanner needs, in modules.
const QUIET: usize = 4;

pub fn qr_code(url: &str) -> Html {
    let Some(code) =
        (url.len() <= LONGEST).then(|| QrCode::with_error_correction_level(url, EcLevel::L).ok()).flatten()
    else {
        return html! { <p>{format!("This link is too long for a QR code, which takes up to {LONGEST} characters.")}</p> };
    };
    let (width, side) = (code.width(), code.width() + 2 * QUIET);
    let dark = code.to_colors().into_iter().enumerate().filter(|(_, colour)| *colour == Color::Dark);
    let modules: String =
        dark.map(|(at, _)| format!("M{} {}h1v1h-1z", QUIET + at % width, QUIET + at / width)).collect();
    html! {
        <svg class="qr" role="img" aria-label="QR code of the link" viewBox={format!("0 0 {side} {side}")} shape-rendering="crispEdges">
            <rect width="100%" height="100%" fill="#fff" /><path d={modules} fill="#000" />
        </svg>
    }
}
