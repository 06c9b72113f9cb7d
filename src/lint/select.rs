//! Which rules run.

use std::str::FromStr;

use serde::Deserialize;

use super::rules::{self, Rule};

/// `ALL`, a rule's name, or the beginning of a code.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct Selector(String);

impl Selector {
    pub(super) fn matches(&self, rule: &Rule) -> bool {
        self.breadth(rule).is_some()
    }

    /// How loosely it names the rule, if it does.
    fn breadth(&self, rule: &Rule) -> Option<usize> {
        match self.0.as_str() {
            "ALL" => Some(usize::MAX),
            text if text.eq_ignore_ascii_case(rule.name) => Some(0),
            text => rule.code.strip_prefix(text).filter(|_| text.starts_with("FV")).map(str::len),
        }
    }

    /// The rules that it names.
    pub fn rules(&self) -> impl Iterator<Item = &'static Rule> {
        rules::ALL.iter().copied().filter(|rule| self.matches(rule))
    }
}

impl FromStr for Selector {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let selector = Self(text.trim().to_ascii_uppercase().replace('_', "-"));
        if selector.rules().next().is_some() {
            return Ok(selector);
        }
        let likeness = |rule: &&&Rule| (strsim::jaro(rule.name, &text.to_ascii_lowercase()) * 100.0) as u8;
        let hint = match rules::ALL.iter().max_by_key(likeness).filter(|rule| likeness(rule) >= 80) {
            Some(rule) => format!("did you mean '{}'?", rule.name),
            None => "'fortival explain' lists the rules".into(),
        };
        Err(format!("there is no rule '{text}'; {hint}"))
    }
}

impl TryFrom<String> for Selector {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

#[derive(Clone)]
pub struct Selection(Vec<&'static Rule>);

impl Default for Selection {
    fn default() -> Self {
        Self(rules::ALL.iter().copied().filter(|rule| rule.is_default).collect())
    }
}

impl Selection {
    /// `select` starts afresh. Where a rule is both chosen and ignored, the narrower selector wins.
    pub fn changed(&self, select: Option<&[Selector]>, extend: &[Selector], ignore: &[Selector]) -> Self {
        let is_on = |rule: &&Rule| {
            let chosen =
                select.unwrap_or_default().iter().chain(extend).filter_map(|one| one.breadth(rule)).min();
            match (chosen, ignore.iter().filter_map(|one| one.breadth(rule)).min()) {
                (Some(chosen), Some(ignored)) => chosen < ignored,
                (None, None) => select.is_none() && self.has(rule),
                (chosen, _) => chosen.is_some(),
            }
        };
        Self(rules::ALL.iter().copied().filter(is_on).collect())
    }

    pub fn has(&self, rule: &Rule) -> bool {
        self.0.contains(&rule)
    }
}
