//! `esox completions` and `esox man`, both made from the definition of the command line.

use std::io::Write;

use anyhow::Result;
use clap::{Args, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use super::{Arguments, output};

const EXAMPLES: &str = "\
Examples:
  source <(esox completions bash)
  esox completions fish > ~/.config/fish/completions/esox.fish";

const CLOSING_SECTIONS: &str = "\
.SH \"EXIT STATUS\"
0 on success; 1 for a fault in the program, a refusal or an I/O error; 2 for a wrong call.
.SH ENVIRONMENT
CC, RUSTC and PYTHON name the commands that \\-\\-via and build use, in place of cc, rustc and python3.
NO_COLOR turns colour off.
";

/// Print a script that lets a shell complete esox's commands
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Completions {
    /// The shell to write it for
    #[arg(ignore_case = true)]
    shell: Shell,
}

impl Completions {
    pub fn execute(self) -> Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "esox", &mut script);
        output::print(&script)
    }
}

/// One page, with a section for each subcommand.
pub fn man() -> Result<()> {
    let mut command = Arguments::command().disable_help_subcommand(true);
    command.build();
    let mut page = Vec::new();
    let overview = Man::new(command.clone());
    overview.render_title(&mut page)?;
    overview.render_name_section(&mut page)?;
    overview.render_synopsis_section(&mut page)?;
    overview.render_options_section(&mut page)?;
    for subcommand in command.get_subcommands() {
        writeln!(page, ".SH \"ESOX {}\"", subcommand.get_name().to_uppercase())?;
        let (manual, mut parts) = (Man::new(subcommand.clone()), Vec::new());
        manual.render_description_section(&mut parts)?;
        manual.render_synopsis_section(&mut parts)?;
        manual.render_options_section(&mut parts)?;
        // In roff, `.SH` starts a section and `.SS` a subsection, which is what these must be here.
        page.extend(String::from_utf8(parts)?.replace("\n.SH ", "\n.SS ").bytes());
        let help = subcommand.get_after_help().map(ToString::to_string).unwrap_or_default();
        if let Some(examples) = help.strip_prefix("Examples:\n") {
            // Unless they are escaped, these two may be typeset as characters that a shell does not
            // take.
            let examples = examples.replace('-', "\\-").replace('\'', "\\(aq");
            writeln!(page, ".SS EXAMPLES\n.nf\n{examples}\n.fi")?;
        }
    }
    page.extend(CLOSING_SECTIONS.bytes());
    output::print(&page)
}
