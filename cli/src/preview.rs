//! A document live in the browser.

mod server;
mod session;
mod state;

use std::io::Write;
use std::net::{IpAddr, Ipv4Addr, SocketAddr, TcpListener, ToSocketAddrs};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result};
use clap::Args;
use dwin_ui::{Document, Event, Loader, Ui};

use crate::options::{PanelChoice, Stock};

const USUAL_ADDRESS: SocketAddr = SocketAddr::new(IpAddr::V4(Ipv4Addr::LOCALHOST), 7272);

#[derive(Args)]
pub struct Preview {
    file: PathBuf,
    /// Steps to take at the start
    #[arg(long, value_name = "FILE")]
    script: Option<PathBuf>,
    #[command(flatten)]
    stock: Stock,
    #[command(flatten)]
    panel: PanelChoice,
    /// Where to listen, in place of 127.0.0.1:7272; port 0 picks a free one
    #[arg(long, value_name = "ADDR", value_parser = parse_address)]
    listen: Option<SocketAddr>,
    /// Do not open a browser
    #[arg(long)]
    no_open: bool,
    /// A serial port whose panel mirrors the page
    #[arg(long, value_name = "DEV")]
    port: Option<PathBuf>,
}

/// A program whose interface the preview shows.
pub trait Application {
    fn load(&self, loader: Loader) -> Result<Document>;

    /// Is called many times a second, with what the user has done since.
    fn run(&mut self, ui: &mut Ui, events: &[Event]);
}

pub fn parse_address(text: &str) -> Result<SocketAddr, String> {
    let port_alone = text.trim_start_matches(':').parse().ok().map(|port| SocketAddr::new(USUAL_ADDRESS.ip(), port));
    let host_alone = text.parse().ok().map(|ip| SocketAddr::new(ip, USUAL_ADDRESS.port()));
    port_alone
        .or(host_alone)
        .or_else(|| text.to_socket_addrs().ok()?.min())
        .ok_or_else(|| "an address is like 127.0.0.1:7272".into())
}

impl Preview {
    /// `file` is watched for changes, if the application's document is one.
    pub fn of_application(
        file: Option<PathBuf>,
        panel: PanelChoice,
        listen: Option<SocketAddr>,
        no_open: bool,
    ) -> Self {
        Self {
            file: file.unwrap_or_default(),
            script: None,
            stock: Stock { assets: None },
            panel,
            listen,
            no_open,
            port: None,
        }
    }

    pub fn execute(self) -> Result<()> {
        self.show(None)
    }

    pub fn show(self, application: Option<Box<dyn Application>>) -> Result<()> {
        let (outlets, inlets) = server::channels();
        let mut session = session::Session::start(&self, application, outlets)?;
        let wanted = self.listen.unwrap_or(USUAL_ADDRESS);
        let listener = TcpListener::bind(wanted).map_err(|error| match error.kind() {
            std::io::ErrorKind::AddrInUse => anyhow::anyhow!(
                "{wanted} is in use, perhaps by another preview; pass --listen 127.0.0.1:0 for a free port"
            ),
            _ => anyhow::anyhow!("cannot listen on {wanted}: {error}"),
        })?;
        let mut address = listener.local_addr()?;
        if !address.ip().is_loopback() {
            crate::tell("warning: anyone who can reach this address can see and work the screen");
        }
        server::spawn(listener, inlets).context("cannot start the server")?;
        if address.ip().is_unspecified() {
            address.set_ip(USUAL_ADDRESS.ip());
        }
        writeln!(std::io::stdout(), "http://{address}/")?;
        if !self.no_open {
            open_browser(&format!("http://{address}/"));
        }
        session.serve()
    }
}

fn open_browser(address: &str) {
    let program = match std::env::consts::OS {
        "macos" => "open",
        "windows" => "explorer",
        _ => "xdg-open",
    };
    match Command::new(program).arg(address).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).spawn() {
        Ok(mut child) => drop(std::thread::spawn(move || child.wait())),
        Err(_) => crate::tell("note: no browser could be started; open that address in one"),
    }
}
