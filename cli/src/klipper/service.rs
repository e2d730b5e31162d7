//! The systemd unit that runs the command that was given.

use std::io::Write;

use anyhow::{Result, ensure};

use crate::Invocation;

/// One word of a unit's command line, where `%` and `$` would be expanded.
fn quoted(word: &str) -> Result<String> {
    ensure!(!word.contains(char::is_control), "a unit cannot hold the control characters of {word:?}");
    let word = word.replace('%', "%%").replace('$', "$$");
    let is_plain = !word.is_empty()
        && word.chars().all(|character| character.is_alphanumeric() || "/-_.,:=%$".contains(character));
    Ok(if is_plain { word } else { format!("\"{}\"", word.replace('\\', "\\\\").replace('"', "\\\"")) })
}

pub fn print(Invocation { program, arguments, .. }: &Invocation) -> Result<()> {
    ensure!(cfg!(target_os = "linux"), "a systemd unit is only of use on Linux");
    let arguments = arguments.iter().filter(|&argument| argument != "--print-service");
    let words = program.iter().chain(arguments).map(|word| quoted(&word.to_string_lossy()));
    let command = words.collect::<Result<Vec<_>>>()?.join(" ");
    let folder = std::env::current_dir()?.display().to_string();
    ensure!(!folder.contains(char::is_control), "a unit cannot hold the name of this folder");
    let is_name =
        |name: &String| name.chars().all(|character| character.is_alphanumeric() || "-_.".contains(character));
    let user = ["SUDO_USER", "USER"].into_iter().find_map(|name| std::env::var(name).ok()).filter(is_name);
    let unit = format!(
        "[Unit]\nDescription=The printer's DWIN screen\nAfter=moonraker.service\n\n\
         [Service]\n{}WorkingDirectory={}\nExecStart={command}\nStandardInput=null\nStandardOutput=null\n\
         StandardError=journal\nRestart=always\nRestartSec=2\n\n[Install]\nWantedBy=multi-user.target\n",
        user.map_or(String::new(), |user| format!("User={user}\n")),
        folder.replace('%', "%%"),
    );
    Ok(std::io::stdout().write_all(unit.as_bytes())?)
}
