//! Vectors used through `Dyn`. The proxy that such a cast makes lives for one read or write, so the
//! machine leaves the tag on the vector instead, and remembers at each site what the proxy would do.

use super::Machine;
use super::cast_table::Plan;
use super::value::{Sort, TypeId, Value};
use crate::{Fault, Type};

/// The number of a site that casts a vector out of `Dyn` to use it at once. 0 is no site.
pub(super) type Site = u16;

/// What a site has learnt. The default matches no value.
#[derive(Clone, Copy)]
pub(super) struct View {
    /// The head of a vector that has the site's own type, and needs no proxy.
    pub exact: u64,
    /// The head of a vector whose proxy would only tag what is read and untag what is written.
    pub proxied: u64,
    /// That tag.
    pub element: TypeId,
}

impl Default for View {
    fn default() -> Self {
        Self { exact: u64::MAX, proxied: u64::MAX, element: 0 }
    }
}

impl Machine<'_, '_> {
    /// Casts the vector, and notes if the site could do without next time.
    pub(super) fn view(&mut self, site: Site, vector: Value) -> Result<Value, Fault> {
        let cast = self.code.sites[usize::from(site) - 1];
        let viewed = self.cast(vector, cast)?;
        match self.casts.plan(cast, vector.tag()) {
            _ if vector.sort() != Sort::Vector => {}
            Plan::Keep => self.views[usize::from(site)].exact = vector.head,
            Plan::Wrap(wrapper, _) => {
                let parts = self.casts.parts(wrapper);
                if self.casts.cast(parts[1]).to == Type::Dyn
                    && let Some(element) = self.casts.plain_tag(parts[1])
                    && self.casts.plain_tag(parts[0]) == Some(element)
                {
                    self.views[usize::from(site)] =
                        View { proxied: vector.head, element, ..self.views[usize::from(site)] };
                }
            }
            _ => {}
        }
        Ok(viewed)
    }

    /// The proxy that a site did without, now that it is needed after all.
    pub(super) fn materialise(&mut self, site: Site, vector: Value) -> Result<Value, Fault> {
        if site == 0 || vector.tag() == 0 {
            return Ok(vector);
        }
        // The site has counted this check already.
        self.checks -= 1;
        self.cast(vector, self.code.sites[usize::from(site) - 1])
    }
}
