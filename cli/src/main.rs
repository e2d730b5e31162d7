//! The `dwin-ui` program.

mod animation;
mod capture;
mod check;
mod doctor;
#[cfg(unix)]
mod emulate;
mod font;
mod gpio;
mod klipper;
mod link;
mod new;
mod options;
mod pack;
mod preview;
mod render;
mod replay;
mod request;
mod run;
mod state_file;
mod test;
mod trace;
mod unpack;
mod upgrade;
mod upload;
mod variables;
mod watch;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

/// Screens for DWIN serial panels, declared in RON.
#[derive(Parser)]
#[command(name = "dwin-ui", version)]
enum Command {
    /// Write a starter project: a screen, a program and a test
    New(new::New),
    /// Show a document in the browser, live as it is edited
    Preview(preview::Preview),
    /// Report every error in documents
    Check(check::Check),
    /// Rewrite version 1 documents in place as version 2, which is strict RON
    Upgrade(upgrade::Upgrade),
    /// Run a document on the simulator, and say what it sent
    Render(render::Render),
    /// Run scripts as tests: compare their snapshots, and check their `expect` steps
    Test(test::Test),
    /// Drive a panel: steps come in on standard input, and events leave as JSON lines
    Run(run::Run),
    /// Be the screen of a printer that runs Klipper
    Klipper(klipper::Klipper),
    /// Read and write the variables of a DGUS panel that holds any project, and hear its touches
    Variables(variables::Variables),
    /// Paint captured traffic: a trace, a pasted log or raw bytes
    Replay(replay::Replay),
    /// Write a document's pictures and icons as a DWIN_SET folder for the card
    Pack(pack::Pack),
    /// Install a document's pictures and icons over the serial line, or put a stock set back
    Upload(upload::Upload),
    /// Turn a DWIN_SET folder into PNG files
    Unpack(unpack::Unpack),
    /// Make a panel font from a TTF or BDF file
    Font(font::Font),
    /// List ports, or find out what is on one
    Doctor(doctor::Doctor),
    /// Act as a panel on a pseudo-terminal
    #[cfg(unix)]
    Emulate(emulate::Emulate),
    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },
}

/// Writes a message to standard error. Unlike `eprintln!` it outlives a closed pipe.
fn tell(message: impl std::fmt::Display) {
    _ = writeln!(io::stderr(), "{message}");
}

fn warn(message: impl std::fmt::Display) {
    tell(format_args!("warning: {message}"));
}

fn describe(error: &anyhow::Error) -> String {
    let message = format!("{error:#}");
    if message.starts_with("error") || message.starts_with("warning") { message } else { format!("error: {message}") }
}

fn execute(command: Command) -> anyhow::Result<()> {
    match command {
        Command::New(new) => new.execute(),
        Command::Preview(preview) => preview.execute(),
        Command::Check(check) => check.execute(),
        Command::Upgrade(upgrade) => upgrade.execute(),
        Command::Render(render) => render.execute(),
        Command::Test(test) => test.execute(),
        Command::Run(run) => run.execute(),
        Command::Klipper(klipper) => klipper.execute(),
        Command::Variables(variables) => variables.execute(),
        Command::Replay(replay) => replay.execute(),
        Command::Pack(pack) => pack.execute(),
        Command::Upload(upload) => upload.execute(),
        Command::Unpack(unpack) => unpack.execute(),
        Command::Font(font) => font.execute(),
        Command::Doctor(doctor) => doctor.execute(),
        #[cfg(unix)]
        Command::Emulate(emulate) => emulate.execute(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "dwin-ui", &mut script);
            Ok(io::stdout().write_all(&script)?)
        }
    }
}

fn main() -> ExitCode {
    dwin_ui::assets::inputs::protect();
    match execute(Command::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        // Whoever reads the results has had enough of them.
        Err(error)
            if error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(error) => {
            tell(describe(&error));
            ExitCode::FAILURE
        }
    }
}
