//! The Klipper screen, on a panel or in the browser.

mod panel;
mod service;

use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clap::Args;
use dwin_ui::{Document, Event, Loader, Ui};
use dwin_ui_klipper::{Address, ApiKey, App, Client, Notice, screens};

use crate::link::{LinkFlags, QUEUE};
use crate::options::{PanelChoice, save_all};
use crate::preview::{self, Application, Preview};
use crate::state_file::StateFile;

#[derive(Args)]
pub struct Klipper {
    /// The panel's serial port, such as /dev/serial0 or COM3
    #[arg(long, value_name = "DEV", required_unless_present_any = ["preview", "export"])]
    port: Option<PathBuf>,
    /// Moonraker's URL or socket; by default the one on this machine
    #[arg(long, value_name = "URL-OR-SOCKET")]
    moonraker: Option<String>,
    /// A file that holds Moonraker's API key
    #[arg(long, value_name = "FILE")]
    api_key_file: Option<PathBuf>,
    #[command(flatten)]
    panel: PanelChoice,
    #[command(flatten)]
    link: LinkFlags,
    /// Where the settings are kept, in place of dwin-ui/klipper.state in the user's folder for state
    #[arg(long, value_name = "FILE")]
    state: Option<PathBuf>,
    /// Accepted as for `run`; the panel is always waited for
    #[arg(long, hide = true)]
    wait: bool,
    /// Use the pages in this folder
    #[arg(long, value_name = "DIR")]
    screens: Option<PathBuf>,
    /// Write the pages to this folder, to be changed, and exit
    #[arg(long, value_name = "DIR")]
    export: Option<PathBuf>,
    /// Print a systemd unit that runs this command, and exit
    #[arg(long, conflicts_with_all = ["preview", "export"])]
    print_service: bool,
    /// Show the screen in the browser, with no panel
    #[arg(long, conflicts_with = "port")]
    preview: bool,
    /// Where the preview listens, in place of 127.0.0.1:7272
    #[arg(long, value_name = "ADDR", requires = "preview", value_parser = preview::parse_address)]
    listen: Option<SocketAddr>,
    /// Do not open a browser for the preview
    #[arg(long, requires = "preview")]
    no_open: bool,
}

impl Klipper {
    pub fn execute(self, invocation: &crate::Invocation) -> Result<()> {
        if let Some(folder) = &self.export {
            return export(folder);
        }
        let client = self.client()?;
        if self.print_service {
            return service::print(invocation);
        }
        match &self.port {
            Some(port) => panel::serve(&self, port, client),
            None => self.show_preview(client),
        }
    }

    /// The address is not echoed, as a mistaken one may hold a password.
    fn client(&self) -> Result<Client> {
        let address =
            self.moonraker.as_deref().map(str::parse).transpose().map_err(anyhow::Error::msg).context("--moonraker")?;
        let api_key = self.api_key_file.as_deref().map(ApiKey::load).transpose().map_err(anyhow::Error::msg)?;
        Ok(Client { addresses: address.map_or_else(Address::local, |address| vec![address]), api_key })
    }

    fn start(&self, ui: &mut Ui) -> Screen {
        let path = self.state.clone().or_else(usual_state_file);
        // A printer must get its screen even if the settings cannot be read.
        let opened = path
            .and_then(|path| StateFile::open(&path, ui).inspect_err(|error| crate::warn(format!("{error:#}"))).ok());
        opened.iter().flat_map(|(_, warning)| warning).for_each(crate::warn);
        let mut app = App::new(ui, Instant::now());
        app.apply_settings(ui, Some(self.link.dim_to));
        self.link.apply(ui);
        Screen { app, state_file: opened.map(|(file, _)| file), warnings_told: 0 }
    }

    fn show_preview(self, client: Client) -> Result<()> {
        let (sender, notices) = mpsc::sync_channel(QUEUE);
        client.spawn(move |notice| _ = sender.send(notice));
        let file = self.screens.as_ref().map(|folder| folder.join(screens::MAIN));
        Preview::of_application(file, self.panel.clone(), self.listen, self.no_open).show(Some(Box::new(InBrowser {
            options: self,
            screen: None,
            notices,
        })))
    }

    fn load(&self, loader: Loader) -> Result<Document> {
        Ok(match &self.screens {
            Some(folder) => loader.load(folder.join(screens::MAIN))?,
            None => screens::load(loader)?,
        })
    }
}

fn usual_state_file() -> Option<PathBuf> {
    let named = ["XDG_STATE_HOME", "LOCALAPPDATA"].into_iter().find_map(std::env::var_os).map(PathBuf::from);
    let folder =
        named.filter(|folder| folder.is_absolute()).or_else(|| Some(std::env::home_dir()?.join(".local/state")))?;
    Some(folder.join("dwin-ui/klipper.state"))
}

fn export(folder: &Path) -> Result<()> {
    let files: Vec<(PathBuf, Vec<u8>)> =
        screens::FILES.iter().map(|&(path, text)| (folder.join(path), text.into())).collect();
    for (path, content) in &files {
        let is_kept_whole = !path.exists() || std::fs::read(path).is_ok_and(|old| old == *content);
        ensure!(is_kept_whole, "{} is there already and differs, so nothing was written", path.display());
    }
    save_all(&files)?;
    crate::tell(format_args!("change the pages, then run `dwin-ui klipper --screens {}`", folder.display()));
    Ok(())
}

/// The application, and what it keeps on this machine.
struct Screen {
    app: App,
    state_file: Option<StateFile>,
    warnings_told: usize,
}

impl Screen {
    fn keep_up(&mut self, ui: &Ui) {
        if let Some(Err(error)) = self.state_file.as_mut().map(|file| file.keep_up(ui)) {
            crate::warn(format!("{error:#}"));
        }
        self.app.warnings()[self.warnings_told..].iter().for_each(crate::warn);
        self.warnings_told = self.app.warnings().len();
    }
}

struct InBrowser {
    options: Klipper,
    screen: Option<Screen>,
    notices: Receiver<Notice>,
}

impl Application for InBrowser {
    fn load(&self, loader: Loader) -> Result<Document> {
        self.options.load(loader)
    }

    fn run(&mut self, ui: &mut Ui, events: &[Event]) {
        let now = Instant::now();
        let screen = self.screen.get_or_insert_with(|| self.options.start(ui));
        screen.app.act(ui, events, now);
        self.notices.try_iter().for_each(|notice| screen.app.hear(ui, notice, now));
        screen.app.tick(ui, now);
        screen.keep_up(ui);
    }
}
