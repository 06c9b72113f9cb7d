//! Places in the lists of [`Symbols`](super::symbols::Symbols), by which trees and types name what it holds.

macro_rules! ids {
    ($($id:ident)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $id(pub(super) u32);
    )*};
}

ids!(ScopeId SymbolId ProcedureId TypeId);
