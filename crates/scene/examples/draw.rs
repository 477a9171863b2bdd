//! Draws one scene without a browser: the picture as SVG on standard output, and its words on standard error.
//!
//! `cargo run -p semnet-scene --example draw -- FILE [q=N] [ask=QUERY] [view=NAME] [step=N] [OPTION=VALUE]… > out.svg`

use semnet_scene::{Cue, Stage, View};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let text = std::fs::read_to_string(arguments.next().ok_or("name a file")?)?;
    let (mut cue, mut ask) = (Cue::default(), None);
    for argument in arguments {
        match argument.split_once('=').ok_or("expected NAME=VALUE")? {
            ("q", query) => cue.query = query.parse()?,
            ("ask", query) => ask = Some(query.to_owned()),
            ("view", view) => cue.view = View::named(view),
            ("step", step) => cue.step = Some(step.parse()?),
            (option, value) => drop(cue.options.insert(option.to_owned(), value.to_owned())),
        }
    }
    let scene = Stage::new(&text, ask.as_deref()).show(&cue, None);
    eprintln!("{}, step {} of {}: {}", scene.view.title(), scene.step, scene.steps, scene.sentence);
    for panel in &scene.panels {
        eprintln!("[{}]", panel.title);
        panel.rows.iter().for_each(|row| eprintln!("  {}  {}", row.text, row.detail.clone().unwrap_or_default()));
    }
    print!("{}", scene.picture.to_svg());
    Ok(())
}
