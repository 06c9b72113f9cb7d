use clap::Args;

use crate::driver::failure::Result;
use crate::driver::files;
use crate::lint::Selector;
use crate::lint::rules::{self, Rule};

#[derive(Args)]
pub struct Explain {
    /// A rule's name or code, or ALL [default: a list of the rules]
    #[arg(value_name = "RULE")]
    rules: Vec<Selector>,
}

impl Explain {
    pub fn execute(self) -> Result<()> {
        let line = |rule: &&Rule| {
            let off = if rule.is_default { "" } else { " Off by default." };
            format!("{} {:21} {}{off}\n", rule.code, rule.name, rule.summary())
        };
        let text = match &self.rules[..] {
            [] => rules::ALL.iter().map(line).collect(),
            named => named.iter().flat_map(Selector::rules).map(Rule::page).collect::<Vec<_>>().join("\n"),
        };
        files::print(text.as_bytes())
    }
}
