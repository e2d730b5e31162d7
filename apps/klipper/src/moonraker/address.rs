//! Where Moonraker is, and the key that it may ask for.

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

const USUAL_PORT: u16 = 7125;
const MAX_KEY_BYTES: usize = 1024;

/// Moonraker's URL or the path of its socket.
///
/// ```
/// let address: dwin_ui_klipper::Address = "printer.local".parse()?;
/// assert_eq!(address.to_string(), "http://printer.local:7125");
/// # Ok::<(), String>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Address {
    /// A Unix socket.
    Socket(PathBuf),
    /// An HTTP server.
    Http {
        /// A name or an address.
        host: String,
        /// Its port.
        port: u16,
        /// What comes before each of Moonraker's paths, behind a proxy.
        prefix: String,
    },
}

impl Address {
    /// Where a Moonraker on this machine usually is.
    pub fn local() -> Vec<Self> {
        let socket =
            std::env::home_dir().filter(|_| cfg!(unix)).map(|home| home.join("printer_data/comms/moonraker.sock"));
        let http = Self::Http { host: "127.0.0.1".into(), port: USUAL_PORT, prefix: String::new() };
        socket.map(Self::Socket).into_iter().chain([http]).collect()
    }

    pub(super) fn remote_host(&self) -> Option<&str> {
        let Self::Http { host, .. } = self else { return None };
        let is_local = host == "localhost" || host == "[::1]" || host.starts_with("127.");
        (!is_local).then_some(host)
    }
}

impl FromStr for Address {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (scheme, rest) = text.split_once("://").unwrap_or(("", text));
        let usual_port = match &*scheme.to_ascii_lowercase() {
            "unix" => return Ok(Self::Socket(rest.into())),
            "" if rest.starts_with(['/', '.']) || rest.ends_with(".sock") => return Ok(Self::Socket(rest.into())),
            "" => USUAL_PORT,
            "http" | "ws" => 80,
            _ => return Err("only http:// and a socket's path work; TLS does not".into()),
        };
        let malformed = || "an address is like http://printer.local:7125, or the path of moonraker.sock".to_owned();
        let uri: http::Uri = format!("http://{rest}").parse().map_err(|_| malformed())?;
        let host = uri.host().filter(|host| !host.is_empty() && !rest.contains(['@', '?'])).ok_or_else(malformed)?;
        let has_port = uri.authority().is_some_and(|authority| authority.as_str() != host);
        let port = if has_port { uri.port_u16().ok_or_else(malformed)? } else { usual_port };
        let prefix = uri.path().trim_end_matches('/').trim_end_matches("/websocket");
        Ok(Self::Http { host: host.into(), port, prefix: prefix.into() })
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Socket(path) => path.display().fmt(f),
            Self::Http { host, port, prefix } => write!(f, "http://{host}:{port}{prefix}"),
        }
    }
}

/// Moonraker's API key. It has no `Debug` or `Display`, so it cannot be logged by mistake.
#[derive(Clone)]
pub struct ApiKey(String);

impl ApiKey {
    /// Reads a file that holds the key alone.
    pub fn load(path: &Path) -> Result<Self, String> {
        let bytes = dwin_ui::assets::read_file(path, MAX_KEY_BYTES).map_err(|error| error.to_string())?;
        let text = String::from_utf8_lossy(&bytes);
        let key = text.trim_start_matches('\u{FEFF}').trim();
        if key.is_empty() || !key.bytes().all(|byte| byte.is_ascii_graphic()) {
            return Err(format!("{}: it must hold the API key and nothing else", path.display()));
        }
        Ok(Self(key.into()))
    }

    pub(super) fn secret(&self) -> &str {
        &self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_may_be_written_in_any_usual_way() {
        for (text, address) in [
            ("192.0.2.7", "http://192.0.2.7:7125"),
            ("HTTP://pi/", "http://pi:80"),
            ("ws://[::1]:7125/websocket", "http://[::1]:7125"),
            ("pi:81/left/", "http://pi:81/left"),
            ("unix:///run/m", "/run/m"),
            ("comms/moonraker.sock", "comms/moonraker.sock"),
        ] {
            assert_eq!(text.parse::<Address>().unwrap().to_string(), address);
        }
        for text in ["", "https://pi", "http://me:secret@pi", "pi:99999", "two words"] {
            assert!(text.parse::<Address>().is_err_and(|error| !error.contains("secret")), "{text}");
        }
    }
}
