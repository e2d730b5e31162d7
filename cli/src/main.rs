//! The `dwin-ui` program.

fn main() -> std::process::ExitCode {
    let program = std::env::current_exe().map_or("dwin-ui".into(), Into::into);
    let arguments = std::env::args_os().skip(1).collect();
    dwin_ui_cli::run(&dwin_ui_cli::Invocation { program: vec![program], arguments, has_python_module: false }).into()
}
