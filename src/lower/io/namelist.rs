//! NAMELIST transfer: the runtime is told where the group's intervals are, and the compiler still
//! transfers the group, on a scratch unit.

use fortival_runtime::io::{Content, Extent, Object};

use crate::emit::io_forms::{self, Outcome};
use crate::emit::{Action, Code};
use crate::lower::Lowerer;
use crate::semantics::symbols::SymbolId;
use crate::semantics::tree::Node;
use crate::semantics::types::Type;
use crate::source::Fault;

impl Lowerer<'_> {
    /// The variables of a group that show intervals, with their names in it.
    fn interval_members(&self, group: SymbolId) -> Vec<(String, SymbolId)> {
        let symbols = &self.model.symbols;
        let members =
            symbols.namelist(group).into_iter().flatten().filter_map(|(name, id)| Some((name.into(), id?)));
        members.filter(|&(_, id)| self.shows_intervals(symbols.type_of(id))).collect()
    }

    pub(super) fn group_holds_intervals(&self, group: SymbolId) -> bool {
        !self.interval_members(group).is_empty()
    }

    pub(super) fn namelist(
        &mut self,
        reads: bool,
        name: &Node,
        group: SymbolId,
    ) -> Result<Vec<Action>, Fault> {
        let symbols = &self.model.symbols;
        let refuse = |why: &str| {
            let message = format!(
                "the group '{}' holds intervals, and cannot be transferred: {why}",
                symbols[group].name
            );
            Fault::new(name.span, message, "transfer its variables with list-directed I/O")
        };
        let is_pure = symbols
            .parents(self.scope)
            .filter_map(|scope| symbols[scope].procedure)
            .any(|id| symbols[id].pure);
        if is_pure || self.is_concurrent() {
            return Err(refuse(
                "that needs a scratch file, which a PURE procedure or DO CONCURRENT cannot open",
            ));
        }
        let mut members = Vec::new();
        for (name, id) in self.interval_members(group) {
            let described = self.obstacle(symbols.type_of(id)).map_or_else(|| self.describe(id), Err);
            members.push(Object {
                name: name.clone(),
                ..described.map_err(|why| refuse(&format!("as for '{name}', {why}")))?
            });
        }
        let layout = Object {
            name: symbols[group].name.to_string(),
            extent: Extent::Known(Vec::new()),
            content: Content::Members(members),
        };
        let scratch = self.local("nml");
        let [unit, status, message] =
            ["unit", "status", "message"].map(|part| scratch.clone().component(part));
        let transfer =
            io_forms::namelist_transfer(reads, unit, Code::Source(name.span), status.clone(), message);
        Ok(io_forms::block(vec![
            io_forms::declare_structure(self.runtime("scratch"), scratch.clone()),
            self.io_call("namelist", [scratch.clone(), Code::Text(layout.to_string().into())]),
            Outcome::Success.then(status, transfer),
            self.io_call("namelist_done", [scratch]),
        ]))
    }

    fn describe(&self, id: SymbolId) -> Result<Object, &'static str> {
        let symbol = &self.model.symbols[id];
        let extent = match (symbol.rank, &symbol.bounds) {
            (Some(0), _) => Extent::Known(Vec::new()),
            (_, Some(bounds)) => Extent::Known(bounds.clone()),
            (_, None) => Extent::Unknown,
        };
        Ok(Object {
            name: symbol.name.to_string(),
            extent,
            content: self.content(self.model.symbols.type_of(id))?,
        })
    }

    fn content(&self, ty: Type) -> Result<Content, &'static str> {
        let symbols = &self.model.symbols;
        let id = match ty {
            Type::Interval(kind) => return Ok(Content::Interval(kind)),
            Type::ComplexInterval(kind) => return Ok(Content::ComplexInterval(kind)),
            Type::Derived(id) => id,
            Type::Unknown => return Err("the type of a component cannot be seen"),
            _ => return Ok(Content::Plain),
        };
        let mut members = symbols[id]
            .components
            .iter()
            .map(|&component| self.describe(component))
            .collect::<Result<Vec<_>, _>>()?;
        if members.iter().any(|member| member.extent == Extent::Unknown) {
            return Err("the bounds of a component cannot be seen");
        }
        for base in symbols.lineage(id).skip(1) {
            members.push(Object {
                name: symbols[base].name.to_string(),
                extent: Extent::Parent,
                content: self.content(Type::Derived(base))?,
            });
        }
        Ok(Content::Members(members))
    }
}
